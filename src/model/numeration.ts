import { ModelError, type Numbers } from './checks.js';

/**
 * Maps between the numbers that a user knows nodes or elements by and the indices that the solver uses. An index is the
 * rank of a number among all the numbers.
 */
export class Numeration {
  /** `given` has the numbers in ascending order. Without it, they run from 1 to the count. */
  constructor(
    private readonly what: 'node' | 'element',
    readonly count: number,
    private readonly given?: Int32Array,
  ) {}

  get hasGaps(): boolean {
    return this.given !== undefined;
  }

  numberOf(index: number): number {
    return this.given?.[index] ?? index + 1;
  }

  all(): Int32Array {
    const { count, given } = this;
    return given?.slice() ?? new Int32Array(count).map((_, index) => index + 1);
  }

  /** Returns the index of the first number that is not less than this one, or the count if there is none. */
  rankOf(number: number): number {
    const { count, given } = this;
    if (!given) return Math.max(0, Math.min(count, Math.ceil(number) - 1));
    let [low, high] = [0, count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (given[middle] < number) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Returns the index of a number, or −1 if there is no such number. */
  find(number: number): number {
    if (!this.given) return Number.isInteger(number) && number >= 1 && number <= this.count ? (number | 0) - 1 : -1;
    const index = this.rankOf(number);
    return index < this.count && this.numberOf(index) === number ? index : -1;
  }

  indexOf(number: number): number {
    const index = this.find(number);
    if (index >= 0) return index;
    const { what, count, given } = this;
    if (count === 0) throw new ModelError(`the number of ${what}s must be given first`);
    const span = `${what}s run from ${this.numberOf(0)} to ${this.numberOf(count - 1)}${given ? ', with gaps' : ''}`;
    throw new ModelError(`there is no ${what} ${number}: ${span}`);
  }

  /** Turns a list of numbers into indices. The whole list is thus checked before the caller changes anything. */
  indicesOf(numbers: Numbers): number[] {
    if (!numbers?.[Symbol.iterator]) throw new ModelError(`${this.what}s must be given as a list, not as ${numbers}`);
    const indices: number[] = [];
    for (const number of numbers) indices.push(this.indexOf(number));
    return indices;
  }

  /** Names items for a message, as in "node 3" or "nodes 3, 4, 5, 6, 7 and 12 more". */
  describe(indices: readonly number[], count: number = indices.length): string {
    const shown = indices.slice(0, 5).map((index) => this.numberOf(index));
    const rest = count > shown.length ? ` and ${count - shown.length} more` : '';
    return `${this.what}${indices.length > 1 ? 's' : ''} ${shown.join(', ')}${rest}`;
  }
}
