import { isDeepStrictEqual } from 'node:util';
import { gatherNodal } from '../elements/continuum.js';
import type { MatrixTarget } from '../linear/solver.js';
import type { Model } from '../model/model.js';
import { Pool } from '../parallel/pool.js';
import { sharedArray, sharedReals } from '../parallel/shared.js';
import type { Task } from '../parallel/task.js';
import * as evaluation from './block-evaluator.js';
import { blockRecords, type Layout, layOutBlocks, MATERIAL_STATE } from './blocks.js';
import { ConstraintMap, findFrames } from './constraint-map.js';
import { Numbering } from './numbering.js';
import { Toolbox } from './toolbox.js';

/** Below this many elements, starting a worker costs more than it saves. */
const LEAST_THREADED_ELEMENTS = 200;
/** Going through the package root finds the built script from src/ and from dist/ alike. */
export const WORKER_SCRIPT: URL = new URL('../../dist/cli/worker.js', import.meta.url);

export interface EvaluationRequest {
  readonly timeStep: number;
  readonly withStiffness: boolean;
  /** The predictors answer elastically; the second also keeps the initial geometry. */
  readonly response: 'full' | 'elastic' | 'linear';
}

/** The committed nodal fields, in global axes. */
export type NodalFields = Record<'displacement' | 'velocity' | 'acceleration' | 'reaction', Float64Array>;

/** A model's elements and their committed and trial states, on a pool of threads. */
export class Engine {
  readonly pool: Pool;
  readonly layout: Layout;
  readonly numbering: Numbering;
  readonly toolbox: Toolbox;
  readonly coordinates: Float64Array;
  readonly masses: Float64Array;
  readonly fields: NodalFields;
  readonly temperatures: evaluation.Temperatures;

  /** The trial: these two are given, and `evaluate` finds the internal force. */
  readonly increment: Float64Array;
  readonly trialTemperatures: evaluation.Temperatures;
  readonly internalForce: Float64Array;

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
    const temperatures = (): evaluation.Temperatures => ({
      nodal: sharedArray(Float64Array, nodeCount),
      element: sharedArray(Float64Array, elementCount),
    });
    this.pool = new Pool(elementCount < LEAST_THREADED_ELEMENTS ? 1 : threads, WORKER_SCRIPT);
    this.layout = layOutBlocks(model);
    this.coordinates = sharedReals(mesh.coordinates);
    this.numbering = new Numbering(this.layout, this.coordinates);
    this.toolbox = new Toolbox(model.data.materials.definitions);
    this.fields = { displacement: vector(), velocity: vector(), acceleration: vector(), reaction: vector() };
    this.temperatures = temperatures();
    this.trialTemperatures = temperatures();
    this.increment = vector();
    this.internalForce = vector();
    this.states = [
      sharedArray(Float64Array, this.layout.stateLength),
      sharedArray(Float64Array, this.layout.stateLength),
    ];
    this.summaries = sharedArray(Float64Array, evaluation.SUMMARY_SIZE * this.layout.blocks.length);
    this.masses = this.lumpMasses();
    this.initialize();
  }

  /** The committed records of all integration points; see blocks.ts. */
  get state(): Float64Array {
    return this.states[this.committedIndex];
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
        elementGroups: this.numbering.structure.elementGroups,
        target,
        summaries: this.summaries,
      };
      this.prepared = { data, task: this.pool.createTask(evaluation.blockEvaluation, data, this.layout.blocks.length) };
    }
    return new ConstraintMap(this.numbering, frames, model.constraints.data);
  }

  /** Finds the trial state and the internal force, and on request adds the element matrices to the target. */
  evaluate({ timeStep, withStiffness, response }: EvaluationRequest): evaluation.ElementFailure | undefined {
    if (!this.prepared) throw new Error('The engine is not prepared');
    const { bbarStabilization, consistentQ } = this.model.parameters;
    const values = new Float64Array(4);
    values[evaluation.COMMITTED] = this.committedIndex;
    values[evaluation.TIME_STEP] = timeStep;
    values[evaluation.STABILIZATION] = bbarStabilization;
    values[evaluation.FLAGS] =
      (withStiffness ? evaluation.WITH_STIFFNESS : 0) |
      (consistentQ ? evaluation.STRESS_TERMS : 0) |
      (response === 'full' ? 0 : evaluation.ELASTIC) |
      (response === 'linear' ? evaluation.INITIAL_GEOMETRY : 0);
    this.internalForce.fill(0);
    this.prepared.task.run(...values);
    if (this.total(evaluation.FAILED) === 0) return undefined;
    // A worker only flags a failure; repeating the block here gives the reason.
    const failed = this.layout.blocks.findIndex(
      (_, block) => this.summaries[evaluation.SUMMARY_SIZE * block + evaluation.FAILED],
    );
    return new evaluation.BlockEvaluator(this.prepared.data).evaluate(failed, values);
  }

  /** Σ |f| over the entries of all element force vectors in the last evaluation, and the number of those entries. */
  elementForces(): { magnitude: number; count: number } {
    return { magnitude: this.total(evaluation.FORCE_MAGNITUDE), count: 3 * this.layout.nodes.entries.length };
  }

  /** The work done on the elements up to the last evaluation. */
  energies(): { internal: number; plastic: number } {
    return { internal: this.total(evaluation.INTERNAL_ENERGY), plastic: this.total(evaluation.PLASTIC_ENERGY) };
  }

  /** Accepts the last evaluation. */
  commit(): void {
    const { displacement } = this.fields;
    for (let i = 0; i < displacement.length; i++) displacement[i] += this.increment[i];
    this.temperatures.nodal.set(this.trialTemperatures.nodal);
    this.temperatures.element.set(this.trialTemperatures.element);
    this.committedIndex = 1 - this.committedIndex;
  }

  private total(entry: number): number {
    let sum = 0;
    for (let k = entry; k < this.summaries.length; k += evaluation.SUMMARY_SIZE) sum += this.summaries[k];
    return sum;
  }

  private lumpMasses(): Float64Array {
    const { blocks, nodes } = this.layout;
    const masses = new Float64Array(this.model.mesh.nodeCount);
    for (const { section, first, end } of blocks) {
      const density = this.toolbox.material(section).density * this.model.data.materials.thicknessRatio;
      if (density === 0) continue;
      const integrals = this.toolbox.volumeIntegrals(section, 'massQuadrature');
      const shares = new Float64Array(integrals.positions.length / 3);
      for (let slot = first; slot < end; slot++) {
        gatherNodal(this.coordinates, nodes.entries, nodes.start[slot], integrals.positions);
        integrals.measure();
        integrals.lumpMass(density, shares);
        for (let a = 0; a < shares.length; a++) masses[nodes.entries[nodes.start[slot] + a]] += shares[a];
      }
    }
    return masses;
  }

  private initialize(): void {
    const initial = this.model.initial.data;
    this.fields.displacement.set(initial.displacements);
    this.fields.velocity.set(initial.velocities);
    this.temperatures.nodal.set(initial.temperatures);
    for (const block of this.layout.blocks) {
      const material = this.toolbox.material(block.section);
      if (!material.initialize) continue;
      const records = blockRecords(this.state, block);
      material.initialize(records.subarray(MATERIAL_STATE, block.recordSize));
      for (let filled = block.recordSize; filled < records.length; filled *= 2) records.copyWithin(filled, 0, filled);
    }
  }
}
