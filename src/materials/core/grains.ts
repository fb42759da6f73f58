// A material whose points have many grains is updated in three stages, so that threads can share the grains of one
// point: `pose` for each point, `advance` for each batch, and `collect` for each point. They talk through a sheet
// of numbers per point. In the first and the last, a point's `state` need only be its header.

import type { MaterialPoint, UpdateFailure } from './point.js';

export interface GrainLayout {
  /** The grains of a point. */
  readonly count: number;
  /** A point's state is a header and then a record for each grain, with `room` for slips. */
  readonly headerSize: number;
  readonly recordSize: number;
  readonly slipCapacity: number;
  /** A batch has either one part of one point, or several points of one part each. */
  readonly partCount: number;
  readonly partSize: number;
  readonly pointsPerBatch: number;
  /** A sheet has sums for each part, from `firstSum` on. */
  readonly exchangeSize: number;
  readonly firstSum: number;
  readonly sumSize: number;
}

export interface GrainBatch {
  committed: Float64Array;
  trial: Float64Array;
  /** Where the state of its first point begins, and how far apart those of its points are. */
  firstState: number;
  stateStride: number;
  exchange: Float64Array;
  firstOffset: number;
  pointCount: number;
  part: number;
  /** Whether the trial records are a better start than the committed ones. */
  hasGuess: boolean;
  wantsTangent: boolean;
}

export interface Grains {
  readonly layout: GrainLayout;
  /** Whether `elasticStiffness` is that of every point. */
  readonly isIsotropic: boolean;
  /** Where the header has a matrix whose gradient over the element `pose` takes, as [component][axis]. */
  readonly gradientOf: number | undefined;
  /** Writes over a sheet of zeros. A sheet that stays zero takes no part in `advance`. */
  prepare(
    point: MaterialPoint,
    isElastic: boolean,
    gradient: Float64Array,
    exchange: Float64Array,
    offset: number,
  ): void;
  advance(batch: GrainBatch): void;
  collect(point: MaterialPoint, exchange: Float64Array, offset: number): UpdateFailure | undefined;
}
