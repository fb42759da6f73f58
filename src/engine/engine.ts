import { isDeepStrictEqual } from 'node:util';
import type { Device } from '../kernels/gpu/device.js';
import type { MatrixTarget } from '../linear/solver.js';
import type { Model } from '../model/model.js';
import { resolveDependencies } from '../model/multipoint.js';
import { Pool } from '../parallel/pool.js';
import { sharedArray, sharedReals } from '../parallel/shared.js';
import type { Task } from '../parallel/task.js';
import * as evaluation from './block-evaluator.js';
import { type Block, firstRecordOf, isUnsymmetric, type Layout, layOutBlocks } from './blocks.js';
import { ConstraintMap, findFrames } from './constraint-map.js';
import { Damage } from './damage.js';
import { GpuGrains } from './gpu-grains.js';
import { type GradedMaterials, gradeMaterials } from './grading.js';
import { type GrainPlan, grainPass, planGrains } from './grain-pass.js';
import { initializeState } from './initial-state.js';
import { lumpMasses } from './masses.js';
import { Numbering } from './numbering.js';
import type { Temperatures } from './point-conditions.js';
import { ElementCache } from './toolbox.js';

/** Below this, which is 200 bricks, starting a worker costs more than it saves. */
const LEAST_THREADED_INCIDENCES = 1600;
const LEAST_THREADED_BATCHES = 6;
/** Going through the package root finds the built script from src/ and from dist/ alike. */
const WORKER_SCRIPT: URL = new URL('../../dist/cli/worker.js', import.meta.url);

export interface EvaluationRequest {
  readonly timeStep: number;
  readonly withStiffness: boolean;
  readonly withNodalStiffness: boolean;
  /** Whether the last evaluation was of the same attempt at a step. */
  readonly isContinued: boolean;
  /** `early` differs from `full` in the tangent at most. `linear` is `elastic` in the initial geometry. */
  readonly response: 'full' | 'early' | 'elastic' | 'linear';
}

/** The committed nodal fields, in global axes. `support` holds the forces of multipoint equations too. */
export type NodalFields = Record<'displacement' | 'velocity' | 'acceleration' | 'reaction' | 'support', Float64Array>;

/** A model's elements and their committed and trial states, on a pool of threads. */
export class Engine {
  readonly pool: Pool;
  readonly layout: Layout;
  /** It changes with the multipoint equations. */
  numbering: Numbering;
  readonly cache: ElementCache;
  readonly coordinates: Float64Array;
  readonly masses: Float64Array;
  readonly fields: NodalFields;
  readonly temperatures: Temperatures;
  readonly damage: Damage;

  /** The trial: these two are given, and `evaluate` finds the internal force. */
  readonly increment: Float64Array;
  readonly trialTemperatures: Temperatures;
  readonly internalForce: Float64Array;
  /** A 3×3 block for each node, from contact or mass. */
  readonly nodalStiffness: Float64Array;
  private readonly owningSlots: Int32Array;
  private readonly graded: GradedMaterials | undefined;
  private readonly grains: GrainPlan | undefined;
  private readonly grainTask: Task | undefined;
  /** Whether the trial state holds the grains of the last iteration. */
  private hasGrainGuess = false;
  private gpuGrains: GpuGrains | undefined;

  private readonly states: readonly [Float64Array, Float64Array];
  private committedIndex = 0;
  private readonly summaries: Float64Array;
  private prepared: { readonly data: evaluation.EvaluationData; readonly task: Task } | undefined;

