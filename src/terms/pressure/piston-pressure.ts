import { facePoint, shapeGradients } from '../../mesh/face-geometry.js';
import { gatherNodal } from '../../mesh/gather.js';
import type { PistonRow } from '../../model/piston.js';
import { pistonPressure } from '../../model/piston.js';
import { faceOf, typeOf } from '../../model/sections.js';
import { dot, type Vector3 } from '../../tensor/vector.js';
import type { Discretization } from '../discretization.js';
import type { DistributedLoad } from '../loads/resolved-patterns.js';
import type { TermContext } from '../term.js';

/** How the slope of piston theory, ẇ/U + f · ∇w, follows from the motion of the nodes of a face along its normal. */
export interface SlopeWeights {
  /** The initial outward normal at the centre of the face. */
  readonly outward: Vector3;
  readonly nodes: readonly number[];
  readonly ofVelocity: readonly number[];
  readonly ofDisplacement: readonly number[];
}

export function slopeWeights(
  { model, coordinates }: Discretization,
  { element, face: number }: DistributedLoad,
  flow: PistonRow,
): SlopeWeights {
  const [section, nodes] = [model.mesh.sectionAt(element), model.mesh.nodesAt(element)];
  const positions = new Float64Array(3 * nodes.length);
  gatherNodal(coordinates, nodes, 0, positions);
  const face = faceOf(section, number);
  const { shape } = typeOf(section);
  const { values, outward, parametricChange } = facePoint(shape, face, positions, face.centre);
  const [x, y, z] = flow.direction;
  // WARP3D takes the gradients in the solid, although only the nodes of the face count. So a face that moves as a whole
  // has a slope, unless the flow lies in the opposite face too.
  const [gradients, along] = model.data.conventions.presentFlow
    ? [shape.derivatives(face.centre, face.centre), parametricChange([x, y, z])]
    : [shapeGradients(shape, positions, face.centre), [x, y, z] as const];
  return {
    outward,
    nodes: face.nodes.map((local) => nodes[local]),
    ofVelocity: values.map((value) => value / flow.velocity),
    ofDisplacement: face.nodes.map((local) => dot(gradients[local], along) / Math.hypot(x, y, z)),
  };
}

/** Both functions take an entry of a nodal vector. */
export function slopeOf(
  { outward, nodes, ofVelocity, ofDisplacement }: SlopeWeights,
  velocityAt: (entry: number) => number,
  displacementAt: (entry: number) => number,
): number {
  let slope = 0;
  for (let a = 0; a < nodes.length; a++)
    for (let i = 0, entry = 3 * nodes[a]; i < 3; i++, entry++)
      slope += outward[i] * (ofVelocity[a] * velocityAt(entry) + ofDisplacement[a] * displacementAt(entry));
  return slope;
}

/** Returns the pressure of a flow over a face, from the committed motion. */
export function flowPressure(
  { discretization, state: { fields } }: Omit<TermContext, 'warn'>,
  load: DistributedLoad,
  flow: PistonRow,
): number {
  const weights = slopeWeights(discretization, load, flow);
  return pistonPressure(
    flow,
    slopeOf(
      weights,
      (entry) => fields.velocity[entry],
      (entry) => fields.displacement[entry],
    ),
  );
}
