// When a new set of constraints frees a displacement, WARP3D keeps its last reaction as a load. So does weft3d.

import { isDeepStrictEqual } from 'node:util';
import { ConstraintMap, type Frames, findFrames } from '../engine/constraint-map.js';
import type { Engine } from '../engine/engine.js';
import { describeIndices } from '../model/checks.js';
import type { ConstraintsData } from '../model/constraints.js';

export interface Supports {
  /** The constraints of a step. */
  readonly constraints: ConstraintsData;
  /** The nodal forces that stand in for former constraints; empty while there are none. */
  readonly keptForce: Float64Array;
}

/** The part of a nodal vector that lies along the free, or along the fixed, directions. */
function partOf(nodal: Float64Array, map: ConstraintMap, which: 'free' | 'fixed'): Float64Array {
  const part = new Float64Array(nodal.length);
  map.expand(
    map.reduce(nodal).map((value, equation) => (Boolean(map.free[equation]) === (which === 'free') ? value : 0)),
    part,
  );
  return part;
}

function supportAt({ fixed }: ConstraintsData, { offsets, axes }: Frames, node: number): string {
  const flags = [0, 1, 2].map((axis) => fixed[3 * node + axis] ?? 0);
  return `${flags} ${offsets[node] < 0 ? '' : axes.subarray(offsets[node], offsets[node] + 9)}`;
}

/** The supports for the next step, given those of the last. */
export function nextSupports(engine: Engine, last: Supports, warn: (message: string) => void): Supports {
  const { mesh, constraints } = engine.model;
  const [before, now] = [last.constraints, constraints.data];
  if (isDeepStrictEqual([before.fixed, before.transformations], [now.fixed, now.transformations])) return last;
  const copy = structuredClone(now);
  if (before.fixed.length === 0) return { constraints: copy, keptForce: last.keptForce };

  const [mapBefore, mapNow] = [before, now].map(
    (data) => new ConstraintMap(engine.numbering, findFrames(data, mesh.nodeCount), data),
  );
  const reaction = partOf(engine.fields.reaction, mapBefore, 'fixed');
  const freed = partOf(reaction, mapNow, 'free');
  const kept = partOf(
    reaction.map((value, k) => value + (last.keptForce[k] ?? 0)),
    mapNow,
    'free',
  );
  const negligible = 1e-9 * reaction.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const loaded: number[] = [];
  for (let node = 0; node < mesh.nodeCount; node++) {
    const isSame = supportAt(before, mapBefore.frames, node) === supportAt(now, mapNow.frames, node);
    if (isSame) for (let k = 3 * node; k < 3 * node + 3; k++) kept[k] = last.keptForce[k] ?? 0;
    else if (Math.hypot(...freed.subarray(3 * node, 3 * node + 3)) > negligible) loaded.push(node);
  }
  if (loaded.length > 0)
    warn(
      `the new constraints free ${describeIndices(loaded, 'node')}; as in WARP3D, the last reactions there stay on as loads`,
    );
  return { constraints: copy, keptForce: kept };
}
