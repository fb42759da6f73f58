import type { ElementKernels } from '../../kernels/element.js';
import {
  RANGE_BULK,
  RANGE_RADIUS,
  RANGE_SHEAR,
  RANGE_SIZE,
  RANGE_SLOPE,
  RECORD_CAPACITY,
} from '../../kernels/record-layout.js';
import type { ElasticRange } from '../../materials/core/elastic-range.js';

/** The kernel names the points that yield by the bits of an integer. */
const MOST_POINTS = 31;

/**
 * Has the kernel update those points of a solid that stay within their elastic range. The kernel cannot reach the
 * records of a model, so they are copied to `committed` and from `trial`, for a batch of elements at a time.
 */
export class ElasticSteps {
  readonly committed: Float64Array;
  readonly trial: Float64Array;
  /** The thermal strain increment of each point. */
  readonly thermalStrains: readonly Float64Array[];
  private readonly ranges: Float64Array;
  private hasSurface = false;

  constructor(
    private readonly kernels: ElementKernels,
    private readonly pointCount: number,
  ) {
    const thermalStrains = kernels.array('thermalStrains', 6 * pointCount);
    this.committed = kernels.array('committedRecords', RECORD_CAPACITY);
    this.trial = kernels.array('trialRecords', RECORD_CAPACITY);
    this.thermalStrains = Array.from({ length: pointCount }, (_, p) => thermalStrains.subarray(6 * p, 6 * p + 6));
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
    this.hasSurface = surface !== undefined;
    if (surface)
      functions.describeSurface(
        surface.hardeningEntry,
        surface.radiusEntry,
        surface.yieldingEntry,
        surface.backStressEntry,
      );
    for (let point = 0; point < this.pointCount; point++) this.setRange(point, range);
  }

  setRange(point: number, { bulk, shear, surface }: ElasticRange): void {
    const { ranges } = this;
    ranges[RANGE_SIZE * point + RANGE_BULK] = bulk;
    ranges[RANGE_SIZE * point + RANGE_SHEAR] = shear;
    if (surface === undefined) return;
    ranges[RANGE_SIZE * point + RANGE_RADIUS] = surface.initialRadius;
    ranges[RANGE_SIZE * point + RANGE_SLOPE] = surface.slope;
  }

  /**
   * Updates the element whose strains were found last, and whose records begin at this entry of the batch. Returns a bit
   * for each point that it has left to the material. Unless `mayYield`, every point answers elastically.
   */
  step(firstRecord: number, mayYield: boolean): number {
    return this.kernels.functions.stepElastically(firstRecord, mayYield && this.hasSurface ? 1 : 0);
  }
}
