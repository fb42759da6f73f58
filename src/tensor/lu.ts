/** Solves small dense systems by elimination with row pivoting. */
export class DenseFactor {
  /** The matrix, row by row. The caller fills it, and `factor` overwrites it with its LU factors. */
  readonly matrix: Float64Array;
  private readonly pivots: Int32Array;

  constructor(private readonly order: number) {
    this.matrix = new Float64Array(order * order);
    this.pivots = new Int32Array(order);
  }

  /** Factors `matrix` in place. Returns false if it is singular or not finite. */
  factor(): boolean {
    const { matrix, order, pivots } = this;
    for (let k = 0; k < order; k++) {
      let best = k;
      for (let i = k + 1; i < order; i++)
        if (Math.abs(matrix[order * i + k]) > Math.abs(matrix[order * best + k])) best = i;
      pivots[k] = best;
      for (let j = k; j < order; j++) {
        const entry = matrix[order * k + j];
        matrix[order * k + j] = matrix[order * best + j];
        matrix[order * best + j] = entry;
      }
      const pivot = matrix[order * k + k];
      if (pivot === 0 || !Number.isFinite(pivot)) return false;
      for (let i = k + 1; i < order; i++) {
        const multiplier = matrix[order * i + k] / pivot;
        matrix[order * i + k] = multiplier;
        for (let j = k + 1; j < order; j++) matrix[order * i + j] -= multiplier * matrix[order * k + j];
      }
    }
    return true;
  }

  /** Overwrites the right side `x` with the solution. `factor` must have succeeded first. */
  solve(x: Float64Array): void {
    const { matrix, order, pivots } = this;
    for (let k = 0; k < order; k++) {
      const value = x[pivots[k]];
      x[pivots[k]] = x[k];
      x[k] = value;
      for (let i = k + 1; i < order; i++) x[i] -= matrix[order * i + k] * value;
    }
    for (let i = order - 1; i >= 0; i--) {
      for (let j = i + 1; j < order; j++) x[i] -= matrix[order * i + j] * x[j];
      x[i] /= matrix[order * i + i];
    }
  }
}
