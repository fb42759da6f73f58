import { invert3 } from '../../tensor/dense.js';
import { difference, mix, type Vector3 } from '../../tensor/vector.js';

/** Some fields of one element as linear functions of position. A tensor is nine fields that follow each other. */
export class LinearFit {
  readonly volume: number;
  private readonly centre: Vector3;
  /** For each field, its value at the centre and its slopes along x, y and z. */
  private readonly coefficients: Float64Array;

  /** Fits the first `width` values of each point's row by least squares. Fewer than four points give constants. */
  constructor(volumes: readonly number[], positions: readonly Vector3[], rows: readonly Float64Array[], width: number) {
    const coefficients = new Float64Array(4 * width);
    const volume = volumes.reduce((sum, each) => sum + each, 0);
    const centre = positions.reduce((sum, position, p) => mix(1, sum, volumes[p] / volume, position), [0, 0, 0]);
    this.coefficients = coefficients;
    this.volume = volume;
    this.centre = centre;
    for (let p = 0; p < volumes.length; p++) {
      const share = volumes[p] / volume;
      const row = rows[p];
      for (let k = 0; k < width; k++) coefficients[4 * k] += share * row[k];
    }
    if (volumes.length < 4) return;
    const offsets = positions.map((position) => difference(position, centre));
    const moments = new Float64Array(9);
    const inverse = new Float64Array(9);
    for (let p = 0; p < volumes.length; p++)
      for (let k = 0; k < 9; k++) moments[k] += (volumes[p] / volume) * offsets[p][(k / 3) | 0] * offsets[p][k % 3];
    invert3(moments, inverse);
    for (let p = 0; p < volumes.length; p++) {
      const offset = offsets[p];
      const row = rows[p];
      for (let j = 0; j < 3; j++) {
        const along = inverse[3 * j] * offset[0] + inverse[3 * j + 1] * offset[1] + inverse[3 * j + 2] * offset[2];
        const weight = (volumes[p] / volume) * along;
        for (let k = 0; k < width; k++) coefficients[4 * k + 1 + j] += weight * (row[k] - coefficients[4 * k]);
      }
    }
  }

  value(field: number, position: Vector3): number {
    const { coefficients, centre } = this;
    return (
      coefficients[4 * field + 1] * (position[0] - centre[0]) +
      coefficients[4 * field + 2] * (position[1] - centre[1]) +
      coefficients[4 * field + 3] * (position[2] - centre[2]) +
      coefficients[4 * field]
    );
  }

  /** Writes the tensor that begins at a field, and returns it. */
  tensor(first: number, position: Vector3, result: Float64Array): Float64Array {
    for (let k = 0; k < 9; k++) result[k] = this.value(first + k, position);
    return result;
  }

  slope(field: number, direction: Vector3): number {
    const { coefficients } = this;
    return (
      coefficients[4 * field + 1] * direction[0] +
      coefficients[4 * field + 2] * direction[1] +
      coefficients[4 * field + 3] * direction[2]
    );
  }
}
