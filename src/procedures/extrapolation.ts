import type { StepLoad } from '../model/loads.js';

const LARGEST_RATIO = 5;
const CONSTRAINT_RATIO_TOLERANCE = 1e-5;

/**
 * Returns this step's load over the last one's, or undefined if it is not a multiple of that.
 * `hasPrescribed` says whether any prescribed value is non-zero.
 */
export function loadRatio(previous: StepLoad, next: StepLoad, hasPrescribed: boolean): number | undefined {
  let ratio: number | undefined;
  if (previous.multipliers.length !== next.multipliers.length) return undefined;
  for (const [k, { pattern, multiplier: now }] of next.multipliers.entries()) {
    const before = previous.multipliers[k].multiplier;
    if (previous.multipliers[k].pattern !== pattern || (ratio !== undefined && ratio !== now / before))
      return undefined;
    ratio = now / before;
  }
  if (hasPrescribed && (previous.constraints !== 0 || next.constraints !== 0)) {
    if (previous.constraints === 0) return undefined;
    const constraintRatio = next.constraints / previous.constraints;
    if (ratio !== undefined && Math.abs(constraintRatio - ratio) > CONSTRAINT_RATIO_TOLERANCE) return undefined;
    ratio ??= constraintRatio;
  }
  return ratio ?? 1;
}

/** Returns the multiple of the last displacement increment with which to start. A reversal or a leap makes a poor guide. */
export function limitedRatio(ratio: number): number {
  return ratio > LARGEST_RATIO ? 1 : Math.max(ratio, 0);
}
