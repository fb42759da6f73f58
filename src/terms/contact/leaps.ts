// A Newton correction knows only the nodes that touch. Where those barely resist a motion, as one node on top of a pin
// does, it leaps far into a shape, or right through it. Such a correction is stopped where the next node touches.

import { largestEntry } from '../../linear/vectors.js';
import type { TermContext } from '../term.js';
import type { PlacedShape } from './placed-shape.js';

/** In any model, a node leaps if it gains this share of the radius of a shape in depth. */
const LEAP_SHARE = 0.25;
/** In a model that only contact holds, it also leaps if it goes this many times as deep as any node has yet been. */
const LEAP_FACTOR = 2;
/** Without a node in contact to compare with, a stopped node goes this share of its leap into the shape. */
const STOP_SHARE = 1e-3;
/** A body that closes a gap goes on by this share of it, but by no more than the second share of its reach. */
const [OVERSHOOT, LARGEST_OVERSHOOT] = [0.1, 1e-4];
const BISECTIONS = 50;

export class LeapLimit {
  private readonly position = new Float64Array(3);
  private readonly motion = new Float64Array(3);
  private readonly normal = new Float64Array(3);
  /** The largest depth of any iterate of the present attempt. */
  private deepestSoFar = 0;

  constructor(
    private readonly context: TermContext,
    private readonly shapes: readonly PlacedShape[],
  ) {}

  /** Returns the share of a change to the trial displacements that may be made. */
  admissibleShare(change: Float64Array, isLoose: boolean): number {
    let [present, deepest, isLeap] = [0, 0, false];
    this.forEachPair(change, (placed) => {
      const start = Math.max(0, this.depthAt(placed, 0));
      const depth = this.depthAt(placed, placed.deepestShare(this.position, this.motion));
      present = Math.max(present, start);
      deepest = Math.max(deepest, depth);
      isLeap ||= placed.shape.kind !== 'plane' && depth - start > LEAP_SHARE * placed.shape.radius;
    });
    this.deepestSoFar = Math.max(this.deepestSoFar, present);
    isLeap ||= isLoose && this.deepestSoFar > 0 && deepest > LEAP_FACTOR * this.deepestSoFar;
    return isLeap ? this.shareOfFirstTouch(change, present || STOP_SHARE * deepest) : 1;
  }

  /** Returns the multiple of a motion that takes the next node just into a shape, or ∞ if that is farther than `reach`. */
  factorToTouch(motion: Float64Array, reach: number): number {
    const farthest = reach / Math.abs(motion[largestEntry(motion)]);
    const change = motion.map((value) => farthest * value);
    const touch = this.shareOfFirstTouch(change, 0);
    return touch < 1 ? farthest * (touch + Math.min(OVERSHOOT * touch, LARGEST_OVERSHOOT)) : Infinity;
  }

  /** Returns the least share at which a node that is now outside a shape reaches a depth in it. */
  private shareOfFirstTouch(change: Float64Array, depth: number): number {
    let share = 1;
    this.forEachPair(change, (placed) => {
      let [outside, inside] = [0, Math.min(share, placed.deepestShare(this.position, this.motion))];
      if (this.depthAt(placed, 0) > 0 || !(this.depthAt(placed, inside) > depth)) return;
      for (let k = 0; k < BISECTIONS; k++) {
        const middle = (outside + inside) / 2;
        if (this.depthAt(placed, middle) > depth) inside = middle;
        else outside = middle;
      }
      share = inside;
    });
    return share;
  }

  /** Visits each shape for each living node, whose trial position and change it has loaded. */
  private forEachPair(change: Float64Array, visit: (shape: PlacedShape) => void): void {
    const { coordinates } = this.context.discretization;
    const { fields, increment, damage } = this.context.state;
    for (let node = 0; node < damage.orphaned.length; node++) {
      if (damage.orphaned[node]) continue;
      for (let i = 0, k = 3 * node; i < 3; i++, k++) {
        this.position[i] = coordinates[k] + fields.displacement[k] + increment[k];
        this.motion[i] = change[k];
      }
      for (const shape of this.shapes) visit(shape);
    }
  }

  private depthAt(shape: PlacedShape, share: number): number {
    const { position: p, motion: m } = this;
    return shape.depthOf(p[0] + share * m[0], p[1] + share * m[1], p[2] + share * m[2], this.normal);
  }
}
