import { type CohesiveLaw, shearOf } from '../materials/cohesive/law.js';
import { gatherNodal } from '../mesh/gather.js';
import { modelOf } from '../model/materials.js';
import { type Section, typeOf } from '../model/sections.js';
import { cached } from '../parallel/cached.js';
import type { Solution } from '../problem/solution.js';
import { isSolid } from '../space/element-type.js';
import { type Block, MATERIAL_STATE, PLASTIC_WORK, STRAIN, STRESS, WORK } from '../terms/elements/layout.js';
import { type TensorQuantity, WIDTHS } from './derived.js';

const FINITE_STRAIN = { finiteStrain: true, bbar: false, stabilization: 0, stressTerms: false };
/** A material reports c1, c2 and c3 ahead of its `states` columns. */
const C_COUNT = 3;
/** This index stands for any element when a material is looked up that is never graded. */
const NO_ELEMENT = -1;

/** Reads committed values at the integration points of one element at a time. Each result is a row per point. */
export class PointReader {
  /** Arrays by their lengths, since allocating them for each element would take longer than filling them. */
  private readonly basicRows = new Map<number, Float64Array>();
  private readonly pointStates = new Map<number, Float64Array>();
  private readonly reports = new Map<number, Float64Array>();
  private readonly stateColumnCounts: number[] = [];

  constructor(private readonly solution: Solution) {}

  /** Returns the basic values that derived.ts starts from, in global axes. The next call for the same quantity, or for another element, writes over them. */
  basics(index: number, quantity: TensorQuantity): Float64Array {
    const block = this.solution.blockOf(index);
    const width = WIDTHS[quantity].basic;
    const rows = this.scratch(this.basicRows, block.pointCount * width);
    this.readTensors(index, quantity, width, rows);
    if (quantity === 'strains' || !isSolid(typeOf(block.section))) return rows;
    this.report(index, 0, C_COUNT, rows, 7, width);
    return rows;
  }

  /**
   * Returns the six components in global axes, followed by the work density if `width` is above 6. All are zero unless
   * the element is a living solid.
   */
  tensors(index: number, quantity: TensorQuantity, width = 7): Float64Array {
    const rows = new Float64Array(this.solution.blockOf(index).pointCount * width);
    this.readTensors(index, quantity, width, rows);
    return rows;
  }

  /**
   * Returns the stress and force, or the strain, of a bar; and the forces, or the relative displacements, of a link.
   */
  lineValues(index: number, quantity: TensorQuantity): Float64Array {
    const block = this.solution.blockOf(index);
    const { area, finiteStrain } = block.section;
    const values = this.solution.recordsOf(index).slice(quantity === 'stresses' ? STRESS : STRAIN);
    if (area === 0) return values.subarray(0, 3);
    if (quantity === 'strains') return values.subarray(0, 1);
    const { fields, model } = this.solution;
    const { coordinates } = this.solution.discretization;
    const [a, b] = model.mesh.nodesAt(index);
    const span = (moved: number): number =>
      Math.hypot(
        ...[0, 1, 2].map(
          (i) =>
            coordinates[3 * b + i] -
            coordinates[3 * a + i] +
            moved * (fields.displacement[3 * b + i] - fields.displacement[3 * a + i]),
        ),
      );
    return Float64Array.of(values[0], values[0] * area * (finiteStrain ? span(0) / span(1) : 1));
  }

  /** Returns the values of an interface element in its own axes: a row for each point, or one row of their means. */
  interfaceValues(index: number, quantity: TensorQuantity, isMean: boolean): number[][] {
    const { section, pointCount } = this.solution.blockOf(index);
    const points = this.solution.pointsOf(index);
    const mean = points[0].map((_, i) => points.reduce((sum, point) => sum + point[i], 0) / pointCount);
    return (isMean ? [mean] : points).map((record) => {
      const [traction, jump] = [record.subarray(STRESS), record.subarray(STRAIN)];
      const vector = quantity === 'stresses' ? traction : jump;
      const works = quantity === 'stresses' ? [record[WORK], record[PLASTIC_WORK]] : [];
      return [
        vector[0],
        vector[1],
        shearOf(vector),
        vector[2],
        ...this.lawOf(section).columns(quantity, traction, jump, isMean),
        ...works,
      ];
    });
  }

