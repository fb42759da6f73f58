import { CONVERGENCE_TESTS, type ConvergenceTest, type SolutionParameters } from '../model/parameters.js';
import type { ForceMeasures } from '../problem/nonlinear-problem.js';
import type { TestResult } from './events.js';

interface IterationMeasures extends ForceMeasures {
  readonly iteration: number;
  readonly correctionNorm: number;
  readonly largestCorrection: number;
  readonly firstCorrectionNorm: number;
}

/** For WARP3D, forces this small count as zero, whatever the units. */
const NEGLIGIBLE_FORCE = 1e-8;
const NEGLIGIBLE_LOAD = 1e-5;

function runTest(test: ConvergenceTest, tolerance: number, measures: IterationMeasures): TestResult {
  const { iteration, correctionNorm, largestCorrection, firstCorrectionNorm: first } = measures;
  const { residualNorm, largestResidual, loadNorm, meanForce } = measures;
  const result = (value: number, reference: number, passed: boolean): TestResult => ({
    test,
    value,
    reference,
    passed,
  });
  const share = tolerance / 100;
  switch (test) {
    case 'norm displacement':
      return result(correctionNorm, first, iteration > 1 && (first === 0 || correctionNorm < share * first));
    case 'maximum displacement':
      return result(largestCorrection, first, first === 0 || largestCorrection < share * first);
    case 'norm residual':
      return result(residualNorm, loadNorm, residualNorm <= share * loadNorm);
    case 'maximum residual':
      return result(largestResidual, meanForce, largestResidual <= share * meanForce);
    case 'norm displacement absolute':
      return result(correctionNorm, 1, correctionNorm <= tolerance);
    case 'maximum displacement absolute':
      return result(largestCorrection, 1, largestCorrection <= tolerance);
  }
}

/** Whether WARP3D passes a test whatever its tolerance, because the forces are zero or are small numbers. */
export function isExcusedByWarp3d({ test, value, reference }: TestResult): boolean {
  if (test === 'norm residual') return reference === 0 || (reference <= NEGLIGIBLE_LOAD && value <= NEGLIGIBLE_FORCE);
  return test === 'maximum residual' && (reference === 0 || Math.max(reference, value) <= NEGLIGIBLE_FORCE);
}

export function runTests(tolerances: SolutionParameters['convergence'], measures: IterationMeasures): TestResult[] {
  return CONVERGENCE_TESTS.flatMap((test) => {
    const tolerance = tolerances[test];
    return tolerance === undefined ? [] : [runTest(test, tolerance, measures)];
  });
}

export function widened(
  tolerances: SolutionParameters['convergence'],
  factor: number,
): SolutionParameters['convergence'] {
  return Object.fromEntries(Object.entries(tolerances).map(([test, value]) => [test, value && factor * value]));
}

/** Returns whether the iterations diverge. `norms` holds ‖R‖ after each iteration so far. */
export function isDiverging(norms: readonly number[], check: SolutionParameters['divergenceCheck']): boolean {
  const rose = (back: number): boolean =>
    norms.length > back && norms[norms.length - back] >= norms[norms.length - back - 1];
  return check === 'strict' ? rose(1) : check === 'on' && rose(1) && rose(2);
}
