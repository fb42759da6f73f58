import type { Failure } from '../terms/failure.js';

/** A part of a step, between two fractions of it. */
export interface Interval {
  readonly from: number;
  readonly to: number;
}

/** An interval that was tried. It has been committed unless it has a failure. */
export interface Attempt extends Interval {
  readonly failure: Failure | undefined;
}

/** Chooses the increments in which one step is solved. */
export interface Incrementer {
  /** Whether `next` would offer a shorter interval after this failure. If not, the step has failed. */
  canShorten(interval: Interval, failure: Failure): boolean;
  /** Returns the interval to try after an attempt, or first of all; or nothing once the step is done. */
  next(last: Attempt | undefined): Interval | undefined;
}

const PARTS_PER_CUT = 4;
const SMALLEST_PART = 1 / 16;

/** WARP3D's rule: the whole step; with `adaptive`, quarters where that fails, and sixteenths where a quarter fails. */
export class Quartering implements Incrementer {
  /** The intervals that are still to be tried, the next one last. */
  private readonly pending: Interval[] = [{ from: 0, to: 1 }];

  constructor(private readonly isAdaptive: boolean) {}

  canShorten({ from, to }: Interval, { remedy }: Failure): boolean {
    return this.isAdaptive && remedy !== 'none' && to - from > SMALLEST_PART;
  }

  next(last: Attempt | undefined): Interval | undefined {
    if (last?.failure) {
      const length = (last.to - last.from) / PARTS_PER_CUT;
      for (let part = PARTS_PER_CUT; part > 0; part--)
        this.pending.push({ from: last.from + (part - 1) * length, to: last.from + part * length });
    }
    return this.pending.pop();
  }
}