  interfaceLabels(section: Section, quantity: TensorQuantity): string[] {
    const works = quantity === 'stresses' ? ['gamma', 'gamma-ur'] : [];
    return ['shear-1', 'shear-2', 'shear', 'normal', ...this.lawOf(section).labels[quantity], ...works].map((label) =>
      label.padEnd(8),
    );
  }

  /** Returns the columns of the material's `states` file. */
  states(index: number): Float64Array {
    const { section, pointCount } = this.solution.blockOf(index);
    const width = this.stateColumnCount(section);
    const rows = new Float64Array(pointCount * width);
    this.report(index, C_COUNT, width, rows, 0, width);
    return rows;
  }

  private lawOf(section: Section): CohesiveLaw {
    return this.solution.discretization.cache.material(section, NO_ELEMENT, 0) as CohesiveLaw;
  }

  private stateColumnCount({ material }: Section): number {
    this.stateColumnCounts[material] ??= modelOf(
      this.solution.model.data.materials.definitions[material],
    ).statesFile.columns.length;
    return this.stateColumnCounts[material];
  }

  /** Returns zeros in an array that is used again for each element. */
  private scratch(arrays: Map<number, Float64Array>, length: number): Float64Array {
    const array = arrays.get(length) ?? cached(arrays, length, () => new Float64Array(length));
    for (let i = 0; i < length; i++) array[i] = 0;
    return array;
  }

  private readTensors(index: number, quantity: TensorQuantity, width: number, rows: Float64Array): void {
    const block = this.solution.blockOf(index);
    if (!isSolid(typeOf(block.section)) || !this.solution.damage.isAlive(index)) return;
    const records = this.solution.recordsOf(index);
    const first = quantity === 'stresses' ? STRESS : STRAIN;
    for (let point = 0, record = 0; point < block.pointCount; point++, record += block.recordSize) {
      for (let i = 0; i < 6; i++) rows[point * width + i] = records[record + first + i];
      if (width > 6) rows[point * width + 6] = records[record + WORK];
    }
    if (block.section.finiteStrain) this.rotate(index, block, rows, width, quantity === 'strains' ? 2 : 1);
  }

  /** Copies `count` of the values that the material reports, from `first` on, into each row from its column `at` on. */
  private report(index: number, first: number, count: number, rows: Float64Array, at: number, width: number): void {
    const { solution } = this;
    if (solution.damage.isFading(index)) return;
    const { cache } = solution.discretization;
    const { section, pointCount, recordSize } = solution.blockOf(index);
    const records = solution.recordsOf(index);
    const state = this.scratch(this.pointStates, recordSize - MATERIAL_STATE);
    const values = this.scratch(this.reports, C_COUNT + this.stateColumnCount(section));
    let material = cache.material(section, index, 0);
    for (let point = 0; point < pointCount; point++) {
      if (cache.isGraded(index)) material = cache.material(section, index, point);
      for (let i = 0; i < state.length; i++) state[i] = records[point * recordSize + MATERIAL_STATE + i];
      for (let i = 0; i < values.length; i++) values[i] = 0;
      material.report(state, values);
      for (let i = 0; i < count; i++) rows[point * width + at + i] = values[first + i];
    }
  }

  /**
   * Rotates the tensor at the head of each row: t ← R t Rᵀ. Its shears are stored as `shearFactor` times the tensor's
   * components.
   */
  private rotate(
    index: number,
    { section, pointCount }: Block,
    rows: Float64Array,
    width: number,
    shearFactor: number,
  ): void {
    const { solution } = this;
    const element = solution.discretization.cache.element(section);
    const nodes = solution.model.mesh.nodesAt(index);
    gatherNodal(solution.discretization.coordinates, nodes, 0, element.coordinates);
    gatherNodal(solution.fields.displacement, nodes, 0, element.displacement);
    element.findStrains(FINITE_STRAIN);
    for (let point = 0; point < pointCount; point++) {
      for (let i = 0; i < 6; i++) element.stresses[point][i] = rows[point * width + i] / (i < 3 ? 1 : shearFactor);
    }
    element.rotateStresses();
    for (let point = 0; point < pointCount; point++) {
      for (let i = 0; i < 6; i++) rows[point * width + i] = element.stresses[point][i] * (i < 3 ? 1 : shearFactor);
    }
  }
}
