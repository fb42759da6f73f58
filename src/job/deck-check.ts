// A rehearsal of the whole deck without solving, so that no error waits behind hours of computation.

import type { ActionCommand, Command, Item, Located } from '../decks/warp3d/commands.js';
import { FileError } from '../formats/files.js';
import { type Diagnostic, diagnosticAt, InputError, type Location } from '../formats/location.js';
import { DomainPlanner } from '../fracture/domain/plan.js';
import { checkGrowth, killableElements } from '../fracture/growth/check.js';
import { Topology } from '../mesh/topology.js';
import { checkBox } from '../model/box.js';
import { LIMITS, ModelError } from '../model/checks.js';
import type { Model } from '../model/model.js';
import { expand } from '../model/ranges.js';
import { typeOf } from '../model/sections.js';
import { BYTES_PER_PAIR, estimateBytes, LEAST_BYTES_EACH, requireMemory } from '../problem/memory.js';
import { checkMesh, checkSteps } from '../problem/model-check.js';
import { checkStatesChoice } from '../results/grain-states.js';
import { checkPoleRequest, mostGrains } from '../results/pole-request.js';
import { isTensor } from '../results/results.js';
import type { DeckFiles } from './deck-files.js';
import { ModelBuilder } from './model-builder.js';
import { outputsOf, requireWritable } from './output-check.js';
import { isOutputStep, readOutputCommands, useOutputCommands } from './output-commands.js';
import { takeRequest } from './recorders.js';
import { readSavedRun } from './restart/read.js';
import type { SavedRun } from './restart/saved-run.js';
import { poleRequestOf } from './step-output.js';
import { at, Workspace } from './workspace.js';

export interface CheckedDeck {
  readonly diagnostics: readonly Diagnostic[];
  /** What the deck's `retrieve` opened, or the checkpoint that it resumes. */
  saved: SavedRun | undefined;
  /** As the whole deck leaves it, unless its restart file could not be read. */
  workspace?: Workspace;
}

export interface CheckOptions {
  /** The gigabytes that the job may use. */
  readonly memory?: number;
  /** The checkpoint that stands for the commands that are passed over. */
  readonly resumed?: SavedRun;
  /** Called at each `compute` with a whole mesh. It may throw a `ModelError`. */
  readonly checkFurther?: (model: Model) => void;
}

/** Finding the line of each takes a search through the mesh. */
const MOST_MESH_FAULTS = 100;

/** These may come before `retrieve`. */
const PRELIMINARY: readonly Item['kind'][] = ['echo', 'diagnostic', 'redirect', 'time'];

