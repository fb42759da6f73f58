// Finds things by name in constant time, since generated decks have tens of thousands of sets and patterns.

import { cached } from '../parallel/cached.js';

type Named = readonly { readonly name: string }[];

const indexes = new WeakMap<Named, { count: number; readonly places: Map<string, number[]> }>();

/**
 * Returns the places of the items of a name. Case is ignored, and only the first `significant` characters count. Items
 * may be added, or replaced by one of the same name; after any other change, call `forgetNames`.
 */
export function placesNamed(items: Named, name: string, significant: number): readonly number[] {
  const keyOf = (text: string): string => text.slice(0, significant).toLowerCase();
  const index = indexes.get(items) ?? { count: 0, places: new Map<string, number[]>() };
  indexes.set(items, index);
  for (; index.count < items.length; index.count++)
    cached(index.places, keyOf(items[index.count].name), () => []).push(index.count);
  return index.places.get(keyOf(name)) ?? [];
}

export function forgetNames(items: Named): void {
  indexes.delete(items);
}
