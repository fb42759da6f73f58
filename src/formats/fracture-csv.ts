import type { DomainResult } from '../results/fracture-values.js';
import { csvText } from './escapes.js';

export const FRACTURE_HEADING = 'step,time,domain,node,distance,x,y,z,ring,quantity,value\n';

/** Returns a row for each ring of each quantity. K from J is included only on request. */
export function fractureRows(result: DomainResult, withKFromJ: boolean): string[] {
  const { step, time, name, node, distance, position, values } = result;
  const place = [step, time, csvText(name), node, distance, ...position].join();
  return Object.entries(values)
    .filter(([quantity]) => withKFromJ || !quantity.includes('from J'))
    .flatMap(([quantity, rings]) => rings.map(({ ring, value }) => `${place},${ring},${quantity},${value}\n`));
}

/**
 * Merges rows into the text of a file, and returns its lines. A new row replaces an old one that differs from it only
 * in its value.
 */
export function mergeFractureRows(text: string, rows: readonly string[]): string[] {
  const keyOf = (row: string): string => row.slice(0, row.lastIndexOf(','));
  const fresh = new Map(rows.map((row) => [keyOf(row), row]));
  const lines = text.split(/(?<=\n)/);
  const known = new Set(lines.map(keyOf));
  return [...lines.map((line) => fresh.get(keyOf(line)) ?? line), ...rows.filter((row) => !known.has(keyOf(row)))];
}
