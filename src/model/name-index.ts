// Finds things by name in constant time, since generated decks have tens of thousands of sets and patterns.

import { cached } from '../parallel/cached.js';

/** Names are the same if their keys are. Case is ignored, and only the first `significant` characters count. */
const nameKey = (name: string, significant: number): string => name.slice(0, significant).toLowerCase();

export function sameName(a: string, b: string, significant: number): boolean {
  return nameKey(a, significant) === nameKey(b, significant);
}

/** An index over an array of named items, through which alone that array is changed. */
export class NameIndex<Item extends { readonly name: string }> {
  /** The places of the items of each key, in the order in which they were added. */
  private readonly places = new Map<string, number[]>();

  constructor(
    private readonly items: Item[],
    private readonly significant: number = Number.POSITIVE_INFINITY,
  ) {
    for (const [place, { name }] of items.entries()) this.placesFor(name).push(place);
  }

  all(name: string): Item[] {
    return (this.places.get(nameKey(name, this.significant)) ?? []).map((place) => this.items[place]);
  }

  /** Returns the place of the last item of a name, or −1. */
  placeOf(name: string): number {
    return this.places.get(nameKey(name, this.significant))?.at(-1) ?? -1;
  }

  find(name: string): Item | undefined {
    return this.items[this.placeOf(name)];
  }

  /** Adds an item at the end, where it hides any earlier one of its name. */
  add(item: Item): void {
    this.placesFor(item.name).push(this.items.push(item) - 1);
  }

  /** Puts an item in place of the one of its name, or else at the end. */
  put(item: Item): void {
    const place = this.placeOf(item.name);
    if (place < 0) this.add(item);
    else this.items[place] = item;
  }

  /** Removes the last item of a name, if there is one. The item at the end takes its place, so no other one moves. */
  remove(name: string): void {
    const place = this.placesFor(name).pop();
    if (place === undefined) return;
    const moved = this.items.pop() as Item;
    if (place === this.items.length) return;
    this.items[place] = moved;
    const places = this.placesFor(moved.name);
    places[places.indexOf(this.items.length)] = place;
  }

  private placesFor(name: string): number[] {
    return cached(this.places, nameKey(name, this.significant), () => []);
  }
}
