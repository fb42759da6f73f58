import { copy3, IDENTITY, matrix3 } from './matrix.js';

/** Jacobi's method converges quadratically, and needs four or five. */
const MAXIMUM_SWEEPS = 12;

/**
 * The eigenvalues and eigenvectors of a symmetric 3×3 matrix, and functions of it. They are not sorted: each vector is
 * the one that small rotations make of a coordinate axis, and together they are a proper rotation.
 */
export class Spectrum {
  readonly values = new Float64Array(3);
  /** Row i belongs to `values[i]`. */
  readonly vectors = matrix3();
  /** Entry k lies between the two axes that are not k. */
  private readonly couplings = new Float64Array(3);

  decompose(matrix: Float64Array): void {
    const { values, couplings } = this;
    for (let i = 0; i < 3; i++) values[i] = matrix[4 * i];
    couplings[0] = matrix[5];
    couplings[1] = matrix[2];
    couplings[2] = matrix[1];
    copy3(IDENTITY, this.vectors);
    const negligible = 1e-17 * (Math.abs(values[0]) + Math.abs(values[1]) + Math.abs(values[2]));
    for (let sweep = 0, hasTurned = true; hasTurned && sweep < MAXIMUM_SWEEPS; sweep++) {
      hasTurned = false;
      for (let k = 0; k < 3; k++) {
        if (!(Math.abs(couplings[k]) > negligible)) continue;
        this.turnAbout(k);
        hasTurned = true;
      }
    }
  }

  /** result = Σ fᵢ nᵢ ⊗ nᵢ. The `vectors` nᵢ may be others than its own. */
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

  /** Makes coupling k zero. */
  private turnAbout(k: number): void {
    const { values, couplings, vectors } = this;
    const p = k === 2 ? 0 : k + 1;
    const q = 3 - k - p;
    const coupling = couplings[k];
    const gap = 0.5 * (values[q] - values[p]);
    const root = Math.sqrt(gap * gap + coupling * coupling);
    const tangent = coupling / (gap < 0 ? gap - root : gap + root);
    const cosine = 1 / Math.sqrt(1 + tangent * tangent);
    const sine = tangent * cosine;
    values[p] -= tangent * coupling;
    values[q] += tangent * coupling;
    couplings[k] = 0;
    const withP = couplings[q];
    couplings[q] = cosine * withP - sine * couplings[p];
    couplings[p] = sine * withP + cosine * couplings[p];
    for (let j = 0; j < 3; j++) {
      const entry = vectors[3 * p + j];
      vectors[3 * p + j] = cosine * entry - sine * vectors[3 * q + j];
      vectors[3 * q + j] = sine * entry + cosine * vectors[3 * q + j];
    }
  }
}
