/** A trial stress that exceeds the yield stress by less than this fraction still counts as elastic. */
export const YIELD_TOLERANCE = 1e-7;
