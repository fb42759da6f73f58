// Steps of a point in which some stresses are given, and the matching strains or entries of F are sought.

import { LocalNewton, type LocalProblem } from '../../materials/composed/integrators/local-newton.js';
import type { UpdateFailure } from '../../materials/core/point.js';
import { COMPONENTS, GRADIENT_COMPONENTS, type PathLeg } from '../../model/path.js';
import { multiply3, polarRotation } from '../../tensor/dense.js';
import { combine3, exponential3, IDENTITY, matrix3, multiplyBy, toVoigt } from '../../tensor/matrix.js';
import { Spectrum } from '../../tensor/spectrum.js';
import { toMatrix, VOIGT_COLUMN, VOIGT_ROW } from '../../tensor/voigt.js';
import type { LonePoint, PointTarget } from './lone-point.js';

/** The typical size of the unknowns, which is about a yield strain. */
const SCALE = 3e-3;

/** Returns ln V of F = V R, or the small strain, with engineering shears. */
export function strainOf(gradient: Float64Array, finiteStrain: boolean): Float64Array {
  const [matrix, strain, spectrum] = [matrix3(), new Float64Array(6), new Spectrum()];
  if (finiteStrain) {
    multiply3(gradient, gradient, matrix, true);
    spectrum.decompose(matrix);
    spectrum.compose(
      spectrum.values.map((value) => 0.5 * Math.log(value)),
      matrix,
    );
  } else combine3(1, gradient, -1, IDENTITY, matrix);
  toVoigt(1, matrix, strain);
  return strain.map((value, k) => (k < 3 ? value : 2 * value));
}

/** The controlled stresses at the end of a leg, by component. A component whose strain is controlled is undefined. */
export type HeldStresses = readonly (number | undefined)[];

/** One leg of a path. Its coordinates are six strains, or the nine entries of F. */
export class MixedControl implements LocalProblem {
  readonly held: HeldStresses;
  readonly target: PointTarget = { gradient: matrix3(), temperature: 0, timeStep: 0 };
  /** The components whose stress is controlled, and the coordinate that each sets free. */
  private readonly components: readonly number[];
  private readonly free: readonly number[];
  private readonly start: Float64Array;
  private readonly end: Float64Array;
  private readonly coordinates: Float64Array;
  private readonly startStress: readonly number[];
  private readonly startTemperature: number;
  private readonly rotation = matrix3();
  private readonly newton: LocalNewton;
  /** The committed values of the free coordinates. */
  private readonly reached: Float64Array;
  private share = 0;
  private response: 'stress' | 'elastic' = 'stress';
  private failure: UpdateFailure | undefined;

  constructor(
    private readonly lone: LonePoint,
    private readonly leg: PathLeg,
    before: HeldStresses,
    private readonly finiteStrain: boolean,
  ) {
    const { stress, strain, gradient } = leg;
    this.held = COMPONENTS.map(
      (name, k) => stress?.[name] ?? (gradient || strain?.[name] !== undefined ? undefined : before[k]),
    );
    this.components = [...this.held.keys()].filter((k) => this.held[k] !== undefined);
    this.free = this.components.map((k) => (gradient ? 3 * VOIGT_ROW[k] + VOIGT_COLUMN[k] : k));
    this.start = gradient ? lone.gradient.slice() : strainOf(lone.gradient, finiteStrain);
    this.end = this.start.map(
      (value, k) => (gradient ? gradient[GRADIENT_COMPONENTS[k]] : strain?.[COMPONENTS[k]]) ?? value,
    );
    this.coordinates = this.start.slice();
    this.startStress = before.map((value, k) => value ?? lone.cauchy[k]);
    this.startTemperature = lone.temperature;
    this.newton = new LocalNewton(this, this.free.length);
    this.reached = Float64Array.from(this.free, (k) => this.start[k]);
    polarRotation(lone.gradient, this.rotation);
  }

  /** Finds the `target` of the step between two fractions of the leg, and leaves the point in its trial state. */
  solve(from: number, to: number): UpdateFailure | undefined {
    const { newton, target, leg, startTemperature } = this;
    this.share = to;
    this.failure = undefined;
    target.timeStep = (to - from) * (leg.time ?? 1);
    target.temperature = startTemperature + to * ((leg.temperature ?? startTemperature) - startTemperature);
    newton.x.set(this.reached);
    // An elastic solve comes first. From the yield surface, the plastic slope would throw an unloading far beyond its
    // answer.
    this.response = 'elastic';
    if (!newton.solve(SCALE)) newton.x.set(this.reached);
    this.response = 'stress';
    if (newton.solve(SCALE)) return this.lone.attempt(target, 'stress');
    return this.failure ?? 'no strain gives these stresses, which may be beyond the strength of the material';
  }

  commit(): void {
    this.reached.set(this.newton.x);
    this.lone.commit(this.target);
  }

  findResidual(x: Float64Array, residual: Float64Array): void {
    const { coordinates, start, end, share, lone, held, startStress } = this;
    for (let k = 0; k < coordinates.length; k++) coordinates[k] = start[k] + share * (end[k] - start[k]);
    for (const [i, k] of this.free.entries()) coordinates[k] = x[i];
    this.findGradient();
    const failure = lone.attempt(this.target, this.response);
    this.failure ??= failure;
    for (const [i, k] of this.components.entries())
      residual[i] = failure
        ? Number.NaN
        : lone.cauchy[k] - startStress[k] - share * ((held[k] as number) - startStress[k]);
  }

  /** Finds F from the coordinates. A leg that gives strains keeps the rotation with which it began. */
  private findGradient(): void {
    const { gradient } = this.target;
    if (this.leg.gradient) {
      gradient.set(this.coordinates);
      return;
    }
    toMatrix(this.coordinates, 0, 0.5, gradient);
    if (this.finiteStrain) {
      exponential3(1, gradient, gradient);
      multiplyBy(gradient, this.rotation);
    } else combine3(1, IDENTITY, 1, gradient, gradient);
  }
}
