// The terms of J for a body whose state varies along the direction of growth for other reasons than the crack.
//
// With ε* = ε − S σ and W* = W − ½ σ : S σ, the density σ : ε,₁ − W,₁ is σ : ε*,₁ + ½ σ : S,₁ σ − W*,₁. The singular
// elastic field has cancelled in this form, so it is never differentiated. A derivative is the slope within each
// element plus the jumps across its faces, of which each of the two elements takes half. In finite strain, ε* and σ
// are those of inelastic-stretch.ts.

import type { Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { contract3, trace3 } from '../../tensor/dense.js';
import { type Vector3, vectorAt } from '../../tensor/vector.js';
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
  SPLIT_COMPLIANCE,
} from './element-fits.js';
import type { FaceRules } from './face-points.js';
import type { LinearFit } from './linear-fit.js';

export interface Surroundings {
  readonly topology: Topology<Mesh>;
  readonly fits: ElementFits;
  readonly faces: FaceRules;
  isAlive(element: number): boolean;
}

/** A change of the fields: a slope within an element, or a jump across a face. */
class Change {
  /** Whether ε* is all of the inelastic strain, and not only the given one. */
  isWhole = false;
  readonly strain = new Float64Array(9);
  /** The changes of W*, and of the constants a and b of the compliance. */
  work = 0;
  a = 0;
  b = 0;

  takeSlope(isWhole: boolean, fit: LinearFit, direction: Vector3): void {
    const strain = isWhole ? INELASTIC_STRAIN : GIVEN_STRAIN;
    const compliance = isWhole ? SPLIT_COMPLIANCE : COMPLIANCE;
    this.isWhole = isWhole;
    for (let k = 0; k < 9; k++) this.strain[k] = fit.slope(strain + k, direction);
    this.work = fit.slope(INELASTIC_WORK, direction);
    this.a = fit.slope(compliance, direction);
    this.b = fit.slope(compliance + 1, direction);
  }

  takeJump(isWhole: boolean, inside: LinearFit, outside: LinearFit, position: Vector3): void {
    const strain = isWhole ? INELASTIC_STRAIN : GIVEN_STRAIN;
    const compliance = isWhole ? SPLIT_COMPLIANCE : COMPLIANCE;
    this.isWhole = isWhole;
    for (let k = 0; k < 9; k++)
      this.strain[k] = outside.value(strain + k, position) - inside.value(strain + k, position);
    this.work = outside.value(INELASTIC_WORK, position) - inside.value(INELASTIC_WORK, position);
    this.a = outside.value(compliance, position) - inside.value(compliance, position);
    this.b = outside.value(compliance + 1, position) - inside.value(compliance + 1, position);
  }
}

export class VariationTerms {
  private readonly change = new Change();
  private readonly stress = new Float64Array(9);
  private readonly outsideStress = new Float64Array(9);
  private readonly isLivingSolid: (element: number) => boolean;

  constructor(private readonly surroundings: Surroundings) {
    const { topology, isAlive } = surroundings;
    this.isLivingSolid = (element) => topology.typeAt(element).faces.length > 0 && isAlive(element);
  }

  /**
   * Adds the terms of one element. `isWholeBetween` takes a neighbour for the face between the two, and the element itself
   * for its inside. Where it does not hold, ε* is the given strain alone and W* is left out, which takes the plastic strain
   * as one function of the stress. Unless `isGeneral`, that strain is thermal and has a term of its own.
   */
  add(
    fields: ElementFields,
    isGeneral: boolean,
    isWholeBetween: (other: number) => boolean,
    terms: Coefficients,
  ): void {
    const { change, stress, outsideStress } = this;
    const { topology, fits, faces } = this.surroundings;
    const { element, type } = fields;
    const fit = fits.of(element);
    change.takeSlope(isWholeBetween(element), fit, vectorAt(fields.axes, 0));
    for (const point of fields.points) {
      fit.tensor(CONJUGATE_STRESS, fields.globalPosition(point), stress);
      this.addChange(point, 1, stress, isGeneral, terms);
    }
    for (const face of type.faces) {
      const neighbour = elementAcross(topology, element, face, this.isLivingSolid);
      if (neighbour < 0) continue;
      const isWhole = isWholeBetween(neighbour);
      for (const point of faces.areasOf(fields, face)) {
        if (Math.abs(point.outward[0]) < 1e-12) continue;
        const position = fields.globalPosition(point);
        const outside = fits.of(neighbour);
        change.takeJump(isWhole, fit, outside, position);
        fit.tensor(CONJUGATE_STRESS, position, stress);
        outside.tensor(CONJUGATE_STRESS, position, outsideStress);
        this.addChange(point, point.outward[0] / 2, outsideStress, isGeneral, terms);
      }
    }
  }

  /** Adds a share of σ : Δε* + ½ σ : ΔS σ′ − ΔW* at a point, where σ′ is the stress at the other end of the change. */
  private addChange(
    point: FieldPoint,
    share: number,
    other: Float64Array,
    isGeneral: boolean,
    terms: Coefficients,
  ): void {
    const { stress } = this;
    const { isWhole, strain, work, a, b } = this.change;
    const ofStrain = share * contract3(stress, strain);
    const ofCompliance = (share * (a * contract3(stress, other) - b * trace3(stress) * trace3(other))) / 2;
    const isThermal = !isWhole && !isGeneral;
    if (isThermal) terms.add(6, point, ofStrain);
    terms.add(7, point, isThermal ? ofCompliance : ofStrain + ofCompliance);
    if (isWhole) terms.add(8, point, -share * work);
  }
}
