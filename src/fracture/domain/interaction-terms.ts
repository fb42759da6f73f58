// The volume terms of the interaction integral (Walters, Paulino and Dodds 2005 and 2006).

import { contract3 } from '../../tensor/dense.js';
import { toMatrix } from '../../tensor/voigt.js';
import type { AuxiliaryField } from './auxiliary.js';
import type { Coefficients } from './coefficients.js';
import type { ElementFields, FieldPoint } from './element-fields.js';
import { isotropic } from './element-fits.js';
import type { FrontDistance } from './front-distance.js';
import type { NodalAverages } from './nodal-averages.js';

/** E and ν at a point, their slopes along X₁, and the strain without its thermal part. */
interface LocalElasticity {
  readonly young: number;
  readonly poisson: number;
  readonly youngSlope: number;
  readonly poissonSlope: number;
  readonly strain: Float64Array;
}

/** Returns the elasticity at each point of an element, or undefined unless E or ν is graded. */
function gradedElasticity(fields: ElementFields, nodal: NodalAverages): LocalElasticity[] | undefined {
  const { element, nodes, points, section } = fields;
  const { properties } = nodal.definitionOf(element);
  if (properties.e !== 'fgm' && properties.nu !== 'fgm') return undefined;
  const { model } = nodal.solution;
  const { cache } = nodal.solution.discretization;
  const [normal, lame] = cache.material(section, element, 0).elasticStiffness(0);
  const constant = { nu: lame / (normal + lame), e: normal - (2 * lame * lame) / (normal + lame) };
  const [youngs, poissons] = (['e', 'nu'] as const).map((name) =>
    Float64Array.from(nodes, (node) =>
      properties[name] === 'fgm' ? (model.data.grading[name]?.[node] ?? 0) : constant[name],
    ),
  );
  const [heating, expansion] = [nodal.heating(element), new Float64Array(9)];
  toMatrix(nodal.expansionIn(element), 0, 0, expansion);
  fields.rotate(expansion);
  return points.map((point) => ({
    young: fields.level(point, youngs),
    poisson: fields.level(point, poissons),
    youngSlope: point.slope(youngs),
    poissonSlope: point.slope(poissons),
    strain: point.strain.map((value, k) => value - expansion[k] * fields.level(point, heating)),
  }));
}

/** Room for the tensors of `addGradedTerms`, which keeps nothing in them between calls. */
const GRADED = { strain: new Float64Array(9), strainSlope: new Float64Array(9), scratch: new Float64Array(9) };

/** Adds (σᵢⱼ uᵃᵢ,₁ⱼ − σ : εᵃ,₁ − εᵃ : C,₁ : ε) q, where εᵃ follows from σᵃ by the local compliance. */
function addGradedTerms(point: FieldPoint, field: AuxiliaryField, local: LocalElasticity, terms: Coefficients): void {
  const { young: e, poisson: nu, youngSlope: de, poissonSlope: dnu } = local;
  const { strain, strainSlope, scratch } = GRADED;
  isotropic((1 + nu) / e, nu / e, field.stress, strain);
  isotropic((dnu - ((1 + nu) * de) / e) / e, (dnu - (nu * de) / e) / e, field.stress, scratch);
  isotropic((1 + nu) / e, nu / e, field.stressSlope, strainSlope);
  for (let k = 0; k < 9; k++) strainSlope[k] += scratch[k];
  strainSlope[8] = 0;
  if (field.isPlaneStrain) strain[8] = 0;
  const twoShearSlope = (de - (e * dnu) / (1 + nu)) / (1 + nu);
  const divisor = (1 + nu) * (1 - 2 * nu);
  const lameSlope = (nu * de + (e * dnu * (1 + 2 * nu * nu)) / divisor) / divisor;
  terms.add(4, point, contract3(point.stress, field.curvature));
  terms.add(5, point, -contract3(point.stress, strainSlope));
  terms.add(6, point, -contract3(strain, isotropic(twoShearSlope, -lameSlope, local.strain, scratch)));
}

/** Adds (σᵢⱼ uᵃᵢ,₁ + σᵃᵢⱼ uᵢ,₁) q,ⱼ − σᵃ : ε q,₁ for each auxiliary field. */
export function addInteractionTerms(
  fields: ElementFields,
  nodal: NodalAverages,
  distance: FrontDistance,
  auxiliaries: readonly AuxiliaryField[],
  terms: readonly Coefficients[],
): void {
  const graded = gradedElasticity(fields, nodal);
  for (const [p, point] of fields.points.entries()) {
    distance.locate(fields.position(point), 0);
    const angle = Math.atan2(distance.y, distance.x);
    for (let k = 0; k < auxiliaries.length; k++) {
      const field = auxiliaries[k];
      field.evaluate(distance.radius, angle);
      terms[k].addTraction(1, point, point.stress, field.gradient);
      terms[k].addTraction(2, point, field.stress, point.gradient);
      terms[k].addFlux(3, point, -contract3(field.stress, point.strain), 0, 0);
      if (!graded) continue;
      field.differentiate(distance.radius, angle);
      addGradedTerms(point, field, graded[p], terms[k]);
    }
  }
}
