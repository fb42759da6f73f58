// Turns the sums over a domain into J, K and T.

import { largestEntry } from '../../linear/vectors.js';
import type { Correction } from '../../model/conventions.js';
import type { Domain } from '../../model/domain.js';
import type { Solution } from '../../problem/solution.js';
import {
  type DomainResult,
  type FractureQuantity,
  meanValue,
  outerRings,
  type RingValue,
} from '../../results/fracture-values.js';
import { mix, vectorAt } from '../../tensor/vector.js';
import { AuxiliaryField, type Mode } from './auxiliary.js';
import { DomainSums } from './domain-sums.js';
import { integrateAlong } from './front.js';
import type { DomainPlan } from './plan.js';
import { findThermalLocking, isClosing } from './soundness.js';
import type { StepFields } from './step-fields.js';

/** Rings should agree within this share of their mean. */
const AGREEMENT = 0.05;
/** A term below this share of the largest one does not show in the printed digits. */
const NOTICEABLE = 1e-6;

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

/** Returns a J that round-off does not reach in a body without stress, whether that is at rest or has moved freely. */
function roundOffOfJ({ fields: { displacement } }: Solution, young: number, length: number): number {
  const strain = Math.abs(displacement[largestEntry(displacement)]) / length;
  return young * length * (1e-13 * strain ** 2 + 1e-22);
}

