// A rehearsal of the whole deck without solving, so that no error waits behind hours of computation.

import { FileError } from '../../formats/files.js';
import { type Diagnostic, diagnosticAt, InputError, type Location } from '../../formats/location.js';
import { DomainPlanner } from '../../fracture/domain/plan.js';
import { checkGrowth, killableElements } from '../../fracture/growth/check.js';
import { Topology } from '../../mesh/topology.js';
import { checkBox } from '../../model/box.js';
import { LIMITS, ModelError } from '../../model/checks.js';
import type { ConventionsName } from '../../model/conventions.js';
import type { Model } from '../../model/model.js';
import { expand } from '../../model/ranges.js';
import { typeOf } from '../../model/sections.js';
import { KeptDependencies } from '../../problem/dependencies.js';
import { BYTES_PER_PAIR, estimateBytes, LEAST_BYTES_EACH, requireMemory } from '../../problem/memory.js';
import { checkMesh, checkSteps } from '../../problem/model-check.js';
import { namesOf } from '../../run/file-names.js';
import type { JobFiles } from '../../run/job-files.js';
import { requireWritable } from '../../run/writable.js';
import { readSavedRun, usingRestartFile } from '../../store/read.js';
import type { OpenedRun } from '../../store/saved-run.js';
import type { CheckContext, OutputAction } from './actions.js';
import { actionOf } from './actions.js';
import { ModelBuilder } from './builders/model-builder.js';
import type { ActionCommand, Command, Item, Located } from './commands.js';
import { at, DeckState } from './deck-state.js';
import { checkColumn } from './history-columns.js';
import { isOutputStep, readOutputCommands } from './output-commands.js';
import type { FoundCheckpoint } from './resumption.js';

export interface CheckedDeck {
  readonly diagnostics: readonly Diagnostic[];
  /** The run that the deck's `retrieve` opened, or that of the checkpoint which it resumes. */
  saved: OpenedRun | undefined;
  /** The state that the whole deck leaves, unless its restart file could not be read. */
  deck?: DeckState;
}

interface CheckOptions {
  /** The gigabytes that the job may use. */
  readonly memory?: number;
  /** The checkpoint that stands for the commands that are passed over. */
  readonly resumed?: FoundCheckpoint;
  readonly conventions?: ConventionsName;
  /** A further check that is called at each `compute` while there are no errors. It may throw a `ModelError`. */
  readonly checkFurther?: (model: Model, firstStep: number) => void;
}

/** Only so many faults of a mesh are reported, since finding the line of each takes a search through it. */
const MOST_MESH_FAULTS = 100;

/** The kinds of item that may come before `retrieve`. */
const PRELIMINARY: readonly Item['kind'][] = ['echo', 'diagnostic', 'redirect', 'time'];

const OF_GROWTH: readonly Item['kind'][] = ['growth', 'delete elements', 'retrieve'];
const MAKING_MESH: readonly Item['kind'][] = ['count', 'mesh import', 'mesh box'];

class DeckCheck implements CheckContext {
  readonly diagnostics: Diagnostic[] = [];
  private readonly builder: ModelBuilder;
  private location: Location = { file: '', line: 1, column: 1 };
  private readonly planner: DomainPlanner;
  private readonly dependencies: KeptDependencies;
  private isMeshChecked: boolean;
  /** The first line about crack growth since the last `compute`. */
  private uncheckedGrowth: Location | undefined;
  private readonly materialLocations = new Map<string, Location>();
  private readonly historyLocations = new Map<string, Location>();
  private areOutputCommandsChecked = false;
  /** The files that the deck writes, each with the place of the first command that writes it. */
  private readonly outputs = new Map<string, Location>();
  private hasComputed = false;
  hasErrors = false;
  /** Whether the mesh could not be made. The check then stops, since every later command would only miss its nodes. */
  isMeshLost = false;

  constructor(
    private readonly deck: DeckState,
    private readonly retrieve: Item | undefined,
    private readonly options: CheckOptions,
  ) {
    this.builder = new ModelBuilder(deck, this.report);
    this.planner = new DomainPlanner(deck.model, new Topology(deck.model.mesh));
    this.dependencies = new KeptDependencies(deck.model);
    this.isMeshChecked = deck.model.data.locked;
    deck.model.onWarning = (message) => this.warn(message);
  }

  readonly report = (diagnostic: Diagnostic): void => {
    this.diagnostics.push(diagnostic);
    this.hasErrors ||= diagnostic.severity === 'error';
  };

