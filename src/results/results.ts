import type { StatesFile } from '../materials/core/declaration.js';
import type { Correction } from '../model/conventions.js';
import { modelOf } from '../model/materials.js';
import type { Model } from '../model/model.js';
import { extrapolationOf, type OutputLocation, ruleOf, type Section, typeOf } from '../model/sections.js';
import { cached } from '../parallel/cached.js';
import type { Solution } from '../problem/solution.js';
import { isSolid } from '../space/element-type.js';
import type { Vector3 } from '../tensor/vector.js';
import { ColumnFiller, type TensorQuantity, WIDTHS } from './derived.js';
import type { Field } from './field.js';
import { checkStatesChoice, grainStates, type StatesChoice } from './grain-states.js';
import { type Polycrystal, polesOf, polycrystalOf } from './grains.js';
import { FieldReader } from './named-fields.js';
import { PointReader } from './point-reader.js';
import { checkPoleRequest, grainCountOf, mostGrains, type PoleFigureRequest } from './pole-request.js';
import { type VolumeMeans, volumeMeans } from './volume-means.js';

type VectorQuantity = 'displacements' | 'velocities' | 'accelerations' | 'reactions';
export type NodalQuantity = VectorQuantity | 'temperatures';
export type Quantity = NodalQuantity | TensorQuantity;

export const QUANTITIES: readonly Quantity[] = [
  'displacements',
  'velocities',
  'accelerations',
  'reactions',
  'temperatures',
  'stresses',
  'strains',
];

export function isTensor(quantity: string): quantity is TensorQuantity {
  return quantity === 'stresses' || quantity === 'strains';
}

const FIELD_NAMES = {
  displacements: 'displacement',
  velocities: 'velocity',
  accelerations: 'acceleration',
  reactions: 'reaction',
} as const;

/** Adds `weights` times the rows to the row at `sums[at]`. */
function addWeighted(rows: Float64Array, weights: readonly number[], sums: Float64Array, at: number): void {
  const width = (rows.length / weights.length) | 0;
  for (let i = 0; i < width; i++) {
    let sum = sums[at + i];
    for (let row = 0; row < weights.length; row++) sum += weights[row] * rows[row * width + i];
    sums[at + i] = sum;
  }
}

function addMean(rows: Float64Array, width: number, sums: Float64Array, at: number): void {
  for (let i = 0; i < width; i++) {
    let sum = 0;
    for (let k = i; k < rows.length; k += width) sum += rows[k];
    sums[at + i] += sum / (rows.length / width);
  }
}

/** Reads the committed state of a `Solution` as named fields. */
export class Results {
  readonly model: Model;
  readonly named: FieldReader;
  private readonly reader: PointReader;
  private readonly fillers = { stresses: new ColumnFiller('stresses'), strains: new ColumnFiller('strains') };

  /** `note` hears of each correction of WARP3D that changes a result which is read. */
  constructor(
    private readonly solution: Solution,
    private readonly note: (correction: Correction) => void,
  ) {
    this.model = solution.model;
    this.reader = new PointReader(solution);
    this.named = new FieldReader(solution, this.reader, note);
  }

  /** The status of each element, which is 0 while it is alive; see terms/damage.ts. */
  get deaths(): Uint8Array {
    return this.solution.damage.status;
  }

  /** Returns a row for each node. The row of temperatures holds T and T − T_initial. */
  atNodes(quantity: Quantity): Field {
    if (isTensor(quantity)) return this.derive(this.averageAtNodes(quantity), quantity);
    if (quantity !== 'temperatures') return { width: 3, values: this.solution.fields[FIELD_NAMES[quantity]] };
    const { nodal } = this.solution.temperatures;
    const initial = this.model.initial.data.temperatures;
    const values = new Float64Array(2 * nodal.length);
    for (let node = 0; node < nodal.length; node++) {
      values[2 * node] = nodal[node];
      values[2 * node + 1] = nodal[node] - (initial[node] ?? 0);
    }
    return { width: 2, values };
  }

  /** Returns a row for each element, which is derived from the plain mean of its points. */
  atCentres(quantity: TensorQuantity): Field {
    const width = WIDTHS[quantity].basic;
    const means = new Float64Array(this.model.mesh.elementCount * width);
    for (let index = 0; index < this.model.mesh.elementCount; index++)
      addMean(this.reader.basics(index, quantity), width, means, index * width);
    return this.derive(means, quantity);
  }

