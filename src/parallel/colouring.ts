import { composeLists, invertLists, type Lists, listAt, listCount } from './lists.js';
import type { ThreadContext } from './task.js';

/** For each item, the items that write to any of the same targets, itself included. */
export function findConflicts(targets: Lists, targetCount: number): Lists {
  return composeLists(targets, invertLists(targets, targetCount), listCount(targets));
}

/** Colours the items greedily and orders them colour by colour, so that items that conflict lie far apart. */
export function colourOrder(conflicts: Lists): number[] {
  const count = listCount(conflicts);
  const colours = new Int32Array(count).fill(-1);
  const takenFor = new Int32Array(count + 1).fill(-1);
  for (let item = 0; item < count; item++) {
    for (const other of listAt(conflicts, item)) if (colours[other] >= 0) takenFor[colours[other]] = item;
    colours[item] = takenFor.findIndex((holder) => holder !== item);
  }
  return Array.from(colours.keys()).sort((a, b) => colours[a] - colours[b]);
}

/**
 * Waits for the earlier items that conflict with this one. Each target then receives its sums in item order,
 * whatever the number of threads.
 */
export function awaitEarlier(context: ThreadContext, conflicts: Lists, item: number): void {
  for (let k = conflicts.start[item]; k < conflicts.start[item + 1]; k++) {
    if (conflicts.entries[k] < item) context.awaitItem(conflicts.entries[k]);
  }
}

/**
 * Waits for the later items that conflict with this one, in a run that visits the items last to first. Item 0 of such a
 * run stands for the last item.
 */
export function awaitLater(context: ThreadContext, conflicts: Lists, item: number): void {
  const last = listCount(conflicts) - 1;
  for (let k = conflicts.start[item]; k < conflicts.start[item + 1]; k++) {
    if (conflicts.entries[k] > item) context.awaitItem(last - conflicts.entries[k]);
  }
}
