import type { ElementKernels } from '../../kernels/element.js';
import {
  MATERIAL_STATE,
  RANGE_BULK,
  RANGE_RADIUS,
  RANGE_SHEAR,
  RANGE_SIZE,
  RANGE_SLOPE,
  RECORD_CAPACITY,
  RETURN_INCREMENT,
  RETURN_KINEMATIC_MODULUS,
  RETURN_SECANT_SHEAR,
  RETURN_SIZE,
  RETURN_TANGENT_SHEAR,
  RETURN_TRIAL,
} from '../../kernels/record-layout.js';
import { createRadialReturn, type ElasticRange, type MisesSurface } from '../../materials/core/elastic-range.js';
import type { MaterialPoint, UpdateFailure } from '../../materials/core/point.js';
import { YIELD_TOLERANCE } from '../../materials/core/radial-return.js';

/** The kernel names the points that yield by the bits of an integer. */
const MOST_POINTS = 31;

/**
 * Has the kernel update the points of a solid whose material has an elastic range. The kernel cannot reach the
 * records of a model, so they are copied to `committed` and from `trial`, for a batch of elements at a time.
 */
export class RadialSteps {
  readonly committed: Float64Array;
  readonly trial: Float64Array;
  /** The thermal strain increment of each point. */
  readonly thermalStrains: readonly Float64Array[];
  private readonly ranges: Float64Array;
  private readonly returns: Float64Array;
  private readonly outcome = createRadialReturn();
  private readonly surfaces: (MisesSurface | undefined)[] = [];
  private recordSize = 0;

  constructor(
    private readonly kernels: ElementKernels,
    private readonly pointCount: number,
  ) {
    const thermalStrains = kernels.array('thermalStrains', 6 * pointCount);
    this.committed = kernels.array('committedRecords', RECORD_CAPACITY);
    this.trial = kernels.array('trialRecords', RECORD_CAPACITY);
    this.thermalStrains = Array.from({ length: pointCount }, (_, p) => thermalStrains.subarray(6 * p, 6 * p + 6));
    this.returns = kernels.array('returns', RETURN_SIZE * pointCount);
    this.ranges = kernels.array('ranges', RANGE_SIZE * pointCount);
  }

  /** Returns how many elements a batch can hold, which is zero if the kernel cannot take such elements. */
  batchSize(recordSize: number): number {
    return this.pointCount > MOST_POINTS ? 0 : Math.floor(RECORD_CAPACITY / (this.pointCount * recordSize));
  }

  /** Prepares for elements whose points all have this range, or whose ranges differ from it only in their constants. */
  begin(range: ElasticRange, recordSize: number): void {
    const { functions } = this.kernels;
    const { surface } = range;
    functions.describeRecords(this.pointCount, recordSize);
    this.recordSize = recordSize;
    if (surface)
      functions.describeSurface(
        surface.hardeningEntry,
        surface.radiusEntry,
        surface.yieldingEntry,
        surface.backStressEntry,
        YIELD_TOLERANCE,
      );
    for (let point = 0; point < this.pointCount; point++) this.setRange(point, range);
  }

  setRange(point: number, { bulk, shear, surface }: ElasticRange): void {
    const { ranges } = this;
    ranges[RANGE_SIZE * point + RANGE_BULK] = bulk;
    ranges[RANGE_SIZE * point + RANGE_SHEAR] = shear;
    this.surfaces[point] = surface;
    if (surface === undefined) return;
    ranges[RANGE_SIZE * point + RANGE_RADIUS] = surface.initialRadius;
    ranges[RANGE_SIZE * point + RANGE_SLOPE] = surface.slope;
  }

  /**
   * Updates the element whose strains were found last, and whose records begin at entry `first` of the batch. Unless
   * `mayYield`, every point answers elastically. Returns the first point that fails.
   */
  step(
    first: number,
    points: readonly MaterialPoint[],
    mayYield: boolean,
  ): { point: number; reason: UpdateFailure } | undefined {
    const { returns, outcome, surfaces } = this;
    const { functions } = this.kernels;
    const yielding = functions.stepElastically(first, mayYield && surfaces[0] !== undefined ? 1 : 0);
    if (yielding === 0) return undefined;
    for (let point = 0; point < points.length; point++) {
      if ((yielding & (1 << point)) === 0) continue;
      const at = RETURN_SIZE * point;
      const state = first + point * this.recordSize + MATERIAL_STATE;
      outcome.trial = returns[at + RETURN_TRIAL];
      const reason = (surfaces[point] as MisesSurface).flow(outcome, this.trial, state, points[point]);
      if (reason !== undefined) return { point, reason };
      returns[at + RETURN_INCREMENT] = outcome.increment;
      returns[at + RETURN_KINEMATIC_MODULUS] = outcome.kinematicModulus;
      returns[at + RETURN_SECANT_SHEAR] = outcome.secantShear;
      returns[at + RETURN_TANGENT_SHEAR] = outcome.tangentShear;
    }
    functions.returnToSurface(first, yielding);
    return undefined;
  }
}
