import type { Mesh } from '../model/mesh.js';
import { sharedArray } from '../parallel/shared.js';

// The status of an element.
export const ALIVE = 0;
/** It has no stiffness and no force, and its state stands still. */
export const KILLED = 1;
/** It has no stiffness and no force either, but its state follows its nodes. */
export const FADING = 2;

/** What crack growth has done to a model. Equations, blocks and the sparsity pattern stay as they are. */
export class Damage {
  readonly status: Uint8Array;
  /** By 3 × node + axis: 1 where a support is gone for good, whatever the constraints say. */
  readonly released: Uint8Array;
  /** 1 for a node that has lost all its elements, and moves no more. */
  readonly orphaned: Uint8Array;
  /** By entry: the supports that may yet be released, for which solvers leave room. */
  readonly releasable: Uint8Array;
  /** The work in killed elements, and its plastic part. */
  readonly work = new Float64Array(2);

  constructor({ elementCount, nodeCount }: Mesh) {
    this.status = sharedArray(Uint8Array, elementCount);
    this.released = new Uint8Array(3 * nodeCount);
    this.orphaned = new Uint8Array(nodeCount);
    this.releasable = new Uint8Array(3 * nodeCount);
  }

  isKilled(element: number): boolean {
    return this.status[element] === KILLED;
  }

  isReleased(entry: number): boolean {
    return this.released[entry] === 1;
  }
}
