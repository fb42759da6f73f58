import { rigidContact } from './contact/rigid-contact.js';
import { inertia } from './inertia/inertia.js';
import { appliedLoads } from './loads/applied-loads.js';
import { followerBodyForces } from './loads/follower-body-forces.js';
import { followerTractions } from './loads/follower-tractions.js';
import { followerPressure } from './pressure/follower-pressure.js';
import { pistonFlow } from './pressure/piston-flow.js';
import type { TermKind } from './term.js';

/** The terms that a model may have beside its elements. Their forces are summed in this order. */
export const TERM_KINDS: readonly TermKind[] = [
  appliedLoads,
  followerPressure,
  followerTractions,
  followerBodyForces,
  pistonFlow,
  inertia,
  rigidContact,
];
