import type { StepLoad } from '../model/loads.js';

const LARGEST_RATIO = 5;
const CONSTRAINT_RATIO_TOLERANCE = 1e-5;

/**
 * Returns the multiple of the last step's displacement increment with which to start this step, or undefined if this
 * step's load is not a multiple of the last one's. `hasPrescribed` says whether any prescribed value is non-zero.
 */
export function loadRatio(previous: StepLoad, next: StepLoad, hasPrescribed: boolean): number | undefined {
  let ratio: number | undefined;
  for (let pattern = 0; pattern < Math.max(previous.multipliers.length, next.multipliers.length); pattern++) {
    const before = previous.multipliers[pattern] ?? 0;
    const now = next.multipliers[pattern] ?? 0;
    if (before === 0 && now === 0) continue;
    if (before === 0 || now === 0 || (ratio !== undefined && ratio !== now / before)) return undefined;
    ratio = now / before;
  }
  if (hasPrescribed && (previous.constraints !== 0 || next.constraints !== 0)) {
    if (previous.constraints === 0) return undefined;
    const constraintRatio = next.constraints / previous.constraints;
    if (ratio !== undefined && Math.abs(constraintRatio - ratio) > CONSTRAINT_RATIO_TOLERANCE) return undefined;
    ratio ??= constraintRatio;
  }
  if (ratio === undefined || ratio > LARGEST_RATIO) return 1;
  return Math.max(ratio, 0);
}
