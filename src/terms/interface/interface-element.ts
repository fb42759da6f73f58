// Cohesive elements without thickness. The first three "strains" of a point are the jumps δ₁, δ₂ and δₙ from the bottom
// face to the top one, its "stresses" are the tractions, and its "volume" is an area.

import type { InterfaceKind, InterfaceSurface } from '../../space/element-type.js';
import type { Quadrature } from '../../space/quadrature.js';
import type { Formulation, WorkingElement } from '../elements/working-element.js';

const TOP_SHARES = { top: 1, middle: 0.5, bottom: 0 };

/** Works on one element at a time, as a `ContinuumElement` does. */
export class InterfaceElement implements WorkingElement {
  readonly coordinates: Float64Array;
  readonly displacement: Float64Array;
  readonly increment: Float64Array;
  readonly strains: readonly Float64Array[];
  readonly stresses: readonly Float64Array[];
  readonly tangents: readonly Float64Array[];
  readonly volumes: Float64Array;
  readonly force: Float64Array;
  readonly stiffness: Float64Array;

  /** For each point, the weight of each node in the jump: −N below and N above. */
  private readonly weights: readonly Float64Array[];
  private readonly derivatives: readonly Float64Array[];
  private readonly atCentre: { readonly values: Float64Array; readonly derivatives: Float64Array };
  private readonly positions: Float64Array;
  /** The element's axes e₁, e₂ and e₃, row by row. The last is the normal. */
  private readonly axes = new Float64Array(9);
  /** The tangents ∂x/∂ξ and ∂x/∂η of the surface, and their cross product. */
  private readonly spans = new Float64Array(9);
  private readonly moduli = new Float64Array(9);

  constructor(
    { face, centre }: InterfaceKind,
    private readonly quadrature: Quadrature,
    private readonly surface: InterfaceSurface,
  ) {
    const { points } = quadrature;
    const size = 6 * face.values(centre).length;
    const vector = (): Float64Array => new Float64Array(size);
    const slopes = (point: typeof centre): Float64Array => Float64Array.from(face.derivatives(point).flat());
    [this.coordinates, this.displacement, this.increment] = [vector(), vector(), vector()];
    [this.force, this.positions] = [vector(), vector()];
    this.stiffness = new Float64Array(size * size);
    this.strains = points.map(() => new Float64Array(6));
    this.stresses = points.map(() => new Float64Array(6));
    this.tangents = points.map(() => new Float64Array(36));
    this.volumes = new Float64Array(points.length);
    this.weights = points.map((point) =>
      Float64Array.of(...face.values(point).map((value) => -value), ...face.values(point)),
    );
    this.derivatives = points.map(slopes);
    this.atCentre = { values: Float64Array.from(face.values(centre)), derivatives: slopes(centre) };
  }

  findStrains({ finiteStrain }: Formulation): number {
    const { coordinates, displacement, increment, positions, axes, spans } = this;
    for (let k = 0; k < positions.length; k++)
      positions[k] = coordinates[k] + (finiteStrain ? displacement[k] + increment[k] : 0);
    const topShare = finiteStrain ? TOP_SHARES[this.surface] : 0;
    if (!this.findAxes(positions, topShare)) return 0;
    // As in WARP3D, faces that have passed through each other fall back on the undeformed axes.
    if (topShare === 0.5 && this.opening() < 0) this.findAxes(coordinates, 0);
    for (let p = 0; p < this.weights.length; p++) {
      // WARP3D takes the area from the face that does not give the axes.
      this.findSpans(positions, this.derivatives[p], finiteStrain ? 1 - topShare : 0);
      const area = spans[6] * axes[6] + spans[7] * axes[7] + spans[8] * axes[8];
      if (!(area > 0)) return p;
      this.volumes[p] = this.quadrature.weights[p] * area;
      const weights = this.weights[p];
      for (let i = 0; i < 3; i++) {
        let jump = 0;
        for (let k = 0; k < increment.length; k++) jump += weights[(k / 3) | 0] * axes[3 * i + (k % 3)] * increment[k];
        this.strains[p][i] = jump;
      }
    }
    return -1;
  }

  findForce(): void {
    const { axes, force } = this;
    force.fill(0);
    for (let p = 0; p < this.weights.length; p++) {
      const traction = this.stresses[p];
      const weights = this.weights[p];
      for (let i = 0; i < 3; i++) {
        const pull = (traction[0] * axes[i] + traction[1] * axes[3 + i] + traction[2] * axes[6 + i]) * this.volumes[p];
        for (let a = 0; a < weights.length; a++) force[3 * a + i] += weights[a] * pull;
      }
    }
  }

  /** Fills `stiffness` from the symmetric part of each tangent. The rotation of the axes is left out of it. */
  findStiffness(): void {
    const { axes, moduli, stiffness } = this;
    stiffness.fill(0);
    for (let p = 0; p < this.weights.length; p++) {
      const tangent = this.tangents[p];
      const weights = this.weights[p];
      moduli.fill(0);
      for (let m = 0; m < 3; m++) {
        for (let n = 0; n < 3; n++) {
          const value = 0.5 * (tangent[6 * m + n] + tangent[6 * n + m]) * this.volumes[p];
          for (let k = 0; k < 9; k++) moduli[k] += axes[3 * m + ((k / 3) | 0)] * value * axes[3 * n + (k % 3)];
        }
      }
      for (let a = 0; a < weights.length; a++)
        for (let b = 0; b <= a; b++)
          for (let k = 0; k < 9; k++)
            stiffness[9 * (a * weights.length + b) + k] += weights[a] * weights[b] * moduli[k];
    }
  }

  rotateStresses(): void {}

  private findSpans(positions: Float64Array, derivatives: Float64Array, topShare: number): void {
    const { spans } = this;
    const half = derivatives.length;
    spans.fill(0);
    for (let k = 0; k < half; k++) {
      const position = (1 - topShare) * positions[k] + topShare * positions[half + k];
      spans[k % 3] += derivatives[k - (k % 3)] * position;
      spans[3 + (k % 3)] += derivatives[k - (k % 3) + 1] * position;
    }
    crossRows(spans, 0, 3, 6);
  }

  /** Sets the axes from the surface at the element's centre. Returns false if the surface has no area there. */
  private findAxes(positions: Float64Array, topShare: number): boolean {
    const { axes, spans } = this;
    this.findSpans(positions, this.atCentre.derivatives, topShare);
    for (let row = 0; row < 9; row += 6) {
      const length = Math.sqrt(spans[row] ** 2 + spans[row + 1] ** 2 + spans[row + 2] ** 2);
      if (!(length > 0)) return false;
      for (let i = row; i < row + 3; i++) axes[i] = spans[i] / length;
    }
    crossRows(axes, 6, 0, 3);
    return true;
  }

  /** Returns the gap between the faces at the element's centre, along e₃. */
  private opening(): number {
    const { positions, axes } = this;
    const half = positions.length / 2;
    let gap = 0;
    for (let k = 0; k < half; k++)
      gap += this.atCentre.values[(k / 3) | 0] * axes[6 + (k % 3)] * (positions[half + k] - positions[k]);
    return gap;
  }
}

/** Writes the cross product first × second to `result`. All three are offsets of vectors within `rows`. */
function crossRows(rows: Float64Array, first: number, second: number, result: number): void {
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    rows[result + i] = rows[first + j] * rows[second + k] - rows[first + k] * rows[second + j];
  }
}
