import { buffer } from 'node:stream/consumers';
import { surveyDeck } from '../job/deck-survey.js';
import { loadPlugin } from '../job/plugins.js';
import { runPointDeck } from '../job/point-deck.js';
import { type Deck, type DeckOptions, type DeckOutcome, runDeck } from '../job/run-deck.js';
import { type DeckRequest, UsageError } from './arguments.js';
import { JsonMessages, type Messages, PlainMessages } from './messages.js';

export const EXIT_CODES: Readonly<Record<DeckOutcome['status'], number>> = { done: 0, failed: 1, 'bad input': 2 };

const ACTIONS = { run: runDeck, check: surveyDeck, point: runPointDeck };

async function deckOf({ file, command }: DeckRequest): Promise<Deck> {
  if (file !== undefined) return { file };
  if (process.stdin.isTTY) throw new UsageError(`give a deck, as in "weft3d ${command} deck.inp"; see "weft3d --help"`);
  return { name: '<stdin>', text: await buffer(process.stdin) };
}

/** Returns the exit status. */
export async function run(request: DeckRequest): Promise<number> {
  const { quiet = false, logJson } = request;
  const messages: Messages = logJson ? new JsonMessages() : new PlainMessages(quiet);
  const options: DeckOptions = {
    ...request.options,
    plugins: await Promise.all((request.plugins ?? []).map(loadPlugin)),
    print: (text) => {
      if (!quiet && process.stdout.writable) messages.around(() => process.stdout.write(text));
    },
    onDiagnostic: (diagnostic) => messages.diagnostic(diagnostic),
    onEvent: (event) => messages.event(event),
    onPlan: (lastStep) => {
      messages.forecast.lastStep = lastStep;
    },
  };
  const outcome = await ACTIONS[request.command](await deckOf(request), options);
  messages.finish(outcome);
  return EXIT_CODES[outcome.status];
}
