import type { FieldPoint } from './element-fields.js';

export const TERM_COUNT = 8;

/**
 * The terms of one integral in one element, for q = 1 at each node in turn. Every integral is linear in q, so these
 * coefficients serve all rings.
 */
export class Coefficients {
  private readonly values: Float64Array;

  constructor(nodeCount: number) {
    this.values = new Float64Array(TERM_COUNT * nodeCount);
  }

  /** Adds to the coefficient of one node. Terms count from 1, as they are printed. */
  addAtNode(term: number, node: number, amount: number): void {
    this.values[TERM_COUNT * node + term - 1] += amount;
  }

  /** Adds a point's part of ∫ density q dV. */
  add(term: number, { shape, volume }: FieldPoint, density: number): void {
    for (let a = 0; a < shape.length; a++) this.addAtNode(term, a, density * shape[a] * volume);
  }

  /** Adds a point's part of ∫ flux ∂q/∂Xⱼ dV. */
  addFlux(term: number, { slopes, shape, volume }: FieldPoint, j: number, flux: number): void {
    for (let a = 0; a < shape.length; a++) this.addAtNode(term, a, flux * slopes[3 * a + j] * volume);
  }

  /** Adds a point's part of ∫ σᵢⱼ vᵢ ∂q/∂Xⱼ dV, where v is the first column of a gradient. */
  addTraction(term: number, point: FieldPoint, stress: Float64Array, gradient: Float64Array): void {
    for (let j = 0; j < 3; j++)
      this.addFlux(term, point, j, stress[j] * gradient[0] + stress[3 + j] * gradient[3] + stress[6 + j] * gradient[6]);
  }

  addTo(terms: number[], q: Float64Array): void {
    for (let a = 0; a < q.length; a++) {
      if (q[a] === 0) continue;
      for (let term = 0; term < TERM_COUNT; term++) terms[term] += q[a] * this.values[TERM_COUNT * a + term];
    }
  }
}
