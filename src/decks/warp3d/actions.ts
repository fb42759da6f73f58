// The commands that write output or ask for it, and leave the model as it is. Each is declared once: what the check
// does with it, the files that it writes, and what the run does with it.

import { basename, dirname } from 'node:path';
import { writeWhole } from '../../formats/files.js';
import { modelFile, modelFileName, neutralFile } from '../../formats/model-files.js';
import { isResultName } from '../../formats/result-files.js';
import { checkStatesChoice } from '../../results/grain-states.js';
import { checkPoleRequest, mostGrains } from '../../results/pole-request.js';
import { isTensor } from '../../results/results.js';
import { namesOf } from '../../run/file-names.js';
import { writeIntegrals } from '../../run/fracture-output.js';
import type { RunContext } from '../../run/plan.js';
import type { ActionCommand, Command, Located } from './commands.js';
import type { DeckState } from './deck-state.js';
import { addHistoryColumn } from './history-columns.js';
import { listing } from './listings.js';
import { poleRequestOf, writeOutput } from './result-output.js';

/** What an action may use of the check of a deck. */
export interface CheckContext {
  /** Whether an error has been found, after which a material may be a stand-in. */
  readonly hasErrors: boolean;
  warn(message: string): void;
  /** Checks the last domain against the mesh. Before the first step it does so only if `isForLaterSteps`. */
  checkDomain(withInteraction: boolean, isForLaterSteps?: boolean): void;
  /** Reads the file of output commands, and has it checked at the next step that uses it. */
  checkOutputCommands(): void;
}

export type OutputAction = Located<Exclude<ActionCommand, { kind: 'compute' | 'retrieve' }>>;

interface Action<Command> {
  /** Whether the command does nothing until a step is solved. */
  readonly needsResults?: boolean;
  /** Whether the command may stand in a file of output commands. */
  readonly isRepeatable?: boolean;
  /** Changes the state of the deck. The check and the run both do this first. */
  define?(command: Command, deck: DeckState): void;
  check?(command: Command, deck: DeckState, check: CheckContext): void;
  /** Returns the files that the command writes, as far as their names do not depend on the step. */
  files?(command: Command, deck: DeckState): readonly (string | undefined)[];
  perform?(command: Command, deck: DeckState, run: RunContext): void;
}

type Of<Kind> = Extract<OutputAction, { kind: Kind }>;

const EVERY_STEP = [{ first: 1, last: Number.MAX_SAFE_INTEGER, stride: 1 }];

const isForOneStep = ({ steps }: Of<'vtk'>, { step }: DeckState): boolean => !steps && step > 0;

function checkSelection({ selection }: Of<'table' | 'packet'>, deck: DeckState): void {
  deck.rangesOf(selection.list, selection.of === 'nodes' ? 'node' : 'element');
}

function checkResultFile(command: Of<'result file'>, { model, definitions }: DeckState, check: CheckContext): void {
  const { quantity, format, at: place } = command;
  if ((command.type ?? command.crystal) !== undefined && !check.hasErrors)
    checkStatesChoice(command, mostGrains(model));
  if (!format.startsWith('flat')) return;
  if (definitions.blockOrder && place === 'elements' && isTensor(quantity))
    check.warn(
      'as in WARP3D, the rows of this file follow the blocking table, so row i is not element i; "blocking automatic" makes it so',
    );
  if (model.mesh[isTensor(quantity) || quantity === 'states' ? place : 'nodes'].hasGaps)
    check.warn('the numbers of this mesh have gaps, so row i of a flat file is the i-th of them, and not number i');
}

function requireWholeMesh(_command: unknown, { model }: DeckState): void {
  for (const gap of model.mesh.findGaps()) throw gap;
}

const RESULTS = { needsResults: true, isRepeatable: true, perform: writeOutput };
const DOMAIN_LINE: Action<Of<'domain' | 'domain part'>> = {
  isRepeatable: true,
  define: (command, deck) => deck.defineDomain(command),
};
const printListing = (command: Of<'dump' | 'display list'>, deck: DeckState, { printer }: RunContext): void =>
  printer.printAll(listing(deck, command));

