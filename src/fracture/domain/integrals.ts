// Turns the sums over a domain into J, K and T.

import type { Domain } from '../../model/domain.js';
import {
  type DomainResult,
  type FractureQuantity,
  meanValue,
  outerRings,
  type RingValue,
} from '../../results/fracture-values.js';
import { mix, vectorAt } from '../../tensor/vector.js';
import { AuxiliaryField, type Mode } from './auxiliary.js';
import { DomainSums, type StepFields } from './domain-sums.js';
import { integrateAlong } from './front.js';
import type { DomainPlan } from './plan.js';

/** Rings should agree within this share of their mean. */
const AGREEMENT = 0.05;

function auxiliaryFields({ interaction = [], symmetric }: Domain, young: number, poisson: number): AuxiliaryField[] {
  if (interaction.length === 0) return [];
  const planes = (['plane stress', 'plane strain'] as const).filter((plane) => interaction.includes(plane));
  const modes: readonly Mode[] = symmetric ? ['KI', 'T11'] : ['KI', 'KII', 'KIII', 'T11', 'T13'];
  return modes.flatMap((mode) =>
    (mode === 'KIII' || mode === 'T13' ? [''] : planes).map(
      (plane) => new AuxiliaryField(mode, plane === 'plane strain', young, poisson),
    ),
  );
}

function findDisagreement(all: readonly RingValue[], area: number): string[] {
  const rings = outerRings(all);
  const values = rings.map(({ value }) => value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  // Where the terms cancel, as under a pure T-stress, J is only noise.
  const noise = Math.max(...rings.flatMap(({ terms }) => terms.map((term) => (1e-4 * Math.abs(term)) / area)));
  if (!(most - least > Math.max(noise, AGREEMENT * Math.abs(meanValue(rings))))) return [];
  const range = `rings ${rings[0].ring} to ${rings[rings.length - 1].ring}`;
  return [`${range} disagree by more than 5 %: J runs from ${least.toPrecision(4)} to ${most.toPrecision(4)}`];
}

export function integrateDomain(step: StepFields, plan: DomainPlan): Omit<DomainResult, 'step' | 'time'> {
  const { domain, front, rings, area } = plan;
  const { solution } = step.nodal;
  const [node] = front.positions[front.origin];
  const { young, poisson, isAnisotropic, ...thermal } = step.nodal.materialAt(node);
  const auxiliaries = auxiliaryFields(domain, young, poisson);
  const sums = new DomainSums(step, domain, front, rings, auxiliaries);
  const byRing = rings.rings.map((ring) => sums.sum(ring));
  const table = (index: number, valueFor: (integral: number) => number): RingValue[] =>
    rings.rings.map(({ number, elementCount }, k) => {
      const terms = byRing[k][index];
      const integral = terms.reduce((sum, term) => sum + term) / area;
      const killed = rings.elements
        .slice(0, elementCount)
        .filter((element) => solution.damage.isKilled(element)).length;
      return { ring: number, value: valueFor(integral), integral, terms, killed };
    });

  const ones = front.points.map(() => 1);
  const moved = front.points.map((point, k) =>
    mix(1, point, 1, vectorAt(solution.fields.displacement, front.positions[k][0])),
  );
  const length = integrateAlong(front.points, front.isQuadratic, ones);
  const tangentialStrain = length === 0 ? 0 : integrateAlong(moved, front.isQuadratic, ones) / length - 1;
  const J = table(0, (j) => j);
  const fromJ = (modulus: number): RingValue[] =>
    J.map((row) => ({ ...row, value: Math.sign(row.value) * Math.sqrt(Math.abs(row.value) * modulus) }));
  const values: Partial<Record<FractureQuantity, RingValue[]>> = {
    'K from J plane stress': fromJ(young),
    'K from J plane strain': fromJ(young / (1 - poisson ** 2)),
    'KIII from J': fromJ(young / (1 + poisson)),
  };
  for (const [k, { quantity, modulus, mode, isPlaneStrain }] of auxiliaries.entries()) {
    const offset = mode === 'T11' && isPlaneStrain ? poisson * tangentialStrain : 0;
    const rows = table(k + 1, (integral) => modulus * (integral + offset));
    values[quantity] = rows;
    if (mode === 'T11')
      values[`T33 plane ${isPlaneStrain ? 'strain' : 'stress'}`] = rows.map((row) => ({
        ...row,
        value: isPlaneStrain ? young * tangentialStrain + poisson * row.value : 0,
      }));
  }

  const lacksTerms = auxiliaries.length > 0 && (step.nodal.hasTemperatures || step.isInhomogeneous);
  return {
    name: domain.name ?? '',
    node: solution.model.mesh.nodes.numberOf(node),
    position: front.points[front.origin],
    distance: plan.distance,
    values: { J, ...values },
    warnings: [
      ...plan.warnings,
      ...sums.warnings,
      ...findDisagreement(J, area),
      ...(isAnisotropic ? ['the material is anisotropic, so only J holds; K and T take mean moduli'] : []),
      ...(lacksTerms ? ['the interaction integrals have no terms for temperatures or initial stresses'] : []),
    ],
    details: {
      area,
      length,
      tangentialStrain,
      young,
      poisson,
      thermal: step.nodal.hasTemperatures ? thermal : undefined,
      positions: front.positions.map((nodes) => nodes.map((each) => solution.model.mesh.nodes.numberOf(each))),
      elementTerms: () =>
        rings.rings.map((ring) =>
          rings.elements
            .slice(0, ring.elementCount)
            .map(
              (element, k) => [solution.model.mesh.elements.numberOf(element), sums.sum(ring, k, k + 1)[0]] as const,
            ),
        ),
    },
  };
}
