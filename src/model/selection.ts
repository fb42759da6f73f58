import { ModelError } from './checks.js';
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

function unit(x: number, y: number, z: number, what: string): Point {
  const length = Math.hypot(x, y, z);
  if (!(length > 0)) throw new ModelError(`${what} has no length`);
  return [x / length, y / length, z / length];
}

function testFor(selector: NodeSelector, extents: readonly number[]): Test {
  const tolerance = selector.tolerance ?? 1e-6;
  const gaps = extents.map((extent) => tolerance * Math.max(extent, 1));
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

export function selectNodes(mesh: NumberedMesh, selector: NodeSelector): number[] {
  return nodesWhere(mesh, testFor(selector, mesh.extents()));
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
