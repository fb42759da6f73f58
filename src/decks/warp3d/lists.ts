import type { Location } from '../../formats/location.js';
import type { Range } from '../../model/ranges.js';
import type { Line } from './scanner/line.js';

/** A list of nodes, elements or steps as the deck gives it. */
export type List = { readonly location: Location } & (
  | { readonly kind: 'all' }
  | { readonly kind: 'named'; readonly name: string }
  | { readonly kind: 'ranges'; readonly ranges: readonly Range[] }
);

const seesInteger = (line: Line, ahead = 0): boolean => line.peek(ahead)?.kind === 'integer';

export function seesList(line: Line, ahead = 0): boolean {
  return seesInteger(line, ahead) || line.peek(ahead)?.kind === 'string' || line.sees('all', ahead);
}

function readLast(line: Line): number | undefined {
  // The scanner reads "5-9" as 5 and -9.
  if (seesInteger(line) && line.peek()?.text.startsWith('-')) return -line.take().value;
  return line.acceptSymbol('-') || line.accept('to') ? line.integer('the end of the range') : undefined;
}

function readRange(line: Line): Range {
  const token = line.take();
  const first = token.value;
  if (first < 0) line.fail(`a list cannot hold the negative number ${first}`, token);
  const last = readLast(line);
  if (last === undefined) return { first, last: first, stride: 1 };
  const stride = line.accept('by') ? line.integer('the stride of the range') : 1;
  if (stride === 0 || (last - first) * stride < 0) {
    const hint = last < first ? '; a falling range needs "by -1"' : '';
    line.fail(`steps of ${stride} do not lead from ${first} to ${last}${hint}`, token);
  }
  return { first, last, stride };
}

/** Reads the ranges of a list, up to the first token that cannot begin one. */
export function readRanges(line: Line, what: string): Range[] {
  if (!seesInteger(line)) line.expected(`a list of ${what}`);
  // An array that grows from nothing takes room for 17 entries, and most lists have one.
  const ranges = [readRange(line)];
  while (line.hasMore() && seesInteger(line)) ranges.push(readRange(line));
  return ranges;
}

export function readList(line: Line, what: string): List {
  const { location } = line;
  if (line.accept('all')) return { kind: 'all', location };
  if (line.peek()?.kind === 'string') return { kind: 'named', name: line.name('a list'), location };
  return { kind: 'ranges', ranges: readRanges(line, what), location };
}
