// How the force that a dead element leaves behind is taken away.

import { ModelError } from '../../model/checks.js';
import type { GrowthParameters } from '../../model/growth.js';
import type { Model } from '../../model/model.js';
import type { Solution } from '../../problem/solution.js';
import type { ElementRelease } from './state.js';

export const axisOf = ({ planeNormal }: GrowthParameters): number => 'xyz'.indexOf(planeNormal ?? '');

/** Returns the four corners of a brick that lie off the crack plane. */
function farCorners({ mesh, growth: { parameters } }: Model, element: number): number[] {
  const { planeCoordinate, cellHeight } = parameters;
  const corners = [...mesh.nodesAt(element).subarray(0, 8)].filter(
    (node) =>
      Math.abs(mesh.data.coordinates[3 * node + axisOf(parameters)] - planeCoordinate) > 0.01 * (cellHeight as number),
  );
  if (corners.length === 4) return corners;
  throw new ModelError(
    `release by traction-separation needs one face of ${mesh.elements.describe([element])} on the crack plane, and the other off it`,
  );
}

/** Returns the mean displacement, along the normal of the crack plane, of the corners of a brick that lie off it. */
export function openingOf({ model, fields }: Solution, element: number): number {
  const axis = axisOf(model.growth.parameters);
  return farCorners(model, element).reduce((sum, node) => sum + fields.displacement[3 * node + axis], 0) / 4;
}

/** Returns 1 for a brick on the side of the crack plane to which its axis points, and −1 for one on the other. */
function sideOf(model: Model, element: number): number {
  const { parameters } = model.growth;
  const [corner] = farCorners(model, element);
  return Math.sign(model.mesh.data.coordinates[3 * corner + axisOf(parameters)] - parameters.planeCoordinate);
}

/** Advances a release by one step. Returns a warning if the release ends and leaves a force that will never go. */
export function advanceRelease(solution: Solution, release: ElementRelease): string | undefined {
  const { release: rule, releaseSteps, releaseFraction, cellHeight } = solution.model.growth.parameters;
  if (!rule) return undefined;
  let progress =
    rule === 'steps'
      ? Math.round(release.progress * releaseSteps + 1) / releaseSteps
      : (openingOf(solution, release.element) - release.onset) / (releaseFraction * (cellHeight as number));
  if (rule === 'traction-separation' && solution.model.data.conventions.lastingRelease)
    progress = Math.max(release.progress, sideOf(solution.model, release.element) * progress);
  // In WARP3D, an element that closes and opens again is released twice over that range. One that closes below the
  // opening at which it died is released no further.
  release.removed += Math.max(0, Math.min(progress, 1) - release.progress);
  release.progress = Math.min(progress, 1);
  release.isActive = progress >= 0 && progress < 1;
  if (release.isActive) return undefined;
  if (Math.abs(release.removed - 1) < 1e-9) release.removed = 1;
  if (Math.abs(release.removed - 1) < 0.01) return undefined;
  return `as in WARP3D, the dead ${solution.model.mesh.elements.describe([release.element])} keeps ${(100 * (1 - release.removed)).toFixed(0)} % of its force for good, because it closed during its release`;
}
