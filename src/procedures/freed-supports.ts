// What takes the place of a constraint that is gone. After `release constraints` its force fades over some steps.
// When a new set of constraints merely frees a displacement, WARP3D keeps its last reaction as a load; so does weft3d.

import { isDeepStrictEqual } from 'node:util';
import type { ConstraintsData, Release } from '../model/constraints.js';
import type { Solution } from '../problem/solution.js';
import { axisAt, type Frames, findFrames } from '../space/constraint-map.js';
import { dot, type Vector3 } from '../tensor/vector.js';

/** Nodal forces, by entry, that fall to zero in equal parts. */
interface FadingForce {
  readonly entries: readonly number[];
  readonly forces: readonly number[];
  readonly steps: number;
  /** The steps for which the force has faded, counting the one that these supports belong to. */
  readonly stepsDone: number;
}

export interface Supports {
  /** The constraints of a step. */
  readonly constraints: Pick<ConstraintsData, 'fixed' | 'transformations'>;
  /** The nodal forces that stand in for former constraints; empty while there are none. */
  readonly keptForce: Float64Array;
  readonly fading: readonly FadingForce[];
  /** How many of the model's releases have been taken up. */
  readonly releasesSeen: number;
}

const axisOf = (frames: Frames, entry: number): Vector3 => axisAt(frames, Math.floor(entry / 3), entry % 3);

function along(nodal: Float64Array, frames: Frames, entry: number): number {
  const first = entry - (entry % 3);
  return dot(axisOf(frames, entry), [nodal[first], nodal[first + 1], nodal[first + 2]]);
}

function fadingForce(
  { fields }: Solution,
  frames: Frames,
  wasFixed: Uint8Array,
  { entries, equations, steps }: Release,
): FadingForce {
  const local = [
    ...entries.filter((entry) => wasFixed[entry]).map((entry) => [entry, along(fields.reaction, frames, entry)]),
    ...equations.flatMap(({ entries: both, coefficients }) =>
      both.map((entry, k) => [entry, (along(fields.support, frames, both[0]) * coefficients[k]) / coefficients[0]]),
    ),
  ];
  return {
    entries: local.flatMap(([entry]) => [0, 1, 2].map((i) => entry - (entry % 3) + i)),
    forces: local.flatMap(([entry, force]) => axisOf(frames, entry).map((cosine) => cosine * force)),
    steps,
    stepsDone: 0,
  };
}

/** Returns the kept force once the constraints have changed, and the nodes where it has grown. */
function keepReactions(
  { model, fields }: Solution,
  last: Supports,
  framesBefore: Frames,
  released: ReadonlySet<number>,
): { keptForce: Float64Array; loaded: number[] } {
  const [before, now] = [last.constraints, model.constraints.data];
  const framesNow = findFrames(now, model.mesh.nodeCount);
  const keptForce = new Float64Array(fields.reaction.length);
  keptForce.set(last.keptForce);
  const negligible = 1e-9 * fields.reaction.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const loaded: number[] = [];
  const isAsFixed = (entry: number): boolean => !before.fixed[entry] === !now.fixed[entry];
  for (let first = 0; first < keptForce.length; first += 3) {
    const hasGlobalAxes = framesBefore.offsets[first / 3] < 0 && framesNow.offsets[first / 3] < 0;
    if (hasGlobalAxes && isAsFixed(first) && isAsFixed(first + 1) && isAsFixed(first + 2)) continue;
    const entries = [first, first + 1, first + 2];
    const isSame = (entry: number): boolean =>
      isAsFixed(entry) && `${axisOf(framesBefore, entry)}` === `${axisOf(framesNow, entry)}`;
    if (entries.every(isSame)) continue;
    const sum = (frames: Frames, chosen: readonly number[], size: (entry: number) => number): Vector3 => {
      const component = (i: number): number =>
        chosen.reduce((total, entry) => total + size(entry) * axisOf(frames, entry)[i], 0);
      return [component(0), component(1), component(2)];
    };
    const reaction = sum(
      framesBefore,
      entries.filter((entry) => before.fixed[entry] && !released.has(entry)),
      (entry) => along(fields.reaction, framesBefore, entry),
    );
    const free = entries.filter((entry) => !now.fixed[entry]);
    const freed = (entry: number): number => dot(reaction, axisOf(framesNow, entry));
    if (free.some((entry) => Math.abs(freed(entry)) > negligible)) loaded.push(first / 3);
    keptForce.set(
      sum(framesNow, free, (entry) => freed(entry) + along(keptForce, framesNow, entry)),
      first,
    );
  }
  return { keptForce, loaded };
}

/** Returns the supports for the next step, given those of the last step. */
export function nextSupports(solution: Solution, last: Supports, warn: (message: string) => void): Supports {
  const { fixed, transformations, releases } = solution.model.constraints.data;
  const before = last.constraints;
  const fresh = releases.slice(last.releasesSeen);
  const isSame =
    fresh.length === 0 && isDeepStrictEqual([before.fixed, before.transformations], [fixed, transformations]);
  const frames = isSame ? undefined : findFrames(before, solution.model.mesh.nodeCount);
  const started = frames ? fresh.map((release) => fadingForce(solution, frames, before.fixed, release)) : [];
  const fading = [...last.fading, ...started]
    .filter(({ steps, stepsDone }) => stepsDone < steps)
    .map((force) => ({ ...force, stepsDone: force.stepsDone + 1 }));
  if (!frames) return { ...last, fading };
  const next = {
    ...last,
    fading,
    constraints: structuredClone({ fixed, transformations }),
    releasesSeen: releases.length,
  };
  if (before.fixed.length === 0) return next;
  const { keptForce, loaded } = keepReactions(solution, last, frames, new Set(fresh.flatMap(({ entries }) => entries)));
  if (loaded.length > 0)
    warn(
      `the new constraints free ${solution.model.mesh.nodes.describe(loaded)}; as in WARP3D, the last reactions there stay on as loads, which "release constraints" would remove`,
    );
  return { ...next, keptForce };
}

/** Adds the forces of former constraints at a fraction of the step. */
export function addSupportForces({ keptForce, fading }: Supports, fraction: number, force: Float64Array): void {
  for (let i = 0; i < keptForce.length; i++) force[i] += keptForce[i];
  for (const { entries, forces, steps, stepsDone } of fading)
    for (const [k, entry] of entries.entries()) force[entry] += forces[k] * (1 - (stepsDone - 1 + fraction) / steps);
}
