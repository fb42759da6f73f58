// The terms of J for a body whose state varies along the direction of growth for other reasons than the crack.
//
// With ε* = ε − S σ and W* = W − ½ σ : S σ, the density σ : ε,₁ − W,₁ is σ : ε*,₁ + ½ σ : S,₁ σ − W*,₁. The singular
// elastic field has cancelled in this form, so it is never differentiated. A derivative is the slope within each
// element plus the jumps across its faces, of which each of the two elements takes half. In finite strain, ε* and σ
// are those of inelastic-stretch.ts.

import type { Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { contract3 } from '../../tensor/dense.js';
import { vectorAt } from '../../tensor/vector.js';
import { elementAcross } from './boundary.js';
import type { Coefficients } from './coefficients.js';
import type { ElementFields, FieldPoint } from './element-fields.js';
import {
  COMPLIANCE,
  CONJUGATE_STRESS,
  type ElementFits,
  GIVEN_STRAIN,
  INELASTIC_STRAIN,
  INELASTIC_WORK,
  isotropic,
  SPLIT_COMPLIANCE,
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
 * Adds the terms of one element. `isWholeBetween` takes a neighbour for the face between the two, and the element itself
 * for its inside. Where it does not hold, ε* is the given strain alone and W* is left out, which takes the plastic strain
 * as one function of the stress. Unless `isGeneral`, that strain is thermal and has a term of its own.
 */
export function addVariationTerms(
  fields: ElementFields,
  { topology, fits, faces, isAlive }: Surroundings,
  isGeneral: boolean,
  isWholeBetween: (other: number) => boolean,
  terms: Coefficients,
): void {
  const add = (
    isWhole: boolean,
    point: FieldPoint,
    change: Float64Array,
    share: number,
    stress: Float64Array,
    other = stress,
  ): void => {
    const compliance = isWhole ? SPLIT_COMPLIANCE : COMPLIANCE;
    const strain = tensorAt(change, isWhole ? INELASTIC_STRAIN : GIVEN_STRAIN);
    terms.add(isWhole || isGeneral ? 7 : 6, point, share * contract3(stress, strain));
    terms.add(7, point, (share * contract3(stress, isotropic(change[compliance], change[compliance + 1], other))) / 2);
    if (isWhole) terms.add(8, point, -share * change[INELASTIC_WORK]);
  };
  const { element, type } = fields;
  const fit = fits.of(element);
  const slope = fit.slopeAlong(vectorAt(fields.axes, 0));
  for (const point of fields.points)
    add(isWholeBetween(element), point, slope, 1, tensorAt(fit.at(fields.globalPosition(point)), CONJUGATE_STRESS));
  const isLivingSolid = (other: number): boolean => topology.typeAt(other).faces.length > 0 && isAlive(other);
  for (const face of type.faces) {
    const neighbour = elementAcross(topology, element, face, isLivingSolid);
    if (neighbour < 0) continue;
    const isWhole = isWholeBetween(neighbour);
    for (const point of faces.pointsOf(fields, face)) {
      if (Math.abs(point.outward[0]) < 1e-12) continue;
      const position = fields.globalPosition(point);
      const [inside, outside] = [fit.at(position), fits.of(neighbour).at(position)];
      const jump = outside.map((value, k) => value - inside[k]);
      add(
        isWhole,
        point,
        jump,
        point.outward[0] / 2,
        tensorAt(inside, CONJUGATE_STRESS),
        tensorAt(outside, CONJUGATE_STRESS),
      );
    }
  }
}
