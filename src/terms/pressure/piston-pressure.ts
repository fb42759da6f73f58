import { facePoint, shapeGradients } from '../../mesh/face-geometry.js';
import { gatherNodal } from '../../mesh/gather.js';
import type { PistonRow } from '../../model/piston.js';
import { pistonPressure } from '../../model/piston.js';
import { faceOf, typeOf } from '../../model/sections.js';
import type { DistributedLoad } from '../loads/resolved-patterns.js';
import type { TermContext } from '../term.js';

/** Returns the pressure of a flow over a face, from the committed motion of its centre along its original normal. */
export function flowPressure(
  { discretization, state: { fields } }: TermContext,
  { element, face: number }: DistributedLoad,
  flow: PistonRow,
): number {
  const { model, coordinates } = discretization;
  const [section, nodes] = [model.mesh.sectionAt(element), model.mesh.nodesAt(element)];
  const positions = new Float64Array(3 * nodes.length);
  gatherNodal(coordinates, nodes, 0, positions);
  const face = faceOf(section, number);
  const { shape } = typeOf(section);
  const { values, outward } = facePoint(shape, face, positions, face.centre);
  // As in WARP3D, these are the gradients in the solid, although only the nodes of the face count.
  const gradients = shapeGradients(shape, positions, face.centre);
  const normalPart = (field: Float64Array, node: number): number =>
    outward.reduce((sum, cosine, i) => sum + cosine * field[3 * node + i], 0);
  let slope = 0;
  for (const [a, local] of face.nodes.entries()) {
    const alongFlow =
      gradients[local].reduce((sum, value, i) => sum + value * flow.direction[i], 0) / Math.hypot(...flow.direction);
    slope +=
      (values[a] * normalPart(fields.velocity, nodes[local])) / flow.velocity +
      alongFlow * normalPart(fields.displacement, nodes[local]);
  }
  return pistonPressure(flow, slope);
}
