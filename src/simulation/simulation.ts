import { availableParallelism } from 'node:os';
import ndarray, { type NdArray } from 'ndarray';
import type { Energies } from '../formats/energy.js';
import { writeWhole } from '../formats/files.js';
import { poleFigure } from '../formats/pole-figure.js';
import { type ResultFileRequest, writeResultFiles } from '../formats/result-files.js';
import type { Snapshot } from '../formats/snapshot.js';
import { resultGrid } from '../formats/vtu.js';
import { Fracture } from '../fracture/fracture.js';
import { Device, type GpuUsage } from '../kernels/gpu/device.js';
import { ModelError } from '../model/checks.js';
import type { ConventionsName } from '../model/conventions.js';
import { CONVENTIONS_NAMES } from '../model/conventions.js';
import type { Domain, WholeFront } from '../model/domain.js';
import { Model, type ModelOptions } from '../model/model.js';
import { warnOfUnknownKeys } from '../model/unknown-keys.js';
import { KeptDependencies } from '../problem/dependencies.js';
import { estimateBytes, requireMemory } from '../problem/memory.js';
import { checkMesh, checkSteps } from '../problem/model-check.js';
import { PhaseClock } from '../problem/phase-clock.js';
import { Problem } from '../problem/problem.js';
import { Solution } from '../problem/solution.js';
import { restoreState, saveState } from '../problem/state-arrays.js';
import { Analysis } from '../procedures/analysis.js';
import type { SimulationEvent } from '../procedures/events.js';
import type { Progress } from '../procedures/progress.js';
import { SOLVER_NAMES, type SolverName } from '../procedures/solvers/solver-choice.js';
import type { TensorQuantity } from '../results/derived.js';
import type { Field } from '../results/field.js';
import type { DomainResult, StatusTable } from '../results/fracture-values.js';
import type { PoleFigureRequest } from '../results/pole-request.js';
import { isTensor, QUANTITIES, type Quantity, Results } from '../results/results.js';
import type { VolumeMeans } from '../results/volume-means.js';
import { readSavedRun } from '../store/read.js';
import type { CheckpointRecord, DeckRecord, Frozen, SavedRun, TextPlace } from '../store/saved-run.js';
import { writeSavedRun } from '../store/write.js';
import { Discretization } from '../terms/discretization.js';
import { type GrainFields, grainFields } from './grain-fields.js';

export interface SimulationOptions {
  /** The number of threads. Results do not depend on it. Default: the number of cores. */
  readonly threads?: number;
  /** The linear solver, which overrides the choice in the model's parameters. */
  readonly solver?: SolverName;
  /** Runs grain updates and linear solves on a GPU. Without one, `solve` rejects with a `GpuError`. */
  readonly gpu?: boolean;
  /** The gigabytes that the job may use. A model that needs more is refused. Default: what the machine allows. */
  readonly memory?: number;
  /** Overrides the model's conventions, unless its analysis has begun. `warp3d` gives WARP3D's numbers. */
  readonly conventions?: ConventionsName;
  /** Receives the events of the analysis. Without it, warnings go to the model's `onWarning`. */
  readonly onEvent?: (event: SimulationEvent) => void;
}

/**
 * What the program that drives a simulation adds to its output. The simulation only passes it on.
 * @internal
 */
interface Annex {
  /** Returns the name of the loading, for the headings of tables and files. */
  loadingName(): string;
  /** Returns what restart files hold beside the analysis. */
  record(): Frozen<DeckRecord> | undefined;
}

const MOST_THREADS = 1024;

/** @internal */
export const SIMULATION_OPTIONS: readonly (keyof SimulationOptions)[] = [
  'threads',
  'solver',
  'gpu',
  'memory',
  'conventions',
  'onEvent',
];

export function checkOptions({ threads, solver, memory, conventions }: SimulationOptions): void {
  if (conventions !== undefined && !CONVENTIONS_NAMES.includes(conventions))
    throw new RangeError(`there are no conventions ${conventions}; there are ${CONVENTIONS_NAMES.join(' and ')}`);
  if (memory !== undefined && !(memory > 0))
    throw new RangeError(`the memory must be a positive number of gigabytes, not ${memory}`);
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS))
    throw new RangeError(`the number of threads must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`);
  if (solver !== undefined && !SOLVER_NAMES.includes(solver))
    throw new RangeError(`there is no solver ${solver}; the solvers are ${SOLVER_NAMES.join(', ')}`);
}

function checked<T extends string>(quantity: T, isValid: boolean): T {
  if (!isValid) throw new RangeError(`there is no such result as ${quantity} here`);
  return quantity;
}

const shaped = ({ width, values }: Field): NdArray<Float64Array> => ndarray(values, [values.length / width, width]);