const ACTIONS: { readonly [Kind in OutputAction['kind']]: Action<Of<Kind>> } = {
  table: { ...RESULTS, check: checkSelection },
  packet: {
    ...RESULTS,
    check(command, deck, check) {
      checkSelection(command, deck);
      if (!deck.requests.settings.packets)
        check.warn('nothing is written, because the solution parameters lack "binary packets on"');
    },
    files: (_command, deck) => [namesOf(deck).packets],
  },
  'result file': {
    ...RESULTS,
    check: checkResultFile,
    // The names of result files depend on the step, so this lists the inputs that could be one of them.
    files: (_command, { files }) =>
      [...files.inputs.paths]
        .filter((path) => dirname(path) === files.outputDirectory)
        .map((path) => basename(path))
        .filter(isResultName),
  },
  'pole figure': {
    ...RESULTS,
    check(command, deck, { hasErrors }) {
      if (!hasErrors) checkPoleRequest(deck.model, poleRequestOf(deck, command));
    },
    files: ({ file }) => [file],
  },
  vtk: {
    isRepeatable: true,
    define(command, deck) {
      if (isForOneStep(command, deck)) return;
      const steps = command.steps ? deck.rangesOf(command.steps, 'step') : EVERY_STEP;
      deck.requests.vtk = { name: command.name ?? namesOf(deck).series, steps };
    },
    files: ({ name }, deck) => [`${name ?? namesOf(deck).series}.pvd`],
    perform(command, deck, { simulation, recorders }) {
      if (!simulation) return;
      if (isForOneStep(command, deck)) recorders.writeVtk(command.name ?? namesOf(deck).series, simulation);
      else recorders.record(simulation);
    },
  },
  'history column': {
    define: ({ name, subject }, deck) => addHistoryColumn(deck, name, subject),
    check({ subject }, _deck, check) {
      if (subject.kind === 'j') check.checkDomain(false, true);
    },
    files: (_command, deck) => [namesOf(deck).history],
    perform(_command, _deck, { simulation, recorders }) {
      if (simulation) recorders.record(simulation);
    },
  },
  domain: DOMAIN_LINE,
  'domain part': DOMAIN_LINE,
  integrals: {
    needsResults: true,
    isRepeatable: true,
    check: ({ interaction }, _deck, check) => check.checkDomain(interaction),
    files: (_command, deck) => [namesOf(deck).fracture],
    perform({ j, interaction, location }, deck, run) {
      if (!run.simulation) return;
      const printing = { ...deck.domain.data.printing, j };
      for (const warning of writeIntegrals(deck.domain.finish(interaction), printing, run.simulation, run))
        run.warn(warning, location);
    },
  },
  dump: { perform: printListing },
  'display list': {
    check: ({ name, location, coordinates }, deck) =>
      void deck.rangesOf({ kind: 'named', name, location }, coordinates ? 'node' : undefined),
    perform: printListing,
  },
  'output commands': {
    define({ file, steps, location }, deck) {
      const { files, definitions } = deck;
      definitions.outputCommands = {
        file: files.shown(files.inputPath(file, location)),
        steps: deck.rangesOf(steps, 'step'),
      };
    },
    check: (_command, _deck, check) => check.checkOutputCommands(),
  },
  'model file': {
    isRepeatable: true,
    check: requireWholeMesh,
    files: (command) => [modelFileName(command)],
    perform(command, { files, model }, { printer }) {
      const path = files.outputPath(modelFileName(command));
      writeWhole(path, modelFile(model, command));
      printer.print(`\n >> model file written: ${files.shown(path)}\n`);
    },
  },
  'neutral file': {
    isRepeatable: true,
    check: requireWholeMesh,
    files: ({ file }, deck) => [file ?? namesOf(deck).neutral],
    perform({ file }, deck, { printer }) {
      const name = file ?? namesOf(deck).neutral;
      writeWhole(deck.files.outputPath(name), neutralFile(deck.model));
      printer.print(`\n >> Patran neutral file written: ${name}\n`);
    },
  },
  save: {
    needsResults: true,
    files: ({ file }, deck) => [file ?? namesOf(deck).restart],
    perform: ({ file }, deck, run) => run.save(file ?? namesOf(deck).restart),
  },
  redirect: {
    files: ({ file }) => [file],
    perform({ file }, _deck, { printer, growingFiles }) {
      printer.flush();
      growingFiles.redirect(file);
      printer.redirect(growingFiles.printout);
    },
  },
  path: { check: (_command, _deck, check) => check.warn('a path is only followed by "weft3d point"') },
  time: {
    perform: (_command, _deck, { printer, seconds }) =>
      printer.print(`\n >> elapsed wall time: ${seconds.toFixed(2)} s\n`),
  },
};

export const isOutputAction = (command: Command): command is OutputAction & Command => command.kind in ACTIONS;

export const actionOf = (command: OutputAction): Action<OutputAction> => ACTIONS[command.kind];

export function performAction(command: OutputAction, deck: DeckState, run: RunContext): void {
  const action = actionOf(command);
  action.define?.(command, deck);
  action.perform?.(command, deck, run);
}
