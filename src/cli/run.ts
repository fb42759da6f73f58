import { buffer } from 'node:stream/consumers';
import { loadPlugin } from '../job/plugins.js';
import { runPointDeck } from '../job/point-deck.js';
import { type Deck, type DeckOutcome, type Diagnostic, formatDiagnostic, runDeck } from '../job/run-deck.js';
import { type RunRequest, UsageError } from './arguments.js';

export const EXIT_CODES: Readonly<Record<DeckOutcome['status'], number>> = { done: 0, failed: 1, 'bad input': 2 };

/** A slip that is made on every line of a mesh would bury all the others. */
const MOST_OF_ONE_KIND = 20;

/** Prints errors and warnings, leaving out those of a kind that has been seen enough. */
class DiagnosticPrinter {
  private readonly counts = new Map<string, number>();
  private leftOut = 0;

  readonly print = (diagnostic: Diagnostic): void => {
    const kind = diagnostic.message.replace(/-?[\d.]+(e[+-]?\d+)?/gi, '#');
    const count = (this.counts.get(kind) ?? 0) + 1;
    this.counts.set(kind, count);
    if (count <= MOST_OF_ONE_KIND) process.stderr.write(`${formatDiagnostic(diagnostic)}\n`);
    else this.leftOut++;
  };

  finish({ status, diagnostics }: DeckOutcome): void {
    if (this.leftOut > 0) process.stderr.write(`weft3d: ${this.leftOut} more messages like those above are left out\n`);
    const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
    if (status === 'bad input')
      process.stderr.write(`weft3d: ${errors} error${errors > 1 ? 's' : ''} in the input; nothing was solved\n`);
  }
}

async function deckOf({ file }: RunRequest): Promise<Deck> {
  if (file !== undefined) return { file };
  if (process.stdin.isTTY) throw new UsageError('give a deck, as in "weft3d run deck.inp"; see "weft3d --help"');
  return { name: '<stdin>', text: await buffer(process.stdin) };
}

/** Returns the exit status. */
export async function run(request: RunRequest): Promise<number> {
  const diagnostics = new DiagnosticPrinter();
  const print = (text: string): void => {
    if (process.stdout.writable) process.stdout.write(text);
  };
  const plugins = await Promise.all((request.plugins ?? []).map(loadPlugin));
  const deck = await deckOf(request);
  const options = { ...request.options, ...request.point, plugins, print, onDiagnostic: diagnostics.print };
  const outcome = request.point ? runPointDeck(deck, options) : await runDeck(deck, options);
  diagnostics.finish(outcome);
  return EXIT_CODES[outcome.status];
}
