// The GPU's part in the update of grains: it puts guesses in the trial state and tangents in the exchange. The CPU's
// pass then refines every grain in double precision, from whatever guess it finds.

import type { Device } from '../../kernels/gpu/device.js';
import { type GrainSolution, type GrainSolver, grainSolver } from '../../kernels/gpu/grains.js';
import { GpuError } from '../../kernels/gpu/library.js';
import * as at from '../../kernels/grain-layout.js';
import { Aggregate } from '../../materials/crystal/aggregate.js';
import { HAS_TANGENT, IS_ACTIVE, type Phase } from '../../materials/crystal/phase.js';
import { cached } from '../../parallel/cached.js';
import type { ElementCache } from '../elements/element-cache.js';
import { type Layout, MATERIAL_STATE } from '../elements/layout.js';
import { type GrainPlan, grainsOf } from './grain-pass.js';

/** The records of this many grains fit in the largest array that every WebGPU adapter must allow. */
const MOST_GRAINS = 2 ** 18;

/** Where a point's grains begin in a state array, and where its part of the exchange begins. */
interface Place {
  readonly records: number;
  readonly offset: number;
}

/** Grains of one crystal that share arrays on the device. */
class GrainSet {
  /** The offset in the exchange of each point that has grains in this set. A point may have grains in two sets. */
  readonly offsets: number[] = [];
  /** For each of those points, the index in `records` of its first grain. */
  readonly starts: number[] = [];
  /** Where the record of each grain begins in a state array. */
  readonly records: number[] = [];
  private solver: GrainSolver | undefined;
  private solution: GrainSolution | undefined;

  constructor(
    private readonly material: Aggregate,
    private readonly phase: Phase,
  ) {}

  add(offset: number, record: number): void {
    if (this.offsets.at(-1) !== offset) {
      this.offsets.push(offset);
      this.starts.push(this.records.length);
    }
    this.records.push(record);
  }

  async solve(
    device: Device,
    committed: Float64Array,
    exchange: Float64Array,
    isNew: boolean,
    withTangents: boolean,
  ): Promise<void> {
    this.solver ??= await grainSolver(device, this.phase, Int32Array.from([...this.starts, this.records.length]));
    if (isNew) await this.solver.begin(this.gatherRecords(committed, exchange));
    const pointInputs = new Float64Array(at.INPUT_SIZE);
    const inputs = new Float32Array(at.INPUT_SIZE * this.offsets.length);
    for (const [point, offset] of this.offsets.entries()) {
      if (exchange[offset + IS_ACTIVE]) this.phase.writeInputs(exchange, offset, pointInputs.fill(0), 0, 0, 0);
      for (let k = 0; k < at.INPUT_SIZE; k++) inputs[k * this.offsets.length + point] = pointInputs[k];
    }
    this.solution = await this.solver.solve(inputs, withTangents);
  }

  /**
   * Writes the converged grains to the trial state, and returns their number. A point with a grain that has not
   * converged gets its tangent from the CPU.
   */
  scatterGuesses(trial: Float64Array, exchange: Float64Array): number {
    const { unknowns, hardening, tangents } = this.solution as GrainSolution;
    const count = this.records.length;
    const systemState = at.SLIPS + this.material.layout.slipCapacity;
    let converged = 0;
    for (const [point, offset] of this.offsets.entries()) {
      if (!exchange[offset + IS_ACTIVE]) continue;
      for (let grain = this.starts[point]; grain < (this.starts[point + 1] ?? count); grain++) {
        const unknown = (k: number): number => unknowns[4 * ((k >> 2) * count + grain) + (k & 3)];
        let sum = tangents?.[point] ?? 0;
        for (let k = 0; k < 7; k++) sum += unknown(k);
        if (unknown(7) !== 1 || !Number.isFinite(sum)) {
          exchange[offset + HAS_TANGENT] = 0;
          continue;
        }
        converged++;
        for (let k = 0; k < 7; k++) trial[this.records[grain] + at.STRESS + k] = unknown(k);
        if (!hardening) continue;
        for (let s = 0; s * count < hardening.length; s++)
          trial[this.records[grain] + systemState + s] = hardening[s * count + grain];
      }
    }
    return converged;
  }

  addTangents(exchange: Float64Array): void {
    const tangents = this.solution?.tangents;
    if (!tangents) return;
    for (const [point, offset] of this.offsets.entries()) {
      if (!exchange[offset + HAS_TANGENT]) continue;
      for (let k = 0; k < 36; k++)
        exchange[offset + this.material.layout.firstSum + at.TANGENT + k] += tangents[k * this.offsets.length + point];
    }
  }

