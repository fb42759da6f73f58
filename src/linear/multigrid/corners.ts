// The coarse space of a quadratic mesh: the nodes in the middle of edges follow the ends, as in a linear mesh.

import { sharedArray, sharedIntegers } from '../../parallel/shared.js';
import { distanceSquared } from './aggregation.js';
import type { Level } from './level.js';

/** A fine group moves by `shares` of its first coarse group, and by the rest of its second. */
export interface CornerSpace {
  /** Two coarse groups for each fine one. They are the same for a group that is kept. */
  readonly parents: Int32Array;
  readonly shares: Float64Array;
  /** The fine group that each coarse one is. */
  readonly kept: Int32Array;
}

/**
 * Slender linear elements lock in bending. So the middle of an edge is kept if the edge is this many times as long as the
 * way from one of its ends to the nearest other corner.
 */
const SLENDERNESS = 6;

/** Returns for each group the square of the length of the shortest edge that ends in it. */
function findShortestEdges(edgeEnds: Int32Array, positions: Float64Array): Float64Array {
  const shortest = new Float64Array(edgeEnds.length / 2).fill(Number.POSITIVE_INFINITY);
  for (let k = 0; k < edgeEnds.length; k++) {
    if (edgeEnds[k] < 0) continue;
    const length = distanceSquared(positions, edgeEnds[k], edgeEnds[k ^ 1]);
    if (length > 0) shortest[edgeEnds[k]] = Math.min(shortest[edgeEnds[k]], length);
  }
  return shortest;
}

/** Returns the share of the edges that are slender. */
export function slenderShare(edgeEnds: Int32Array, positions: Float64Array): number {
  const shortest = findShortestEdges(edgeEnds, positions);
  let [slender, all] = [0, 0];
  for (let k = 0; k < edgeEnds.length; k += 2) {
    if (edgeEnds[k] < 0) continue;
    const nearest = Math.min(shortest[edgeEnds[k]], shortest[edgeEnds[k + 1]]);
    if (distanceSquared(positions, edgeEnds[k], edgeEnds[k + 1]) > SLENDERNESS ** 2 * nearest) slender++;
    all++;
  }
  return slender / all;
}

export function findCornerSpace(
  edgeEnds: Int32Array,
  { matrix, points: { positions }, localAxes }: Level,
): CornerSpace {
  const { free } = matrix.data;
  const count = edgeEnds.length / 2;
  const shortest = findShortestEdges(edgeEnds, positions);
  const isEnd = new Uint8Array(count);
  for (let k = 0; k < edgeEnds.length; k++) if (edgeEnds[k] >= 0) isEnd[edgeEnds[k]] = 1;

  const canFollow = (group: number, end: number): boolean => {
    for (let i = 0; i < 3; i++) if (free[3 * end + i] > free[3 * group + i]) return false;
    if (localAxes && (localAxes.offsets[group] >= 0 || localAxes.offsets[end] >= 0)) return false;
    return distanceSquared(positions, edgeEnds[2 * group], edgeEnds[2 * group + 1]) <= SLENDERNESS ** 2 * shortest[end];
  };

  const kept: number[] = [];
  const parents = sharedArray(Int32Array, 2 * count).fill(-1);
  const shares = sharedArray(Float64Array, count).fill(1);
  for (let group = 0; group < count; group++) {
    const [a, b] = [edgeEnds[2 * group], edgeEnds[2 * group + 1]];
    if (a >= 0 && !isEnd[group] && canFollow(group, a) && canFollow(group, b)) continue;
    parents[2 * group] = parents[2 * group + 1] = kept.length;
    kept.push(group);
  }
  for (let group = 0; group < count; group++) {
    if (parents[2 * group] >= 0) continue;
    const [a, b] = [edgeEnds[2 * group], edgeEnds[2 * group + 1]];
    const [toFirst, toSecond] = [a, b].map((end) => Math.sqrt(distanceSquared(positions, group, end)));
    parents[2 * group] = parents[2 * a];
    parents[2 * group + 1] = parents[2 * b];
    // Shares by distance keep rigid rotations exact at quarter points too.
    shares[group] = toFirst + toSecond > 0 ? toSecond / (toFirst + toSecond) : 0.5;
  }
  return { parents, shares, kept: sharedIntegers(kept) };
}
