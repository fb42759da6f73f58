// The brick of Wilson and others (1973), whose displacement has three more modes, 1 − ξ², 1 − η² and 1 − ζ², so that it
// bends without shear. Their gradients are those of Taylor, Beresford and Wilson (1976),
//
//   g_m = (j₀ / j) (−2 ξ_m) ∂ξ_m/∂x at the centre,
//
// with j the Jacobian's determinant and j₀ its value at the centre. They integrate to zero in any shape, so the brick
// passes the patch test.
//
// The kernels take the modes as three more nodes, which lie at the origin and so leave the geometry alone. Their
// increments are found anew at each evaluation, by Newton's method on their own forces, and then condensed from the
// stiffness. In small strain the strains of the points hold all their history, so they need no state.

import type { ShapeFunctions } from '../../mesh/cell.js';
import type { Quadrature } from '../../space/quadrature.js';
import { invert3 } from '../../tensor/dense.js';
import { DenseFactor } from '../../tensor/lu.js';
import type { Formulation, InnerModes, ModeOutcome, WorkingElement } from '../elements/working-element.js';
import { ContinuumElement } from './continuum.js';

const [NODES, MODES] = [8, 3];
const [OUTER, INNER, ORDER] = [3 * NODES, 3 * MODES, 3 * (NODES + MODES)];

/** The forces on the modes must fall below this share of the largest stress times the largest section of the brick. */
const TOLERANCE = 1e-10;
/** A material whose tangent or whose stress is not exact may keep them above that. It gets this one after some tries. */
const [LATE_TOLERANCE, EARLY_TRIES, MOST_TRIES] = [1e-6, 12, 60];
/**
 * The stress of a material with substeps jumps where their count changes, by a part of its own error. If the balance lies
 * in such a jump, no iteration reaches it. This is a tenth of the error that `cyclic` allows itself by default.
 */
const [JUMP_TOLERANCE, LATE_TRIES] = [1e-4, 40];
/** Forces below this share of the stiffness times the motion are round-off. */
const ROUND_OFF = 1e-14;
/** A mode in perfectly plastic shear has no stiffness, so each keeps this share of its elastic one. */
const LEAST_STIFFNESS = 1e-12;

function largest(values: Float64Array): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) most = Math.max(most, Math.abs(values[k]));
  return most;
}

export class IncompatibleBrick implements WorkingElement, InnerModes {
  readonly modes: InnerModes = this;
  readonly coordinates: Float64Array;
  readonly displacement: Float64Array;
  readonly increment: Float64Array;
  readonly strains: readonly Float64Array[];
  readonly stresses: readonly Float64Array[];
  readonly tangents: readonly Float64Array[];
  readonly volumes: Float64Array;
  readonly force: Float64Array;
  readonly stiffness = new Float64Array(OUTER * OUTER);

  private readonly whole: ContinuumElement;
  private readonly amplitudes: Float64Array;
  private readonly modeForces: Float64Array;
  /** ∂N/∂ξ at each point, and last at the centre. */
  private readonly slopes: readonly Float64Array[];
  private readonly jacobian = new Float64Array(9);
  private readonly centreInverse = new Float64Array(9);
  private readonly scratch = new Float64Array(9);
  /** The stiffness of nodes and modes, row by row, with its skew part. Condensing overwrites the part of the nodes. */
  private readonly matrix = new Float64Array(ORDER * ORDER);
  private readonly factor = new DenseFactor(INNER);
  private readonly elasticDiagonal = new Float64Array(INNER);
  /** The last change of the amplitudes, and its product with the forces that the modes had before it. */
  private readonly change = new Float64Array(INNER);
  private firstSlope = 0;
  private section = 0;
  private tries = 0;

