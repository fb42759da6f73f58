import { copy3, IDENTITY, matrix3 } from './matrix.js';

/** Jacobi's method converges quadratically, and needs about ten rotations for a 3×3 matrix. */
const MOST_ROTATIONS = 36;

/**
 * The eigenvalues and eigenvectors of a symmetric 3×3 matrix, and functions of it. They are not sorted: each vector is
 * the one that small rotations make of a coordinate axis, and together they are a proper rotation.
 */
export class Spectrum {
  readonly values = new Float64Array(3);
  /** Row i belongs to `values[i]`. */
  readonly vectors = matrix3();

  /**
   * Finds `values` and `vectors` by Jacobi rotations. Each rotation clears the coupling of the first two axes, and then
   * the axes trade places: x, y, z become y, z, x.
   */
  decompose(matrix: Float64Array): void {
    const { values, vectors } = this;
    let xx = matrix[0];
    let yy = matrix[4];
    let zz = matrix[8];
    let xy = matrix[1];
    let yz = matrix[5];
    let zx = matrix[2];
    const negligible = 3e-17 * (Math.abs(xx) + Math.abs(yy) + Math.abs(zz));
    copy3(IDENTITY, vectors);
    let p = 0;
    for (let count = 0; count < MOST_ROTATIONS && Math.abs(xy) + Math.abs(yz) + Math.abs(zx) > negligible; count++) {
      const q = p === 6 ? 0 : p + 3;
      const gap = yy - xx;
      // The square of so small an angle is lost in round-off, which saves both square roots.
      const isSlight = Math.abs(xy) <= 1e-8 * Math.abs(gap);
      const root = isSlight ? Math.abs(gap) : Math.sqrt(gap * gap + 4 * xy * xy);
      const tangent = Math.abs(xy) > negligible / 4 ? (2 * xy) / (gap < 0 ? gap - root : gap + root) : 0;
      const cosine = isSlight ? 1 : 1 / Math.sqrt(1 + tangent * tangent);
      const sine = tangent * cosine;
      for (let j = 0; j < 3; j++) {
        const entry = vectors[p + j];
        vectors[p + j] = cosine * entry - sine * vectors[q + j];
        vectors[q + j] = sine * entry + cosine * vectors[q + j];
      }
      const first = xx - tangent * xy;
      xx = yy + tangent * xy;
      yy = zz;
      zz = first;
      xy = sine * zx + cosine * yz;
      yz = cosine * zx - sine * yz;
      zx = 0;
      p = q;
    }
    const axis = p / 3;
    values[axis] = xx;
    values[(axis + 1) % 3] = yy;
    values[(axis + 2) % 3] = zz;
  }

  /** result = Σ fᵢ nᵢ ⊗ nᵢ. The nᵢ are the rows of `vectors`, by default the eigenvectors of the last decomposition. */
  compose(f: Float64Array, result: Float64Array, vectors: Float64Array = this.vectors): void {
    for (let i = 0; i < 3; i++) {
      const x = f[0] * vectors[i];
      const y = f[1] * vectors[3 + i];
      const z = f[2] * vectors[6 + i];
      for (let j = i; j < 3; j++) {
        const entry = x * vectors[j] + y * vectors[3 + j] + z * vectors[6 + j];
        result[3 * i + j] = entry;
        result[3 * j + i] = entry;
      }
    }
  }

  /** result = Aᵖ for a positive definite A. Leaves the powers in `values`. */
  power(matrix: Float64Array, exponent: number, result: Float64Array): void {
    this.decompose(matrix);
    for (let i = 0; i < 3; i++) this.values[i] **= exponent;
    this.compose(this.values, result);
  }
}
