// The volume terms of J (1994 WARP3D manual, section 4.2, with the terms for inhomogeneity that came later).

import { contract3 } from '../../tensor/dense.js';
import { toMatrix } from '../../tensor/voigt.js';
import type { Coefficients } from './coefficients.js';
import type { ElementFields } from './element-fields.js';
import type { NodalAverages } from './nodal-averages.js';
import { SMOOTHED_SIZE } from './smoothed-fields.js';

/** Adds −W q,₁ + Pᵢⱼ uᵢ,₁ q,ⱼ. */
export function addEnergyTerms({ points }: ElementFields, terms: Coefficients): void {
  for (let p = 0; p < points.length; p++) {
    const point = points[p];
    terms.addFlux(1, point, -point.work * point.volumeRatio, 0, 0);
    terms.addTraction(2, point, point.stress, point.gradient);
  }
}

/** Adds −½ ρ v·v q,₁ + ρ (a·u,₁ − v·v,₁) q. WARP3D's code has a plus for the last sign, and its manual the minus. */
export function addInertiaTerms(fields: ElementFields, { solution }: NodalAverages, terms: Coefficients): void {
  const { element, section } = fields;
  const { cache } = solution.discretization;
  if (cache.material(section, element, 0).density === 0) return;
  const { points } = fields;
  const velocity = fields.gather(solution.fields.velocity, fields.velocity);
  const acceleration = fields.gather(solution.fields.acceleration, fields.acceleration);
  const sign = solution.model.data.conventions.domainInertia ? -1 : 1;
  for (let p = 0; p < points.length; p++) {
    const point = points[p];
    const { density } = cache.material(section, element, p);
    let kinetic = 0;
    let rate = 0;
    for (let i = 0; i < 3; i++) {
      const speed = point.value(velocity, i, 3);
      kinetic += 0.5 * speed * speed;
      rate += point.value(acceleration, i, 3) * point.gradient[3 * i] + sign * speed * point.slope(velocity, i, 3);
    }
    terms.addFlux(3, point, -density * kinetic, 0, 0);
    terms.add(4, point, density * rate);
  }
}

/** Adds Pᵢⱼ (αᵢⱼ Θ,₁ + αᵢⱼ,₁ Θ) q. */
export function addThermalTerm(fields: ElementFields, nodal: NodalAverages, terms: Coefficients): void {
  const heating = nodal.heating(fields.element);
  const own = nodal.expansionIn(fields.element);
  const atNodes = new Float64Array(6 * fields.nodes.length);
  for (let a = 0; a < fields.nodes.length; a++) atNodes.set(nodal.expansionAt(fields.nodes[a]), 6 * a);
  const voigt = new Float64Array(6);
  const slope = fields.tensor;
  for (const point of fields.points) {
    const level = fields.level(point, heating);
    const rise = point.slope(heating);
    for (let i = 0; i < 6; i++) voigt[i] = own[i] * rise + point.slope(atNodes, i, 6) * level;
    toMatrix(voigt, 0, 0.5, slope);
    fields.rotate(slope);
    terms.add(6, point, contract3(point.stress, slope));
  }
}

/** Adds (Pᵢⱼ εᵢⱼ,₁ − W,₁) q, which vanishes in a homogeneous elastic body. */
export function addInhomogeneityTerms(fields: ElementFields, nodal: NodalAverages, terms: Coefficients): void {
  const { nodes, points, section } = fields;
  const smoothed = nodal.smoothed.at(nodes, section.finiteStrain);
  const slope = fields.tensor;
  for (let p = 0; p < points.length; p++) {
    const point = points[p];
    for (let k = 0; k < 9; k++) slope[k] = point.slope(smoothed, k, SMOOTHED_SIZE);
    fields.rotate(slope);
    terms.add(7, point, contract3(point.stress, slope));
    terms.add(8, point, -point.slope(smoothed, 9, SMOOTHED_SIZE));
  }
}
