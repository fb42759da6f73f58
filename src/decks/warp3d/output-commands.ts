// The file of `output commands`, which is read anew after each step that it is for.

import type { Diagnostic, Location } from '../../formats/location.js';
import { diagnosticAt, InputError } from '../../formats/location.js';
import { ModelError } from '../../model/checks.js';
import { includes } from '../../model/ranges.js';
import type { RunContext } from '../../run/plan.js';
import type { OutputAction } from './actions.js';
import { actionOf, isOutputAction, performAction } from './actions.js';
import type { DeckState } from './deck-state.js';
import { at } from './deck-state.js';
import { parseFile } from './open-deck.js';
import type { Report } from './scanner/line.js';

export function isOutputStep({ definitions }: DeckState, step: number): boolean {
  return includes(definitions.outputCommands?.steps ?? [], step);
}

/** Reads the file as it now is. `location` is blamed if it cannot be opened. */
export function readOutputCommands(
  { files, definitions }: DeckState,
  location: Location,
  report: Report,
): OutputAction[] {
  const file = at(location, () => files.open(files.resolve(definitions.outputCommands?.file ?? '')));
  return parseFile(file, files).items.flatMap((item) => {
    if (item.kind === 'echo') return [];
    if (item.kind === 'diagnostic') report(item.diagnostic);
    else if (isOutputAction(item) && actionOf(item).isRepeatable) return [item];
    else report(diagnosticAt(item.location, 'error', 'a file of output commands may hold nothing else'));
    return [];
  });
}

/**
 * Runs the file of output commands, which may have been edited since the check. A slip in it must not end a long run,
 * but a failed write does.
 */
export function runOutputCommands(deck: DeckState, run: RunContext): void {
  const warn = (diagnostic: Diagnostic): void => run.diagnostics.report({ ...diagnostic, severity: 'warning' });
  const attempt = (location: Location, action: () => void): void => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ModelError)) throw error;
      warn(diagnosticAt(error instanceof InputError ? error.location : location, 'warning', error.message));
    }
  };
  attempt(run.location, () => {
    for (const command of readOutputCommands(deck, run.location, warn))
      attempt(command.location, () => performAction(command, deck, run));
  });
}
