import { readFileSync } from 'node:fs';
import type { Argv } from 'yargs';
import { packageFile } from '../formats/package-files.js';
import type { PointOptions } from '../job/point-deck.js';
import type { DeckOptions } from '../job/run-deck.js';
import { checkOptions, SOLVER_NAMES } from '../job/simulation.js';

export class UsageError extends Error {}

export interface DeckRequest {
  readonly command: 'run' | 'resume' | 'check' | 'point';
  /** Without one, the deck comes from standard input. */
  readonly file: string | undefined;
  readonly plugins?: readonly string[];
  readonly quiet?: boolean;
  readonly logJson?: boolean;
  readonly options?: DeckOptions & PointOptions;
}

export type Request =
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

const MEMORY = {
  memory: { ...text('The gigabytes that the job may use'), defaultDescription: 'what the machine allows' },
};

const RUN_OPTIONS = {
  checkpoint: text('Save the run for "resume" every so many steps (50), minutes (30m) or hours (2h)'),
  ...MEMORY,
  report: flag('Write a report with a 3D view and plots, as one HTML file'),
  vtk: flag('Write every step for ParaView'),
  threads: { ...text('Threads to use'), defaultDescription: 'the cores' },
  solver: { choices: SOLVER_NAMES, requiresArg: true, describe: "The linear solver, in place of the deck's" },
  gpu: flag('Update grains and solve equations on a GPU'),
  'patran-names': {
    ...text('Name Patran files like wnbd0000010 (current) or pbd00010 (1994)'),
    choices: ['current', '1994'],
  },
} as const;

const DECK = { type: 'string', describe: 'The command file; by default standard input' } as const;

interface DeckArguments {
  readonly deck: string | undefined;
  readonly plugin: string[] | undefined;
  readonly outputDir: string | undefined;
  readonly quiet: boolean | undefined;
  readonly logJson: boolean | undefined;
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

function numberOf(name: 'threads' | 'memory', given: string | undefined): number | undefined {
  const value = given === undefined ? undefined : Number(given);
  try {
    checkOptions({ [name]: value });
  } catch (error) {
    throw new UsageError((error as Error).message.replace('NaN', `"${given}"`));
  }
  return value;
}

function intervalOf(given: string | undefined): DeckOptions['checkpoint'] {
  if (given === undefined) return undefined;
  const [, count, unit = ''] = /^(\d*\.?\d+) *(steps?|m|min|minutes?|h|hours?)?$/i.exec(given) ?? [];
  const minutes = { m: 1, h: 60 }[unit.slice(0, 1).toLowerCase()];
  if (Number(count) > 0 && minutes) return { minutes: minutes * Number(count) };
  if (Number(count) > 0 && Number.isInteger(Number(count))) return { steps: Number(count) };
  throw new UsageError(`--checkpoint takes steps as in 50, minutes as in 30m or hours as in 2h; not "${given}"`);
}

function addRun(parser: Argv, command: 'run' | 'resume', description: string, take: (request: Request) => void): void {
  parser.command(
    [`${command} [deck]`, ...(command === 'run' ? ['$0'] : [])],
    description,
    (builder) => builder.positional('deck', DECK).options({ ...RUN_OPTIONS, ...DECK_OPTIONS }),
    ({ threads, memory, checkpoint, solver, gpu, patranNames, report, vtk, ...given }) => {
      const numbers = {
        threads: numberOf('threads', threads),
        memory: numberOf('memory', memory),
        checkpoint: intervalOf(checkpoint),
      };
      take(
        deckRequest(command, given, {
          ...numbers,
          solver,
          gpu,
          patranNames,
          report,
          vtk,
          resume: command === 'resume',
        }),
      );
    },
  );
}

function addCommands(parser: Argv, take: (request: Request) => void): Argv {
  addRun(parser, 'run', 'Run a WARP3D command file', take);
  addRun(parser, 'resume', "Go on from a deck's newest good checkpoint", take);
  return parser
    .command(
      'check [deck]',
      'Find the errors of a deck without solving it',
      (command) => command.positional('deck', DECK).options({ ...MEMORY, ...DECK_OPTIONS }),
      ({ memory, ...given }) => take(deckRequest('check', given, { memory: numberOf('memory', memory) })),
    )
    .command(
      'point [deck]',
      'Drive materials along the paths of a deck, without a mesh',
      (command) =>
        command
          .positional('deck', DECK)
          .options({ 'check-tangent': flag('Compare the tangent with finite differences'), ...DECK_OPTIONS }),
      ({ checkTangent, ...given }) => take(deckRequest('point', given, { checkTangent })),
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

/** Returns nothing if the arguments only asked for help or the version, which is then printed. */
export async function parseArguments(words: readonly string[]): Promise<Request | undefined> {
  // Loading the parser takes as long as solving a small deck, so the plainest calls do without it.
  if (words.length === 0) return { command: 'run', file: undefined };
  if (words.length === 2 && words[0] === 'run' && !words[1].startsWith('-')) return { command: 'run', file: words[1] };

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
