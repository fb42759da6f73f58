import type { ShapeFunctions } from '../../mesh/cell.js';
import { faceSlopes } from '../../mesh/face-geometry.js';
import type { Face } from '../../space/element-type.js';

/** What a load that follows its face needs, for one face of one type of element at a time. Fill `positions` first. */
export class FaceIntegrals {
  /** The positions of the face's nodes and the forces on them, both as [face node][3]. */
  readonly positions: Float64Array;
  readonly force: Float64Array;
  /** Both matrices are laid out as [row node][column node][3][3]. The blocks above the diagonal are not filled. */
  readonly symmetricStiffness: Float64Array;
  readonly skewStiffness: Float64Array;

  protected readonly nodeCount: number;
  /** These tables hold, as [point][face node], N times the weight of the point, and the two derivatives of N. */
  protected readonly weighted: Float64Array;
  protected readonly firstSlopes: Float64Array;
  protected readonly secondSlopes: Float64Array;
  /** The tangents x,₁ and x,₂ at the point that is being integrated. */
  protected readonly tangents = new Float64Array(6);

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
    this.symmetricStiffness = new Float64Array(9 * count * count);
    this.skewStiffness = new Float64Array(9 * count * count);
  }

  clearStiffness(): void {
    this.symmetricStiffness.fill(0);
    this.skewStiffness.fill(0);
  }

  /** Adds to the two parts of the stiffness what they get from one entry of the whole, in row (a, i) and column (b, j). */
  addToStiffness(a: number, i: number, b: number, j: number, value: number): void {
    const { nodeCount, symmetricStiffness, skewStiffness } = this;
    if (b <= a) {
      symmetricStiffness[9 * (a * nodeCount + b) + 3 * i + j] += value / 2;
      skewStiffness[9 * (a * nodeCount + b) + 3 * i + j] += value / 2;
    }
    if (a <= b) {
      symmetricStiffness[9 * (b * nodeCount + a) + 3 * j + i] += value / 2;
      skewStiffness[9 * (b * nodeCount + a) + 3 * j + i] -= value / 2;
    }
  }

  /** Finds the tangents at the point whose values begin at index `first` of the tables. */
  protected findTangents(first: number): void {
    const { nodeCount, positions, firstSlopes, secondSlopes, tangents } = this;
    tangents.fill(0);
    for (let a = 0; a < nodeCount; a++) {
      for (let i = 0; i < 3; i++) {
        tangents[i] += firstSlopes[first + a] * positions[3 * a + i];
        tangents[3 + i] += secondSlopes[first + a] * positions[3 * a + i];
      }
    }
  }
}
