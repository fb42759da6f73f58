/** An equation in one unknown. `evaluate` returns the residual and leaves its derivative in `derivative`. */
export interface ScalarEquation {
  readonly derivative: number;
  evaluate(x: number): number;
}

const MAXIMUM_ITERATIONS = 200;

/**
 * Returns the root of a residual that is negative at `low` and positive at `high`, by Newton's method with bisection as
 * its safeguard. The equation was last evaluated at the root returned. The result is NaN if the residual is not a
 * number or the iterations run out, and an end of the bracket if the residual has one sign throughout.
 */
export function findRoot(
  equation: ScalarEquation,
  low: number,
  high: number,
  guess: number,
  tolerance: number,
): number {
  let below = low;
  let above = high;
  let x = guess;
  let previousSize = Number.POSITIVE_INFINITY;
  for (let iteration = 0; iteration < MAXIMUM_ITERATIONS; iteration++) {
    const residual = equation.evaluate(x);
    const size = Math.abs(residual);
    if (size <= tolerance || above - below <= 4 * Number.EPSILON * Math.abs(x)) return x;
    if (Number.isNaN(residual)) break;
    if (residual < 0) below = x;
    else above = x;
    const newton = x - residual / equation.derivative;
    x = newton > below && newton <= above && size < 0.9 * previousSize ? newton : 0.5 * (below + above);
    previousSize = size;
  }
  return Number.NaN;
}
