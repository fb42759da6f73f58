// A material whose points have many grains is updated in three stages, so that threads can share the grains of one
// point: `prepare` for each point, `advance` for each batch, and `collect` for each point. The stages talk through the
// exchange, a shared buffer in which each point has `exchangeSize` numbers from its own offset on. In the first and the
// last stage, a point's `state` need only hold its header.

import type { MaterialPoint, UpdateFailure } from './point.js';

export interface GrainLayout {
  /** The number of grains at a point. */
  readonly count: number;
  /** A point's state is a header and then a record for each grain. Header and record each hold `slipCapacity` slips. */
  readonly headerSize: number;
  readonly recordSize: number;
  readonly slipCapacity: number;
  /**
   * The grains of a point are split into parts. A batch has either one part of one point, or several points of one part
   * each.
   */
  readonly partCount: number;
  readonly partSize: number;
  readonly pointsPerBatch: number;
  /** A point has this many numbers in the exchange. From `firstSum` on, they are `sumSize` sums for each part. */
  readonly exchangeSize: number;
  readonly firstSum: number;
  readonly sumSize: number;
}

export interface GrainBatch {
  committed: Float64Array;
  trial: Float64Array;
  /** Where the state of the batch's first point begins, and how far apart the states of its points are. */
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
  /**
   * The offset in the header of a matrix whose gradient over the element `prepare` needs, if there is one. The gradient
   * is passed as [component][axis].
   */
  readonly gradientOf: number | undefined;
  /**
   * Writes a point's conditions to its part of the exchange, which must be zeroed. A point whose part stays zero is
   * skipped by `advance`.
   */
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