/** Takes a model through its load steps. Call `close` when done, to end its threads. */
export class Simulation {
  /** @internal */
  readonly clock: PhaseClock = new PhaseClock();
  /** @internal */
  annex: Annex = { loadingName: () => '', record: () => undefined };
  private readonly solution: Solution;
  private readonly problem: Problem;
  private readonly analysis: Analysis;
  private readonly fracture: Fracture;
  private readonly dependencies: KeptDependencies;
  private isClosed = false;
  private readonly options: SimulationOptions;
  private isMemoryChecked = false;
  private opening: Promise<void> | undefined;
  private device: Device | undefined;

  /** Throws a `ModelError` unless the mesh is complete and valid. */
  constructor(
    readonly model: Model,
    options: SimulationOptions = {},
  ) {
    checkOptions(options);
    if (options.conventions) model.setConventions(options.conventions);
    const [fault] = model.data.locked ? [] : checkMesh(model);
    if (fault) throw fault;
    model.data.locked = true;
    const warnOnly = (event: SimulationEvent): void => {
      if (event.kind === 'warning') model.onWarning(event.message);
    };
    this.options = options;
    this.dependencies = new KeptDependencies(model);
    const listener = options.onEvent ?? warnOnly;
    const warn = (message: string): void => listener({ kind: 'warning', message });
    warnOfUnknownKeys(options, SIMULATION_OPTIONS, 'a simulation', { warn });
    this.solution = new Solution(new Discretization(model));
    this.problem = new Problem(this.solution, options.threads ?? availableParallelism(), warn);
    this.fracture = new Fracture(this.problem, listener, (correction) => this.analysis.note(correction));
    this.analysis = new Analysis(this.problem, options.solver, this.clock, listener, this.fracture);
  }

  /** Continues from a restart file, exactly as the run that saved it would have. */
  static retrieve(file: string, options: SimulationOptions & ModelOptions = {}): Simulation {
    const saved = readSavedRun(file, options);
    const { plugins, ...rest } = options;
    const simulation = Simulation.resume(
      new Model(saved.model, { plugins, conventions: rest.conventions }),
      saved,
      rest,
    );
    const { deck } = saved;
    simulation.annex = { loadingName: () => deck?.requests.loading ?? '', record: () => deck };
    return simulation;
  }

  /** @internal */
  static resume(model: Model, saved: SavedRun, options: SimulationOptions): Simulation {
    const simulation = new Simulation(model, options);
    restoreState(simulation.solution, saved.state);
    simulation.analysis.progress = saved.progress;
    simulation.analysis.solverMemory = saved.solver;
    simulation.fracture.restore(saved.fracture);
    return simulation;
  }

  /** The last step that was solved, or 0. */
  get step(): number {
    return this.progress.step;
  }

  get time(): number {
    return this.progress.time;
  }

  get energies(): Energies {
    return this.progress.energies;
  }

  /** What the GPU has done so far, if one is in use. */
  get gpuUsage(): Readonly<GpuUsage> | undefined {
    return this.device && { ...this.device.usage };
  }

  /** The numbers of the elements that crack growth has killed, in ascending order. */
  get killedElements(): number[] {
    const { status } = this.solution.damage;
    return [...this.model.mesh.elementNumbers.filter((_, index) => status[index])];
  }

  /** The numbers of the nodes that crack growth has released, in the order of their release. */
  get releasedNodes(): number[] {
    return this.fracture.growth.state.nodeReleases.map(({ node }) => this.model.mesh.nodes.numberOf(node));
  }

  /** @internal */
  growthStatus(isWhole: boolean): StatusTable | undefined {
    return this.fracture.growth.status(isWhole);
  }

  /** @internal */
  get discretization(): Discretization {
    return this.solution.discretization;
  }

  /** @internal */
  get progress(): Progress {
    return this.analysis.progress;
  }

  /**
   * Solves all steps up to and including `step`. A step that fails rejects with an `AnalysisError`.
   * The simulation then stands at the last whole step, as it does after an abort or a `StopCondition`, and can go on.
   */
  async solve(step: number, { signal }: { readonly signal?: AbortSignal } = {}): Promise<void> {
    await this.solveTowards(step, step, signal);
  }

  /**
   * The same for a run that stops after each step on its way to `lastStep`.
   * @internal
   */
  async solveTowards(step: number, lastStep: number, signal: AbortSignal | undefined): Promise<void> {
    if (this.isClosed) throw new Error('The simulation is closed');
    if (!Number.isInteger(step) || step < this.step)
      throw new ModelError(`step ${step} cannot be solved: the simulation stands at step ${this.step}`);
    checkSteps(this.model, this.dependencies, this.step + 1, step);
    if (!this.isMemoryChecked) requireMemory(estimateBytes(this.model), this.options.memory);
    this.isMemoryChecked = true;
    if (this.options.gpu) this.opening ??= this.openDevice();
    await this.opening;
    while (this.step < step) await this.analysis.solveNextStep({ signal, isLast: this.step + 1 === lastStep });
  }