class DeckCheck {
  readonly diagnostics: Diagnostic[] = [];
  private readonly builder: ModelBuilder;
  private location: Location = { file: '', line: 1, column: 1 };
  private readonly planner: DomainPlanner;
  private isMeshChecked: boolean;
  /** The first line about crack growth since the last `compute`. */
  private uncheckedGrowth: Location | undefined;
  private readonly materialLocations = new Map<string, Location>();
  private areOutputCommandsChecked = false;
  /** Each with the first command that writes it. */
  private readonly outputs = new Map<string, Location>();
  private hasComputed = false;
  /** After an error a material may be a stand-in. */
  private hasErrors = false;
  /** Every later command would only miss its nodes and sets. */
  isMeshLost = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly retrieve: Item | undefined,
    private readonly options: CheckOptions,
  ) {
    this.builder = new ModelBuilder(workspace, this.report);
    this.planner = new DomainPlanner(workspace.model, new Topology(workspace.model.mesh));
    this.isMeshChecked = workspace.model.data.locked;
    workspace.model.onWarning = (message) => this.warn(message);
  }

  readonly report = (diagnostic: Diagnostic): void => {
    this.diagnostics.push(diagnostic);
    this.hasErrors ||= diagnostic.severity === 'error';
  };

  check(command: Command): void {
    this.location = command.location;
    if (['growth', 'delete elements', 'retrieve'].includes(command.kind)) this.uncheckedGrowth ??= command.location;
    if (command.kind === 'material') this.materialLocations.set(command.name, command.location);
    if (command.kind === 'parameters') this.attempt(() => this.checkInitialState(command.changes.initialStateStep));
    this.attempt(() => {
      this.checkSize(command);
      if (this.builder.handles(command)) this.builder.apply(command);
      else this.checkAction(command);
    });
    const { nodeCount, elementCount } = this.workspace.model.mesh;
    const count = command.kind === 'count' && command.of === 'elements' ? elementCount : nodeCount;
    this.isMeshLost ||= ['count', 'mesh import', 'mesh box'].includes(command.kind) && count === 0;
  }

  /** Before any memory is taken. */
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

  /** Only the end of the deck shows all that it reads, and that growth is never defined. */
  finish(): void {
    for (const [name, location] of this.outputs) {
      this.location = location;
      this.attempt(() => requireWritable(this.workspace.files, name));
    }
    const { model, step } = this.workspace;
    const [element] = step > 0 && !model.growth.parameters.type ? killableElements(model, () => true) : [];
    if (element === undefined) return;
    const { name } = model.data.materials.definitions[model.mesh.sectionAt(element).material];
    const message = `material ${name} is killable, but no "type of crack growth" is given; for no growth, give the type "none"`;
    this.report(diagnosticAt(this.materialLocations.get(name) ?? this.location, 'error', message));
  }

  private checkInitialState(step: number | undefined): void {
    if (step && step < this.workspace.step)
      throw new ModelError(`step ${step} cannot be the initial state, since later steps are solved`);
  }

  private checkGrowth(): void {
    const { location, uncheckedGrowth } = this;
    const { model } = this.workspace;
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

  private warn(message: string, location: Location = this.location): void {
    this.report(diagnosticAt(location, 'warning', message));
  }

  private checkAction(command: Located<ActionCommand>): void {
    const { workspace } = this;
    if (
      ['table', 'packet', 'result file', 'pole figure', 'save', 'integrals'].includes(command.kind) &&
      workspace.step === 0
    )
      this.warn('no step is solved yet, so this command does nothing');
    switch (command.kind) {
      case 'compute':
        this.checkCompute(command);
        break;
      case 'packet':
      case 'table':
        workspace.rangesOf(command.selection.list, command.selection.of === 'nodes' ? 'node' : 'element');
        if (command.kind === 'packet' && !workspace.state.settings.packets)
          this.warn('nothing is written, because the solution parameters lack "binary packets on"');
        break;
      case 'pole figure':
        if (!this.hasErrors) checkPoleRequest(workspace.model, poleRequestOf(workspace, command));
        break;
      case 'result file':
        if ((command.type ?? command.crystal) !== undefined && !this.hasErrors)
          checkStatesChoice(command, mostGrains(workspace.model));
        if (
          workspace.state.blockOrder &&
          command.format.startsWith('flat') &&
          command.at === 'elements' &&
          isTensor(command.quantity)
        )
          this.warn(
            'as in WARP3D, the rows of this file follow the blocking table, so row i is not element i; "blocking automatic" makes it so',
          );
        if (
          command.format.startsWith('flat') &&
          workspace.model.mesh[isTensor(command.quantity) || command.quantity === 'states' ? command.at : 'nodes']
            .hasGaps
        )
          this.warn(
            'the numbers of this mesh have gaps, so row i of a flat file is the i-th of them, and not number i',
          );
        break;
      case 'domain':
      case 'domain part':
        workspace.defineDomain(command);
        break;
      case 'integrals':
        this.checkDomain(command.interaction);
        break;
      case 'output commands':
        useOutputCommands(workspace, command);
        this.areOutputCommandsChecked = false;
        for (const output of readOutputCommands(workspace, command.location, this.report)) this.noteOutputs(output);
        break;
      case 'model file':
      case 'neutral file':
        for (const gap of workspace.model.mesh.findGaps()) throw gap;
        break;
      case 'display list':
        workspace.rangesOf(
          { kind: 'named', name: command.name, location: command.location },
          command.coordinates ? 'node' : undefined,
        );
        break;
      case 'vtk':
      case 'history column':
        takeRequest(workspace, command);
        if (command.kind === 'history column' && command.subject.kind === 'j') this.checkDomain(false, true);
        break;
      case 'path':
        this.warn('a path is only followed by "weft3d point"');
        break;
      case 'retrieve':
        if (command !== this.retrieve) throw new ModelError('"retrieve" must be the first command of a deck');
    }
    this.noteOutputs(command);
  }

  /** A fault is blamed on the line of the front, which is where most of them lie. */
  private checkDomain(withInteraction: boolean, isForLaterSteps = false): void {
    const { domain: draft, step, model } = this.workspace;
    at(draft.frontLocation ?? this.location, () => {
      const { isWhole, domain } = draft.finish(withInteraction);
      if ((step === 0 && !isForLaterSteps) || model.mesh.findGaps().length > 0) return;
      if (isWhole) this.planner.whole(domain);
      else this.planner.single(domain);
    });
  }

  private noteOutputs(command: Located<ActionCommand>): void {
    for (const name of outputsOf(command, this.workspace))
      if (!this.outputs.has(name)) this.outputs.set(name, command.location);
  }

  private checkCompute({ loading, steps }: Located<ActionCommand & { kind: 'compute' }>): void {
    const { workspace } = this;
    const { model, state } = workspace;
    if (!this.isMeshChecked) {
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
    const first = workspace.step + 1;
    const listed = expand(workspace.rangesOf(steps, 'step'));
    // A resumed run comes back in the middle of its first `compute`.
    const solved = (this.hasComputed || !this.options.resumed) && listed.find((step) => step < first);
    if (solved) this.warn(`step ${solved} is already solved, and is not solved again`, steps.location);
    workspace.step = listed.reduce((last, step) => Math.max(last, step), workspace.step);

    if (!this.hasComputed && !this.hasErrors)
      this.attempt(() => requireMemory(estimateBytes(model), this.options.memory));
    this.hasComputed = true;
    const { checkFurther } = this.options;
    if (checkFurther && !this.hasErrors) this.attempt(() => checkFurther(model));
    if (!model.loads.hasHistory(loading))
      throw new ModelError(`there is no nonlinear or dynamic loading named ${loading}`);
    checkSteps(model, first, workspace.step);
    for (let step = first; step <= workspace.step && state.outputCommands && !this.areOutputCommandsChecked; step++) {
      if (!isOutputStep(workspace, step)) continue;
      this.areOutputCommandsChecked = true;
      for (const output of readOutputCommands(workspace, this.location, this.report)) this.check(output);
    }
  }
}

/** The commands before the item `start` are passed over. */
export function checkDeck(items: readonly Item[], start: number, files: DeckFiles, options: CheckOptions): CheckedDeck {
  const first = options.resumed ? undefined : items.find(({ kind }) => !PRELIMINARY.includes(kind));
  const lastCompute = items.findLastIndex(({ kind }) => kind === 'compute');
  const syntaxOf = (item: Item, index: number): Diagnostic[] => {
    if (item.kind !== 'diagnostic') return [];
    if (!item.isStray || lastCompute < 0 || index < lastCompute) return [item.diagnostic];
    // WARP3D only stops for errors at a `compute`, and real decks end in such lines.
    const message = item.diagnostic.message.replace(/; did you mean.*|$/, '; the line is ignored$&');
    return [{ ...item.diagnostic, severity: 'warning', message }];
  };

  let saved = options.resumed;
  try {
    if (first?.kind === 'retrieve') saved = readSavedRun(files.restartPath(first.file, first.location), files);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const fault = diagnosticAt((first as Command).location, 'error', error.message);
    return { saved, diagnostics: [fault, ...items.flatMap(syntaxOf)] };
  }
  const workspace = new Workspace(files, saved);
  const check = new DeckCheck(workspace, first, options);
  for (const [index, item] of items.entries()) {
    if (item.kind === 'diagnostic') check.report(syntaxOf(item, index)[0]);
    else if (item.kind !== 'echo' && index >= start && !check.isMeshLost) check.check(item);
  }
  check.finish();
  return { saved, workspace, diagnostics: check.diagnostics };
}