function findDisagreement(all: readonly RingValue[], area: number, roundOff: number): string[] {
  const rings = outerRings(all);
  const values = rings.map(({ value }) => value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  // Where the terms cancel, as under a pure T-stress, J is only noise.
  const noise = Math.max(...rings.flatMap(({ terms }) => terms.map((term) => (1e-4 * Math.abs(term)) / area)));
  if (!(most - least > Math.max(noise, roundOff, AGREEMENT * Math.abs(meanValue(rings))))) return [];
  const range = `rings ${rings[0].ring} to ${rings[rings.length - 1].ring}`;
  return [`${range} disagree by more than 5 %: J runs from ${least.toPrecision(4)} to ${most.toPrecision(4)}`];
}

/** Returns whether some terms, which count from 1, add noticeably to any ring of a table. */
function hasTerms(rings: readonly (readonly number[])[], ...numbers: number[]): boolean {
  return rings.some((terms) =>
    numbers.some((number) => Math.abs(terms[number - 1]) > NOTICEABLE * Math.max(...terms.map(Math.abs))),
  );
}

/** Returns the warnings about a field in which K and T have no meaning, or for which they lack terms. */
function findInteractionFaults(
  { nodal, isInhomogeneous, isAlive }: StepFields,
  { front, rings }: DomainPlan,
): string[] {
  const { solution, topology } = nodal;
  const { model, discretization } = solution;
  if (!model.data.conventions.domainTerms && (nodal.hasTemperatures || isInhomogeneous))
    return ['the interaction integrals have no terms for temperatures or initial stresses'];
  if (rings.elements.filter(isAlive).some((element) => nodal.hasYielded(element)))
    return ['the material has yielded in the domain, but K and T hold only where the plastic zone is small; use J'];
  const moduli = [...front.nodes]
    .flatMap((node) => [...topology.solidsAt(node)])
    .filter((element) => !discretization.cache.isGraded(element))
    .map((element) => discretization.cache.material(model.mesh.sectionAt(element), element, 0))
    .map((material) => material.elasticStiffness(0).subarray(0, 2).join());
  return new Set(moduli).size > 1 ? ['materials of unlike elasticity meet at the front, so only J holds'] : [];
}

export function integrateDomain(
  step: StepFields,
  plan: DomainPlan,
  note: (correction: Correction) => void,
): Omit<DomainResult, 'step' | 'time'> {
  const { domain, front, rings, areas } = plan;
  const area = areas[0].j;
  const { solution } = step.nodal;
  const { conventions } = solution.model.data;
  const [node] = front.positions[front.origin];
  const { young, poisson, isAnisotropic, ...thermal } = step.nodal.materialAt(node);
  const auxiliaries = auxiliaryFields(domain, young, poisson);
  const sums = new DomainSums(step, plan, auxiliaries, { young, poisson });
  // The tables have one area under q, so all terms are scaled to it.
  const termsOf = (first?: number, end?: number): number[][][] =>
    sums
      .sum(first, end)
      .map((tables, k) =>
        tables.map((terms, index) => terms.map((term) => term * (area / areas[k][index === 0 ? 'j' : 'interaction']))),
      );
  const byRing = termsOf();
  const killedPlaces = [...rings.elements.keys()].filter((place) => !solution.damage.isAlive(rings.elements[place]));
  const [ofJ, ofOthers] = [byRing.map(([terms]) => terms), byRing.flatMap((tables) => tables.slice(1))];
  if (plan.isCorrected) note('domainWeights');
  if (conventions.domainInertia && hasTerms(ofJ, 3)) note('domainInertia');
  if (conventions.domainTerms && (sums.elementTerms.isCorrected || hasTerms(ofJ, 5) || hasTerms(ofOthers, 5, 8)))
    note('domainTerms');
  for (const correction of sums.elementTerms.furtherCorrections) note(correction);
  const table = (index: number, valueFor: (integral: number) => number): RingValue[] =>
    rings.rings.map(({ number, elementCount }, k) => {
      const terms = byRing[k][index];
      const integral = terms.reduce((sum, term) => sum + term) / area;
      const killed = killedPlaces.filter((place) => place < elementCount).length;
      return { ring: number, value: valueFor(integral), integral, terms, killed };
    });

  const ones = front.points.map(() => 1);
  const moved = front.points.map((point, k) =>
    mix(1, point, 1, vectorAt(solution.fields.displacement, front.positions[k][0])),
  );
  const length = integrateAlong(front.points, front.isQuadratic, ones);
  const ofPiece = length === 0 ? 0 : integrateAlong(moved, front.isQuadratic, ones) / length - 1;
  const totalStrain = rings.isByDistance
    ? plan.curve.meanStrain(rings.rings[0].q, (each) => vectorAt(solution.fields.displacement, each))
    : ofPiece;
  const { imposedStrain, faceStress } = sums.elementTerms;
  const tangentialStrain = totalStrain - imposedStrain[8];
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
    const rows = table(k + 1, (integral) => modulus * (integral + offset) + (mode === 'T11' ? faceStress : 0));
    values[quantity] = rows;
    if (mode === 'T11')
      values[`T33 plane ${isPlaneStrain ? 'strain' : 'stress'}`] = rows.map((row) => ({
        ...row,
        value: isPlaneStrain ? young * tangentialStrain + poisson * (row.value + faceStress) : 0,
      }));
  }

  const isClosed = isClosing(step.topology, front, plan.boundary.crackFaces, solution.fields.displacement);
  return {
    name: domain.name ?? '',
    node: solution.model.mesh.nodes.numberOf(node),
    position: front.points[front.origin],
    distance: plan.distance,
    values: { J, ...values },
    warnings: [
      ...plan.boundary.warnings,
      ...sums.warnings,
      ...findDisagreement(J, area, roundOffOfJ(solution, young, length)),
      ...findThermalLocking(solution.model.mesh, rings.elements, solution.temperatures.nodal),
      ...(isAnisotropic ? ['the material is anisotropic, so only J holds; K and T take mean moduli'] : []),
      ...(auxiliaries.length > 0 ? findInteractionFaults(step, plan) : []),
      ...(isClosed
        ? ['the crack is closed: its faces overlap and K_I is negative, which J and K from J do not show']
        : []),
    ],
    details: {
      area,
      length,
      tangentialStrain,
      young,
      poisson,
      thermal: step.nodal.hasTemperatures ? thermal : undefined,
      positions: front.positions.map((nodes) => nodes.map((each) => solution.model.mesh.nodes.numberOf(each))),
      elementTerms() {
        const byElement = rings.elements.map(
          (element, place) => [solution.model.mesh.elements.numberOf(element), termsOf(place, place + 1)] as const,
        );
        return rings.rings.map(({ elementCount }, ring) =>
          byElement.slice(0, elementCount).map(([number, terms]) => [number, terms[ring][0]] as const),
        );
      },
    },
  };
}