  /**
   * Returns a result shaped (nodes, components), whose rows follow `mesh.nodeNumbers`. Displacements, velocities,
   * accelerations and reactions are views of the live state: do not write to them, and copy what must outlast the next
   * step.
   */
  atNodes(quantity: Quantity): NdArray<Float64Array> {
    return shaped(this.snapshot.results.atNodes(checked(quantity, QUANTITIES.includes(quantity))));
  }

  /** Returns the mean over each element's integration points, shaped (elements, components). */
  atCentres(quantity: TensorQuantity): NdArray<Float64Array> {
    return shaped(this.snapshot.results.atCentres(checked(quantity, isTensor(quantity))));
  }

  /**
   * Returns a result shaped (elements, points, components), for the given elements or for all. The points that an
   * element lacks are NaN.
   */
  atPoints(quantity: TensorQuantity, elements?: Iterable<number>): NdArray<Float64Array> {
    const { elementCount } = this.model.mesh;
    const indices = elements
      ? this.model.mesh.elements.indicesOf(elements)
      : Array.from({ length: elementCount }, (_, index) => index);
    const { width, pointCount, values } = this.snapshot.results.atPoints(
      checked(quantity, isTensor(quantity)),
      indices,
    );
    return ndarray(values, [indices.length, pointCount, width]);
  }

  /**
   * Returns the means of the stress and the strain over the given elements or over all, in which each integration point
   * counts by its volume. Killed elements do not count. Throws a `ModelError` unless all the elements are solids.
   */
  meansByVolume(elements?: Iterable<number>): VolumeMeans {
    const { mesh } = this.model;
    return this.snapshot.results.meansByVolume(mesh.elements.indicesOf(elements ?? mesh.elementNumbers));
  }

  /** Returns the grains of an element. Throws a `ModelError` unless the element is a living polycrystal. */
  grains(element: number): GrainFields {
    const polycrystal = this.snapshot.results.polycrystal(this.model.mesh.elements.indexOf(element));
    if (!polycrystal) throw new ModelError(`element ${element} has no grains`);
    return grainFields(polycrystal);
  }

  /** Returns a pole figure as the text of an SVG file. */
  poleFigure(request: PoleFigureRequest): string {
    return [...poleFigure(this.snapshot, request)].join('');
  }

  /** Returns J, and on request K and T, for each ring of a domain. Throws a `ModelError` if it describes no front. */
  domainIntegrals(domain: Domain): DomainResult {
    this.analysis.requireWholeStep();
    return this.clock.measure('domain integrals', () => this.fracture.domainIntegrals(domain, this.progress));
  }

  /** Returns the domain integrals at each corner node of a whole front, in order along the front. */
  frontIntegrals(front: WholeFront): DomainResult[] {
    this.analysis.requireWholeStep();
    return this.clock.measure('domain integrals', () => this.fracture.frontIntegrals(front, this.progress));
  }

  /** Writes Patran or flat files of the last step under their usual names, and returns their paths. */
  writeResults(request: ResultFileRequest): string[] {
    checked(request.quantity, request.quantity === 'states' || QUANTITIES.includes(request.quantity));
    return writeResultFiles(this.snapshot, request);
  }

  /** Writes the last step as a VTU file, which ParaView opens. */
  writeVtk(file: string): void {
    writeWhole(file, resultGrid(this.snapshot, this.time));
  }

  /** Writes a restart file. An older file of that name is replaced only once the new one is whole. */
  save(file: string): void {
    writeSavedRun(file, this.saved, this.annex.record());
  }

  /** @internal */
  saveCheckpoint(file: string, checkpoint: Frozen<CheckpointRecord<TextPlace>>): void {
    writeSavedRun(file, this.saved, this.annex.record(), checkpoint);
  }

  private get saved(): SavedRun {
    this.analysis.requireWholeStep();
    const { model, progress, solution, analysis, fracture } = this;
    return {
      model: model.data,
      progress,
      state: saveState(solution),
      solver: analysis.solverMemory,
      fracture: fracture.memory,
    };
  }

  /** Ends the threads and closes the GPU. Results can still be read afterwards. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.problem.pool.close();
    await this.opening?.catch(() => undefined);
    await this.device?.close();
  }

  private async openDevice(): Promise<void> {
    this.device = await Device.open();
    this.analysis.useDevice(this.device);
  }

  /** @internal */
  get snapshot(): Snapshot {
    this.analysis.requireWholeStep();
    const results = new Results(this.solution, (correction) => this.analysis.note(correction));
    return { results, step: this.step, loading: this.annex.loadingName() };
  }
}