  /** The model must be complete and valid. */
  constructor(
    readonly model: Model,
    threads: number,
  ) {
    const { nodeCount, elementCount, data: mesh } = model.mesh;
    const vector = (): Float64Array => sharedArray(Float64Array, 3 * nodeCount);
    const temperatures = (): Temperatures => ({
      nodal: sharedArray(Float64Array, nodeCount),
      element: sharedArray(Float64Array, elementCount),
    });
    this.layout = layOutBlocks(model);
    this.damage = new Damage(model.mesh);
    this.coordinates = sharedReals(mesh.coordinates);
    this.numbering = new Numbering(
      this.layout,
      this.coordinates,
      resolveDependencies(model.constraints.data, model.mesh.nodes),
    );
    this.graded = gradeMaterials(model);
    this.cache = new ElementCache(model.data.materials.definitions, this.graded);
    this.grains = planGrains(this.layout, this.cache);
    const isSmall =
      mesh.incidencesUsed < LEAST_THREADED_INCIDENCES &&
      (this.grains?.batches.length ?? 0) < 4 * LEAST_THREADED_BATCHES;
    this.pool = new Pool(
      isSmall ? 1 : threads,
      WORKER_SCRIPT,
      model.plugins.map(({ url }) => url),
    );
    this.nodalStiffness = sharedArray(Float64Array, 9 * nodeCount);
    this.owningSlots = sharedArray(Int32Array, nodeCount);
    const { start, entries } = this.layout.nodes;
    for (let slot = 0; slot < elementCount; slot++)
      for (let k = start[slot]; k < start[slot + 1]; k++) this.owningSlots[entries[k]] = slot;
    this.fields = {
      displacement: vector(),
      velocity: vector(),
      acceleration: vector(),
      reaction: vector(),
      support: vector(),
    };
    this.temperatures = temperatures();
    this.trialTemperatures = temperatures();
    this.increment = vector();
    this.internalForce = vector();
    this.states = [
      sharedArray(Float64Array, this.layout.stateLength),
      sharedArray(Float64Array, this.layout.stateLength),
    ];
    this.summaries = sharedArray(Float64Array, evaluation.SUMMARY_SIZE * this.layout.blocks.length);
    this.grainTask =
      this.grains &&
      this.pool.createTask(
        grainPass,
        { ...this.grains, layout: this.layout, materials: model.data.materials.definitions, states: this.states },
        this.grains.batches.length / 4,
      );
    this.masses = lumpMasses(model, this.layout, this.cache);
    initializeState(this);
  }

  /** The committed records of all integration points; see blocks.ts. */
  get state(): Float64Array {
    return this.states[this.committedIndex];
  }

  /** Those of the last evaluation. */
  get trialState(): Float64Array {
    return this.states[1 - this.committedIndex];
  }

  /** Whether any element has graded properties. */
  get isGraded(): boolean {
    return this.graded !== undefined;
  }

  /** Whether the stiffness has a skew part. */
  get isUnsymmetric(): boolean {
    return this.layout.blocks.some(({ section }) => isUnsymmetric(section, this.model.data.materials.definitions));
  }

  blockOf(element: number): Block {
    return this.layout.blocks[this.layout.blockOfElement[element]];
  }

  /** Those of one element's points. */
  recordsOf(element: number): Float64Array {
    const { pointCount, recordSize } = this.blockOf(element);
    const start = firstRecordOf(this.layout, element);
    return this.state.subarray(start, start + pointCount * recordSize);
  }

  /** A view of each point's record, from the entry `first` on. */
  pointsOf(element: number, first = 0): Float64Array[] {
    const { pointCount, recordSize } = this.blockOf(element);
    const records = this.recordsOf(element);
    return Array.from({ length: pointCount }, (_, p) => records.subarray(p * recordSize + first, (p + 1) * recordSize));
  }

  /** From now on the GPU has the first go at the grains. */
  useDevice(device: Device, warn: (message: string) => void): void {
    this.gpuGrains = this.grains && new GpuGrains(device, this.grains, this.layout, this.cache, this.state, warn);
  }

  /** Follows the model's multipoint equations, and says whether they have changed. A solver must then be made anew. */
  renumber(): boolean {
    const dependencies = resolveDependencies(this.model.constraints.data, this.model.mesh.nodes);
    if (isDeepStrictEqual(dependencies, this.numbering.dependencies)) return false;
    this.numbering = new Numbering(this.layout, this.coordinates, dependencies);
    return true;
  }

  /** Reads the model's present constraints and expansion table, and sends element matrices to `target` from now on. */
  prepare(target: MatrixTarget): ConstraintMap {
    const { model, prepared } = this;
    const { expansion } = model.mesh.data;
    const frames = findFrames(model.constraints.data, model.mesh.nodeCount);
    const isCurrent =
      prepared?.data.target === target &&
      isDeepStrictEqual(prepared.data.frames, frames) &&
      isDeepStrictEqual(prepared.data.expansion, expansion);
    if (!isCurrent) {
      prepared?.task.release();
      const data: evaluation.EvaluationData = {
        layout: this.layout,
        materials: model.data.materials.definitions,
        thicknessRatio: model.data.materials.thicknessRatio,
        states: this.states,
        coordinates: this.coordinates,
        displacement: this.fields.displacement,
        increment: this.increment,
        internalForce: this.internalForce,
        startTemperatures: this.temperatures,
        endTemperatures: this.trialTemperatures,
        expansion: sharedReals(expansion),
        frames,
        graded: this.graded,
        status: this.damage.status,
        nodes: this.layout.nodes,
        groupOfNode: this.numbering.groupOfNode,
        dependencies: this.numbering.dependencies,
        conflicts: this.numbering.structure.blockConflicts,
        nodalStiffness: this.nodalStiffness,
        owningSlots: this.owningSlots,
        elementGroups: this.numbering.structure.elementGroups,
        target,
        grains: this.grains,
        summaries: this.summaries,
      };
      this.prepared = { data, task: this.pool.createTask(evaluation.blockEvaluation, data, this.layout.blocks.length) };
    }
    return new ConstraintMap(this.numbering, frames, model.constraints.data, this.damage);
  }

