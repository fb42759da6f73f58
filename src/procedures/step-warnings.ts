// What the user must know of an increment, beyond whether it has converged.

import { describeHolds, describeMechanisms } from '../problem/free-motions.js';
import type { IncrementProblem } from '../problem/increment-problem.js';
import { canHourglass } from '../terms/elements/layout.js';
import type { LastTangent, NewtonOutcome } from './newton.js';
import type { StepContext } from './step-context.js';

const UNSTABLE =
  'is unstable: its tangent stiffness is not positive definite, so the real structure would buckle, collapse or localize here, and this and later steps may follow a path that it would not';

const FAILS_UNSTABLE =
  'The tangent stiffness was not positive definite, so the structure may be unstable here: it may buckle, collapse or localize';

const FAILS_BY_HOURGLASS =
  'Under-integrated elements have hourglass modes, which nothing resists in a single row of them; if that is the cause, use more of them across, or a rule such as "order 14pt_rule"';

/** Round-off that leaves the displacements less certain than this gets a warning. */
const NOTABLE_UNCERTAINTY = 1e-4;

/** What an increment ends: a part of a step, a step, or the last step that the user has asked for at once. */
type Ending = 'part' | 'step' | 'last step';

/**
 * A material's unsymmetric tangent has no test of stability. Mass does not prevent one: a tangent that is indefinite even
 * with its inertia has a mode that grows too fast for the time step to follow.
 */
const hasTestOfStability = ({ setup }: StepContext): boolean => setup.connection.equations.skew !== 'large';

/**
 * Whether the tangent of the last iteration has a negative eigenvalue. A factor tells that for nothing. An iteration
 * tells it only if the residual stirs the mode, so at the end of each step it is asked to search, and after the last to
 * search thoroughly.
 */
function isUnstable(context: StepContext, { inverse, isIndefinite }: LastTangent, ends: Ending): boolean {
  if (!hasTestOfStability(context) || context.hasWarnedOf('unstable')) return false;
  if (isIndefinite) return true;
  const searches = ends !== 'part' && context.problem.solution.discretization.hasFiniteStrain;
  return (
    searches &&
    context.clock.measure('linear solver', () => inverse.findNegativeCurvature?.(ends === 'last step') === true)
  );
}

export function warnOfIncrement(
  context: StepContext,
  step: number,
  { space, holds, mechanisms }: IncrementProblem,
  { failure, tangent, uncertainty = 0 }: NewtonOutcome,
  ends: Ending,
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
  if (tangent && isUnstable(context, tangent, ends)) warnOnce(`step ${step} ${UNSTABLE}`, 'unstable');
}

/** Returns a sentence to add to the error of a step, with the stop before it, or nothing. */
export function likelyCause(context: StepContext, step: number, hasMetInstability: boolean): string {
  const { hasFiniteStrain, layout } = context.problem.solution.discretization;
  if (hasMetInstability && hasFiniteStrain && hasTestOfStability(context)) return `. ${FAILS_UNSTABLE}`;
  return step === 1 && layout.blocks.some(canHourglass) ? `. ${FAILS_BY_HOURGLASS}` : '';
}
