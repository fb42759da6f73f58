import { sharedArray, sharedIntegers } from './shared.js';

/** Many lists of integers in two shared arrays: list i is `entries[start[i] … start[i + 1])`. */
export interface Lists {
  readonly start: Int32Array;
  readonly entries: Int32Array;
}

export function listCount(lists: Lists): number {
  return lists.start.length - 1;
}

export function listAt(lists: Lists, index: number): Int32Array {
  return lists.entries.subarray(lists.start[index], lists.start[index + 1]);
}

/** Builds lists one after another when their total length is not known beforehand. */
export class ListBuilder {
  private readonly start: number[] = [0];
  /** The entries lie in pieces of growing size, which are copied only once, at the end. */
  private readonly fullPieces: Int32Array[] = [];
  private fullLength = 0;
  private piece = new Int32Array(1024);
  private used = 0;

  add(value: number): void {
    if (this.used === this.piece.length) this.addPiece();
    this.piece[this.used++] = value;
  }

  endList(): void {
    this.start.push(this.fullLength + this.used);
  }

  finish(): Lists {
    const entries = sharedArray(Int32Array, this.fullLength + this.used);
    let length = 0;
    for (const piece of [...this.fullPieces, this.piece.subarray(0, this.used)]) {
      entries.set(piece, length);
      length += piece.length;
    }
    return { start: sharedIntegers(this.start), entries };
  }

  private addPiece(): void {
    this.fullPieces.push(this.piece);
    this.fullLength += this.used;
    this.piece = new Int32Array(this.fullLength);
    this.used = 0;
  }
}

export function packLists(lists: Iterable<Iterable<number>>): Lists {
  const builder = new ListBuilder();
  for (const list of lists) {
    for (const value of list) builder.add(value);
    builder.endList();
  }
  return builder.finish();
}

/** Returns where the list of each value would start, if it had an entry for each time that the value occurs. */
function startsByCount(values: Int32Array, valueCount: number): Int32Array {
  const start = sharedArray(Int32Array, valueCount + 1);
  for (let k = 0; k < values.length; k++) start[values[k] + 1]++;
  return accumulate(start);
}

/** Replaces each value by the sum of the values up to it, and returns the array. */
function accumulate(values: Int32Array): Int32Array {
  for (let k = 1; k < values.length; k++) values[k] += values[k - 1];
  return values;
}

/** For each value below `valueCount`, the lists that hold it, in ascending order. */
export function invertLists({ start, entries }: Lists, valueCount: number): Lists {
  const inverse = { start: startsByCount(entries, valueCount), entries: sharedArray(Int32Array, entries.length) };
  const next = inverse.start.slice(0, valueCount);
  const owners = inverse.entries;
  for (let list = 0; list + 1 < start.length; list++)
    for (let k = start[list]; k < start[list + 1]; k++) owners[next[entries[k]]++] = list;
  return inverse;
}

/** For each list of `outer`, the union of the lists of `inner` that it names. Values lie below `valueCount`. */
export function composeLists(outer: Lists, inner: Lists, valueCount: number): Lists {
  const builder = new ListBuilder();
  const seenIn = new Int32Array(valueCount).fill(-1);
  for (let list = 0; list < listCount(outer); list++) {
    for (let k = outer.start[list]; k < outer.start[list + 1]; k++) {
      const middle = outer.entries[k];
      for (let m = inner.start[middle]; m < inner.start[middle + 1]; m++) {
        const value = inner.entries[m];
        if (seenIn[value] === list) continue;
        seenIn[value] = list;
        builder.add(value);
      }
    }
    builder.endList();
  }
  return builder.finish();
}
