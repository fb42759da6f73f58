import type { FieldPoint } from './element-fields.js';

export const TERM_COUNT = 8;

/**
 * The terms of one integral in one element, for q = 1 at each node in turn. Every integral is linear in q, so these
 * coefficients serve all rings. Terms count from 1, as they are printed.
 */
export class Coefficients {
  private readonly values: Float64Array;
  /** Has a bit for each term that is in use. Most elements add to two terms only. */
  private used = 0;

  constructor(private readonly nodeCount: number) {
    this.values = new Float64Array(TERM_COUNT * nodeCount);
  }

  clear(): void {
    this.used = 0;
  }

  addAtNode(term: number, node: number, amount: number): void {
    this.values[this.startOf(term) + node] += amount;
  }

  /** Adds a point's part of ∫ density q dV. */
  add(term: number, { shape, volume }: FieldPoint, density: number): void {
    const { values, nodeCount } = this;
    const start = this.startOf(term);
    const amount = density * volume;
    for (let a = 0; a < nodeCount; a++) values[start + a] += amount * shape[a];
  }

  /** Adds a point's part of ∫ flux · ∇q dV. */
  addFlux(term: number, { slopes, volume }: FieldPoint, x: number, y: number, z: number): void {
    const { values, nodeCount } = this;
    const start = this.startOf(term);
    for (let a = 0; a < nodeCount; a++)
      values[start + a] += volume * (x * slopes[3 * a] + y * slopes[3 * a + 1] + z * slopes[3 * a + 2]);
  }

  /** Adds a point's part of ∫ σᵢⱼ vᵢ ∂q/∂Xⱼ dV, where v is the first column of a gradient. */
  addTraction(term: number, point: FieldPoint, stress: Float64Array, gradient: Float64Array): void {
    this.addFlux(
      term,
      point,
      stress[0] * gradient[0] + stress[3] * gradient[3] + stress[6] * gradient[6],
      stress[1] * gradient[0] + stress[4] * gradient[3] + stress[7] * gradient[6],
      stress[2] * gradient[0] + stress[5] * gradient[3] + stress[8] * gradient[6],
    );
  }

  /** Adds the terms for some weights at the nodes to `sums`, from the place `first` on. */
  addTo(sums: Float64Array, first: number, q: Float64Array): void {
    const { values, nodeCount, used } = this;
    for (let term = 0; term < TERM_COUNT; term++) {
      if ((used & (1 << term)) === 0) continue;
      let sum = 0;
      for (let a = 0; a < nodeCount; a++) if (q[a] !== 0) sum += q[a] * values[term * nodeCount + a];
      sums[first + term] += sum;
    }
  }

  /** Returns where the coefficients of a term begin, and makes them zero if the term is not yet in use. */
  private startOf(term: number): number {
    const start = (term - 1) * this.nodeCount;
    if ((this.used & (1 << (term - 1))) === 0) for (let a = 0; a < this.nodeCount; a++) this.values[start + a] = 0;
    this.used |= 1 << (term - 1);
    return start;
  }
}
