import type { ModelOptions } from '../../model/model.js';
import type { Operation, Plan, RunContext } from '../../run/plan.js';
import type { RunSettings } from '../../run/settings.js';
import { isOutputAction, performAction } from './actions.js';
import { ModelBuilder } from './builders/model-builder.js';
import type { Command } from './commands.js';
import { isCommand } from './commands.js';
import { DeckState } from './deck-state.js';
import { planeListing } from './listings.js';
import { isOutputStep, runOutputCommands } from './output-commands.js';
import { placeAfter } from './places.js';
import type { ReadDeck } from './read-deck.js';

function operationOf(command: Command, deck: DeckState, builder: ModelBuilder): Operation {
  const { location } = command;
  if (command.kind === 'retrieve') return { kind: 'retrieve', location, name: command.file };
  if (command.kind === 'compute') {
    const prepare = (): number => {
      deck.requests.loading = command.loading;
      return deck.numbersOf(command.steps, 'step').reduce((highest, step) => Math.max(highest, step), 0);
    };
    return { kind: 'solve', location, prepare };
  }
  if (isOutputAction(command)) return { kind: 'act', location, perform: (run) => performAction(command, deck, run) };
  const perform = ({ printer }: RunContext): void => {
    builder.apply(command);
    // The rows take more memory than the mesh that they have made, and are not read again.
    if (command.kind === 'mesh rows') for (const column of Object.values(command.rows)) column.length = 0;
    if (command.kind === 'mesh import') for (const note of deck.meshNotes) printer.print(` >> ${note}\n`);
    if (command.kind === 'plane' && command.verify) printer.print(planeListing(deck.model, command));
  };
  return { kind: 'act', location, perform };
}

/** Returns the settings that hold at each command which may add to the packet file or the batch messages. */
function settingsOfAdditions(commands: readonly Command[], first: RunSettings): RunSettings[] {
  let settings = first;
  const found = new Set<RunSettings>();
  for (const command of commands) {
    if (command.kind === 'settings') settings = { ...settings, ...command.changes };
    if (command.kind === 'compute' || command.kind === 'packet') found.add(settings);
  }
  return [...found];
}

/** Turns a deck that has passed its check into the plan of its run. */
export function planDeck(
  { input, head, files, parsed, checked, resumption }: ReadDeck,
  { conventions }: ModelOptions,
): Plan {
  const { saved } = checked;
  // The check's results are dropped, since each is as large as the model of the run.
  checked.saved = checked.deck = undefined;
  const deck = new DeckState(files, saved, conventions);
  // The check has already reported all that the model and the builders have to say.
  deck.model.onWarning = () => undefined;
  const builder = new ModelBuilder(deck, () => undefined);
  const commands = parsed.items.filter(isCommand);
  const items = parsed.items.slice(resumption?.start ?? 0).filter((item) => item.kind !== 'diagnostic');
  const retrieve = commands.find((command) => command.kind === 'retrieve');
  return {
    job: deck,
    operations: items.map((item) => (item.kind === 'echo' ? item : operationOf(item, deck, builder))),
    head,
    inputFile: 'file' in input ? input.file : undefined,
    retrievedPath: retrieve && files.restartPath(retrieve.file, retrieve.location),
    resumption,
    saved,
    placeBefore: (operation) =>
      placeAfter(parsed, commands, commands.length - items.slice(operation).filter(isCommand).length),
    record: deck.record,
    comingSettings: () => settingsOfAdditions(commands, deck.requests.settings),
    afterStep(run) {
      if (isOutputStep(deck, deck.step)) runOutputCommands(deck, run);
    },
  };
}