  check(command: Command): void {
    this.location = command.location;
    if (OF_GROWTH.includes(command.kind)) this.uncheckedGrowth ??= command.location;
    if (command.kind === 'material') this.materialLocations.set(command.name, command.location);
    if (command.kind === 'history column') this.historyLocations.set(command.name, command.location);
    if (command.kind === 'parameters') this.attempt(() => this.checkInitialState(command.changes.initialStateStep));
    this.attempt(() => {
      this.checkSize(command);
      if (this.builder.handles(command)) this.builder.apply(command);
      else if (command.kind === 'compute') this.checkCompute(command);
      else if (command.kind !== 'retrieve') this.checkAction(command);
      else if (command !== this.retrieve) throw new ModelError('"retrieve" must be the first command of a deck');
    });
    const { nodeCount, elementCount } = this.deck.model.mesh;
    const count = command.kind === 'count' && command.of === 'elements' ? elementCount : nodeCount;
    this.isMeshLost ||= count === 0 && MAKING_MESH.includes(command.kind);
  }

  /** Refuses a mesh that is too large, before any memory is taken for it. */
  private checkSize(command: Command): void {
    const { memory } = this.options;
    if (command.kind === 'count' && command.count <= LIMITS[command.of])
      requireMemory(LEAST_BYTES_EACH * command.count, memory);
    if (command.kind !== 'mesh box') return;
    const { divisions, type } = checkBox(command.box);
    requireMemory(
      divisions.reduce((bytes, count) => bytes * count, BYTES_PER_PAIR * typeOf({ type }).shape.nodes.length ** 2),
      memory,
    );
  }

  /**
   * Checks what only the end of the deck shows: that no output would replace an input, and that a killable material has
   * a type of crack growth.
   */
  finish(): void {
    for (const [name, location] of this.outputs) {
      this.location = location;
      this.attempt(() => requireWritable(this.deck.files, name));
    }
    const { model, step } = this.deck;
    const [element] = step > 0 && !model.growth.parameters.type ? killableElements(model, () => true) : [];
    if (element === undefined) return;
    const { name } = model.data.materials.definitions[model.mesh.sectionAt(element).material];
    const message = `material ${name} is killable, but no "type of crack growth" is given; for no growth, give the type "none"`;
    this.report(diagnosticAt(this.materialLocations.get(name) ?? this.location, 'error', message));
  }

  private checkInitialState(step: number | undefined): void {
    if (step && step < this.deck.step)
      throw new ModelError(`step ${step} cannot be the initial state, since later steps are solved`);
  }

  private checkGrowth(): void {
    const { location, uncheckedGrowth } = this;
    const { model } = this.deck;
    if (!uncheckedGrowth || model.mesh.findGaps().length > 0) return;
    this.uncheckedGrowth = undefined;
    this.location = uncheckedGrowth;
    this.attempt(() => checkGrowth(model));
    this.location = location;
  }

  private attempt(action: () => void): void {
    try {
      at(this.location, action);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.report(diagnosticAt(error.location, 'error', error.message));
    }
  }

  warn(message: string, location: Location = this.location): void {
    this.report(diagnosticAt(location, 'warning', message));
  }

  private checkAction(command: OutputAction): void {
    const { deck } = this;
    const action = actionOf(command);
    if (action.needsResults && deck.step === 0) this.warn('no step is solved yet, so this command does nothing');
    action.define?.(command, deck);
    action.check?.(command, deck, this);
    this.noteFilesOf(command);
  }

  checkOutputCommands(): void {
    this.areOutputCommandsChecked = false;
    for (const output of readOutputCommands(this.deck, this.location, this.report)) this.noteFilesOf(output);
  }

  /** Checks the last domain. A fault is blamed on the line of the front, which is where most faults lie. */
  checkDomain(withInteraction: boolean, isForLaterSteps = false): void {
    const { domain: draft, step, model } = this.deck;
    at(draft.frontLocation ?? this.location, () => {
      const { isWhole, domain } = draft.finish(withInteraction);
      if ((step === 0 && !isForLaterSteps) || model.mesh.findGaps().length > 0) return;
      if (isWhole) this.planner.whole(domain);
      else this.planner.single(domain);
    });
  }

  private noteFilesOf(command: OutputAction): void {
    this.noteFiles(actionOf(command).files?.(command, this.deck) ?? [], command.location);
  }

  private noteFiles(names: readonly (string | null | undefined)[], location: Location): void {
    for (const name of names) if (name && !this.outputs.has(name)) this.outputs.set(name, location);
  }

