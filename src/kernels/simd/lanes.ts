// Arithmetic on pairs of doubles. AssemblyScript has no operators for vectors.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function subtract(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function multiply(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** sum + a b in lanes of T, with one rounding on a processor that has a fused multiply-add, and two on others. */
export function multiplyAdd<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.relaxed_madd<T>(a, b, sum);
}

/** sum − a b in lanes of T, rounded as in `multiplyAdd`. */
export function multiplySubtract<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.relaxed_nmadd<T>(a, b, sum);
}

/** sum + a b */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.relaxed_madd(a, b, sum);
}

/** sum − a b */
export function subtractProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.relaxed_nmadd(a, b, sum);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function laneSum(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

/** The pair (sum of a's lanes, sum of b's lanes). */
export function laneSums(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

export function integerAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}

/** The address of a double in an array. */
export function realAddress(array: usize, index: i32): usize {
  return array + ((index as usize) << 3);
}