  constructor(
    shape: ShapeFunctions,
    private readonly quadrature: Quadrature,
  ) {
    const whole = new ContinuumElement(shape, quadrature, MODES);
    this.whole = whole;
    this.coordinates = whole.coordinates.subarray(0, OUTER);
    this.displacement = whole.displacement.subarray(0, OUTER);
    this.increment = whole.increment.subarray(0, OUTER);
    this.amplitudes = whole.increment.subarray(OUTER);
    this.force = whole.force.subarray(0, OUTER);
    this.modeForces = whole.force.subarray(OUTER);
    this.strains = whole.strains;
    this.stresses = whole.stresses;
    this.tangents = whole.tangents;
    this.volumes = whole.volumes;
    this.slopes = [...quadrature.points, [0, 0, 0] as const].map((point) =>
      Float64Array.from(shape.derivatives(point).flat()),
    );
  }

  /** Finds the strains of the nodes' increment alone. */
  findStrains(formulation: Formulation): number {
    this.findModeSlopes();
    this.amplitudes.fill(0);
    this.tries = 0;
    return this.whole.findStrains(formulation);
  }

  predict(formulation: Formulation): ModeOutcome {
    const { matrix, elasticDiagonal } = this;
    this.whole.findForce(formulation);
    this.findMatrix(formulation);
    for (let i = 0; i < INNER; i++) elasticDiagonal[i] = matrix[(ORDER + 1) * (OUTER + i)];
    if (!this.findNewtonStep()) return 'failed';
    // The material may answer otherwise than elastically, so this step is never taken back.
    this.firstSlope = 0;
    return this.move(1, formulation);
  }

  correct(formulation: Formulation): ModeOutcome {
    const { change, modeForces, amplitudes, increment } = this;
    this.whole.findForce(formulation);
    let stress = 0;
    for (let p = 0; p < this.stresses.length; p++) stress = Math.max(stress, largest(this.stresses[p]));
    const residual = largest(modeForces);
    const elastic = largest(this.elasticDiagonal);
    const motion = largest(increment) + largest(amplitudes);
    const tolerance =
      ++this.tries > LATE_TRIES ? JUMP_TOLERANCE : this.tries > EARLY_TRIES ? LATE_TOLERANCE : TOLERANCE;
    if (residual <= tolerance * stress * this.section + ROUND_OFF * elastic * motion) return 'balanced';
    if (this.tries > MOST_TRIES || !Number.isFinite(residual)) return 'failed';

    const slope = this.slopeAlongChange();
    if (this.firstSlope < 0 && slope > -0.5 * this.firstSlope) {
      // The step went well past the least energy on its line, so only its part up to the secant's root is kept.
      const kept = Math.max(0.1, this.firstSlope / (this.firstSlope - slope));
      const outcome = this.move(kept - 1, formulation);
      this.scaleChange(kept);
      return outcome;
    }
    this.findMatrix(formulation);
    if (!this.findNewtonStep()) return 'failed';
    this.firstSlope = this.slopeAlongChange();
    // A tangent that is nearly singular would throw the modes far beyond any strain that the brick has.
    this.scaleChange(Math.min(1, (2 * motion + (1e3 * residual) / elastic) / largest(change)));
    return this.move(1, formulation);
  }

  findForce(formulation: Formulation): void {
    this.whole.findForce(formulation);
  }

  findStiffness(formulation: Formulation): void {
    const { matrix, factor, scratch } = this;
    this.findMatrix(formulation);
    // Modes without a factor stay as they are, which leaves the stiffness of the plain brick.
    const columnCount = this.factorModes() ? OUTER : 0;
    for (let column = 0; column < columnCount; column++) {
      for (let i = 0; i < INNER; i++) scratch[i] = matrix[ORDER * (OUTER + i) + column];
      factor.solve(scratch);
      for (let row = 0; row < OUTER; row++) {
        let sum = 0;
        for (let i = 0; i < INNER; i++) sum += matrix[ORDER * row + OUTER + i] * scratch[i];
        matrix[ORDER * row + column] -= sum;
      }
    }
    this.writePart(1);
  }

  /** `findStiffness` must come first. */
  findSkewStiffness(): void {
    this.writePart(-1);
  }

  rotateStresses(): void {
    this.whole.rotateStresses();
  }

