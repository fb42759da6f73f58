// What the user must know of an increment that has been accepted.

import { describeHolds, describeMechanisms } from '../problem/free-motions.js';
import type { IncrementProblem } from '../problem/increment-problem.js';
import type { LastTangent, NewtonOutcome } from './newton.js';
import type { StepContext } from './step-context.js';

const UNSTABLE =
  'is unstable: its tangent stiffness is not positive definite, so the real structure would buckle, collapse or localize here, and this and later steps may follow a path that it would not';

export const FAILS_UNSTABLE =
  'The tangent stiffness was not positive definite, so the structure may be unstable here: it may buckle, collapse or localize';

/** Round-off that leaves the displacements less certain than this gets a warning. */
const NOTABLE_UNCERTAINTY = 1e-4;

/**
 * A material's unsymmetric tangent has no test of stability. Mass does not prevent one: a tangent that is indefinite even
 * with its inertia has a mode that grows too fast for the time step to follow.
 */
export const hasTestOfStability = ({ setup }: StepContext): boolean => setup.connection.equations.skew !== 'large';

/**
 * Whether the tangent of the last iteration has a negative eigenvalue. A factor tells that for nothing. An iteration
 * tells it only if the residual stirs the mode, so after the last step it is asked to search.
 */
function isUnstable(context: StepContext, { inverse, isIndefinite }: LastTangent, isLast: boolean): boolean {
  if (!hasTestOfStability(context) || context.hasWarnedOf('unstable')) return false;
  if (isIndefinite) return true;
  const searches = isLast && context.problem.solution.discretization.hasFiniteStrain;
  return searches && context.clock.measure('linear solver', () => inverse.findNegativeCurvature?.() === true);
}

/** `isLast` says that the increment ends the last step that the user has asked for at once. */
export function warnOfIncrement(
  context: StepContext,
  step: number,
  { space, holds, mechanisms }: IncrementProblem,
  { failure, tangent, uncertainty = 0 }: NewtonOutcome,
  isLast: boolean,
): void {
  const { listener, warnOnce } = context;
  if (failure) {
    // Each such step is a topic of its own, since its results cannot be trusted.
    const message = `step ${step} is accepted out of equilibrium: ${failure.reason}`;
    listener({ kind: 'warning', message, topic: `unconverged step ${step}` });
  }
  if (uncertainty > NOTABLE_UNCERTAINTY) {
    const message = `step ${step} is uncertain by round-off: the stiffness is ill-conditioned, and the displacements may be ${(100 * uncertainty).toPrecision(1)} % off`;
    listener({ kind: 'warning', message, topic: 'round-off' });
  }
  const rigid = holds.filter(({ isMechanism }) => !isMechanism);
  const inner = mechanisms.length > 0 ? mechanisms : (tangent?.held ?? []);
  if (rigid.length > 0) warnOnce(describeHolds(space, rigid));
  if (inner.length > 0) warnOnce(describeMechanisms(space, inner), `${inner.length} mechanisms`);
  if (tangent && isUnstable(context, tangent, isLast)) warnOnce(`step ${step} ${UNSTABLE}`, 'unstable');
}
