import { ListBuilder, type Lists, listCount } from '../../parallel/lists.js';
import { sharedArray } from '../../parallel/shared.js';

/** The nodes of the mesh, or the aggregates of the level below. */
export interface Points {
  readonly positions: Float64Array;
  /** The neighbours of each point, including the point itself. */
  readonly neighbours: Lists;
}

export interface Aggregation {
  /** The aggregate of each point, or −1 for a point that is left out. */
  readonly aggregateOf: Int32Array;
  readonly centres: Float64Array;
  /** For each point, the aggregates that move it: its own first, then those of its strong neighbours. */
  readonly support: Lists;
}

/**
 * A neighbour is strong if it lies within this many times the distance of the nearest one. In a mesh of cubes, all 26
 * neighbours are strong. Among slender elements only the near ones are, so those elements are coarsened across their
 * length, where smoothing fails.
 */
const STRONG_REACH = 3.5;

export function distanceSquared(positions: Float64Array, a: number, b: number): number {
  const x = positions[3 * a] - positions[3 * b];
  const y = positions[3 * a + 1] - positions[3 * b + 1];
  const z = positions[3 * a + 2] - positions[3 * b + 2];
  return x * x + y * y + z * z;
}

function findStrongNeighbours({ positions, neighbours: { start, entries } }: Points, isActive: Uint8Array): Lists {
  const builder = new ListBuilder();
  for (let point = 0; point < isActive.length; point++) {
    let nearest = Number.POSITIVE_INFINITY;
    for (let k = start[point]; k < start[point + 1]; k++) {
      const distance = distanceSquared(positions, point, entries[k]);
      // Neighbours at distance zero, such as the coincident nodes of a crack tip, do not set the scale.
      if (distance > 0 && distance < nearest && isActive[entries[k]]) nearest = distance;
    }
    if (isActive[point]) {
      for (let k = start[point]; k < start[point + 1]; k++)
        if (isActive[entries[k]] && distanceSquared(positions, point, entries[k]) <= STRONG_REACH ** 2 * nearest)
          builder.add(entries[k]);
    }
    builder.endList();
  }
  return builder.finish();
}

/**
 * Forms the aggregates after Vaněk, Mandel and Brezina (1996), and returns their number. Whole neighbourhoods become
 * aggregates first, and then each point that is left joins the nearest.
 */
function gather(positions: Float64Array, { start, entries }: Lists, aggregateOf: Int32Array): number {
  let count = 0;
  for (let point = 0; point < aggregateOf.length; point++) {
    let k = start[point];
    while (k < start[point + 1] && aggregateOf[entries[k]] < 0) k++;
    if (k < start[point + 1] || k === start[point]) continue;
    for (k = start[point]; k < start[point + 1]; k++) aggregateOf[entries[k]] = count;
    count++;
  }
  const seeded = aggregateOf.slice();
  for (let point = 0; point < aggregateOf.length; point++) {
    if (seeded[point] >= 0) continue;
    let nearest = Number.POSITIVE_INFINITY;
    for (let k = start[point]; k < start[point + 1]; k++) {
      const distance = distanceSquared(positions, point, entries[k]);
      if (seeded[entries[k]] < 0 || distance >= nearest) continue;
      nearest = distance;
      aggregateOf[point] = seeded[entries[k]];
    }
  }
  return count;
}

function findSupport({ start, entries }: Lists, aggregateOf: Int32Array, count: number): Lists {
  const builder = new ListBuilder();
  const seenBy = new Int32Array(count).fill(-1);
  for (let point = 0; point < aggregateOf.length; point++) {
    const own = aggregateOf[point];
    if (own >= 0) {
      builder.add(own);
      seenBy[own] = point;
      for (let k = start[point]; k < start[point + 1]; k++) {
        const aggregate = aggregateOf[entries[k]];
        if (seenBy[aggregate] !== point) builder.add(aggregate);
        seenBy[aggregate] = point;
      }
    }
    builder.endList();
  }
  return builder.finish();
}

/** Groups the points of a level into aggregates. `isActive` is 0 for a point that cannot move, which is left out. */
export function aggregate(points: Points, isActive: Uint8Array): Aggregation {
  const { positions } = points;
  const strong = findStrongNeighbours(points, isActive);
  const aggregateOf = sharedArray(Int32Array, listCount(strong)).fill(-1);
  const count = gather(positions, strong, aggregateOf);
  const centres = sharedArray(Float64Array, 3 * count);
  const sizes = new Int32Array(count);
  for (let point = 0; point < aggregateOf.length; point++) {
    if (aggregateOf[point] < 0) continue;
    sizes[aggregateOf[point]]++;
    for (let i = 0; i < 3; i++) centres[3 * aggregateOf[point] + i] += positions[3 * point + i];
  }
  for (let k = 0; k < centres.length; k++) centres[k] /= sizes[(k / 3) | 0];
  return { aggregateOf, centres, support: findSupport(strong, aggregateOf, count) };
}