  private checkCompute({ loading, steps, location }: Located<ActionCommand & { kind: 'compute' }>): void {
    const { deck } = this;
    const { model } = deck;
    if (!this.isMeshChecked) {
      for (const column of deck.requests.history)
        this.attempt(() => at(this.historyLocations.get(column.name) ?? location, () => checkColumn(deck, column)));
      const faults = checkMesh(model);
      for (const { message, element } of faults.slice(0, MOST_MESH_FAULTS))
        this.report(
          diagnosticAt((element && this.builder.mesh.locateElement(element)) || this.location, 'error', message),
        );
      if (faults.length > MOST_MESH_FAULTS)
        this.report(
          diagnosticAt(this.location, 'error', `the mesh has ${faults.length - MOST_MESH_FAULTS} more faults`),
        );
    }
    this.isMeshChecked = true;
    model.data.locked = true;
    this.checkGrowth();
    const first = deck.step + 1;
    const listed = expand(deck.rangesOf(steps, 'step'));
    // A resumed run comes back in the middle of its first `compute`.
    const solved = (this.hasComputed || !this.options.resumed) && listed.find((step) => step < first);
    if (solved) this.warn(`step ${solved} is already solved, and is not solved again`, steps.location);
    deck.step = listed.reduce((last, step) => Math.max(last, step), deck.step);

    if (!this.hasComputed && !this.hasErrors)
      this.attempt(() => requireMemory(estimateBytes(model), this.options.memory));
    this.hasComputed = true;
    const { checkFurther } = this.options;
    if (checkFurther && !this.hasErrors) this.attempt(() => checkFurther(model, first));
    if (!model.loads.hasStepLoading(loading))
      throw new ModelError(`there is no nonlinear or dynamic loading named ${loading}`);
    checkSteps(model, this.dependencies, first, deck.step);
    this.checkOutputSteps(first);
    const { energy, packets, batchMessages } = namesOf(deck);
    const { deletedFile, removedFile } = deck.requests.growthOutput;
    this.noteFiles([energy, packets, batchMessages, deletedFile, removedFile], location);
  }

  /** Checks the file of output commands once, if any step from `first` on will use it. */
  private checkOutputSteps(first: number): void {
    const { deck } = this;
    if (!deck.definitions.outputCommands || this.areOutputCommandsChecked) return;
    for (let step = first; step <= deck.step; step++) {
      if (!isOutputStep(deck, step)) continue;
      this.areOutputCommandsChecked = true;
      for (const output of readOutputCommands(deck, this.location, this.report)) this.check(output);
      return;
    }
  }
}

/** Returns the state that a deck starts from: that of its checkpoint, that of its restart file, or an empty one. */
function openState(
  first: Item | undefined,
  files: JobFiles,
  { resumed, conventions }: CheckOptions,
): { saved: OpenedRun | undefined; deck: DeckState } {
  const path = first?.kind === 'retrieve' ? files.restartPath(first.file, first.location) : resumed?.path;
  if (path === undefined) return { saved: undefined, deck: new DeckState(files, undefined, conventions) };
  const saved = resumed?.saved ?? readSavedRun(path, files);
  return { saved, deck: usingRestartFile(path, () => new DeckState(files, saved, conventions)) };
}

/** Checks a deck, and returns what it finds. The commands before the item `start` are passed over. */
export function checkDeck(items: readonly Item[], start: number, files: JobFiles, options: CheckOptions): CheckedDeck {
  const first = options.resumed ? undefined : items.find(({ kind }) => !PRELIMINARY.includes(kind));
  const lastCompute = items.findLastIndex(({ kind }) => kind === 'compute');
  const syntaxOf = (item: Item, index: number): Diagnostic[] => {
    if (item.kind !== 'diagnostic') return [];
    if (!item.isStray || lastCompute < 0 || index < lastCompute) return [item.diagnostic];
    // WARP3D only stops for errors at a `compute`, and real decks end in such lines.
    const message = item.diagnostic.message.replace(/; did you mean.*|$/, '; the line is ignored$&');
    return [{ ...item.diagnostic, severity: 'warning', message }];
  };

  let opened: Pick<CheckedDeck, 'saved'> & { readonly deck: DeckState };
  try {
    opened = openState(first, files, options);
  } catch (error) {
    if (!(error instanceof FileError && first?.kind === 'retrieve')) throw error;
    const fault = diagnosticAt(first.location, 'error', error.message);
    return { saved: undefined, diagnostics: [fault, ...items.flatMap(syntaxOf)] };
  }
  const { saved, deck } = opened;
  const check = new DeckCheck(deck, first, options);
  for (const [index, item] of items.entries()) {
    if (item.kind === 'diagnostic') check.report(syntaxOf(item, index)[0]);
    else if (item.kind !== 'echo' && index >= start && !check.isMeshLost) check.check(item);
  }
  check.finish();
  return { saved, deck, diagnostics: check.diagnostics };
}
