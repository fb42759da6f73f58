import { InitialYield } from '../../materials/core/initial-yield.js';
import { ModelError } from '../../model/checks.js';
import type { Correction } from '../../model/conventions.js';
import {
  correctionsOf,
  createMaterial,
  type MaterialModel,
  modelOf,
  outsideSurfaceWarning,
  stateOf,
  uncorrectedWarnings,
} from '../../model/materials.js';
import type { Model } from '../../model/model.js';
import { COMPONENTS, checkLeg, checkPath, type PathLeg, type PointPath } from '../../model/path.js';
import { LARGEST_RESULT } from '../../problem/increment-problem.js';
import { determinant3 } from '../../tensor/matrix.js';
import { misesStress, trace } from '../../tensor/voigt.js';
import { AnalysisError } from '../../terms/failure.js';
import { LonePoint } from './lone-point.js';
import { type HeldStresses, MixedControl, strainOf } from './mixed-control.js';
import { tangentError } from './tangent-check.js';

/** A step that fails is halved, at most this often. */
const MOST_CUTS = 8;

/** A material point on its way along a path. */
export class PathRun {
  /** The names of the values in a row. */
  readonly names: readonly string[];
  readonly lone: LonePoint;
  /** The corrections of WARP3D that the material meets, and that the conventions make. */
  readonly corrections: readonly Correction[];
  /** The count of steps that had to be solved in several increments. */
  cutSteps = 0;
  /** The index of the leg that is being followed. */
  leg = 0;
  private readonly declaration: MaterialModel;
  private readonly finiteStrain: boolean;
  private held: HeldStresses;
  private step = 0;
  private time = 0;
  private error = 0;

  /** Throws a `ModelError` unless the path can be started. */
  constructor(
    model: Model,
    private readonly path: PointPath,
  ) {
    const finiteStrain = checkPath(model, path);
    const definition = model.data.materials.definitions[model.materials.indexOf(path.material)];
    const stress = COMPONENTS.map((name) => path.initialStress?.[name] ?? 0);
    if (path.legs.length === 0) throw new ModelError('a path needs at least one line of steps');
    for (const leg of path.legs) checkLeg(leg, finiteStrain);
    this.finiteStrain = finiteStrain;
    this.declaration = modelOf(definition);
    this.held = stress;
    const { conventions } = model.data;
    this.corrections = correctionsOf(definition).filter((correction) => conventions[correction]);
    for (const warning of uncorrectedWarnings(definition, conventions)) model.onWarning(warning);
    this.lone = new LonePoint(definition, {
      conventions,
      finiteStrain,
      stress,
      temperature: path.initialTemperature ?? 0,
      axes: path.axes,
    });
    const { state, temperature } = this.lone;
    const isTried = stress.some(Boolean) && !definition.plugin;
    if (
      isTried &&
      new InitialYield(stateOf(definition)).isOutside(createMaterial(definition), state, stress, temperature)
    )
      model.onWarning(outsideSurfaceWarning(definition, 'the path'));
    this.names = [
      ...['step', 'time', 'temperature'],
      ...['strain', 'stress'].flatMap((quantity) => COMPONENTS.map((name) => `${quantity}_${name}`)),
      ...['mises', 'mean_stress', 'volume_ratio', 'work', 'plastic_work', 'c1', 'c2', 'c3'],
      ...this.declaration.statesFile.columns.map(([label]) => `state_${label.trim()}`),
      ...(path.checkTangent ? ['tangent_error'] : []),
    ];
  }

  /**
   * Yields a row for the start, and then one for each step. Throws an `AnalysisError` at a step that cannot be solved.
   */
  *rows(): Generator<number[]> {
    yield this.row();
    for (; this.leg < this.path.legs.length; this.leg++) yield* this.follow(this.path.legs[this.leg]);
  }

  private *follow(leg: PathLeg): Generator<number[]> {
    const control = new MixedControl(this.lone, leg, this.held, this.finiteStrain);
    const { time } = this;
    this.held = control.held;
    for (let k = 1; k <= leg.steps; k++) {
      this.step++;
      this.error = 0;
      this.advance(control, (k - 1) / leg.steps, k / leg.steps, 0);
      this.time = time + (k / leg.steps) * (leg.time ?? 1);
      yield this.row();
    }
  }

  private advance(control: MixedControl, from: number, to: number, cuts: number): void {
    const failure = control.solve(from, to) ?? this.findOverflow(control);
    if (failure && cuts === MOST_CUTS) throw new AnalysisError(`step ${this.step} failed: ${failure}`, this.step);
    if (failure) {
      if (cuts === 0) this.cutSteps++;
      this.advance(control, from, (from + to) / 2, cuts + 1);
      this.advance(control, (from + to) / 2, to, cuts + 1);
      return;
    }
    if (this.path.checkTangent) {
      this.error = Math.max(this.error, tangentError(this.lone, control.target));
      this.lone.attempt(control.target, 'stress');
    }
    control.commit();
  }

  private findOverflow({ target }: MixedControl): string | undefined {
    const values = [...strainOf(target.gradient, this.finiteStrain), ...this.lone.cauchy];
    return values.every((value) => Math.abs(value) < LARGEST_RESULT) ? undefined : 'its strain or stress is not finite';
  }

  private row(): number[] {
    const { lone, finiteStrain } = this;
    const strain = strainOf(lone.gradient, finiteStrain);
    const report = new Float64Array(3 + this.declaration.statesFile.columns.length);
    lone.material.report(lone.state, report);
    return [
      ...[this.step, this.time, lone.temperature, ...strain, ...lone.cauchy],
      ...[
        misesStress(lone.cauchy),
        trace(lone.cauchy) / 3,
        finiteStrain ? determinant3(lone.gradient) : 1 + trace(strain),
      ],
      ...[lone.work, lone.plasticWork, ...report],
      ...(this.path.checkTangent ? [this.error] : []),
    ];
  }
}

export function toColumns(names: readonly string[], rows: readonly number[][]): Record<string, Float64Array> {
  return Object.fromEntries(names.map((name, k) => [name, Float64Array.from(rows, (row) => row[k])]));
}

/**
 * Drives a material of the model along a path, without a mesh. Returns the columns of `weft3d point` by name, each with
 * the start and then a value for each step. Throws a `ModelError` for a bad path, and an `AnalysisError` at a step that
 * cannot be solved.
 */
export function drivePoint(model: Model, path: PointPath): Record<string, Float64Array> {
  const run = new PathRun(model, path);
  return toColumns(run.names, [...run.rows()]);
}
