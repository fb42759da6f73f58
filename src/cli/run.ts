import { fstatSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Deck, DeckOptions } from '../decks/warp3d/deck-options.js';
import { surveyDeck } from '../decks/warp3d/deck-survey.js';
import { runPointDeck } from '../decks/warp3d/point-deck.js';
import { findResumedDeck } from '../decks/warp3d/resumption.js';
import { runDeck } from '../decks/warp3d/run-deck.js';
import type { DeckOutcome } from '../run/outcome.js';
import { loadPlugin } from '../run/plugins.js';
import { type DeckRequest, UsageError } from './arguments.js';
import type { Interruptions } from './interruption.js';
import { JsonMessages, type Messages, PlainMessages } from './messages.js';

export const EXIT_CODES = { done: 0, failed: 1, 'bad input': 2 } as const;

/** Node refuses to read a file of this size in one piece. */
const LARGEST_WHOLE_READ = 2 ** 31 - 1;

const ACTIONS = { run: runDeck, resume: runDeck, check: surveyDeck, point: runPointDeck };

/** A stream is slow to start, so only a pipe is read through one. A terminal gives nothing. */
async function readStandardInput(): Promise<Buffer | undefined> {
  const kind = fstatSync(0);
  if (kind.isFile() && kind.size < LARGEST_WHOLE_READ) return readFileSync(0);
  return process.stdin.isTTY ? undefined : await buffer(process.stdin);
}

async function deckOf({ file: given, command, options }: DeckRequest): Promise<Deck> {
  const isRemembered = command === 'resume' && given === undefined && !fstatSync(0).isFile();
  const file = isRemembered ? findResumedDeck(resolve(options?.outputDirectory ?? '.')) : given;
  if (file !== undefined) return { file };
  const text = await readStandardInput();
  if (!text || (command === 'resume' && text.length === 0))
    throw new UsageError(`give a deck, as in "weft3d ${command} deck.inp"; see "weft3d --help"`);
  return { name: '<stdin>', text, descriptor: 0 };
}

/** This function has returned before the first step, so nothing keeps the text of the deck. */
async function begin(request: DeckRequest, options: DeckOptions): Promise<DeckOutcome> {
  return ACTIONS[request.command](await deckOf(request), options);
}

/** Carries out a command on a deck, and returns the exit status. */
export async function run(request: DeckRequest, interruptions: Interruptions): Promise<number> {
  const { quiet = false, logJson } = request;
  interruptions.catchEarlySignals();
  const messages: Messages = logJson ? new JsonMessages() : new PlainMessages(quiet);
  const options: DeckOptions = {
    ...request.options,
    plugins: await Promise.all((request.plugins ?? []).map(loadPlugin)),
    print: (text) => {
      if (!quiet && process.stdout.writable) messages.around(() => process.stdout.write(text));
    },
    onDiagnostic: (diagnostic) => messages.diagnostic(diagnostic),
    onEvent: (event) => messages.event(event),
    signal: interruptions.signal,
    onPlan: (lastStep) => {
      interruptions.catchSignals();
      messages.forecast.lastStep = lastStep;
    },
  };
  const outcome = await begin(request, options);
  messages.finish(outcome);
  return outcome.status === 'interrupted' ? interruptions.exitCode : EXIT_CODES[outcome.status];
}
