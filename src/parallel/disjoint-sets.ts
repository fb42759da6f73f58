/** The numbers from 0 on, in sets that can be joined. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count);
    for (let member = 0; member < count; member++) this.parents[member] = member;
  }

  join(first: number, second: number): void {
    this.parents[this.rootOf(first)] = this.rootOf(second);
  }

  /** Returns the members of each set in ascending order, and the sets in the order of their first members. */
  lists(): number[][] {
    const sets: number[][] = [];
    const setOfRoot = new Int32Array(this.parents.length).fill(-1);
    for (let member = 0; member < setOfRoot.length; member++) {
      const root = this.rootOf(member);
      if (setOfRoot[root] < 0) setOfRoot[root] = sets.push([]) - 1;
      sets[setOfRoot[root]].push(member);
    }
    return sets;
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
