import type { Lists } from './lists.js';
import { listCount } from './lists.js';
import { sharedArray } from './shared.js';

/** Returns the lists of all the parts, one after another. */
export function joinLists(parts: readonly Lists[]): Lists {
  if (parts.length === 1) return parts[0];
  const start = sharedArray(
    Int32Array,
    parts.reduce((count, part) => count + listCount(part), 1),
  );
  const entries = sharedArray(
    Int32Array,
    parts.reduce((length, part) => length + part.entries.length, 0),
  );
  let count = 0;
  for (const part of parts) {
    const offset = start[count];
    entries.set(part.entries, offset);
    for (let list = 1; list <= listCount(part); list++) start[++count] = offset + part.start[list];
  }
  return { start, entries };
}

/** Returns a list of one entry for each of the values. */
export function singletonLists(values: ArrayLike<number>): Lists {
  const start = sharedArray(Int32Array, values.length + 1);
  for (let k = 0; k < start.length; k++) start[k] = k;
  const entries = sharedArray(Int32Array, values.length);
  entries.set(values);
  return { start, entries };
}