  private findJacobian(slopes: Float64Array): void {
    const { jacobian, coordinates } = this;
    jacobian.fill(0);
    for (let a = 0; a < OUTER; a += 3)
      for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) jacobian[3 * i + j] += coordinates[a + i] * slopes[a + j];
  }

  /** Gives the kernels g_m · ∂x/∂ξ, from which they find g_m again. */
  private findModeSlopes(): void {
    const { jacobian, centreInverse: inverse, slopes } = this;
    const { points } = this.quadrature;
    this.findJacobian(slopes[points.length]);
    const atCentre = invert3(jacobian, inverse);
    this.section = 4 * atCentre * largest(inverse);
    for (let p = 0; p < points.length; p++) {
      this.findJacobian(slopes[p]);
      const ratio = atCentre / invert3(jacobian, this.scratch);
      for (let m = 0; m < MODES; m++) {
        for (let j = 0; j < 3; j++) {
          const along =
            inverse[3 * m] * jacobian[j] + inverse[3 * m + 1] * jacobian[3 + j] + inverse[3 * m + 2] * jacobian[6 + j];
          this.whole.setSlope(p, NODES + m, j, -2 * points[p][m] * ratio * along);
        }
      }
    }
  }

  private findMatrix(formulation: Formulation): void {
    this.matrix.fill(0);
    this.whole.findStiffness(formulation);
    this.addPart(1);
    if (!formulation.isUnsymmetric) return;
    this.whole.findSkewStiffness(formulation);
    this.addPart(-1);
  }

  /** Adds the kernels' lower blocks to the matrix, and their transposes times `mirror`. */
  private addPart(mirror: number): void {
    const { matrix } = this;
    const { stiffness } = this.whole;
    for (let a = 0; a < ORDER; a += 3) {
      for (let b = 0; b <= a; b += 3) {
        for (let i = 0, k = ORDER * a + 3 * b; i < 3; i++) {
          for (let j = 0; j < 3; j++, k++) {
            matrix[ORDER * (a + i) + b + j] += stiffness[k];
            if (b < a) matrix[ORDER * (b + j) + a + i] += mirror * stiffness[k];
          }
        }
      }
    }
  }

  /** Writes the symmetric part of the nodes' matrix to `stiffness` if `mirror` is 1, and the skew part if it is −1. */
  private writePart(mirror: number): void {
    const { matrix, stiffness } = this;
    for (let a = 0; a < OUTER; a += 3) {
      for (let b = 0; b <= a; b += 3) {
        for (let i = 0, k = OUTER * a + 3 * b; i < 3; i++)
          for (let j = 0; j < 3; j++, k++)
            stiffness[k] = (matrix[ORDER * (a + i) + b + j] + mirror * matrix[ORDER * (b + j) + a + i]) / 2;
      }
    }
  }

  private factorModes(): boolean {
    const { matrix, factor } = this;
    for (let i = 0; i < INNER; i++) {
      for (let j = 0; j < INNER; j++) factor.matrix[INNER * i + j] = matrix[ORDER * (OUTER + i) + OUTER + j];
      factor.matrix[(INNER + 1) * i] += LEAST_STIFFNESS * this.elasticDiagonal[i];
    }
    return factor.factor();
  }

  /** Writes Newton's step to `change`, and returns whether there is one. */
  private findNewtonStep(): boolean {
    if (!this.factorModes()) return false;
    for (let i = 0; i < INNER; i++) this.change[i] = -this.modeForces[i];
    this.factor.solve(this.change);
    return true;
  }

  private slopeAlongChange(): number {
    let slope = 0;
    for (let i = 0; i < INNER; i++) slope += this.change[i] * this.modeForces[i];
    return slope;
  }

  private scaleChange(share: number): void {
    for (let i = 0; i < INNER; i++) this.change[i] *= share;
    this.firstSlope *= share;
  }

  private move(share: number, formulation: Formulation): ModeOutcome {
    for (let i = 0; i < INNER; i++) this.amplitudes[i] += share * this.change[i];
    this.whole.findStrains(formulation);
    return 'moved';
  }
}
