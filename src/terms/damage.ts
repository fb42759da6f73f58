import type { Mesh } from '../model/mesh.js';
import { sharedArray } from '../parallel/shared.js';

// The status of an element.
export const ALIVE = 0;
/** A killed element has no stiffness and no force, and its state no longer changes. */
export const KILLED = 1;
/** A fading element has no stiffness and no force either, but its state still follows the motion of its nodes. */
export const FADING = 2;

/** What crack growth has done to a model. Equations, blocks and the sparsity pattern stay as they are. */
export class Damage {
  readonly status: Uint8Array;
  /** Holds 1 at 3 × node + axis where a support is gone for good, whatever the constraints say. */
  readonly released: Uint8Array;
  /** Holds 1 for each node that has lost all its elements, and so no longer moves. */
  readonly orphaned: Uint8Array;
  /**
   * Holds 1 at 3 × node + axis where a support may yet be released. Solvers include those equations in their orderings.
   */
  readonly releasable: Uint8Array;
  /** The work that was done on the killed elements, and then its plastic part. */
  readonly work = new Float64Array(2);

  constructor({ elementCount, nodeCount }: Mesh) {
    this.status = sharedArray(Uint8Array, elementCount);
    this.released = new Uint8Array(3 * nodeCount);
    this.orphaned = new Uint8Array(nodeCount);
    this.releasable = new Uint8Array(3 * nodeCount);
  }

  isAlive(element: number): boolean {
    return this.status[element] === ALIVE;
  }

  /**
   * Nothing resists the change of volume of a fading element, so its records mean nothing as stresses. They only give
   * its damage, and results show zeros.
   */
  isFading(element: number): boolean {
    return this.status[element] === FADING;
  }

  isReleased(entry: number): boolean {
    return this.released[entry] === 1;
  }
}
