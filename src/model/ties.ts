import type { ShapeFunctions } from '../mesh/cell.js';
import { projectOnFace } from '../mesh/face-geometry.js';
import { gatherNodal } from '../mesh/gather.js';
import type { Face } from '../space/element-type.js';
import { ModelError, type Numbers } from './checks.js';
import type { Mesh } from './mesh.js';
import type { TiedNode } from './multipoint.js';
import { faceOf, typeOf } from './sections.js';

/** Faces of elements, each counted from 1. */
export type Surface = readonly { readonly elements: Numbers; readonly face: number }[];

interface PlacedFace {
  readonly shape: ShapeFunctions;
  readonly face: Face;
  readonly nodes: readonly number[];
  /** The coordinates of all the element's nodes. */
  readonly positions: Float64Array;
  /** The centre and radius of a sphere that holds the face, even a curved one. */
  readonly centre: readonly number[];
  readonly radius: number;
}

/** A node that is farther from its face than this share of the face's radius is tied across a gap. */
const NOTABLE_GAP = 0.1;

function placeFaces(mesh: Mesh, surface: Surface): PlacedFace[] {
  return surface.flatMap(({ elements, face: number }) =>
    mesh.elements.indicesOf(elements).map((index) => {
      const face = faceOf(mesh.sectionAt(index), number);
      const all = mesh.nodesAt(index);
      const positions = new Float64Array(3 * all.length);
      gatherNodal(mesh.data.coordinates, all, 0, positions);
      const centre = [0, 1, 2].map(
        (i) => face.nodes.reduce((sum, a) => sum + positions[3 * a + i], 0) / face.nodes.length,
      );
      const radius =
        1.3 * Math.max(...face.nodes.map((a) => Math.hypot(...centre.map((value, i) => positions[3 * a + i] - value))));
      return {
        shape: typeOf(mesh.sectionAt(index)).shape,
        face,
        nodes: face.nodes.map((a) => all[a]),
        positions,
        centre,
        radius,
      };
    }),
  );
}

/**
 * Ties each secondary node to the nearest primary face. Those farther than the tolerance are `missed`. Those that are tied
 * across a gap are also `distant`.
 */
export function tieSurfaces(
  mesh: Mesh,
  primary: Surface,
  secondary: Surface,
  tolerance: number,
): { tied: TiedNode[]; missed: number[]; distant: number[] } {
  const [gap] = mesh.findGaps();
  if (gap) throw new ModelError(`a tie needs the whole mesh, but ${gap.message}`);
  const faces = placeFaces(mesh, primary);
  const shared = new Set(faces.flatMap(({ nodes }) => nodes));
  const result = { tied: [] as TiedNode[], missed: [] as number[], distant: [] as number[] };
  for (const node of new Set(placeFaces(mesh, secondary).flatMap(({ nodes }) => nodes))) {
    if (shared.has(node)) continue;
    const [x, y, z] = mesh.data.coordinates.subarray(3 * node, 3 * node + 3);
    let nearest: (TiedNode & { distance: number; radius: number }) | undefined;
    for (const { shape, face, nodes, positions, centre, radius } of faces) {
      const reach = nearest?.distance ?? tolerance;
      if ((x - centre[0]) ** 2 + (y - centre[1]) ** 2 + (z - centre[2]) ** 2 > (radius + reach) ** 2) continue;
      const { distance, values } = projectOnFace(shape, face, positions, [x, y, z]);
      if (distance <= reach)
        nearest = {
          node,
          masters: nodes,
          weights: values.map((value) => (Math.abs(value) < 1e-12 ? 0 : value)),
          distance,
          radius,
        };
    }
    if (nearest) result.tied.push({ node, masters: nearest.masters, weights: nearest.weights });
    else result.missed.push(node);
    if (nearest && nearest.distance > NOTABLE_GAP * nearest.radius) result.distant.push(node);
  }
  return result;
}
