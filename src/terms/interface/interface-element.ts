// Cohesive elements without thickness. The first three "strains" of a point are the jumps δ₁, δ₂ and δₙ from the bottom
// face to the top one, its "stresses" are the tractions, and its "volume" is an area.

import type { Conventions } from '../../model/conventions.js';
import { type Section, typeOf } from '../../model/sections.js';
import type { InterfaceKind, InterfaceSurface } from '../../space/element-type.js';
import type { Quadrature } from '../../space/quadrature.js';
import type { Formulation, WorkingElement } from '../elements/working-element.js';

const TOP_SHARES = { top: 1, middle: 0.5, bottom: 0 };

/** Returns whether WARP3D takes the shear out of the exponential law in a section. */
export function onlyOpensInWarp3d(section: Section): boolean {
  return section.surface !== 'middle' && typeOf(section).interface?.onlyOpensOnSymmetryPlane === true;
}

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
  /** The axes at the start of the increment, and the components of the gap between the faces at one point. */
  private readonly startAxes = new Float64Array(9);
  private readonly gap = new Float64Array(3);
  /** For each point, the jump that a unit motion of each nodal entry causes. */
  private readonly rates: readonly Float64Array[];
  /** The spin of the axes that each such motion causes, and its traction times the area at one point. */
  private readonly spins: Float64Array;
  private readonly responses: Float64Array;

  constructor(
    { face, centre }: InterfaceKind,
    private readonly quadrature: Quadrature,
    private readonly surface: InterfaceSurface,
    private readonly conventions: Pick<Conventions, 'interfaceArea' | 'objectiveInterface'>,
  ) {
    const { points } = quadrature;
    const size = 6 * face.values(centre).length;
    const vector = (): Float64Array => new Float64Array(size);
    const slopes = (point: typeof centre): Float64Array => Float64Array.from(face.derivatives(point).flat());
    [this.coordinates, this.displacement, this.increment] = [vector(), vector(), vector()];
    [this.force, this.positions] = [vector(), vector()];
    this.stiffness = new Float64Array(size * size);
    this.rates = points.map(() => new Float64Array(3 * size));
    [this.spins, this.responses] = [new Float64Array(3 * size), new Float64Array(3 * size)];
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
    const { coordinates, displacement, increment, positions, axes, spans, conventions } = this;
    const topShare = finiteStrain ? TOP_SHARES[this.surface] : 0;
    const isObjective = finiteStrain && conventions.objectiveInterface;
    for (let k = 0; k < positions.length; k++) positions[k] = coordinates[k] + (finiteStrain ? displacement[k] : 0);
    if (isObjective) {
      if (!this.findAxes(positions, topShare)) return 0;
      this.startAxes.set(axes);
    }
    if (finiteStrain)
      for (let k = 0; k < positions.length; k++) positions[k] = coordinates[k] + (displacement[k] + increment[k]);
    if (!this.findAxes(positions, topShare)) return 0;
    if (isObjective) this.findSpins(topShare);
    // In WARP3D, faces that have passed through each other fall back on the undeformed axes.
    else if (topShare === 0.5 && this.opening() < 0) this.findAxes(coordinates, 0);
    // WARP3D takes the area from the face that does not give the axes.
    const areaShare = finiteStrain && !conventions.interfaceArea ? 1 - topShare : topShare;
    for (let p = 0; p < this.weights.length; p++) {
      this.findSpans(positions, this.derivatives[p], areaShare);
      const area = spans[6] * axes[6] + spans[7] * axes[7] + spans[8] * axes[8];
      if (!(area > 0)) return p;
      this.volumes[p] = this.quadrature.weights[p] * area;
      this.findJump(p);
      if (isObjective) this.addTurning(p);
    }
    return -1;
  }

  findForce(): void {
    const { force } = this;
    force.fill(0);
    for (let p = 0; p < this.weights.length; p++) {
      const traction = this.stresses[p];
      const rates = this.rates[p];
      const x = traction[0] * this.volumes[p];
      const y = traction[1] * this.volumes[p];
      const z = traction[2] * this.volumes[p];
      for (let k = 0; k < force.length; k++) force[k] += rates[3 * k] * x + rates[3 * k + 1] * y + rates[3 * k + 2] * z;
    }
  }

  /** Fills `stiffness` from the symmetric part of each tangent. The turning of the tractions is left out of it. */
  findStiffness(): void {
    const { responses, stiffness } = this;
    const count = this.force.length / 3;
    stiffness.fill(0);
    for (let p = 0; p < this.weights.length; p++) {
      const rates = this.rates[p];
      this.findResponses(p);
      for (let b = 0; b < count; b++) addColumn(rates, responses, b, count, stiffness);
    }
  }

  rotateStresses(): void {}

  private findResponses(p: number): void {
    const { responses } = this;
    const tangent = this.tangents[p];
    const rates = this.rates[p];
    const half = 0.5 * this.volumes[p];
    for (let m = 0; m < 3; m++) {
      const x = half * (tangent[6 * m] + tangent[m]);
      const y = half * (tangent[6 * m + 1] + tangent[6 + m]);
      const z = half * (tangent[6 * m + 2] + tangent[12 + m]);
      for (let k = 0; k < rates.length; k += 3) responses[k + m] = x * rates[k] + y * rates[k + 1] + z * rates[k + 2];
    }
  }

  /** Finds the increment of a point's jump, and its rates, as if the axes stood still. */
  private findJump(p: number): void {
    const { axes, increment } = this;
    const weights = this.weights[p];
    const rates = this.rates[p];
    for (let i = 0; i < 3; i++) {
      let jump = 0;
      const x = axes[3 * i];
      const y = axes[3 * i + 1];
      const z = axes[3 * i + 2];
      for (let a = 0, k = 0; a < weights.length; a++, k += 3) {
        const weight = weights[a];
        rates[3 * k + i] = weight * x;
        rates[3 * k + 3 + i] = weight * y;
        rates[3 * k + 6 + i] = weight * z;
        jump += weight * (x * increment[k] + y * increment[k + 1] + z * increment[k + 2]);
      }
      this.strains[p][i] = jump;
    }
  }

  /**
   * Adds what the turning of the axes does to a point's jump and to its rates. The jump is then the change of the
   * components eᵢ · g of the gap g between the faces, which no rigid motion alters, and the forces balance in moment.
   */
  private addTurning(p: number): void {
    const { coordinates, displacement, increment, axes, startAxes, spins, gap } = this;
    const weights = this.weights[p];
    const rates = this.rates[p];
    const half = increment.length / 2;
    gap.fill(0);
    for (let k = 0; k < half; k++) {
      const weight = weights[((half + k) / 3) | 0];
      const before = weight * (coordinates[half + k] - coordinates[k] + (displacement[half + k] - displacement[k]));
      const after = before + weight * (increment[half + k] - increment[k]);
      for (let i = 0; i < 3; i++) {
        const entry = 3 * i + (k % 3);
        this.strains[p][i] += (axes[entry] - startAxes[entry]) * before;
        gap[i] += axes[entry] * after;
      }
    }
    // A spin ω of the axes changes the components by g × ω.
    for (let k = 0; k < rates.length; k += 3) {
      rates[k] += gap[1] * spins[k + 2] - gap[2] * spins[k + 1];
      rates[k + 1] += gap[2] * spins[k] - gap[0] * spins[k + 2];
      rates[k + 2] += gap[0] * spins[k + 1] - gap[1] * spins[k];
    }
  }

  /** Fills `spins` from the spans at the centre, which `findAxes` has left: ∂x/∂ξ = l e₁ and ∂x/∂η = s e₁ + h e₂. */
  private findSpins(topShare: number): void {
    const { axes, spans, spins } = this;
    const { derivatives } = this.atCentre;
    const half = derivatives.length;
    const length = spans[0] * axes[0] + spans[1] * axes[1] + spans[2] * axes[2];
    const skew = spans[3] * axes[0] + spans[4] * axes[1] + spans[5] * axes[2];
    const height = spans[3] * axes[3] + spans[4] * axes[4] + spans[5] * axes[5];
    for (let k = 0; k < 2 * half; k++) {
      const axis = k % 3;
      const share = k < half ? 1 - topShare : topShare;
      const first = (share * derivatives[(k % half) - axis]) / length;
      const second = share * derivatives[(k % half) - axis + 1];
      spins[3 * k] = ((second - skew * first) / height) * axes[6 + axis];
      spins[3 * k + 1] = -first * axes[6 + axis];
      spins[3 * k + 2] = first * axes[3 + axis];
    }
  }

  private findSpans(positions: Float64Array, derivatives: Float64Array, topShare: number): void {
    const { spans } = this;
    const half = derivatives.length;
    for (let i = 0; i < 3; i++) {
      let alongXi = 0;
      let alongEta = 0;
      for (let k = 0; k < half; k += 3) {
        const position = (1 - topShare) * positions[k + i] + topShare * positions[half + k + i];
        alongXi += derivatives[k] * position;
        alongEta += derivatives[k + 1] * position;
      }
      spans[i] = alongXi;
      spans[3 + i] = alongEta;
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

/** Adds ratesₐᵀ responses_b to the blocks ab of one column b, from the diagonal down. */
function addColumn(rates: Float64Array, responses: Float64Array, b: number, count: number, matrix: Float64Array): void {
  const r = 9 * b;
  const x0 = responses[r];
  const y0 = responses[r + 1];
  const z0 = responses[r + 2];
  const x1 = responses[r + 3];
  const y1 = responses[r + 4];
  const z1 = responses[r + 5];
  const x2 = responses[r + 6];
  const y2 = responses[r + 7];
  const z2 = responses[r + 8];
  for (let a = b; a < count; a++) {
    for (let i = 9 * a, row = 9 * (a * count + b); i < 9 * a + 9; i += 3, row += 3) {
      const x = rates[i];
      const y = rates[i + 1];
      const z = rates[i + 2];
      matrix[row] += x * x0 + y * y0 + z * z0;
      matrix[row + 1] += x * x1 + y * y1 + z * z1;
      matrix[row + 2] += x * x2 + y * y2 + z * z2;
    }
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
