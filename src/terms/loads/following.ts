// Which distributed loads are found anew in every iteration. The others are found once, at the start of a step.

import type { Model } from '../../model/model.js';
import { placeOfLoad } from '../../model/pattern-summary.js';

type FollowingKind = 'pressure' | 'traction' | 'body';

const isCorrected = ({ data: { conventions } }: Model, kind: FollowingKind): boolean =>
  kind === 'pressure' ? conventions.followerPressure : conventions.followerForces;

export function follows(model: Model, kind: FollowingKind, element: number): boolean {
  return isCorrected(model, kind) && model.mesh.sectionAt(element).finiteStrain;
}

/** Returns the `loadKey` of each face or body on which a load of this kind follows the geometry. */
export function followingKeys(model: Model, kind: FollowingKind): number[] {
  if (!isCorrected(model, kind)) return [];
  return model.loads.summary.keysOf(kind).filter((key) => follows(model, kind, placeOfLoad(key).element));
}