  private gatherRecords(committed: Float64Array, exchange: Float64Array): Float32Array {
    const { phase, records } = this;
    const systems = new Float64Array(phase.lattice.length / 9);
    const values = new Float32Array((at.SLIPS + systems.length) * records.length);
    for (const [point, offset] of this.offsets.entries()) {
      for (let grain = this.starts[point]; grain < (this.starts[point + 1] ?? records.length); grain++) {
        for (let k = 0; k < at.CRYSTAL; k++) values[k * records.length + grain] = committed[records[grain] + k];
        values[at.CRYSTAL * records.length + grain] = point;
        phase.readSystems(committed, records[grain], this.material.layout.slipCapacity, exchange, offset, systems);
        for (let s = 0; s < systems.length; s++) values[(at.SLIPS + s) * records.length + grain] = systems[s];
      }
    }
    return values;
  }
}

export class GpuGrains {
  /** The points of the materials that the kernels can update, and the points of the other materials. */
  private readonly served = new Map<Aggregate, Place[]>();
  private readonly unserved = new Map<Aggregate, Place[]>();
  private readonly sets: GrainSet[] = [];

  constructor(
    private readonly device: Device,
    private readonly plan: GrainPlan,
    layout: Layout,
    cache: ElementCache,
    state: Float64Array,
    private readonly warn: (message: string) => void,
  ) {
    for (const [index, block] of layout.blocks.entries()) {
      const material = grainsOf(cache, layout, block);
      if (!(material instanceof Aggregate)) continue;
      const places = cached(
        material.phases.every(({ isClosed }) => isClosed) ? this.served : this.unserved,
        material,
        () => [],
      );
      for (let point = 0; point < (block.end - block.first) * block.pointCount; point++)
        places.push({
          records: block.stateOffset + point * block.recordSize + MATERIAL_STATE + material.layout.headerSize,
          offset: plan.blockOffsets[index] + point * material.layout.exchangeSize,
        });
    }
    for (const [material, places] of this.served) this.sortIntoSets(material, places, state);
    if (this.unserved.size > 0)
      warn(
        'grains with an explicit integrator or the hardening law of a plug-in are updated on the CPU, since nothing could refine them',
      );
  }

  /**
   * Writes a guess for each grain to the trial state. The points must have been prepared. Unless `isContinued`, the
   * trial state first takes the committed grains.
   */
  async guess(
    committed: Float64Array,
    trial: Float64Array,
    isContinued: boolean,
    withTangents: boolean,
  ): Promise<void> {
    const { device, sets } = this;
    const { exchange } = this.plan;
    for (const [{ layout }, places] of [...this.served, ...this.unserved]) {
      for (const { records, offset } of places) {
        if (!isContinued) trial.set(committed.subarray(records, records + layout.count * layout.recordSize), records);
        device.usage.cpuGrains += exchange[offset + IS_ACTIVE] * layout.count;
      }
    }
    try {
      for (const set of sets) await set.solve(device, committed, exchange, !isContinued, withTangents);
    } catch (error) {
      if (!(error instanceof GpuError)) throw error;
      this.warn(`${error.message}; the CPU updates the grains from now on`);
      sets.length = 0;
    }
    if (withTangents) for (const set of sets) for (const offset of set.offsets) exchange[offset + HAS_TANGENT] = 1;
    const converged = sets.reduce((sum, set) => sum + set.scatterGuesses(trial, exchange), 0);
    for (const set of sets) set.addTangents(exchange);
    device.usage.grains += converged;
    device.usage.cpuGrains -= converged;
  }

  /** Adds the CPU's refining iterations to the usage of the device. Call it after the CPU's pass. */
  countRefinements(): void {
    const { usage } = this.device;
    const { exchange } = this.plan;
    for (const [{ layout }, places] of this.served) {
      for (const { offset } of places) {
        usage.refinedGrains += exchange[offset + IS_ACTIVE] * layout.count;
        for (let part = 0; part < layout.partCount; part++)
          usage.refiningIterations += exchange[offset + layout.firstSum + part * layout.sumSize + at.ITERATIONS];
      }
    }
  }

  private sortIntoSets(material: Aggregate, places: readonly Place[], state: Float64Array): void {
    const { count, recordSize } = material.layout;
    const open = new Map<number, GrainSet>();
    const begin = (crystal: number): GrainSet => {
      const set = new GrainSet(material, material.phases[crystal]);
      this.sets.push(set);
      return set;
    };
    for (const { records, offset } of places) {
      for (let record = records; record < records + count * recordSize; record += recordSize) {
        const crystal = state[record + at.CRYSTAL];
        const set = cached(open, crystal, () => begin(crystal));
        set.add(offset, record);
        if (set.records.length === MOST_GRAINS) open.delete(crystal);
      }
    }
  }
}
