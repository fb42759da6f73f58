import type { MaterialConventions } from '../../materials/core/conventions.js';
import { ruleOf, type Section, typeOf } from '../../model/sections.js';
import { invert3, invertDefinite } from '../../tensor/dense.js';

/**
 * The gradient over an element of a matrix that its points hold. It is the slope of a least-squares plane in the parent
 * coordinates, converted with the same slope of the undeformed positions, so it is exact for a linear field. WARP3D converts it
 * with the Jacobian of the last point, which in a distorted element depends on the order of the nodes.
 */
export class StateGradient {
  /** The gradient, as [component][axis]. */
  readonly values = new Float64Array(27);
  /** The least-squares weights, as [point][parent axis]. They are zero if the points lie in one plane. */
  private readonly weights: Float64Array;
  private readonly derivatives: Float64Array;
  private readonly jacobian = new Float64Array(9);
  private readonly inverse = new Float64Array(9);
  /** There is no gradient where the Jacobian is no larger than this. WARP3D's bound is an absolute volume. */
  private readonly leastVolume: number;

  constructor(section: Section, { crystalUnits, latticeGradient }: MaterialConventions) {
    this.leastVolume = crystalUnits ? 0 : 1e-10;
    const { points } = ruleOf(section);
    const centre = [0, 1, 2].map((i) => points.reduce((sum, point) => sum + point[i], 0) / points.length);
    const offsets = points.map((point) => centre.map((mean, i) => point[i] - mean));
    const moments = Float64Array.from({ length: 9 }, (_, k) =>
      offsets.reduce((sum, offset) => sum + offset[Math.floor(k / 3)] * offset[k % 3], 0),
    );
    const inverse = invertDefinite(moments) ?? new Float64Array(9);
    this.weights = Float64Array.from(
      offsets.flatMap(([x, y, z]) =>
        [0, 3, 6].map((row) => inverse[row] * x + inverse[row + 1] * y + inverse[row + 2] * z),
      ),
    );
    const { shape } = typeOf(section);
    const values = points.map((point) => shape.values(point));
    const fittedSlope = (node: number, axis: number): number =>
      values.reduce((sum, atPoint, p) => sum + this.weights[3 * p + axis] * atPoint[node], 0);
    this.derivatives = latticeGradient
      ? Float64Array.from({ length: 3 * shape.nodes.length }, (_, k) => fittedSlope(Math.floor(k / 3), k % 3))
      : Float64Array.from(shape.derivatives(points[points.length - 1]).flat());
  }

  /** Finds the gradient and returns it. The matrix of point p begins at `records[first + p · stride]`. */
  find(coordinates: Float64Array, records: Float64Array, first: number, stride: number): Float64Array {
    const { values, weights, derivatives, jacobian, inverse } = this;
    jacobian.fill(0);
    values.fill(0);
    for (let k = 0; k < coordinates.length; k++)
      for (let j = 0; j < 3; j++) jacobian[3 * (k % 3) + j] += coordinates[k] * derivatives[k - (k % 3) + j];
    if (Math.abs(invert3(jacobian, inverse)) <= this.leastVolume) return values;
    for (let w = 0, record = first; w < weights.length; w += 3, record += stride) {
      for (let axis = 0; axis < 3; axis++) {
        const weight =
          weights[w] * inverse[axis] + weights[w + 1] * inverse[3 + axis] + weights[w + 2] * inverse[6 + axis];
        for (let k = 0; k < 9; k++) values[3 * k + axis] += weight * records[record + k];
      }
    }
    return values;
  }
}
