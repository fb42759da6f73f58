// Where a point lies from the front, in the crack frame.

import { dot } from '../../tensor/vector.js';
import type { Front } from './front.js';

/** A quadratic front counts as curved above this second divided difference of X₁(X₃). */
const LEAST_CURVATURE = 1e-4;
const NEWTON_STEPS = 5;

export class FrontDistance {
  /** The last point that was located lies x ahead of the front within the crack plane, and y above that plane. */
  x = 0;
  y = 0;
  /** The coordinates X₁, X₂ and X₃ of the front's positions. */
  private readonly ahead: readonly number[];
  private readonly above: readonly number[];
  private readonly along: readonly number[];
  /** The divided differences of X₁(X₃), if the front is taken as a polynomial. */
  private readonly polynomial: number[] | undefined;
  private readonly circle: readonly [ahead: number, along: number, signedRadius: number] | undefined;

  constructor(
    private readonly front: Front,
    shape: 'straight pieces' | 'polynomial' | 'circle',
  ) {
    [this.ahead, this.above, this.along] = front.axes.map((axis) => front.points.map((point) => dot(point, axis)));
    const { ahead, along } = this;
    const slope = (k: number): number => (ahead[k + 1] - ahead[k]) / (along[k + 1] - along[k]);
    const bend = (k: number): number => (slope(k + 1) - slope(k)) / (along[k + 2] - along[k]);
    const isCurvedAt = (k: number): boolean => Math.abs(bend(k)) > LEAST_CURVATURE;
    if (!front.isQuadratic || shape === 'straight pieces' || ![0, 2].some(isCurvedAt)) return;
    // The circle goes through the first three positions, so there is none if they lie on a line.
    if (shape === 'circle' && isCurvedAt(0)) {
      // The centre lies on the bisectors of both chords.
      const bisector = (k: number): number => (along[k] + along[k + 1] + slope(k) * (ahead[k] + ahead[k + 1])) / 2;
      const centreAhead = (bisector(0) - bisector(1)) / (slope(0) - slope(1));
      const centreAlong = bisector(0) - slope(0) * centreAhead;
      this.circle = [
        centreAhead,
        centreAlong,
        -Math.sign(bend(0)) * Math.hypot(ahead[0] - centreAhead, along[0] - centreAlong),
      ];
      return;
    }
    const table = ahead.slice(0, 5);
    for (let order = 1; order < table.length; order++)
      for (let k = table.length - 1; k >= order; k--)
        table[k] = (table[k] - table[k - 1]) / (along[k] - along[k - order]);
    this.polynomial = table;
  }

  get radius(): number {
    return Math.sqrt(this.x * this.x + this.y * this.y);
  }

  /** Finds `x` and `y` for the point whose coordinates begin at `points[at]`. */
  locate(points: ArrayLike<number>, at: number): void {
    const { ahead, above, along, circle, polynomial } = this;
    const x1 = points[at];
    const x3 = points[at + 2];
    const k = this.pieceAt(x1, x3);
    this.y = points[at + 1] - above[k];
    if (circle) this.x = Math.sign(circle[2]) * Math.hypot(x1 - circle[0], x3 - circle[1]) - circle[2];
    else if (polynomial) this.x = this.fromPolynomial(polynomial, x1, x3, along[k | 1]);
    else if (ahead.length === 1) this.x = x1 - ahead[0];
    else {
      const rise = ahead[k + 1] - ahead[k];
      const run = along[k + 1] - along[k];
      this.x = ((x1 - ahead[k]) * run - (x3 - along[k]) * rise) / Math.sqrt(rise * rise + run * run);
    }
  }

  /**
   * Returns the first position of the straight piece from which a point is measured. As in WARP3D, a front of more than
   * five positions uses only its first piece.
   */
  private pieceAt(x1: number, x3: number): number {
    const { ahead, along } = this;
    const stride = this.front.isQuadratic ? 2 : 1;
    if (along.length > 5 || along.length === 1) return 0;
    let k = 0;
    while (k + stride + 1 < along.length && x3 > along[k + stride]) k += stride;
    if (stride === 1) return k;
    const toEnd = (x1 - ahead[k + 2]) ** 2 + (x3 - along[k + 2]) ** 2;
    return toEnd < (x1 - ahead[k]) ** 2 + (x3 - along[k]) ** 2 ? k + 1 : k;
  }

  /**
   * Returns the signed distance from the curve. Newton's method finds the nearest point, and the polynomial is
   * evaluated in its nested form.
   */
  private fromPolynomial(table: readonly number[], x1: number, x3: number, start: number): number {
    for (let step = 0, z = start; ; step++) {
      let value = 0;
      let slope = 0;
      let bend = 0;
      for (let k = table.length - 1; k >= 0; k--) {
        bend = bend * (z - this.along[k]) + 2 * slope;
        slope = slope * (z - this.along[k]) + value;
        value = value * (z - this.along[k]) + table[k];
      }
      if (step === NEWTON_STEPS) return Math.sign(x1 - value) * Math.hypot(x1 - value, x3 - z);
      z -= (z - x3 + (value - x1) * slope) / (1 + slope * slope + (value - x1) * bend);
    }
  }
}
