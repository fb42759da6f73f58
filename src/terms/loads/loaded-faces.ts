import type { ShapeFunctions } from '../../mesh/cell.js';
import { FACES_PER_ELEMENT } from '../../mesh/faces.js';
import { loadKey, placeOfLoad } from '../../model/pattern-summary.js';
import { typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import type { Lists } from '../../parallel/lists.js';
import { packLists } from '../../parallel/lists.js';
import type { Face } from '../../space/element-type.js';
import type { Discretization } from '../discretization.js';
import type { MatrixSink } from '../matrix-sink.js';
import type { FaceIntegrals } from './face-integrals.js';

export interface LoadedFace<Integrals> {
  readonly element: number;
  /** The `loadKey` of the face. */
  readonly key: number;
  readonly face: Face;
  /** Like faces of all elements share these. */
  readonly integrals: Integrals;
}

/** The faces that any pattern loads in one way. Each is one cell, whether or not its load is zero at present. */
export class LoadedFaces<Integrals extends FaceIntegrals> {
  readonly faces: readonly LoadedFace<Integrals>[];
  readonly nodes: Lists;
  readonly cellOfKey: ReadonlyMap<number, number>;

  constructor(
    private readonly discretization: Discretization,
    keys: readonly number[],
    create: new (shape: ShapeFunctions, face: Face) => Integrals,
  ) {
    const { mesh } = discretization.model;
    const integrals = new Map<Face, Integrals>();
    // In this order the cells do not depend on the history of the patterns, which a restart does not keep.
    this.faces = keys
      .toSorted((a, b) => a - b)
      .map((key) => {
        const { element, face: number } = placeOfLoad(key);
        const { shape, faces } = typeOf(mesh.sectionAt(element));
        const face = faces[number - 1];
        return { element, key, face, integrals: cached(integrals, face, () => new create(shape, face)) };
      });
    this.nodes = packLists(this.faces.map(({ element, face }) => face.nodes.map((a) => mesh.nodesAt(element)[a])));
    this.cellOfKey = new Map(this.faces.map(({ key }, cell) => [key, cell]));
  }

  /** Gives the integrals of a cell the initial positions of its nodes plus some displacements, and returns them. */
  place(cell: number, motions: readonly Float64Array[]): Integrals {
    const { coordinates } = this.discretization;
    const { integrals } = this.faces[cell];
    const { positions } = integrals;
    for (let k = 0; k < positions.length; k++) {
      const entry = this.entryOf(cell, k);
      positions[k] = coordinates[entry];
      for (let m = 0; m < motions.length; m++) positions[k] += motions[m][entry];
    }
    return integrals;
  }

  /** Returns the place in a nodal vector of component k of a cell. */
  entryOf(cell: number, k: number): number {
    return 3 * this.nodes.entries[this.nodes.start[cell] + Math.floor(k / 3)] + (k % 3);
  }

  addForce(cell: number, force: Float64Array): void {
    const own = this.faces[cell].integrals.force;
    for (let k = 0; k < own.length; k++) force[this.entryOf(cell, k)] += own[k];
  }

  addStiffness(cell: number, tangent: MatrixSink): void {
    const { symmetricStiffness, skewStiffness } = this.faces[cell].integrals;
    tangent.addSymmetric(cell, symmetricStiffness);
    if (tangent.takesSkew) tangent.addSkew(cell, skewStiffness);
  }

  /** Sums the forces on the faces of an element. `findForce` finds those of a cell, and returns whether it has any. */
  forcesOn(element: number, findForce: (cell: number) => boolean): Float64Array | undefined {
    let forces: Float64Array | undefined;
    for (let number = 1; number <= FACES_PER_ELEMENT; number++) {
      const cell = this.cellOfKey.get(loadKey(element, number));
      if (cell === undefined || !findForce(cell)) continue;
      const { face, integrals } = this.faces[cell];
      forces ??= new Float64Array(3 * this.discretization.model.mesh.nodesAt(element).length);
      for (const [k, value] of integrals.force.entries()) forces[3 * face.nodes[Math.floor(k / 3)] + (k % 3)] += value;
    }
    return forces;
  }
}
