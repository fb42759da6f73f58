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
  private entries = new Int32Array(1024);
  private length = 0;

  add(value: number): void {
    if (this.length === this.entries.length) {
      const grown = new Int32Array(2 * this.length);
      grown.set(this.entries);
      this.entries = grown;
    }
    this.entries[this.length++] = value;
  }

  endList(): void {
    this.start.push(this.length);
  }

  finish(): Lists {
    return { start: sharedIntegers(this.start), entries: sharedIntegers(this.entries.subarray(0, this.length)) };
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

/** For each value below `valueCount`, the lists that hold it, in ascending order. */
export function invertLists(lists: Lists, valueCount: number): Lists {
  const start = sharedArray(Int32Array, valueCount + 1);
  const entries = sharedArray(Int32Array, lists.entries.length);
  for (let k = 0; k < entries.length; k++) start[lists.entries[k] + 1]++;
  for (let value = 0; value < valueCount; value++) start[value + 1] += start[value];
  const next = start.slice(0, valueCount);
  for (let list = 0; list < listCount(lists); list++) {
    for (let k = lists.start[list]; k < lists.start[list + 1]; k++) entries[next[lists.entries[k]]++] = list;
  }
  return { start, entries };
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
