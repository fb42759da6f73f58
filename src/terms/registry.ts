import type { Correction } from '../model/conventions.js';
import type { Model } from '../model/model.js';
import { rigidContact } from './contact/rigid-contact.js';
import { inertia } from './inertia/inertia.js';
import { appliedLoads } from './loads/applied-loads.js';
import { followerPressure } from './pressure/follower-pressure.js';
import type { TermKind } from './term.js';

/** The terms that a model may have beside its elements. Their forces are summed in this order. */
export const TERM_KINDS: readonly TermKind[] = [appliedLoads, followerPressure, inertia, rigidContact];

/** Returns the corrections of WARP3D that make a difference in a model as it now is. */
export function correctionsMetBy(model: Model): Correction[] {
  return TERM_KINDS.flatMap((kind) => kind.corrections?.(model) ?? []);
}
