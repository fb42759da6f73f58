import { multiply3, polarRotation } from '../../tensor/dense.js';
import { combine3, matrix3, pullBack, pushForward, toVoigt } from '../../tensor/matrix.js';
import { toMatrix } from '../../tensor/voigt.js';
import type { LonePoint, PointTarget } from './lone-point.js';

const CHANGE = 1e-7;

/**
 * Returns the unrotated stress after a further strain in one component, in the measure whose derivative the tangent is.
 */
function perturbedStress(lone: LonePoint, target: PointTarget, component: number, change: number): Float64Array {
  const { point, material } = lone;
  point.wantsTangent = false;
  if (!lone.followsGradient) {
    lone.prepare(target);
    point.strainIncrement[component] += change;
    return material.update(point) ? new Float64Array(6).fill(Number.NaN) : point.stress.slice();
  }
  const [strain, rotation, gradient] = [matrix3(), matrix3(), matrix3()];
  toMatrix(new Float64Array(6).with(component, change), 0, 0.5, strain);
  polarRotation(target.gradient, rotation);
  pushForward(rotation, strain, strain);
  multiply3(strain, target.gradient, gradient);
  combine3(1, target.gradient, 1, gradient, gradient);
  if (lone.attempt({ ...target, gradient }, 'stress')) return new Float64Array(6).fill(Number.NaN);
  const volumeChange = material.takesStretch && component < 3 ? change : 0;
  const stress = matrix3();
  toMatrix(lone.cauchy, 0, 1, stress);
  pullBack(rotation, stress, stress);
  const voigt = new Float64Array(6);
  toVoigt(1 + volumeChange, stress, voigt);
  return voigt;
}

/**
 * Returns the largest difference between the tangent of a step and finite differences of its stress, divided by the
 * largest modulus. Where the response has a kink, the difference on either side will do.
 */
export function tangentError(lone: LonePoint, target: PointTarget): number {
  if (lone.attempt(target, 'tangent')) return Number.NaN;
  const [tangent, stress] = [lone.point.tangent.slice(), lone.point.stress.slice()];
  const scale = Math.max(...[...tangent, ...lone.material.elasticStiffness(target.temperature)].map(Math.abs));
  const errors = Array.from({ length: 6 }, (_, j) => {
    const [above, below] = [perturbedStress(lone, target, j, CHANGE), perturbedStress(lone, target, j, -CHANGE)];
    const misfit = (high: Float64Array, low: Float64Array, width: number): number =>
      Math.max(...high.map((value, i) => Math.abs((value - low[i]) / width - tangent[6 * i + j])));
    return Math.min(misfit(above, below, 2 * CHANGE), misfit(above, stress, CHANGE), misfit(stress, below, CHANGE));
  });
  return Math.max(...errors) / scale;
}
