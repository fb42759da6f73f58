// The vector work of conjugate gradients, on the bytes `from` … `to` of each vector: a whole number of pairs.

import { addProduct, both, laneSum, multiply, subtract } from '../lanes';

export function dotProduct(a: usize, b: usize, from: usize, to: usize): f64 {
  let sum = both(0);
  for (let k = from; k < to; k += 16) sum = addProduct(sum, v128.load(a + k), v128.load(b + k));
  return laneSum(sum);
}

/** p ← z + β p */
export function turnDirection(p: usize, z: usize, beta: f64, from: usize, to: usize): void {
  for (let k = from; k < to; k += 16) v128.store(p + k, addProduct(v128.load(z + k), both(beta), v128.load(p + k)));
}

/** x ← x + α p and r ← r − α q. Returns r · r. */
export function takeStep(x: usize, r: usize, p: usize, q: usize, alpha: f64, from: usize, to: usize): f64 {
  let sum = both(0);
  for (let k = from; k < to; k += 16) {
    v128.store(x + k, addProduct(v128.load(x + k), both(alpha), v128.load(p + k)));
    const residual = subtract(v128.load(r + k), multiply(both(alpha), v128.load(q + k)));
    v128.store(r + k, residual);
    sum = addProduct(sum, residual, residual);
  }
  return laneSum(sum);
}

/** Zeroes a range of bytes. JavaScript would be slower, since it fills shared memory one value at a time. */
export function clearBytes(start: usize, count: usize): void {
  memory.fill(start, 0, count);
}
