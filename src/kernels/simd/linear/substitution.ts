// Triangular solves with the panels of panel.ts, for T = f64 or f32. `x` has an entry for every equation, and
// `own` is the address in it of the panel's first column.

import { integerAt } from '../lanes';
import { entry } from './tile';

function sumOfLanes<T>(a: v128): T {
  if (sizeof<T>() === 8) return (f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1)) as T;
  const halves = f32x4.add(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return (f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1)) as T;
}

/** *target −= the lanes of `sum` and the rest of the dot product, from byte `from` to byte `bytes`. */
function finishDot<T>(sum: v128, row: usize, own: usize, from: usize, bytes: usize, target: usize): void {
  let total = sumOfLanes<T>(sum);
  for (let k = from; k < bytes; k += sizeof<T>()) total += load<T>(row + k) * load<T>(own + k);
  store<T>(target, load<T>(target) - total);
}

function subtractDot<T>(row: usize, own: usize, bytes: usize, target: usize): void {
  const whole = bytes & ~15;
  let sum = i32x4.splat(0);
  for (let k: usize = 0; k < whole; k += 16)
    sum = v128.add<T>(sum, v128.mul<T>(v128.load(row + k), v128.load(own + k)));
  inline.always(finishDot<T>(sum, row, own, whole, bytes, target));
}

function subtractMultiple<T>(row: usize, factor: T, bytes: usize, own: usize): void {
  const whole = bytes & ~15;
  const factors = v128.splat<T>(factor);
  for (let k: usize = 0; k < whole; k += 16) {
    v128.store(own + k, v128.sub<T>(v128.load(own + k), v128.mul<T>(factors, v128.load(row + k))));
  }
  for (let k = whole; k < bytes; k += sizeof<T>()) store<T>(own + k, load<T>(own + k) - factor * load<T>(row + k));
}

/** x[rows] −= L · own, for `count` rows of a panel that begin at `block`. */
export function forwardRows<T>(block: usize, width: i32, rows: usize, count: i32, own: usize, x: usize): void {
  const bytes = (width as usize) * sizeof<T>();
  const whole = bytes & ~15;
  let i: i32 = 0;
  for (; i + 3 <= count; i += 3) {
    const row0 = block + i * bytes;
    const row1 = row0 + bytes;
    const row2 = row1 + bytes;
    let sum0 = i32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    for (let k: usize = 0; k < whole; k += 16) {
      const value = v128.load(own + k);
      sum0 = v128.add<T>(sum0, v128.mul<T>(value, v128.load(row0 + k)));
      sum1 = v128.add<T>(sum1, v128.mul<T>(value, v128.load(row1 + k)));
      sum2 = v128.add<T>(sum2, v128.mul<T>(value, v128.load(row2 + k)));
    }
    inline.always(finishDot<T>(sum0, row0, own, whole, bytes, entry<T>(x, integerAt(rows, i))));
    inline.always(finishDot<T>(sum1, row1, own, whole, bytes, entry<T>(x, integerAt(rows, i + 1))));
    inline.always(finishDot<T>(sum2, row2, own, whole, bytes, entry<T>(x, integerAt(rows, i + 2))));
  }
  for (; i < count; i++) subtractDot<T>(block + i * bytes, own, bytes, entry<T>(x, integerAt(rows, i)));
}

/** own −= Lᵀ · x[rows], for `count` rows of a panel that begin at `block`. */
export function backwardRows<T>(block: usize, width: i32, rows: usize, count: i32, own: usize, x: usize): void {
  const bytes = (width as usize) * sizeof<T>();
  const whole = bytes & ~15;
  let i: i32 = 0;
  for (; i + 3 <= count; i += 3) {
    const row0 = block + i * bytes;
    const row1 = row0 + bytes;
    const row2 = row1 + bytes;
    const x0 = load<T>(entry<T>(x, integerAt(rows, i)));
    const x1 = load<T>(entry<T>(x, integerAt(rows, i + 1)));
    const x2 = load<T>(entry<T>(x, integerAt(rows, i + 2)));
    const factor0 = v128.splat<T>(x0);
    const factor1 = v128.splat<T>(x1);
    const factor2 = v128.splat<T>(x2);
    for (let k: usize = 0; k < whole; k += 16) {
      let sum = v128.mul<T>(factor0, v128.load(row0 + k));
      sum = v128.add<T>(sum, v128.mul<T>(factor1, v128.load(row1 + k)));
      sum = v128.add<T>(sum, v128.mul<T>(factor2, v128.load(row2 + k)));
      v128.store(own + k, v128.sub<T>(v128.load(own + k), sum));
    }
    for (let k = whole; k < bytes; k += sizeof<T>()) {
      store<T>(own + k, load<T>(own + k) - (x0 * load<T>(row0 + k) + x1 * load<T>(row1 + k) + x2 * load<T>(row2 + k)));
    }
  }
  for (; i < count; i++) subtractMultiple<T>(block + i * bytes, load<T>(entry<T>(x, integerAt(rows, i))), bytes, own);
}

/** own ← L⁻¹ own with the panel's diagonal block. */
export function forwardDiagonal<T>(panel: usize, width: i32, own: usize): void {
  for (let i: i32 = 1; i < width; i++) {
    subtractDot<T>(entry<T>(panel, i * width), own, (i as usize) * sizeof<T>(), entry<T>(own, i));
  }
}

/** own ← D⁻¹ own */
export function dividePivots<T>(pivots: usize, width: i32, own: usize): void {
  for (let i: i32 = 0; i < width; i++)
    store<T>(entry<T>(own, i), load<T>(entry<T>(own, i)) / load<T>(entry<T>(pivots, i)));
}

/** own ← L⁻ᵀ own with the panel's diagonal block. */
export function backwardDiagonal<T>(panel: usize, width: i32, own: usize): void {
  for (let i = width - 1; i > 0; i--) {
    subtractMultiple<T>(entry<T>(panel, i * width), load<T>(entry<T>(own, i)), (i as usize) * sizeof<T>(), own);
  }
}
