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

import type { ShapeFunctions } from '../../mesh/cell.js';
import { faceSlopes } from '../../mesh/face-geometry.js';
import type { Face } from '../../space/element-type.js';

/** Works on one face of one type of element at a time. Fill `positions` first. */
export class PressureFace {
  /** The positions of the face's nodes and the forces on them, both as [face node][3]. */
  readonly positions: Float64Array;
  readonly force: Float64Array;
  /** Both matrices are laid out as [row node][column node][3][3]. The blocks above the diagonal are not filled. */
  readonly symmetricStiffness: Float64Array;
  readonly skewStiffness: Float64Array;

  private readonly nodeCount: number;
  /** These tables hold, as [point][face node], N times the weight of the point, and the two derivatives of N. */
  private readonly weighted: Float64Array;
  private readonly firstSlopes: Float64Array;
  private readonly secondSlopes: Float64Array;
  /** The tangents x,₁ and x,₂ at the point that is being integrated. */
  private readonly tangents = new Float64Array(6);
  /** The vectors w_ab for a unit pressure, as [a][b][3]. */
  private readonly axials: Float64Array;

  constructor(shape: ShapeFunctions, face: Face) {
    const { points, weights } = face.quadrature;
    const count = face.nodes.length;
    const slopes = points.map((point) => faceSlopes(shape, face, point));
    this.nodeCount = count;
    this.weighted = Float64Array.from(
      points.flatMap((point, p) => face.nodes.map((node) => weights[p] * shape.values(point)[node])),
    );
    this.firstSlopes = Float64Array.from(slopes.flatMap(([first]) => first));
    this.secondSlopes = Float64Array.from(slopes.flatMap(([, second]) => second));
    this.positions = new Float64Array(3 * count);
    this.force = new Float64Array(3 * count);
    this.axials = new Float64Array(3 * count * count);
    this.symmetricStiffness = new Float64Array(9 * count * count);
    this.skewStiffness = new Float64Array(9 * count * count);
  }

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

  /** Finds the tangents at the point whose values begin at index `first` of the tables. */
  private findTangents(first: number): void {
    const { nodeCount, positions, firstSlopes, secondSlopes, tangents } = this;
    tangents.fill(0);
    for (let a = 0; a < nodeCount; a++) {
      for (let i = 0; i < 3; i++) {
        tangents[i] += firstSlopes[first + a] * positions[3 * a + i];
        tangents[3 + i] += secondSlopes[first + a] * positions[3 * a + i];
      }
    }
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
