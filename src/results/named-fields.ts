// The results of a step under the names that a viewer shows.

import type { Correction } from '../model/conventions.js';
import { type MaterialDefinition, modelOf, stateOf } from '../model/materials.js';
import { extrapolationOf, ruleOf, typeOf } from '../model/sections.js';
import { cached } from '../parallel/cached.js';
import type { Solution } from '../problem/solution.js';
import { isSolid } from '../space/element-type.js';
import { misesStress } from '../tensor/voigt.js';
import { MATERIAL_STATE, STRAIN, STRESS } from '../terms/elements/layout.js';
import type { Field } from './field.js';
import { grainStates } from './grain-states.js';
import { JointSides } from './joint-sides.js';
import type { PointReader } from './point-reader.js';
import { grainCountOf } from './pole-request.js';

type NamedFields = Map<string, Field>;

// The columns of the row that a solid has at each point. It begins with the stress. Its shear strains are tensor
// components, and not engineering shears.
export const STRAINS = 6;
export const PLASTIC_STRAIN = 12;
const WORK = 13;
export const WIDTH = 14;
/** The columns of `PointReader.basics`. */
const [BASIC_WIDTH, BASIC_WORK, BASIC_C1] = [10, 6, 7];

function columns(rows: Float64Array, first: number, width: number): Field {
  const values = new Float64Array((rows.length / WIDTH) * width);
  for (let k = 0; k < values.length; k++) values[k] = rows[WIDTH * Math.floor(k / width) + first + (k % width)];
  return { width, values };
}

function tensorFields(rows: Float64Array): [string, Field][] {
  const mises = new Float64Array(rows.length / WIDTH).map((_, row) => misesStress(rows.subarray(WIDTH * row)));
  // Extrapolation to the nodes can overshoot below zero.
  const plastic = columns(rows, PLASTIC_STRAIN, 1).values.map((value) => Math.max(0, value));
  return [
    ['stress', columns(rows, 0, 6)],
    ['mises_stress', { width: 1, values: mises }],
    ['strain', columns(rows, STRAINS, 6)],
    ['equivalent_plastic_strain', { width: 1, values: plastic }],
  ];
}

export class FieldReader {
  private foundSides: JointSides | undefined;

  constructor(
    private readonly solution: Solution,
    private readonly reader: PointReader,
    private readonly note: (correction: Correction) => void,
  ) {}

  get sides(): JointSides {
    this.foundSides ??= new JointSides(this.solution.model.mesh);
    return this.foundSides;
  }

  /**
   * Returns the fields at the `sides` of the nodes, and the means over the elements. Only the solids among `indices`
   * take part, and by default all solids do.
   */
  read(indices: Iterable<number> = this.solution.discretization.layout.elementInSlot): {
    atNodes: NamedFields;
    atElements: NamedFields;
  } {
    const { model, fields, temperatures, damage } = this.solution;
    const { masses } = this.solution.discretization;
    const { mesh } = model;
    const { sides } = this;
    const [sums, counts] = [new Float64Array(WIDTH * sides.nodes.length), new Int32Array(sides.nodes.length)];
    const means = new Float64Array(WIDTH * mesh.elementCount);
    for (const index of indices) {
      const section = mesh.sectionAt(index);
      if (!isSolid(typeOf(section)) || !damage.isAlive(index)) continue;
      const [rows, nodes, { points }] = [this.atPoints(index), sides.of(index), ruleOf(section)];
      const extrapolation = extrapolationOf(section, model.data.conventions);
      for (let k = 0; k < rows.length; k++) means[WIDTH * index + (k % WIDTH)] += rows[k] / points.length;
      for (let a = 0; a < nodes.length; a++) {
        counts[nodes[a]]++;
        for (let p = 0; p < points.length; p++)
          for (let i = 0; i < WIDTH; i++) sums[WIDTH * nodes[a] + i] += extrapolation[a][p] * rows[WIDTH * p + i];
      }
    }
    for (let k = 0; k < sums.length; k++) sums[k] /= Math.max(1, counts[Math.floor(k / WIDTH)]);
    const vectors = masses.some(Boolean)
      ? (['displacement', 'reaction', 'velocity', 'acceleration'] as const)
      : (['displacement', 'reaction'] as const);
    const atNodes = new Map([
      ...vectors.map((name): [string, Field] => [name, sides.spread({ width: 3, values: fields[name] })]),
      ...tensorFields(sums),
    ]);
    atNodes.set('temperature', sides.spread({ width: 1, values: temperatures.nodal }));
    return { atNodes, atElements: new Map([...tensorFields(means), ['work_density', columns(means, WORK, 1)]]) };
  }

