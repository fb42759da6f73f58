// The terms of J for a body whose state varies along the direction of growth for other reasons than the crack.
//
// With ε* = ε − S σ and W* = W − ½ σ : S σ, the density σ : ε,₁ − W,₁ is σ : ε*,₁ + ½ σ : S,₁ σ − W*,₁. The singular
// elastic field has cancelled in this form, so it is never differentiated. A derivative is the slope within each
// element plus the jumps across its faces, of which each of the two elements takes half.

import type { Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { contract3 } from '../../tensor/dense.js';
import { vectorAt } from '../../tensor/vector.js';
import { cornersOf, elementsAcross } from './boundary.js';
import type { Coefficients } from './coefficients.js';
import type { ElementFields, FieldPoint } from './element-fields.js';
import {
  COMPLIANCE,
  type ElementFits,
  INELASTIC_STRAIN,
  INELASTIC_WORK,
  isotropic,
  STRESS,
  THERMAL_STRAIN,
  tensorAt,
} from './element-fits.js';
import type { FaceRules } from './face-points.js';

export interface Surroundings {
  readonly topology: Topology<Mesh>;
  readonly fits: ElementFits;
  readonly faces: FaceRules;
  isAlive(element: number): boolean;
}

/**
 * Adds the terms of one element. Unless `isGeneral`, ε* is the thermal strain alone and W* is left out, which takes the
 * plastic strain as a function of the stress.
 */
export function addVariationTerms(
  fields: ElementFields,
  { topology, fits, faces, isAlive }: Surroundings,
  isGeneral: boolean,
  terms: Coefficients,
): void {
  const add = (point: FieldPoint, change: Float64Array, share: number, stress: Float64Array, other = stress): void => {
    const strain = tensorAt(change, isGeneral ? INELASTIC_STRAIN : THERMAL_STRAIN);
    terms.add(isGeneral ? 7 : 6, point, share * contract3(stress, strain));
    terms.add(7, point, (share * contract3(stress, isotropic(change[COMPLIANCE], change[COMPLIANCE + 1], other))) / 2);
    if (isGeneral) terms.add(8, point, -share * change[INELASTIC_WORK]);
  };
  const { element, nodes, type } = fields;
  const fit = fits.of(element);
  const slope = fit.slopeAlong(vectorAt(fields.axes, 0));
  for (const point of fields.points) add(point, slope, 1, tensorAt(fit.at(fields.globalPosition(point)), STRESS));
  for (const face of type.faces) {
    const corners = cornersOf(topology, element, face).map((a) => nodes[a]);
    const neighbour = elementsAcross(topology, element, corners).find(
      (other) => topology.typeAt(other).faces.length > 0 && isAlive(other),
    );
    if (neighbour === undefined) continue;
    for (const point of faces.pointsOf(fields, face)) {
      if (Math.abs(point.outward[0]) < 1e-12) continue;
      const position = fields.globalPosition(point);
      const [inside, outside] = [fit.at(position), fits.of(neighbour).at(position)];
      const jump = outside.map((value, k) => value - inside[k]);
      add(point, jump, point.outward[0] / 2, tensorAt(inside, STRESS), tensorAt(outside, STRESS));
    }
  }
}
