import { gatherNodal } from '../elements/continuum.js';
import { type Block, MATERIAL_STATE, STRAIN, STRESS, WORK } from '../engine/blocks.js';
import type { Engine } from '../engine/engine.js';
import { modelOf } from '../model/materials.js';
import { typeOf } from '../model/sections.js';
import { type TensorQuantity, WIDTHS } from './derived.js';

const FINITE_STRAIN = { finiteStrain: true, bbar: false, stabilization: 0, stressTerms: false };
/** A material reports c1, c2 and c3 ahead of its `states` columns. */
const C_COUNT = 3;

/** Reads committed values at the integration points of one element at a time. Each result is a row per point. */
export class PointReader {
  constructor(private readonly engine: Engine) {}

  /** The basic values of derived.ts, in global axes. */
  basics(index: number, quantity: TensorQuantity): Float64Array {
    const block = this.blockOf(index);
    const width = WIDTHS[quantity].basic;
    const records = this.recordsOf(index, block);
    const rows = new Float64Array(block.pointCount * width);
    if (typeOf(block.section).line) return rows;
    const reports = quantity === 'stresses' ? this.reports(index, block, records) : undefined;
    for (let point = 0; point < block.pointCount; point++) {
      const record = point * block.recordSize;
      for (let i = 0; i < 6; i++) rows[point * width + i] = records[record + (reports ? STRESS : STRAIN) + i];
      if (!reports) continue;
      rows[point * width + 6] = records[record + WORK];
      for (let i = 0; i < C_COUNT; i++) rows[point * width + 7 + i] = reports[point][i];
    }
    if (block.section.finiteStrain) this.rotate(index, block, rows, width, quantity === 'strains' ? 2 : 1);
    return rows;
  }

  /** Of a bar: its stress and force, or its strain. Of a link: its forces, or its relative displacements. */
  lineValues(index: number, quantity: TensorQuantity): Float64Array {
    const block = this.blockOf(index);
    const { area, finiteStrain } = block.section;
    const values = this.recordsOf(index, block).slice(quantity === 'stresses' ? STRESS : STRAIN);
    if (area === 0) return values.subarray(0, 3);
    if (quantity === 'strains') return values.subarray(0, 1);
    const { coordinates, fields, model } = this.engine;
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

  /** The columns of the material's `states` file. */
  states(index: number): Float64Array {
    const block = this.blockOf(index);
    return Float64Array.from(
      this.reports(index, block, this.recordsOf(index, block)).flatMap((values) => [...values.subarray(C_COUNT)]),
    );
  }

  private blockOf(index: number): Block {
    const { layout } = this.engine;
    return layout.blocks[layout.blockOfElement[index]];
  }

  private recordsOf(index: number, { stateOffset, first, pointCount, recordSize }: Block): Float64Array {
    const start = stateOffset + (this.engine.layout.slotOfElement[index] - first) * pointCount * recordSize;
    return this.engine.state.subarray(start, start + pointCount * recordSize);
  }

  private reports(index: number, { section, pointCount, recordSize }: Block, records: Float64Array): Float64Array[] {
    const width =
      C_COUNT + modelOf(this.engine.model.data.materials.definitions[section.material]).statesFile.columns.length;
    const all = new Float64Array(pointCount * width);
    const reports: Float64Array[] = [];
    for (let point = 0; point < pointCount; point++) {
      reports.push(all.subarray(point * width, (point + 1) * width));
      this.engine.toolbox
        .material(section, index, point)
        .report(records.subarray(point * recordSize + MATERIAL_STATE, (point + 1) * recordSize), reports[point]);
    }
    return reports;
  }

  /** t ← R t Rᵀ for the tensor at the head of each row, whose shears are `shearFactor` times the tensor's. */
  private rotate(
    index: number,
    { section, pointCount }: Block,
    rows: Float64Array,
    width: number,
    shearFactor: number,
  ): void {
    const { engine } = this;
    const element = engine.toolbox.element(section);
    const nodes = engine.model.mesh.nodesAt(index);
    gatherNodal(engine.coordinates, nodes, 0, element.coordinates);
    gatherNodal(engine.fields.displacement, nodes, 0, element.displacement);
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
