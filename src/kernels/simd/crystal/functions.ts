// Elementary functions of pairs of doubles, good to a few units of round-off.

import { add, addProduct, both, multiply, subtract } from '../lanes';

/** Adding this constant, 1.5 · 2⁵², to a double leaves the nearest whole number in its lowest bits. */
const ROUNDING: f64 = 6755399441055744.0;
/** ln 2 in two parts. The first has so few bits that its whole multiples are exact. */
const LN2_HIGH: f64 = 0.693145751953125;
const LN2_LOW: f64 = Math.LN2 - LN2_HIGH;

/** a + b x */
function line(a: f64, b: f64, x: v128): v128 {
  return addProduct(both(a), both(b), x);
}

/** Returns eˣ, for |x| < 700. */
export function exp(x: v128): v128 {
  const shifted = addProduct(both(ROUNDING), x, both(Math.LOG2E));
  const whole = subtract(shifted, both(ROUNDING));
  const r = subtract(subtract(x, multiply(whole, both(LN2_HIGH))), multiply(whole, both(LN2_LOW)));
  const r2 = multiply(r, r);
  const r4 = multiply(r2, r2);
  // Taylor's series for |r| ≤ ½ ln 2, in groups that do not wait for each other.
  const low = addProduct(add(both(1), r), r2, line(1.0 / 2, 1.0 / 6, r));
  const middle = addProduct(line(1.0 / 24, 1.0 / 120, r), r2, line(1.0 / 720, 1.0 / 5040, r));
  const high = addProduct(line(1.0 / 40320, 1.0 / 362880, r), r2, line(1.0 / 3628800, 1.0 / 39916800, r));
  const series = addProduct(low, r4, addProduct(middle, r4, addProduct(high, r4, both(1.0 / 479001600))));
  return i64x2.add(series, i64x2.shl(shifted, 52));
}

/** Returns ln x, for a positive x that is not subnormal. */
function log(x: v128): v128 {
  const biased = i64x2.shr_u(multiply(x, both(Math.SQRT2)), 52);
  const whole = subtract(i64x2.add(biased, both(ROUNDING)), both(ROUNDING + 1023));
  const mantissa = i64x2.sub(i64x2.add(x, both(1)), i64x2.shl(biased, 52));
  // ln m = 2 artanh z, with |z| < 0.172.
  const z = f64x2.div(subtract(mantissa, both(1)), add(mantissa, both(1)));
  const z2 = multiply(z, z);
  const z4 = multiply(z2, z2);
  const z8 = multiply(z4, z4);
  const low = addProduct(line(2, 2.0 / 3, z2), z4, line(2.0 / 5, 2.0 / 7, z2));
  const middle = addProduct(line(2.0 / 9, 2.0 / 11, z2), z4, line(2.0 / 13, 2.0 / 15, z2));
  const series = addProduct(low, z8, addProduct(middle, z8, line(2.0 / 17, 2.0 / 19, z2)));
  return addProduct(multiply(z, series), whole, both(Math.LN2));
}

/** Returns x to a power, for a positive x and a result between 10⁻³⁰⁰ and 10³⁰⁰. */
export function power(x: v128, exponent: f64): v128 {
  let bits = exponent as i32;
  if (bits < 0 || (bits as f64) !== exponent) return exp(multiply(both(exponent), log(x)));
  let result = bits & 1 ? x : both(1);
  let square = x;
  for (bits >>= 1; bits > 0; bits >>= 1) {
    square = multiply(square, square);
    if (bits & 1) result = multiply(result, square);
  }
  return result;
}

/** Returns a, with its sign reversed in the lanes where b is negative. */
export function timesSignOf(a: v128, b: v128): v128 {
  return v128.xor(a, v128.and(b, i64x2.splat(i64.MIN_VALUE)));
}
