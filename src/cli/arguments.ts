import { readFileSync } from 'node:fs';
import type { Argv, Options } from 'yargs';
import type { DeckOptions } from '../decks/warp3d/deck-options.js';
import type { PointOptions } from '../decks/warp3d/point-deck.js';
import { packageFile } from '../formats/package-files.js';
import type { Flag, RunOptions } from '../run/options.js';
import { RUN_FLAGS } from '../run/options.js';

export class UsageError extends Error {}

export interface DeckRequest {
  readonly command: 'run' | 'resume' | 'check' | 'point';
  /** The name of the deck. Without one, the deck comes from standard input. */
  readonly file: string | undefined;
  readonly plugins?: readonly string[];
  readonly quiet?: boolean;
  readonly logJson?: boolean;
  readonly options?: DeckOptions & PointOptions;
}

type Request =
  | DeckRequest
  | { readonly command: 'convert'; readonly source: string; readonly target: string; readonly scale: number }
  | { readonly command: 'example'; readonly name: string | undefined }
  | { readonly command: 'devices' };

const HELP_HINT = 'see "weft3d --help"';

const text = (describe: string): { type: 'string'; requiresArg: true; describe: string } => ({
  type: 'string',
  requiresArg: true,
  describe,
});
const flag = (describe: string): { type: 'boolean'; describe: string } => ({ type: 'boolean', describe });

const DECK_OPTIONS = {
  plugin: { ...text('A JavaScript module with materials or user routines; may be repeated'), array: true },
  'output-dir': text('The folder for all files that are written'),
  quiet: flag('Print only errors and warnings'),
  'log-json': flag('Write progress and messages to standard error as lines of JSON'),
} as const;

type FlagName = keyof typeof RUN_FLAGS;

const hyphenated = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** Describes some of the options of a run to the parser. */
function flagsFor(names: readonly FlagName[]): Record<string, Options> {
  const describe = ({ description, defaultDescription, takes }: Flag<unknown>): Options =>
    takes === 'nothing'
      ? flag(description)
      : { ...text(description), defaultDescription, ...(typeof takes !== 'function' && { choices: takes }) };
  return Object.fromEntries(names.map((name) => [hyphenated(name), describe(RUN_FLAGS[name])]));
}

/** Returns the values that the parser has found for those options. */
function valuesOf(names: readonly FlagName[], given: Readonly<Record<string, unknown>>): RunOptions {
  const read = ({ takes }: Flag<unknown>, value: unknown): unknown =>
    typeof takes === 'function' && value !== undefined ? takes(String(value)) : value;
  try {
    return Object.fromEntries(names.map((name) => [name, read(RUN_FLAGS[name], given[name])]));
  } catch (error) {
    throw error instanceof RangeError ? new UsageError(error.message) : error;
  }
}

const ALL_FLAGS = Object.keys(RUN_FLAGS) as readonly FlagName[];
const CHECK_FLAGS: readonly FlagName[] = ['memory', 'conventions'];
const POINT_FLAGS: readonly FlagName[] = ['conventions'];

const DECK = { type: 'string', describe: 'The command file; by default standard input' } as const;

interface DeckArguments {
  readonly deck?: string;
  readonly plugin?: string[];
  readonly outputDir?: string;
  readonly quiet?: boolean;
  readonly logJson?: boolean;
}

function deckRequest(
  command: DeckRequest['command'],
  given: DeckArguments,
  options: DeckRequest['options'],
): DeckRequest {
  const { deck, plugin: plugins, quiet, logJson, outputDir: outputDirectory } = given;
  return {
    command,
    file: deck === '-' || deck === '' ? undefined : deck,
    plugins,
    quiet,
    logJson,
    options: { ...options, outputDirectory },
  };
}

function addRun(parser: Argv, command: 'run' | 'resume', description: string, take: (request: Request) => void): void {
  parser.command(
    [`${command} [deck]`, ...(command === 'run' ? ['$0'] : [])],
    description,
    (builder) => builder.positional('deck', DECK).options({ ...flagsFor(ALL_FLAGS), ...DECK_OPTIONS }),
    (given) => take(deckRequest(command, given, { ...valuesOf(ALL_FLAGS, given), resume: command === 'resume' })),
  );
}

