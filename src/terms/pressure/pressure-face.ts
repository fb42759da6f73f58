// The nodal forces of a uniform pressure p on one face, and their derivatives.
//
// With x,₁ and x,₂ the tangents of the face, whose cross product points into the element, node a gets the force
//
//   fₐ = p ∫ Nₐ x,₁ × x,₂ dξ₁ dξ₂.
//
// Moving node b by δx changes x,₁ × x,₂ by (N_b,₂ x,₁ − N_b,₁ x,₂) × δx. So a block of the load stiffness is
//
//   K_ab = −∂fₐ/∂x_b = −[w_ab]×,   w_ab = p ∫ Nₐ (N_b,₂ x,₁ − N_b,₁ x,₂) dξ₁ dξ₂,
//
// where [w]× is the matrix of the cross product with w. That matrix is skew, so the symmetric part of K has the blocks
// −[w_ab − w_ba]×/2, and the skew part −[w_ab + w_ba]×/2. Both integrands are polynomials, and the face's rule is exact.

import { FaceIntegrals } from '../loads/face-integrals.js';

export class PressureFace extends FaceIntegrals {
  /** The vectors w_ab for a unit pressure, as [a][b][3]. */
  private readonly axials = new Float64Array(3 * this.nodeCount * this.nodeCount);

  findForce(pressure: number): void {
    const { nodeCount, weighted, force, tangents: t } = this;
    force.fill(0);
    for (let first = 0; first < weighted.length; first += nodeCount) {
      this.findTangents(first);
      const x = pressure * (t[1] * t[5] - t[2] * t[4]);
      const y = pressure * (t[2] * t[3] - t[0] * t[5]);
      const z = pressure * (t[0] * t[4] - t[1] * t[3]);
      for (let a = 0; a < nodeCount; a++) {
        force[3 * a] += weighted[first + a] * x;
        force[3 * a + 1] += weighted[first + a] * y;
        force[3 * a + 2] += weighted[first + a] * z;
      }
    }
  }

  findStiffness(pressure: number): void {
    this.clearStiffness();
    const { nodeCount, weighted, firstSlopes, secondSlopes, tangents, axials } = this;
    axials.fill(0);
    for (let first = 0; first < weighted.length; first += nodeCount) {
      this.findTangents(first);
      for (let b = 0; b < nodeCount; b++) {
        for (let i = 0; i < 3; i++) {
          const turn = secondSlopes[first + b] * tangents[i] - firstSlopes[first + b] * tangents[3 + i];
          for (let a = 0; a < nodeCount; a++) axials[3 * (a * nodeCount + b) + i] += weighted[first + a] * turn;
        }
      }
    }
    this.writeBlocks(this.symmetricStiffness, -pressure / 2, -1);
    this.writeBlocks(this.skewStiffness, -pressure / 2, 1);
  }

  /** Writes the blocks factor · [w_ab + sign · w_ba]×, whose diagonals are zero. */
  private writeBlocks(matrix: Float64Array, factor: number, sign: number): void {
    const { nodeCount, axials } = this;
    for (let a = 0; a < nodeCount; a++) {
      for (let b = 0; b <= a; b++) {
        const block = 9 * (a * nodeCount + b);
        for (let i = 0; i < 3; i++) {
          const component = factor * (axials[3 * (a * nodeCount + b) + i] + sign * axials[3 * (b * nodeCount + a) + i]);
          const j = (i + 1) % 3;
          const k = (i + 2) % 3;
          matrix[block + 3 * k + j] = component;
          matrix[block + 3 * j + k] = -component;
        }
      }
    }
  }
}
