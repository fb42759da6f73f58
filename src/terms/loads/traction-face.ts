// The nodal forces of a uniform traction t on one face, whose direction is fixed, and their derivatives.
//
//   fₐ = t ∫ Nₐ |x,₁ × x,₂| dξ₁ dξ₂
//
// With the unit normal n, moving node b by δx changes that length by δx · (N_b,₁ x,₂ − N_b,₂ x,₁) × n.

import { FaceIntegrals } from './face-integrals.js';

export class TractionFace extends FaceIntegrals {
  private readonly normal = new Float64Array(3);

  findForce(traction: Float64Array): void {
    const { nodeCount, weighted, force } = this;
    force.fill(0);
    for (let first = 0; first < weighted.length; first += nodeCount) {
      const area = this.findNormal(first);
      for (let a = 0; a < nodeCount; a++)
        for (let i = 0; i < 3; i++) force[3 * a + i] += weighted[first + a] * area * traction[i];
    }
  }

  findStiffness(traction: Float64Array): void {
    const { nodeCount, weighted, firstSlopes, secondSlopes, tangents, normal } = this;
    this.clearStiffness();
    for (let first = 0; first < weighted.length; first += nodeCount) {
      this.findNormal(first);
      for (let j = 0; j < 3; j++) {
        const k = (j + 1) % 3;
        const l = (j + 2) % 3;
        const firstTurned = tangents[k] * normal[l] - tangents[l] * normal[k];
        const secondTurned = tangents[3 + k] * normal[l] - tangents[3 + l] * normal[k];
        for (let b = 0; b < nodeCount; b++) {
          const growth = firstSlopes[first + b] * secondTurned - secondSlopes[first + b] * firstTurned;
          for (let a = 0; a < nodeCount; a++)
            for (let i = 0; i < 3; i++) this.addToStiffness(a, i, b, j, -weighted[first + a] * traction[i] * growth);
        }
      }
    }
  }

  /** Finds the tangents and the unit normal at a point, and returns |x,₁ × x,₂|. */
  private findNormal(first: number): number {
    const { tangents: t, normal } = this;
    this.findTangents(first);
    normal[0] = t[1] * t[5] - t[2] * t[4];
    normal[1] = t[2] * t[3] - t[0] * t[5];
    normal[2] = t[0] * t[4] - t[1] * t[3];
    const area = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    if (area > 0) for (let i = 0; i < 3; i++) normal[i] /= area;
    return area;
  }
}
