// The GPU's part in the update of grains: it puts guesses in the trial state and tangents in the sheets. The CPU's
// pass then refines every grain in double precision, from whatever guess it finds.

import type { Device } from '../kernels/gpu/device.js';
import { type GrainSolution, type GrainSolver, grainSolver } from '../kernels/gpu/grains.js';
import { GpuError } from '../kernels/gpu/library.js';
import * as at from '../kernels/grain-layout.js';
import { Aggregate } from '../materials/crystal/aggregate.js';
import { HAS_TANGENT, IS_ACTIVE, type Phase } from '../materials/crystal/phase.js';
import { type Layout, MATERIAL_STATE } from './blocks.js';
import { type GrainPlan, grainsOf } from './grain-pass.js';
import { cached, type Toolbox } from './toolbox.js';

/** The records of this many grains fit in the largest array that every WebGPU adapter must allow. */
const MOST_GRAINS = 2 ** 18;

/** Where a point's grains and its sheet begin. */
interface Place {
  readonly records: number;
  readonly sheet: number;
}

/** Grains of one crystal that share arrays on the device. */
class GrainSet {
  /** A point may have its grains in two sets. */
  readonly sheets: number[] = [];
  readonly starts: number[] = [];
  readonly records: number[] = [];
  private solver: GrainSolver | undefined;
  private solution: GrainSolution | undefined;

  constructor(
    private readonly material: Aggregate,
    private readonly phase: Phase,
  ) {}

  add(sheet: number, record: number): void {
    if (this.sheets.at(-1) !== sheet) {
      this.sheets.push(sheet);
      this.starts.push(this.records.length);
    }
    this.records.push(record);
  }

  async solve(
    device: Device,
    committed: Float64Array,
    sheets: Float64Array,
    isNew: boolean,
    withTangents: boolean,
  ): Promise<void> {
    this.solver ??= await grainSolver(device, this.phase, Int32Array.from([...this.starts, this.records.length]));
    if (isNew) await this.solver.begin(this.gatherRecords(committed, sheets));
    const pose = new Float64Array(at.POSE_SIZE);
    const poses = new Float32Array(at.POSE_SIZE * this.sheets.length);
    for (const [point, sheet] of this.sheets.entries()) {
      if (sheets[sheet + IS_ACTIVE]) this.phase.pose(sheets, sheet, pose.fill(0), 0, 0, 0);
      for (let k = 0; k < at.POSE_SIZE; k++) poses[k * this.sheets.length + point] = pose[k];
    }
    this.solution = await this.solver.solve(poses, withTangents);
  }

  /** Returns the number of grains that converged. The points of the others get their tangents from the CPU. */
  scatterGuesses(trial: Float64Array, sheets: Float64Array): number {
    const { unknowns, hardening, tangents } = this.solution as GrainSolution;
    const count = this.records.length;
    const systemState = at.SLIPS + this.material.layout.room;
    let converged = 0;
    for (const [point, sheet] of this.sheets.entries()) {
      for (
        let grain = this.starts[point];
        sheets[sheet + IS_ACTIVE] && grain < (this.starts[point + 1] ?? count);
        grain++
      ) {
        const unknown = (k: number): number => unknowns[4 * ((k >> 2) * count + grain) + (k & 3)];
        let sum = tangents?.[point] ?? 0;
        for (let k = 0; k < 7; k++) sum += unknown(k);
        if (unknown(7) !== 1 || !Number.isFinite(sum)) {
          sheets[sheet + HAS_TANGENT] = 0;
          continue;
        }
        converged++;
        for (let k = 0; k < 7; k++) trial[this.records[grain] + at.STRESS + k] = unknown(k);
        for (let s = 0; hardening && s * count < hardening.length; s++)
          trial[this.records[grain] + systemState + s] = hardening[s * count + grain];
      }
    }
    return converged;
  }

  addTangents(sheets: Float64Array): void {
    const tangents = this.solution?.tangents;
    for (const [point, sheet] of this.sheets.entries())
      for (let k = 0; tangents && sheets[sheet + HAS_TANGENT] && k < 36; k++)
        sheets[sheet + this.material.layout.firstSum + at.TANGENT + k] += tangents[k * this.sheets.length + point];
  }

