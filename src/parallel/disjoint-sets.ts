import { cached } from './cached.js';

/** The numbers from 0 on, in sets that can be joined. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, member) => member);
  }

  join(first: number, second: number): void {
    this.parents[this.rootOf(first)] = this.rootOf(second);
  }

  /** Returns the members of each set in ascending order, and the sets in the order of their first members. */
  lists(): number[][] {
    const sets = new Map<number, number[]>();
    for (let member = 0; member < this.parents.length; member++)
      cached(sets, this.rootOf(member), () => []).push(member);
    return [...sets.values()];
  }

  private rootOf(member: number): number {
    const { parents } = this;
    let root = member;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }
}
