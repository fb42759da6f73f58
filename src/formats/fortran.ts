// Fortran's edit descriptors, since users' scripts read tables and files by column.

import { lastPlaceOf, significandOf } from '../tensor/decimal.js';

export const blanks = (count: number): string => ' '.repeat(count);

function fit(text: string, width: number): string {
  if (text.length <= width) return text.padStart(width);
  // The zero before the point is optional, so it is dropped before the field overflows.
  const shorter = text.replace(/^(-?)0\./, '$1.');
  return shorter.length <= width ? shorter : '*'.repeat(width);
}

const signOf = (value: number): string => (value < 0 || Object.is(value, -0) ? '-' : '');

/** Fortran's Aw: the text, cut or filled with blanks to the width. */
export function text(value: string, width: number): string {
  return value.slice(0, width).padEnd(width);
}

/** Fortran's Iw: a whole number, aligned right. */
export function integer(value: number, width: number): string {
  return fit(String(value), width);
}

/** Fortran's Fw.d: a number with a fixed count of decimals. */
export function fixed(value: number, width: number, decimals: number): string {
  if (!Number.isFinite(value)) return fit(String(value), width);
  return Math.abs(value) >= 1e21 ? '*'.repeat(width) : fit(signOf(value) + Math.abs(value).toFixed(decimals), width);
}

function exponentOf(power: number): string {
  const size = Math.abs(power);
  return `${size > 99 ? '' : 'E'}${power < 0 ? '-' : '+'}${size < 10 ? '0' : ''}${size}`;
}

/** Returns what follows the point in Ew.d: the digits and the exponent of a finite number that is not negative. */
function fractionOf(magnitude: number, digits: number): string {
  if (magnitude === 0) return '0'.repeat(digits) + exponentOf(0);
  const lastPlace = lastPlaceOf(magnitude, digits);
  const significand = significandOf(magnitude, digits, lastPlace);
  if (!Number.isNaN(significand)) return significand + exponentOf(lastPlace + digits);
  const scientific = magnitude.toExponential(digits - 1);
  const mark = scientific.indexOf('e');
  return scientific[0] + scientific.slice(2, mark) + exponentOf(Number(scientific.slice(mark + 1)) + 1);
}

/** Ew.d, as in 0.12345E+03. An exponent of three digits takes the place of the E. */
export function exponential(value: number, width: number, digits: number): string {
  if (!Number.isFinite(value)) return fit(String(value), width);
  return fit(`${signOf(value)}0.${fractionOf(Math.abs(value), digits)}`, width);
}

/** Gw.d: fixed where that shows all the digits, otherwise exponential. */
export function general(value: number, width: number, digits: number): string {
  const before = value === 0 ? 1 : Number(value.toExponential(digits - 1).split('e')[1]) + 1;
  if (!(before >= 0 && before <= digits)) return exponential(value, width, digits);
  const shown = before === digits ? `${fixed(value, width - 5, 0)}.` : fixed(value, width - 4, digits - before);
  return shown + blanks(4);
}

/** The values in lines of `perLine`, each line ended. Lines after the first start with `indent`. */
export function wrap(fields: readonly string[], perLine: number, indent = ''): string {
  let lines = '';
  for (let k = 0; k < fields.length; k++) lines += k > 0 && k % perLine === 0 ? `\n${indent}${fields[k]}` : fields[k];
  return `${lines}\n`;
}

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** The parts of C's `asctime`. */
export function dateParts(date: Date): { weekday: string; day: string; time: string; year: number } {
  return {
    weekday: date.toDateString().slice(0, 3),
    day: `${MONTHS[date.getMonth()]} ${integer(date.getDate(), 2)}`,
    time: date.toTimeString().slice(0, 8),
    year: date.getFullYear(),
  };
}
