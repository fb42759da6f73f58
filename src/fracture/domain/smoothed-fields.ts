import type { Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { extrapolationOf, type Section } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import { invert3 } from '../../tensor/dense.js';
import { toMatrix } from '../../tensor/voigt.js';
import { ElementFields } from './element-fields.js';
import { type PointStates, ROW_SIZE } from './point-states.js';

/** A node's smoothed values are the nine entries of the strain, or of F − I in finite strain, and the work density. */
export const SMOOTHED_SIZE = 10;

/**
 * The values of the points, extrapolated to the nodes and averaged there, for one committed state and in global axes.
 * Each is found when it is first needed.
 */
export class SmoothedFields {
  private readonly fields = new Map<Section, ElementFields>();
  private readonly pointRows = new Map<number, Float64Array>();
  /** The rows of the nodes, and whether each has been found, for small strain and for finite strain. */
  private readonly nodal: { readonly rows: Float64Array; readonly isFound: Uint8Array }[] = [];
  private gathered = new Float64Array(0);
  private readonly tensor = new Float64Array(9);
  private readonly inverse = new Float64Array(9);

  constructor(
    private readonly states: PointStates,
    private readonly topology: Topology<Mesh>,
  ) {}

  /** Returns the rows of some nodes, from the elements of one kinematics. They hold until the next call. */
  at(nodes: Int32Array, finiteStrain: boolean): Float64Array {
    const { nodeCount } = this.topology.mesh;
    const kind = Number(finiteStrain);
    this.nodal[kind] ??= { rows: new Float64Array(SMOOTHED_SIZE * nodeCount), isFound: new Uint8Array(nodeCount) };
    const { rows, isFound } = this.nodal[kind];
    if (this.gathered.length < SMOOTHED_SIZE * nodes.length)
      this.gathered = new Float64Array(SMOOTHED_SIZE * nodes.length);
    const { gathered } = this;
    for (let a = 0; a < nodes.length; a++) {
      const node = nodes[a];
      if (!isFound[node]) this.average(node, finiteStrain, rows);
      isFound[node] = 1;
      for (let i = 0; i < SMOOTHED_SIZE; i++) gathered[SMOOTHED_SIZE * a + i] = rows[SMOOTHED_SIZE * node + i];
    }
    return gathered;
  }

  private average(node: number, finiteStrain: boolean, sums: Float64Array): void {
    const { model, damage } = this.states.solution;
    const { incidences, incidenceStart, incidenceCount } = model.mesh.data;
    const elements = this.topology.elementsAt(node);
    const at = SMOOTHED_SIZE * node;
    let count = 0;
    for (let k = 0; k < elements.length; k++) {
      const element = elements[k];
      const section = model.mesh.sectionAt(element);
      if (section.finiteStrain !== finiteStrain || !damage.isAlive(element)) continue;
      if (this.topology.typeAt(element).faces.length === 0) continue;
      const rows = this.pointRows.get(element) ?? this.readPoints(element, section);
      const extrapolation = extrapolationOf(section, model.data.conventions);
      for (let a = 0; a < incidenceCount[element]; a++) {
        if (incidences[incidenceStart[element] + a] !== node) continue;
        const weights = extrapolation[a];
        for (let p = 0; SMOOTHED_SIZE * p < rows.length; p++) {
          const weight = weights[p];
          for (let i = 0; i < SMOOTHED_SIZE; i++) sums[at + i] += weight * rows[SMOOTHED_SIZE * p + i];
        }
        count++;
      }
    }
    for (let i = 0; i < SMOOTHED_SIZE; i++) sums[at + i] /= count;
    if (!finiteStrain) return;
    for (let k = 0; k < 9; k++) this.tensor[k] = sums[at + k] + (k % 4 === 0 ? 1 : 0);
    sums[at + 9] *= invert3(this.tensor, this.inverse);
  }

  /** Returns and keeps the values that are smoothed, at the points of an element. */
  private readPoints(element: number, section: Section): Float64Array {
    const { states, tensor } = this;
    const stresses = states.stresses(element);
    const count = stresses.length / ROW_SIZE;
    const rows = new Float64Array(SMOOTHED_SIZE * count);
    for (let p = 0; p < count; p++) rows[SMOOTHED_SIZE * p + 9] = stresses[ROW_SIZE * p + 6];
    if (section.finiteStrain) {
      const fields = cached(this.fields, section, () => new ElementFields(states, section, { withStrain: false }));
      const { points } = fields.select(element);
      for (let p = 0; p < count; p++)
        for (let k = 0; k < 9; k++) rows[SMOOTHED_SIZE * p + k] = points[p].deformation[k] - (k % 4 === 0 ? 1 : 0);
    } else {
      const strains = states.strains(element);
      for (let p = 0; p < count; p++) {
        toMatrix(strains, ROW_SIZE * p, 0.5, tensor);
        for (let k = 0; k < 9; k++) rows[SMOOTHED_SIZE * p + k] = tensor[k];
      }
    }
    this.pointRows.set(element, rows);
    return rows;
  }
}
