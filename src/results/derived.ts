// The columns of stress and strain output. Derived columns are always found from averaged components, and are never
// averaged themselves.

import { symmetricEigen } from '../tensor/eigen.js';
import { determinant, deviator, effectiveStrain, misesStress, toMatrix, trace } from '../tensor/voigt.js';

export type TensorQuantity = 'stresses' | 'strains';

/** The columns in files, the columns of short tables, and the values held at a point. */
export const WIDTHS: Readonly<Record<TensorQuantity, { long: number; short: number; basic: number }>> = {
  // The basic values of a stress are its six components, the work density, and c1 to c3.
  stresses: { long: 26, short: 11, basic: 10 },
  strains: { long: 22, short: 7, basic: 6 },
};

/** The columns of the Mises stress and of the mean stress. */
export const MISES_COLUMN = 7;
export const MEAN_STRESS_COLUMN = 11;

/** Dividing by at least this keeps the triaxiality and the Lode parameter finite under pure pressure. */
const LEAST_MISES_STRESS = 1e-10;

export class ColumnFiller {
  private readonly tensor = new Float64Array(6);
  private readonly matrix = new Float64Array(9);
  private readonly values = new Float64Array(3);
  private readonly directions = new Float64Array(9);

  constructor(private readonly quantity: TensorQuantity) {}

  /** Writes a long row at `rows[at]` from the basic values at `basics[from]`. */
  fill(basics: Float64Array, from: number, rows: Float64Array, at: number): void {
    const { tensor } = this;
    for (let i = 0; i < 6; i++) {
      tensor[i] = basics[from + i];
      rows[at + i] = tensor[i];
    }
    if (this.quantity === 'strains') {
      rows[at + 6] = effectiveStrain(tensor);
      for (let i = 3; i < 6; i++) tensor[i] /= 2;
      this.fillPrincipal(rows, at + 10);
      const { values } = this;
      rows[at + 7] = trace(tensor);
      rows[at + 8] = values[0] * values[1] + values[1] * values[2] + values[2] * values[0];
      rows[at + 9] = determinant(tensor);
      return;
    }
    const mises = misesStress(tensor);
    const divisor = Math.max(mises, LEAST_MISES_STRESS);
    rows[at + 6] = basics[from + 6];
    rows[at + 7] = mises;
    for (let i = 0; i < 3; i++) rows[at + 8 + i] = basics[from + 7 + i];
    rows[at + 11] = trace(tensor) / 3;
    rows[at + 12] = rows[at + 11] / divisor;
    this.fillPrincipal(rows, at + 14);
    deviator(tensor, tensor);
    rows[at + 13] = (27 * determinant(tensor)) / (2 * divisor ** 3);
  }

  private fillPrincipal(rows: Float64Array, at: number): void {
    const { tensor, matrix, values, directions } = this;
    toMatrix(tensor, 0, 1, matrix);
    symmetricEigen(matrix, values, directions);
    for (let i = 0; i < 3; i++) rows[at + i] = values[i];
    for (let i = 0; i < 9; i++) rows[at + 3 + i] = directions[i];
  }
}
