import { readFileSync } from 'node:fs';
import type { DeckOptions } from '../job/run-deck.js';
import { checkOptions, SOLVER_NAMES } from '../job/simulation.js';

export class UsageError extends Error {}

export interface RunRequest {
  /** Without one, the deck comes from standard input. */
  readonly file: string | undefined;
  readonly plugins?: readonly string[];
  /** For `weft3d point`. */
  readonly point?: { readonly checkTangent: boolean };
  readonly options: Pick<DeckOptions, 'threads' | 'solver' | 'gpu' | 'patranNames'>;
}

const HELP_HINT = 'see "weft3d --help"';

const PLUGIN_OPTION = {
  type: 'string',
  array: true,
  requiresArg: true,
  describe: 'A JavaScript module with materials or user routines; may be repeated',
} as const;

const fileOf = (deck: string | undefined): string | undefined => (deck === '-' || deck === '' ? undefined : deck);

function version(): string {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
}

/** Returns nothing if the arguments only asked for help or the version, which is then printed. */
export async function parseArguments(words: readonly string[]): Promise<RunRequest | 'devices' | undefined> {
  // Loading the parser takes as long as solving a small deck, so the plainest calls do without it.
  if (words.length === 0) return { file: undefined, options: {} };
  if (words.length === 2 && words[0] === 'run' && !words[1].startsWith('-')) return { file: words[1], options: {} };

  const { default: yargs } = await import('yargs/yargs');
  let request: RunRequest | 'devices' | undefined;
  await yargs([...words])
    .scriptName('weft3d')
    .locale('en')
    .parserConfiguration({ 'greedy-arrays': false, 'boolean-negation': false })
    .command(
      ['run [deck]', '$0'],
      'Run a WARP3D command file, or the one on standard input',
      (command) =>
        command
          .positional('deck', { type: 'string', describe: 'The command file' })
          .option('threads', {
            type: 'string',
            requiresArg: true,
            describe: 'Threads to use',
            defaultDescription: 'the cores',
          })
          .option('solver', {
            choices: SOLVER_NAMES,
            requiresArg: true,
            describe: "The linear solver, in place of the deck's",
          })
          .option('gpu', { type: 'boolean', describe: 'Update grains and solve equations on a GPU' })
          .option('plugin', PLUGIN_OPTION)
          .option('patran-names', {
            type: 'string',
            choices: ['current', '1994'] as const,
            requiresArg: true,
            describe: 'Name Patran files like wnbd0000010 (current) or pbd00010 (1994)',
          }),
      ({ deck, threads, solver, gpu, patranNames, plugin }) => {
        if ([threads, solver, patranNames].some(Array.isArray))
          throw new UsageError(`only --plugin may be given twice; ${HELP_HINT}`);
        const options = { threads: threads === undefined ? undefined : Number(threads), solver, gpu, patranNames };
        try {
          checkOptions(options);
        } catch (error) {
          throw new UsageError((error as Error).message.replace('NaN', `"${threads}"`));
        }
        request = { file: fileOf(deck), plugins: plugin, options };
      },
    )
    .command(
      'point [deck]',
      'Drive materials along the paths of a deck, without a mesh',
      (command) =>
        command
          .positional('deck', { type: 'string', describe: 'A command file with materials and paths' })
          .option('check-tangent', { type: 'boolean', describe: 'Compare the tangent with finite differences' })
          .option('plugin', PLUGIN_OPTION),
      ({ deck, plugin, checkTangent = false }) => {
        request = { file: fileOf(deck), plugins: plugin, point: { checkTangent }, options: {} };
      },
    )
    .command('devices', 'List the processor and the GPU adapters', {}, () => {
      request = 'devices';
    })
    .example('$0 run deck.inp', '')
    .example('$0 --threads 4 < deck.inp > out', '')
    .epilogue('Exit status: 0 done, 1 the analysis failed, 2 bad input or usage.')
    .strict()
    .version(version())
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
