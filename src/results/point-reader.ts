import { type CohesiveLaw, shearOf } from '../materials/cohesive/law.js';
import { gatherNodal } from '../mesh/gather.js';
import { modelOf } from '../model/materials.js';
import { type Section, typeOf } from '../model/sections.js';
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
  constructor(private readonly solution: Solution) {}

  /** Returns the basic values that derived.ts starts from, in global axes. */
  basics(index: number, quantity: TensorQuantity): Float64Array {
    const block = this.solution.blockOf(index);
    const width = WIDTHS[quantity].basic;
    const rows = this.tensors(index, quantity, width);
    if (quantity === 'strains' || !isSolid(typeOf(block.section))) return rows;
    for (const [point, report] of this.reports(index).entries())
      for (let i = 0; i < C_COUNT; i++) rows[point * width + 7 + i] = report[i];
    return rows;
  }

  /**
   * Returns the six components in global axes, followed by the work density if `width` is above 6. All are zero unless
   * the element is a living solid.
   */
  tensors(index: number, quantity: TensorQuantity, width = 7): Float64Array {
    const block = this.solution.blockOf(index);
    const records = this.solution.recordsOf(index);
    const rows = new Float64Array(block.pointCount * width);
    if (!isSolid(typeOf(block.section)) || !this.solution.damage.isAlive(index)) return rows;
    const first = quantity === 'stresses' ? STRESS : STRAIN;
    for (let point = 0, record = 0; point < block.pointCount; point++, record += block.recordSize) {
      for (let i = 0; i < 6; i++) rows[point * width + i] = records[record + first + i];
      if (width > 6) rows[point * width + 6] = records[record + WORK];
    }
    if (block.section.finiteStrain) this.rotate(index, block, rows, width, quantity === 'strains' ? 2 : 1);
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
    return Float64Array.from(this.reports(index).flatMap((values) => [...values.subarray(C_COUNT)]));
  }

  private lawOf(section: Section): CohesiveLaw {
    return this.solution.discretization.cache.material(section, NO_ELEMENT, 0) as CohesiveLaw;
  }

  private reports(index: number): Float64Array[] {
    const { section, pointCount, recordSize } = this.solution.blockOf(index);
    const records = this.solution.recordsOf(index);
    const width =
      C_COUNT + modelOf(this.solution.model.data.materials.definitions[section.material]).statesFile.columns.length;
    const all = new Float64Array(pointCount * width);
    const reports: Float64Array[] = [];
    for (let point = 0; point < pointCount; point++) {
      reports.push(all.subarray(point * width, (point + 1) * width));
      if (this.solution.damage.isFading(index)) continue;
      this.solution.discretization.cache
        .material(section, index, point)
        .report(records.subarray(point * recordSize + MATERIAL_STATE, (point + 1) * recordSize), reports[point]);
    }
    return reports;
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
