import { invert3, multiply3, transpose3 } from '../../tensor/dense.js';
import { combine3, matrix3 } from '../../tensor/matrix.js';
import type { Deformation } from '../core/point.js';

/**
 * The spin that the material has within the unrotated frame, skew(U̇ U⁻¹). It is zero while the axes of the stretch stay
 * as they are. In large shear it is what the material turns beyond the R of F = R U.
 */
export class MaterialSpin {
  private readonly matrices = [matrix3(), matrix3(), matrix3(), matrix3()];

  /**
   * Writes (W₂₃, W₃₁, W₁₂) of a step at `spin[first]`, by the midpoint rule. `before` and `after` are R at its two ends.
   */
  find(
    { previous, current }: Deformation,
    before: Float64Array,
    after: Float64Array,
    spin: Float64Array,
    first: number,
  ): void {
    const start = this.matrices[0];
    const end = this.matrices[1];
    const a = this.matrices[2];
    const b = this.matrices[3];
    transpose3(before, a);
    multiply3(a, previous, start);
    transpose3(after, a);
    multiply3(a, current, end);
    combine3(0.5, start, 0.5, end, a);
    invert3(a, b);
    combine3(1, end, -1, start, a);
    multiply3(a, b, end);
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const k = (i + 2) % 3;
      spin[first + i] = 0.5 * (end[3 * j + k] - end[3 * k + j]);
    }
  }
}
