export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

/** y += factor · x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

/** result = a · b, entry by entry. */
export function multiplyEntries(a: Float64Array, b: Float64Array, result: Float64Array): void {
  for (let i = 0; i < result.length; i++) result[i] = a[i] * b[i];
}

/** Returns the index of the first entry of largest magnitude. */
export function largestEntry(a: Float64Array): number {
  let largest = 0;
  for (let i = 0, size = 0; i < a.length; i++) {
    if (!(Math.abs(a[i]) > size)) continue;
    size = Math.abs(a[i]);
    largest = i;
  }
  return largest;
}

/** Returns ‖a − b‖. */
export function distance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return Math.sqrt(sum);
}

/** Returns entries between −1 and 1 that have no pattern, and are the same in every run with this seed. */
export function irregularVector(size: number, seed: number): Float64Array {
  const vector = new Float64Array(size);
  for (let i = 0, state = Math.imul(seed, 0x9e3779b9); i < size; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    vector[i] = state / 2 ** 31;
  }
  return vector;
}
