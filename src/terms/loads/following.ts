// Which distributed loads are found anew in every iteration. The others are found once, at the start of a step.

import type { Model } from '../../model/model.js';
import { placeOfLoad } from '../../model/pattern-summary.js';

type FollowingKind = 'pressure' | 'traction' | 'body';

export function follows({ mesh, data: { conventions } }: Model, kind: FollowingKind, element: number): boolean {
  const isCorrected = kind === 'pressure' ? conventions.followerPressure : conventions.followerForces;
  return isCorrected && mesh.sectionAt(element).finiteStrain;
}

/** Returns the `loadKey` of each face or body on which a load of this kind follows the geometry. */
export function followingKeys(model: Model, kind: FollowingKind): number[] {
  return model.loads.summary.keysOf(kind).filter((key) => follows(model, kind, placeOfLoad(key).element));
}