  private gatherRecords(committed: Float64Array, sheets: Float64Array): Float32Array {
    const { phase, records } = this;
    const systems = new Float64Array(phase.lattice.length / 9);
    const values = new Float32Array((at.SLIPS + systems.length) * records.length);
    for (const [point, sheet] of this.sheets.entries()) {
      for (let grain = this.starts[point]; grain < (this.starts[point + 1] ?? records.length); grain++) {
        for (let k = 0; k < at.CRYSTAL; k++) values[k * records.length + grain] = committed[records[grain] + k];
        values[at.CRYSTAL * records.length + grain] = point;
        phase.readSystems(committed, records[grain], this.material.layout.room, sheets, sheet, systems);
        for (let s = 0; s < systems.length; s++) values[(at.SLIPS + s) * records.length + grain] = systems[s];
      }
    }
    return values;
  }
}

export class GpuGrains {
  /** The points of the materials that the kernels can serve, and of the others. */
  private readonly served = new Map<Aggregate, Place[]>();
  private readonly unserved = new Map<Aggregate, Place[]>();
  private readonly sets: GrainSet[] = [];

  constructor(
    private readonly device: Device,
    private readonly plan: GrainPlan,
    layout: Layout,
    toolbox: Toolbox,
    state: Float64Array,
    private readonly warn: (message: string) => void,
  ) {
    for (const [index, block] of layout.blocks.entries()) {
      const material = grainsOf(toolbox, layout, block);
      if (!(material instanceof Aggregate)) continue;
      const places = cached(
        material.phases.every(({ isClosed }) => isClosed) ? this.served : this.unserved,
        material,
        () => [],
      );
      for (let point = 0; point < (block.end - block.first) * block.pointCount; point++)
        places.push({
          records: block.stateOffset + point * block.recordSize + MATERIAL_STATE + material.layout.headerSize,
          sheet: plan.firstSheets[index] + point * material.layout.sheetSize,
        });
    }
    for (const [material, places] of this.served) this.sortIntoSets(material, places, state);
    if (this.unserved.size > 0)
      warn(
        'grains with an explicit integrator or the hardening law of a plug-in are updated on the CPU, since nothing could refine them',
      );
  }

  /** After the points are posed. Unless `isContinued`, the trial state first takes the committed grains. */
  async guess(
    committed: Float64Array,
    trial: Float64Array,
    isContinued: boolean,
    withTangents: boolean,
  ): Promise<void> {
    const { device, sets } = this;
    const { sheets } = this.plan;
    for (const [{ layout }, places] of [...this.served, ...this.unserved]) {
      for (const { records, sheet } of places) {
        if (!isContinued) trial.set(committed.subarray(records, records + layout.count * layout.recordSize), records);
        device.usage.cpuGrains += sheets[sheet + IS_ACTIVE] * layout.count;
      }
    }
    try {
      for (const set of sets) await set.solve(device, committed, sheets, !isContinued, withTangents);
    } catch (error) {
      if (!(error instanceof GpuError)) throw error;
      this.warn(`${error.message}; the CPU updates the grains from now on`);
      sets.length = 0;
    }
    for (const set of withTangents ? sets : []) for (const sheet of set.sheets) sheets[sheet + HAS_TANGENT] = 1;
    const converged = sets.reduce((sum, set) => sum + set.scatterGuesses(trial, sheets), 0);
    for (const set of sets) set.addTangents(sheets);
    device.usage.grains += converged;
    device.usage.cpuGrains -= converged;
  }

  /** After the CPU's pass. */
  countRefinements(): void {
    const { usage } = this.device;
    const { sheets } = this.plan;
    for (const [{ layout }, places] of this.served) {
      for (const { sheet } of places) {
        usage.refinedGrains += sheets[sheet + IS_ACTIVE] * layout.count;
        for (let part = 0; part < layout.partCount; part++)
          usage.refiningIterations += sheets[sheet + layout.firstSum + part * layout.sumSize + at.ITERATIONS];
      }
    }
  }

  private sortIntoSets(material: Aggregate, places: readonly Place[], state: Float64Array): void {
    const { count, recordSize } = material.layout;
    const open = new Map<number, GrainSet>();
    const begin = (crystal: number): GrainSet =>
      this.sets[this.sets.push(new GrainSet(material, material.phases[crystal])) - 1];
    for (const { records, sheet } of places) {
      for (let record = records; record < records + count * recordSize; record += recordSize) {
        const crystal = state[record + at.CRYSTAL];
        const set = cached(open, crystal, () => begin(crystal));
        set.add(sheet, record);
        if (set.records.length === MOST_GRAINS) open.delete(crystal);
      }
    }
  }
}