  /** Returns the element means of all state variables, or of those in `wanted`. An element that lacks one gets NaN. */
  states(wanted?: readonly string[]): NamedFields {
    const { solution } = this;
    const { mesh, data } = solution.model;
    const fields: NamedFields = new Map();
    const places = new Map<MaterialDefinition, { field: Field; first: number }[]>();
    const fieldFor = (name: string, width: number): Field =>
      cached(fields, name, () => ({ width, values: new Float64Array(width * mesh.elementCount).fill(Number.NaN) }));
    const placesOf = (definition: MaterialDefinition): { field: Field; first: number }[] => {
      let end = MATERIAL_STATE;
      return stateOf(definition).flatMap(({ name, size, isHidden }) => {
        end += size;
        if (isHidden || size === 0 || wanted?.includes(name) === false) return [];
        const isTaken = (fields.get(name)?.width ?? size) !== size;
        return { field: fieldFor(isTaken ? `${name}_${size}` : name, size), first: end - size };
      });
    };
    for (let index = 0; index < mesh.elementCount; index++) {
      const { section, pointCount, recordSize } = solution.blockOf(index);
      const [definition, records, type] = [
        data.materials.definitions[section.material],
        solution.recordsOf(index),
        typeOf(section),
      ];
      const own = type.line ? [] : cached(places, definition, () => placesOf(definition));
      const [force, motion] = type.interface
        ? ['traction', 'separation']
        : type.kind === 'bar'
          ? ['bar_stress', 'bar_strain']
          : ['link_force', 'link_extension'];
      const width = type.kind === 'bar' ? 1 : 3;
      const others =
        isSolid(type) || wanted
          ? []
          : [
              { field: fieldFor(force, width), first: STRESS },
              { field: fieldFor(motion, width), first: STRAIN },
            ];
      for (const { field, first } of [...own, ...others]) {
        for (let i = 0; i < field.width; i++) {
          let sum = 0;
          for (let p = 0; p < pointCount; p++) sum += records[p * recordSize + first + i];
          field.values[field.width * index + i] = solution.damage.isFading(index) ? 0 : sum / pointCount;
        }
      }
    }
    const polycrystals = wanted
      ? []
      : [...solution.discretization.layout.elementInSlot].filter((index) => grainCountOf(solution.model, index) > 0);
    if (polycrystals.length > 0)
      fields.set('euler_angles', grainStates(solution, '', polycrystals, { type: 1, crystal: 1 }, this.note)[1]);
    return fields;
  }

  /** Returns the mean of the equivalent plastic strain over an element's points. */
  plasticStrain(index: number): number {
    const rows = this.atPoints(index);
    return columns(rows, PLASTIC_STRAIN, 1).values.reduce((sum, value) => sum + (value * WIDTH) / rows.length, 0);
  }

  /** Returns a row of `WIDTH` values for each point of a solid. */
  atPoints(index: number): Float64Array {
    const { solution, reader } = this;
    const { section, pointCount } = solution.blockOf(index);
    const { plasticStrainColumn = 0, plasticStrainScale = 1 } = modelOf(
      solution.model.data.materials.definitions[section.material],
    );
    const [stresses, strains] = [reader.basics(index, 'stresses'), reader.basics(index, 'strains')];
    const rows = new Float64Array(WIDTH * pointCount);
    for (let p = 0; p < pointCount; p++) {
      for (let i = 0; i < 6; i++) {
        rows[WIDTH * p + i] = stresses[BASIC_WIDTH * p + i];
        rows[WIDTH * p + STRAINS + i] = strains[6 * p + i] / (i < 3 ? 1 : 2);
      }
      rows[WIDTH * p + PLASTIC_STRAIN] =
        plasticStrainScale * stresses[BASIC_WIDTH * p + BASIC_C1 + plasticStrainColumn];
      rows[WIDTH * p + WORK] = stresses[BASIC_WIDTH * p + BASIC_WORK];
    }
    return rows;
  }
}