  /** Finds the trial state and the internal force, and on request adds the element matrices to the target. */
  async evaluate({
    timeStep,
    withStiffness,
    withNodalStiffness,
    isContinued,
    response,
  }: EvaluationRequest): Promise<evaluation.ElementFailure | undefined> {
    const { bbarStabilization, consistentQ } = this.model.parameters;
    const isElastic = response === 'elastic' || response === 'linear';
    const values = new Float64Array(4);
    values[evaluation.COMMITTED] = this.committedIndex;
    values[evaluation.TIME_STEP] = timeStep;
    values[evaluation.STABILIZATION] = bbarStabilization;
    values[evaluation.FLAGS] =
      (withStiffness ? evaluation.WITH_STIFFNESS : 0) |
      (withNodalStiffness ? evaluation.NODAL_STIFFNESS : 0) |
      (consistentQ ? evaluation.STRESS_TERMS : 0) |
      (response === 'early' ? evaluation.EARLY : 0) |
      (isElastic ? evaluation.ELASTIC : 0) |
      (response === 'linear' ? evaluation.INITIAL_GEOMETRY : 0);
    this.internalForce.fill(0);
    if (this.grainTask) {
      const failure = this.runBlocks(values.with(evaluation.FLAGS, values[evaluation.FLAGS] | evaluation.POSE));
      this.hasGrainGuess &&= isContinued && !failure;
      if (failure) return failure;
      const gpu = isElastic ? undefined : this.gpuGrains;
      await gpu?.guess(this.state, this.trialState, this.hasGrainGuess, withStiffness);
      this.grainTask.run(this.committedIndex, Number(this.hasGrainGuess || Boolean(gpu)), Number(withStiffness));
      gpu?.countRefinements();
    }
    const failure = this.runBlocks(values);
    this.hasGrainGuess = !failure && !isElastic;
    return failure;
  }

  /** Σ |f| over the entries of all element force vectors in the last evaluation, and the number of those entries. */
  elementForces(): { magnitude: number; count: number } {
    return { magnitude: this.total(evaluation.FORCE_MAGNITUDE), count: 3 * this.layout.nodes.entries.length };
  }

  /** The work done on the elements up to the last evaluation. */
  energies(): { internal: number; plastic: number; killed: number; killedPlastic: number } {
    const [killed, killedPlastic] = this.damage.work;
    return {
      internal: this.total(evaluation.INTERNAL_ENERGY) + killed,
      plastic: this.total(evaluation.PLASTIC_ENERGY) + killedPlastic,
      killed,
      killedPlastic,
    };
  }

  /** Accepts the last evaluation. */
  commit(): void {
    const { displacement } = this.fields;
    for (let i = 0; i < displacement.length; i++) displacement[i] += this.increment[i];
    this.temperatures.nodal.set(this.trialTemperatures.nodal);
    this.temperatures.element.set(this.trialTemperatures.element);
    this.committedIndex = 1 - this.committedIndex;
  }

  private runBlocks(values: Float64Array): evaluation.ElementFailure | undefined {
    if (!this.prepared) throw new Error('The engine is not prepared');
    this.prepared.task.run(...values);
    if (this.total(evaluation.FAILED) === 0) return undefined;
    // A worker only flags a failure; repeating the block here gives the reason.
    const failed = this.layout.blocks.findIndex(
      (_, block) => this.summaries[evaluation.SUMMARY_SIZE * block + evaluation.FAILED],
    );
    return new evaluation.BlockEvaluator(this.prepared.data).evaluate(failed, values);
  }

  private total(entry: number): number {
    let sum = 0;
    for (let k = entry; k < this.summaries.length; k += evaluation.SUMMARY_SIZE) sum += this.summaries[k];
    return sum;
  }
}