  /**
   * Returns a row for each point or node of one element, or one row for its centre. Bars, links and interfaces have a
   * few values of their own in place of a tensor.
   */
  inElement(index: number, quantity: TensorQuantity, location: OutputLocation): Field {
    const type = typeOf(this.model.mesh.sectionAt(index));
    if (!isSolid(type)) {
      const rows = type.line
        ? [this.reader.lineValues(index, quantity)]
        : this.reader.interfaceValues(index, quantity, location === 'centre');
      const width = WIDTHS[quantity].long;
      const values = new Float64Array(width * rows.length);
      for (const [k, row] of rows.entries()) values.set(row, k * width);
      return { width, values };
    }
    const basics = this.reader.basics(index, quantity);
    if (location === 'points') return this.derive(basics, quantity);
    const width = WIDTHS[quantity].basic;
    const extrapolation = extrapolationOf(this.model.mesh.sectionAt(index), this.model.data.conventions);
    const rows = new Float64Array(width * (location === 'nodes' ? extrapolation.length : 1));
    if (location === 'centre') addMean(basics, width, rows, 0);
    else for (const [node, weights] of extrapolation.entries()) addWeighted(basics, weights, rows, node * width);
    return this.derive(rows, quantity);
  }

  /** Returns the labels of the values of a bar, a link or an interface, or undefined for a solid. */
  ownLabels(section: Section, quantity: TensorQuantity): readonly string[] | undefined {
    const type = typeOf(section);
    return type.interface ? this.reader.interfaceLabels(section, quantity) : type.line?.labels[quantity];
  }

  /**
   * Returns a row for each point of each element. All elements get as many rows as the one with most points, and the
   * rows that an element lacks are NaN.
   */
  atPoints(quantity: TensorQuantity, indices: readonly number[]): Field & { readonly pointCount: number } {
    const { mesh } = this.model;
    const pointCount = indices.reduce((most, index) => Math.max(most, ruleOf(mesh.sectionAt(index)).points.length), 0);
    const width = WIDTHS[quantity].long;
    const values = new Float64Array(indices.length * pointCount * width).fill(Number.NaN);
    for (const [k, index] of indices.entries())
      values.set(this.inElement(index, quantity, 'points').values, k * pointCount * width);
    return { width, pointCount, values };
  }

  /** Returns for each kind of `states` file a row of means for each element. Elements of another kind have zeros. */
  states(choice: StatesChoice = {}): Map<StatesFile, Field> {
    const { mesh, data } = this.model;
    const fields = new Map<StatesFile, Field>();
    const polycrystals = new Map<string, number[]>();
    checkStatesChoice(choice, mostGrains(this.model));
    for (let index = 0; index < mesh.elementCount; index++) {
      const file = modelOf(data.materials.definitions[mesh.sectionAt(index).material]).statesFile;
      const width = file.columns.length;
      if (width === 0 && grainCountOf(this.model, index) > 0) cached(polycrystals, file.name, () => []).push(index);
      if (width === 0) continue;
      const field = cached(fields, file, () => ({ width, values: new Float64Array(mesh.elementCount * width) }));
      addMean(this.reader.states(index), width, field.values, index * width);
    }
    for (const [name, elements] of polycrystals)
      fields.set(...grainStates(this.solution, name, elements, choice, this.note));
    return fields;
  }

  meansByVolume(indices: readonly number[]): VolumeMeans {
    return volumeMeans(this.solution, this.named, indices);
  }

  polycrystal(index: number): Polycrystal | undefined {
    return polycrystalOf(this.solution, index);
  }

  poles(request: PoleFigureRequest): Vector3[] {
    return checkPoleRequest(this.model, request).flatMap((index) => {
      const element = this.polycrystal(index);
      return element ? polesOf(element, (request.point ?? 1) - 1, request.plane) : [];
    });
  }

  /** Returns at each node the plain mean of the values that its elements extrapolate to it. */
  private averageAtNodes(quantity: TensorQuantity): Float64Array {
    const { mesh } = this.model;
    const width = WIDTHS[quantity].basic;
    const sums = new Float64Array(mesh.nodeCount * width);
    const counts = new Int32Array(mesh.nodeCount);
    for (let index = 0; index < mesh.elementCount; index++) {
      if (!isSolid(typeOf(mesh.sectionAt(index)))) continue;
      const basics = this.reader.basics(index, quantity);
      const extrapolation = extrapolationOf(mesh.sectionAt(index), this.model.data.conventions);
      const nodes = mesh.nodesAt(index);
      for (let a = 0; a < nodes.length; a++) {
        addWeighted(basics, extrapolation[a], sums, nodes[a] * width);
        counts[nodes[a]]++;
      }
    }
    for (let node = 0; node < counts.length; node++)
      if (counts[node] > 1) for (let k = node * width; k < (node + 1) * width; k++) sums[k] /= counts[node];
    return sums;
  }

  private derive(basics: Float64Array, quantity: TensorQuantity): Field {
    const { basic, long } = WIDTHS[quantity];
    const filler = this.fillers[quantity];
    const count = basics.length / basic;
    const values = new Float64Array(count * long);
    for (let row = 0; row < count; row++) filler.fill(basics, row * basic, values, row * long);
    return { width: long, values };
  }
}