function addCommands(parser: Argv, take: (request: Request) => void): Argv {
  addRun(parser, 'run', 'Run a WARP3D command file', take);
  addRun(parser, 'resume', "Go on from a deck's newest good checkpoint", take);
  return parser
    .command(
      'check [deck]',
      'Find the errors of a deck without solving it',
      (command) => command.positional('deck', DECK).options({ ...flagsFor(CHECK_FLAGS), ...DECK_OPTIONS }),
      (given) => take(deckRequest('check', given, valuesOf(CHECK_FLAGS, given))),
    )
    .command(
      'point [deck]',
      'Drive materials along the paths of a deck, without a mesh',
      (command) =>
        command.positional('deck', DECK).options({
          'check-tangent': flag('Compare the tangent with finite differences'),
          ...flagsFor(POINT_FLAGS),
          ...DECK_OPTIONS,
        }),
      ({ checkTangent, ...given }) =>
        take(deckRequest('point', given, { ...valuesOf(POINT_FLAGS, given), checkTangent })),
    )
    .command(
      'convert <mesh> <result>',
      'Write a Gmsh, Abaqus or Patran mesh as a mesh of WARP3D, or as .vtu',
      (command) =>
        command
          .positional('mesh', { type: 'string', demandOption: true })
          .positional('result', { type: 'string', demandOption: true })
          .options({ scale: text('A factor on all coordinates') }),
      ({ mesh, result, scale = '1' }) => {
        if (!(Number(scale) > 0 && Number.isFinite(Number(scale))))
          throw new UsageError(`the scale must be a positive number, not "${scale}"`);
        take({ command: 'convert', source: mesh, target: result, scale: Number(scale) });
      },
    )
    .command(
      'example [name]',
      'Copy a ready deck into this folder, or list them',
      (command) => command.positional('name', { type: 'string' }),
      ({ name }) => take({ command: 'example', name }),
    )
    .command('devices', 'List the processor and the GPU adapters', {}, () => take({ command: 'devices' }));
}

/** The parser gives these words a meaning of their own where a deck could stand. */
const RESERVED_WORDS = ['help', 'true', 'false'];

const isPlainWord = (word: string | undefined): word is string => word !== undefined && /^[^-'"]/.test(word);

/**
 * Returns the request for a run whose flags are all known, spelled out, and given once. Anything else is left to the
 * parser, which takes as long to load as a small deck takes to solve.
 */
export function readPlainRun(words: readonly string[]): DeckRequest | undefined {
  const { plugin, ...known }: Record<string, Options> = { ...flagsFor(ALL_FLAGS), ...DECK_OPTIONS };
  const given: Record<string, string | true> = {};
  const isNamed = words[0] === 'run';
  for (let k = isNamed ? 1 : 0; k < words.length; k++) {
    const word = words[k];
    if (isNamed && isPlainWord(word) && !RESERVED_WORDS.includes(word) && !given.deck) {
      given.deck = word;
      continue;
    }
    const name = word.slice(2).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    if (!word.startsWith('--') || !Object.hasOwn(known, word.slice(2)) || name in given) return undefined;
    const { type, choices } = known[word.slice(2)];
    const value = type === 'boolean' || words[++k];
    if (value !== true && !(isPlainWord(value) && (choices?.includes(value) ?? true))) return undefined;
    given[name] = value;
  }
  return deckRequest('run', given, { ...valuesOf(ALL_FLAGS, given), resume: false });
}

/** Returns what the arguments ask for. If that is only the help or the version, it prints it and returns undefined. */
export async function parseArguments(words: readonly string[]): Promise<Request | undefined> {
  return readPlainRun(words) ?? (await parseInFull(words));
}

export async function parseInFull(words: readonly string[]): Promise<Request | undefined> {
  const { default: yargs } = await import('yargs/yargs');
  let request: Request | undefined;
  const parser = yargs([...words])
    .scriptName('weft3d')
    .locale('en')
    .parserConfiguration({ 'greedy-arrays': false, 'boolean-negation': false })
    .middleware((given) => {
      if (Object.entries(given).some(([key, value]) => key !== '_' && key !== 'plugin' && Array.isArray(value)))
        throw new UsageError(`only --plugin may be given twice; ${HELP_HINT}`);
    });
  await addCommands(parser, (taken) => {
    request = taken;
  })
    .example('$0 example beam', '')
    .example('$0 run beam.inp --report', '')
    .example('$0 --threads 4 < deck.inp > out', '')
    .epilogue('Exit status: 0 done, 1 the analysis failed, 2 bad input or usage, 128 + n interrupted by signal n.')
    .strict()
    .version(JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version)
    .alias('help', 'h')
    .wrap(Math.min(100, process.stdout.columns ?? 100))
    .exitProcess(false)
    .fail((message, error) => {
      throw error instanceof UsageError
        ? error
        : new UsageError(`${(message ?? error.message).replace(/\s+/g, ' ')}; ${HELP_HINT}`);
    })
    .parseAsync();
  return request;
}
