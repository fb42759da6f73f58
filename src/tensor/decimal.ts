// Between doubles and decimal digits by arithmetic, which is many times faster than the conversions of the language.
// Each function gives what those would, or says that it cannot be sure.

/** The powers of ten that a double holds exactly. */
const POWERS: readonly number[] = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A scaled value with more digits than this carries too much round-off to be rounded surely. */
const MOST_DIGITS = 13;
/** A scaled value that is nearer than this to a half could be rounded either way. */
const DOUBT = 0.01;

/** Returns the double nearest to value × 10^power, or NaN if that takes more than one rounding. */
export function timesPowerOfTen(value: number, power: number): number {
  if (!(Math.abs(power) < POWERS.length)) return Number.NaN;
  return power < 0 ? value / POWERS[-power] : value * POWERS[power];
}

/** Returns the power of ten that has the value of the last of so many significant digits of a positive number. */
export const lastPlaceOf = (magnitude: number, digits: number): number =>
  Math.floor(Math.log10(magnitude)) + 1 - digits;

/** Returns the rounded significant digits of a positive number as a whole number, or NaN if they are in doubt. */
export function significandOf(magnitude: number, digits: number, lastPlace: number): number {
  if (digits > MOST_DIGITS) return Number.NaN;
  const scaled = timesPowerOfTen(magnitude, -lastPlace);
  const whole = Math.round(scaled);
  const isSure = Math.abs(scaled - whole) < 0.5 - DOUBT && whole >= POWERS[digits - 1] && whole < POWERS[digits];
  return isSure ? whole : Number.NaN;
}

/** Rounds a number to some significant digits. */
export function roundToDigits(value: number, digits: number): number {
  if (value === 0) return 0;
  const lastPlace = lastPlaceOf(Math.abs(value), digits);
  const rounded = timesPowerOfTen(significandOf(Math.abs(value), digits, lastPlace), lastPlace);
  return Number.isNaN(rounded) ? Number(value.toPrecision(digits)) : Math.sign(value) * rounded;
}
