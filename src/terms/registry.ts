import { rigidContact } from './contact/rigid-contact.js';
import { inertia } from './inertia/inertia.js';
import { appliedLoads } from './loads/applied-loads.js';
import { followerPressure } from './pressure/follower-pressure.js';
import type { TermKind } from './term.js';

/** The terms that a model may have beside its elements. Their forces are summed in this order. */
export const TERM_KINDS: readonly TermKind[] = [appliedLoads, followerPressure, inertia, rigidContact];
