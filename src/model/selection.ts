import { ModelError } from './checks.js';
import type { Conventions } from './conventions.js';
import { describeCorrection } from './conventions.js';
import type { NumberedMesh } from './mesh-data.js';

export type Point = readonly [x: number, y: number, z: number];

/** A surface on which nodes are sought, in the undeformed mesh. */
export type NodeSelector = { readonly tolerance?: number } & (
  | { readonly kind: 'coordinates'; readonly x?: number; readonly y?: number; readonly z?: number }
  | { readonly kind: 'plane'; readonly point: Point; readonly normal: Point }
  | { readonly kind: 'cylinder'; readonly first: Point; readonly second: Point; readonly radius: number }
  | { readonly kind: 'sphere'; readonly centre: Point; readonly radius: number }
);

type Test = (x: number, y: number, z: number) => boolean;

const DEFAULT_TOLERANCE = 1e-6;
/** Without a tolerance, no gap exceeds this share of the model. Coordinates of five digits still fall within it. */
const WIDEST_GAP = 1e-4;
/** A node is notably far from a plane at this multiple of the tolerance times the size of the model. */
const NOTABLE_GAP = 10;

function unit(x: number, y: number, z: number, what: string): Point {
  const length = Math.hypot(x, y, z);
  if (!(length > 0)) throw new ModelError(`${what} has no length`);
  return [x / length, y / length, z / length];
}

/** `gaps` are the distances along the axes within which a node lies on a plane. */
function testFor(selector: NodeSelector, gaps: readonly number[]): Test {
  const tolerance = selector.tolerance ?? DEFAULT_TOLERANCE;
  switch (selector.kind) {
    case 'coordinates': {
      const near = (value: number, wanted: number | undefined, gap: number): boolean =>
        wanted === undefined || Math.abs(value - wanted) <= gap;
      return (x, y, z) => near(x, selector.x, gaps[0]) && near(y, selector.y, gaps[1]) && near(z, selector.z, gaps[2]);
    }
    case 'plane': {
      const [px, py, pz] = selector.point;
      const [nx, ny, nz] = unit(...selector.normal, 'the normal of the plane');
      const gap = Math.hypot(...gaps);
      return (x, y, z) => Math.abs((x - px) * nx + (y - py) * ny + (z - pz) * nz) <= gap;
    }
    case 'cylinder': {
      const { first, second, radius } = selector;
      const [ax, ay, az] = unit(
        second[0] - first[0],
        second[1] - first[1],
        second[2] - first[2],
        'the axis of the cylinder',
      );
      return (x, y, z) => {
        const [dx, dy, dz] = [x - first[0], y - first[1], z - first[2]];
        const along = dx * ax + dy * ay + dz * az;
        return Math.abs(Math.hypot(dx - along * ax, dy - along * ay, dz - along * az) - radius) <= tolerance * radius;
      };
    }
    case 'sphere': {
      const { centre, radius } = selector;
      return (x, y, z) =>
        Math.abs(Math.hypot(x - centre[0], y - centre[1], z - centre[2]) - radius) <= tolerance * radius;
    }
  }
}

function nodesWhere(mesh: NumberedMesh, test: Test): number[] {
  const { coordinates } = mesh.data;
  const nodes: number[] = [];
  for (let k = 0; k < coordinates.length; k += 3)
    if (test(coordinates[k], coordinates[k + 1], coordinates[k + 2])) nodes.push(mesh.nodes.numberOf(k / 3));
  return nodes;
}

/**
 * WARP3D's gap is the tolerance times the extent of the model, but at least times 1, which is a length. So in a model that
 * is much smaller than 1, a plane takes nodes that do not lie on it.
 */
export function selectNodes(
  mesh: NumberedMesh,
  selector: NodeSelector,
  conventions: Conventions,
  warn: (message: string) => void,
): number[] {
  const extents = mesh.extents();
  const size = Math.max(...extents);
  const tolerance = selector.tolerance ?? DEFAULT_TOLERANCE;
  const within = (widest: number): number[] => {
    const gaps = extents.map((extent) => Math.min(widest, tolerance * Math.max(extent, 1)));
    return nodesWhere(mesh, testFor(selector, gaps));
  };
  const warp3dNodes = within(Number.POSITIVE_INFINITY);
  if (!(size > 0 && size * NOTABLE_GAP < 1)) return warp3dNodes;
  const isNarrowed = conventions.relativeLists && selector.tolerance === undefined;
  const nodes = isNarrowed ? within(WIDEST_GAP * size) : warp3dNodes;
  if (nodes.length < warp3dNodes.length) warn(describeCorrection('relativeLists'));
  const near = new Set(within(NOTABLE_GAP * tolerance * size));
  const far = nodes.filter((node) => !near.has(node)).map((node) => mesh.nodes.indexOf(node));
  if (far.length > 0)
    warn(
      `in a model that is smaller than 1 the tolerance is a length, so the list also takes ${mesh.nodes.describe(far)}, which may not lie there; give a smaller tolerance`,
    );
  return nodes;
}

/** The nodes of a `plane` constraint: within `proximity`, or else within 10⁻⁵ of the model's extent. */
export function nodesOnPlane(
  mesh: NumberedMesh,
  axis: number,
  coordinate: number,
  proximity: number | undefined,
): number[] {
  const extent = mesh.extents()[axis];
  const gap = proximity ?? 1e-5 * extent;
  return nodesWhere(mesh, (x, y, z) => Math.abs((axis === 0 ? x : axis === 1 ? y : z) - coordinate) <= gap);
}
