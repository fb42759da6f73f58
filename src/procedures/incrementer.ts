import type { Failure } from '../terms/failure.js';

/** A part of a step, between two fractions of it. */
export interface Interval {
  readonly from: number;
  readonly to: number;
}

/** An interval that was tried. It has been committed unless it has a failure. */
interface Attempt extends Interval {
  readonly failure: Failure | undefined;
}

/** Chooses the increments in which one step is solved. */
export interface Incrementer {
  /** Returns whether `next` would offer a shorter interval after this failure. If not, the step has failed. */
  canShorten(interval: Interval, failure: Failure): boolean;
  /** Returns the first interval, or the one to try after an attempt. Returns undefined once the step is done. */
  next(last: Attempt | undefined): Interval | undefined;
}

const INCREMENTS_PER_CUT = 4;
const SHORTEST_INCREMENT = 1 / 16;

/**
 * WARP3D's rule tries the whole step first. With `adaptive` it takes quarters where that fails, and sixteenths where a
 * quarter fails.
 */
export class Quartering implements Incrementer {
  /** The intervals that are still to be tried, the next one last. */
  private readonly pending: Interval[] = [{ from: 0, to: 1 }];

  constructor(private readonly isAdaptive: boolean) {}

  canShorten({ from, to }: Interval, { remedy }: Failure): boolean {
    return this.isAdaptive && remedy !== 'none' && to - from > SHORTEST_INCREMENT;
  }

  next(last: Attempt | undefined): Interval | undefined {
    if (last?.failure) {
      const length = (last.to - last.from) / INCREMENTS_PER_CUT;
      for (let k = INCREMENTS_PER_CUT; k > 0; k--)
        this.pending.push({ from: last.from + (k - 1) * length, to: last.from + k * length });
    }
    return this.pending.pop();
  }
}
