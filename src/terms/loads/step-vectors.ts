import type { StepLoad } from '../../model/loads.js';
import type { SummedPatterns } from './summed-patterns.js';

/** The vectors of a load at the two ends of a step, as [place][3]. */
export class StepVectors {
  private readonly vector = new Float64Array(3);

  constructor(
    private readonly start: Float64Array = new Float64Array(0),
    private readonly end: Float64Array = start,
  ) {}

  isZero(place: number): boolean {
    for (let k = 3 * place; k < 3 * place + 3; k++) if (this.start[k] !== 0 || this.end[k] !== 0) return false;
    return true;
  }

  /** Returns the vector at a fraction of the step. It is valid until the next call. */
  at(place: number, fraction: number): Float64Array {
    const { start, end, vector } = this;
    for (let i = 0, k = 3 * place; i < 3; i++, k++) vector[i] = start[k] + fraction * (end[k] - start[k]);
    return vector;
  }
}

/** Returns the summed traction or body force under each `loadKey`. */
export function vectorsOf(sums: SummedPatterns, keys: readonly number[], { multipliers }: StepLoad): Float64Array {
  const { distributed } = sums.of(multipliers);
  return Float64Array.from(keys.flatMap((key) => distributed.get(key)?.vector ?? [0, 0, 0]));
}
