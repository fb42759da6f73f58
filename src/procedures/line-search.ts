import type { SolutionParameters } from '../model/parameters.js';

/** The search gives up when a shorter step lowers the slope by less than this factor. */
const LEAST_PROGRESS = 0.9;

/**
 * Backtracks along a Newton correction δu until s(α) = −R(Δu + α δu) · δu is small beside s(0), or else takes the
 * whole correction. `slopeAt` returns NaN where the elements cannot be evaluated, which ends the search there.
 * The last call of `slopeAt` is for the length returned.
 */
export async function searchLine(
  startSlope: number,
  slopeAt: (length: number) => Promise<number>,
  parameters: SolutionParameters,
): Promise<number> {
  const { lineSearch, lineSearchRho, lineSearchMinimum, lineSearchMaximum, lineSearchSlack } = parameters;
  if (lineSearch && startSlope < 0) {
    let previousRatio = Number.POSITIVE_INFINITY;
    for (let length = lineSearchMaximum; length >= lineSearchMinimum; length *= lineSearchRho) {
      const ratio = Math.abs((await slopeAt(length)) / startSlope);
      if (!(ratio >= lineSearchSlack)) return length;
      if (ratio > LEAST_PROGRESS * previousRatio) break;
      previousRatio = ratio;
    }
  }
  await slopeAt(1);
  return 1;
}
