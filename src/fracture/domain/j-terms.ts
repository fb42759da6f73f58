// The volume terms of J (1994 WARP3D manual, section 4.2, with the terms for inhomogeneity that came later).

import { contract3 } from '../../tensor/dense.js';
import { toMatrix } from '../../tensor/voigt.js';
import type { Coefficients } from './coefficients.js';
import type { ElementFields } from './element-fields.js';
import { type NodalAverages, SMOOTHED_SIZE } from './nodal-averages.js';

/** Adds −W q,₁ + Pᵢⱼ uᵢ,₁ q,ⱼ. */
export function addEnergyTerms({ points }: ElementFields, terms: Coefficients): void {
  for (const point of points) {
    terms.addFlux(1, point, 0, -point.work * point.volumeRatio);
    terms.addTraction(2, point, point.stress, point.gradient);
  }
}

/** Adds −½ ρ v·v q,₁ + ρ (a·u,₁ − v·v,₁) q. WARP3D's code has a plus for the last sign, and its manual the minus. */
export function addInertiaTerms(fields: ElementFields, { solution }: NodalAverages, terms: Coefficients): void {
  const { element, section, points, coordinates } = fields;
  const densityAt = (p: number): number => solution.discretization.cache.material(section, element, p).density;
  if (densityAt(0) === 0) return;
  const [velocity, acceleration] = [solution.fields.velocity, solution.fields.acceleration].map((field) =>
    fields.gather(field, new Float64Array(coordinates.length)),
  );
  const sign = solution.model.data.conventions.domainInertia ? -1 : 1;
  for (const [p, point] of points.entries()) {
    let [kinetic, rate] = [0, 0];
    for (let i = 0; i < 3; i++) {
      const speed = point.value(velocity, i, 3);
      kinetic += 0.5 * speed * speed;
      rate += point.value(acceleration, i, 3) * point.gradient[3 * i] + sign * speed * point.slope(velocity, i, 3);
    }
    terms.addFlux(3, point, 0, -densityAt(p) * kinetic);
    terms.add(4, point, densityAt(p) * rate);
  }
}

/** Adds Pᵢⱼ (αᵢⱼ Θ,₁ + αᵢⱼ,₁ Θ) q. */
export function addThermalTerm(fields: ElementFields, nodal: NodalAverages, terms: Coefficients): void {
  const heating = nodal.heating(fields.element);
  const own = nodal.expansionIn(fields.element);
  const atNodes = Float64Array.from([...fields.nodes].flatMap((node) => [...nodal.expansionAt(node)]));
  const [voigt, slope] = [new Float64Array(6), new Float64Array(9)];
  for (const point of fields.points) {
    const [level, rise] = [fields.level(point, heating), point.slope(heating)];
    for (let i = 0; i < 6; i++) voigt[i] = own[i] * rise + point.slope(atNodes, i, 6) * level;
    toMatrix(voigt, 0, 0.5, slope);
    fields.rotate(slope);
    terms.add(6, point, contract3(point.stress, slope));
  }
}

/** Adds (Pᵢⱼ εᵢⱼ,₁ − W,₁) q, which vanishes in a homogeneous elastic body. */
export function addInhomogeneityTerms(fields: ElementFields, nodal: NodalAverages, terms: Coefficients): void {
  const smoothed = new Float64Array(SMOOTHED_SIZE * fields.nodes.length);
  for (const [a, node] of fields.nodes.entries())
    smoothed.set(nodal.smoothedAt(node, fields.section.finiteStrain), SMOOTHED_SIZE * a);
  const slope = new Float64Array(9);
  for (const point of fields.points) {
    for (let k = 0; k < 9; k++) slope[k] = point.slope(smoothed, k, SMOOTHED_SIZE);
    fields.rotate(slope);
    terms.add(7, point, contract3(point.stress, slope));
    terms.add(8, point, -point.slope(smoothed, 9, SMOOTHED_SIZE));
  }
}
