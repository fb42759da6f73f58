// An unsymmetric matrix with a symmetric pattern is L D U. The panels of Uᵀ have the rows of those of L.

import { realAddress } from '../lanes';
import { finishBelow } from './panel';

/** Σ a[k] d[k] b[k] for k below `count`. */
function weightedDot(a: usize, d: usize, b: usize, count: i32): f64 {
  let sum: f64 = 0;
  for (let k: usize = 0, end = (count as usize) << 3; k < end; k += 8)
    sum += load<f64>(a + k) * load<f64>(d + k) * load<f64>(b + k);
  return sum;
}

function finishEntry(row: usize, partnerRow: usize, pivots: usize, j: i32): void {
  const address = realAddress(row, j);
  store<f64>(
    address,
    (load<f64>(address) - weightedDot(row, pivots, partnerRow, j)) / load<f64>(realAddress(pivots, j)),
  );
}

/** Factors a panel of L together with its panel of Uᵀ, in double precision. The contract is that of `factorPanel`. */
export function factorPanelPair(
  lower: usize,
  upper: usize,
  width: i32,
  rowCount: i32,
  pivots: usize,
  leastPivot: f64,
  substitute: f64,
  scratch: usize,
): i32 {
  let firstSmall: i32 = -1;
  for (let i: i32 = 0; i < width; i++) {
    const left = realAddress(lower, i * width);
    const right = realAddress(upper, i * width);
    for (let j: i32 = 0; j < i; j++) {
      finishEntry(left, realAddress(upper, j * width), pivots, j);
      finishEntry(right, realAddress(lower, j * width), pivots, j);
    }
    const pivot = load<f64>(realAddress(left, i)) - weightedDot(left, pivots, right, i);
    const isSmall = !(abs(pivot) >= leastPivot);
    store<f64>(realAddress(pivots, i), isSmall ? substitute : pivot);
    if (isSmall && firstSmall < 0) firstSmall = i;
  }
  finishBelow<f64>(lower, upper, width, rowCount, pivots, scratch);
  finishBelow<f64>(upper, lower, width, rowCount, pivots, scratch);
  return firstSmall;
}
