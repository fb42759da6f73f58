import { Leftovers } from '../../formats/files.js';
import { checkRunOptions } from '../../run/options.js';
import type { DeckOutcome } from '../../run/outcome.js';
import { runPlan } from '../../run/run-plan.js';
import type { Deck, DeckOptions } from './deck-options.js';
import { planDeck } from './plan-deck.js';
import { readDeck } from './read-deck.js';

/**
 * Checks a whole deck, and runs it if it has no errors. Throws a `FileError` if the deck itself cannot be read,
 * and a `GpuError` if a GPU is asked for and there is none.
 */
export async function runDeck(deck: Deck, options: DeckOptions = {}): Promise<DeckOutcome> {
  checkRunOptions(options);
  const read = readDeck(deck, options);
  const { files, checked, diagnostics } = read;
  if (diagnostics.hasErrors)
    return { status: 'bad input', diagnostics: diagnostics.all, simulation: undefined, files: [] };
  options.onPlan?.(checked.deck?.step ?? 0);
  if (options.resume) files.leftovers = new Leftovers();
  return runPlan(planDeck(read, options), diagnostics, options, options.print ?? (() => undefined));
}
