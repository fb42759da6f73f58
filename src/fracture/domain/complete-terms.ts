// All that one element adds to J and to the interaction integrals, beside the energy and the inertia in J.

import type { Material } from '../../materials/core/material.js';
import type { Correction } from '../../model/conventions.js';
import type { MaterialDefinition } from '../../model/materials.js';
import { cached } from '../../parallel/cached.js';
import { rotate3 } from '../../tensor/dense.js';
import { dot, length, mix, type Vector3 } from '../../tensor/vector.js';
import type { AuxiliaryField } from './auxiliary.js';
import type { Coefficients } from './coefficients.js';
import { applied, CurvedInteraction, type FrontState } from './curved-interaction.js';
import type { ElementFields, FieldPoint } from './element-fields.js';
import { IMPOSED_STRAIN, STRAIN, STRESS, WORK } from './element-fits.js';
import type { SummedLoad } from './element-loads.js';
import { addInhomogeneityTerms, addThermalTerm } from './j-terms.js';
import type { NodalAverages } from './nodal-averages.js';
import type { DomainPlan, EndFace } from './plan.js';
import { sideOf } from './soundness.js';
import type { ElementTerms, StepFields } from './step-fields.js';
import { VariationTerms } from './variation-terms.js';

const slopeOf = ({ gradient }: FieldPoint): Vector3 => [gradient[0], gradient[3], gradient[6]];
const inFrame = (fields: ElementFields, vector: Vector3): Vector3 => applied(fields.axes, vector);

/** Returns the mean imposed strain of the living elements at the origin of a domain, in its axes. */
function imposedAtFront({ topology, fits, isAlive }: StepFields, { front }: DomainPlan): Float64Array {
  const around = front.positions[front.origin]
    .flatMap((node) => [...topology.solidsAt(node).filter(isAlive)])
    .map((element) => fits.of(element));
  const volume = around.reduce((sum, fit) => sum + fit.volume, 0);
  const strain = new Float64Array(9);
  for (const fit of around) {
    for (let k = 0; k < 9; k++)
      strain[k] += (fit.volume / volume) * fit.value(IMPOSED_STRAIN + k, front.points[front.origin]);
  }
  rotate3(Float64Array.from(front.axes.flat()), strain, new Float64Array(9));
  return strain;
}

/** Returns the mean σ₂₂ on the crack's faces at the origin of a domain. */
function stressOnFaces(
  { topology, loadsOn }: StepFields,
  { boundary: { crackFaces }, front, domain }: DomainPlan,
): number {
  if (domain.ignoreFaceLoads) return 0;
  const normal = front.axes[1];
  return crackFaces.reduce((sum, { element, face }) => {
    const load = loadsOn(element).get(topology.typeAt(element).faces.indexOf(face) + 1);
    if (!load) return sum;
    const pressure = domain.faceTraction
      ? dot(domain.faceTraction, normal)
      : load.pressure + sideOf(topology, front, element) * dot(load.vector, normal);
    return sum - pressure / crackFaces.length;
  }, 0);
}

/** Returns whether the moduli, the expansion or the element temperatures differ among some elements. */
function hasJumps(nodal: NodalAverages, elements: readonly number[]): boolean {
  const { model, temperatures, discretization } = nodal.solution;
  const materialOf = (element: number): Material =>
    discretization.cache.material(model.mesh.sectionAt(element), element, 0);
  const [first] = elements;
  const material = materialOf(first);
  const [normal, lame] = material.elasticStiffness(0);
  const expansion = nodal.expansionIn(first);
  const isUnlike = (other: Material): boolean => {
    const stiffness = other.elasticStiffness(0);
    return stiffness[0] !== normal || stiffness[1] !== lame;
  };
  const heatsOtherwise = (element: number): boolean =>
    temperatures.element[element] !== temperatures.element[first] ||
    nodal.expansionIn(element).some((alpha, i) => alpha !== expansion[i]);
  return elements.some(
    (element) =>
      (materialOf(element) !== material && isUnlike(materialOf(element))) ||
      (nodal.hasTemperatures && heatsOtherwise(element)),
  );
}

/**
 * Returns the elements at the front whose inelastic strain is singular. The slopes of that strain and of its work should
 * cancel there, but their fits miss each other by up to a fifth of J, however fine the mesh. So these elements take
 * the strain as a function of the stress, whose error does vanish with their size.
 */
function findSingularElements(
  { nodal, topology, isGeneral, isAlive }: StepFields,
  { front, curve, rings }: DomainPlan,
): Set<number> {
  const onFront = new Set([...front.nodes, ...curve.corners]);
  const isNonlinear = (element: number): boolean => {
    const { discretization, model } = nodal.solution;
    return (
      nodal.hasYielded(element) ||
      discretization.cache.material(model.mesh.sectionAt(element), element, 0).takesStretch === true
    );
  };
  return new Set(
    rings.elements.filter(
      (element) =>
        isGeneral(element) &&
        isAlive(element) &&
        topology.mesh.nodesAt(element).some((node) => onFront.has(node)) &&
        isNonlinear(element),
    ),
  );
}

export class CompleteTerms implements ElementTerms {
  readonly faceStress: number;
  readonly imposedStrain: Float64Array;
  private readonly interaction: CurvedInteraction | undefined;
  private readonly hasJumps: boolean;
  private readonly hasMisfit: boolean;
  /** Whether the domain holds materials that answer a strain differently, where only the general terms would see that. */
  private readonly hasJoints: boolean;
  private readonly laws = new Map<MaterialDefinition, string>();
  private readonly singular: ReadonlySet<number>;
  private readonly variation: VariationTerms;
  private hasVariationTerms = false;
  private hasTurnedTerms = false;

  constructor(
    private readonly step: StepFields,
    private readonly plan: DomainPlan,
    auxiliaries: readonly AuxiliaryField[],
    moduli: Omit<FrontState, 'strain'>,
  ) {
    const { nodal } = step;
    const { model, discretization } = nodal.solution;
    this.variation = new VariationTerms(step);
    this.hasJumps = hasJumps(nodal, plan.rings.elements);
    this.hasMisfit = this.hasJumps || nodal.hasTemperatures || step.isInhomogeneous || !!discretization.graded;
    this.hasJoints =
      model.data.conventions.plasticJoints &&
      !plan.rings.elements.every(step.isGeneral) &&
      new Set(plan.rings.elements.filter((element) => !this.isCell(element)).map((element) => this.lawOf(element)))
        .size > 1;
    this.singular = model.data.conventions.yieldedFront ? findSingularElements(step, plan) : new Set();
    this.faceStress = stressOnFaces(step, plan);
    const needsStrain = this.hasMisfit && auxiliaries.length > 0;
    this.imposedStrain = needsStrain ? imposedAtFront(step, plan) : new Float64Array(9);
    if (auxiliaries.length > 0)
      this.interaction = new CurvedInteraction(plan, auxiliaries, { ...moduli, strain: this.imposedStrain });
  }

  /** Whether any term has been taken in another way than WARP3D's, apart from those for loads and surfaces. */
  get isCorrected(): boolean {
    return this.hasVariationTerms || (this.interaction !== undefined && (this.hasMisfit || this.interaction.hasTurned));
  }

  get furtherCorrections(): Correction[] {
    const met: Correction[] = [];
    if (this.hasTurnedTerms) met.push('finiteStrainVariation');
    if (this.hasJoints) met.push('plasticJoints');
    if (this.singular.size > 0) met.push('yieldedFront');
    return met;
  }

  add(fields: ElementFields, isAtFront: boolean, terms: readonly Coefficients[]): void {
    const j = terms[0];
    const others = terms.slice(1);
    const { step, plan } = this;
    const { element, section } = fields;
    const isGeneral = step.isGeneral(element);
    const isOmitted = isGeneral && isAtFront && plan.domain.omitFrontElements;
    const isTurned = section.finiteStrain && step.nodal.solution.model.data.conventions.finiteStrainVariation;
    if (isGeneral && section.finiteStrain && !isTurned) {
      if (!isOmitted) addInhomogeneityTerms(fields, step.nodal, j);
    } else if (isGeneral || this.hasJumps || this.hasJoints || (isTurned && step.nodal.hasTemperatures)) {
      const isWholeBetween = (other: number): boolean =>
        (isGeneral && !this.singular.has(element) && !this.singular.has(other)) ||
        ((isGeneral || (this.hasJoints && !this.isCell(element) && !this.isCell(other))) &&
          this.lawOf(other) !== this.lawOf(element));
      if (!isOmitted) this.variation.add(fields, isGeneral, isWholeBetween, j);
      this.hasVariationTerms ||= this.hasJumps || (isGeneral && !isTurned);
      this.hasTurnedTerms ||= isTurned;
    } else if (step.nodal.hasTemperatures) {
      addThermalTerm(fields, step.nodal, j);
      this.hasVariationTerms ||= Object.keys(step.nodal.solution.model.data.grading).length > 0;
    }
    this.interaction?.addVolume(fields, this.hasMisfit ? step.fits.of(element) : undefined, others);

    const loads = step.loadsOn(element);
    this.addBodyForces(fields, loads.get(0)?.vector, j, others);
    if (!plan.domain.ignoreFaceLoads)
      for (const [number, load] of loads) if (number > 0) this.addFaceLoad(fields, number, load, j, others);
    for (const face of plan.boundary.endFaces.get(element) ?? []) this.addEndFace(fields, face, j, others);
  }

  /**
   * Killable cells stand for the crack's own process zone. J is the flow of energy into that zone, so their joints with the
   * body get no term.
   */
  private isCell(element: number): boolean {
    return this.step.nodal.definitionOf(element).properties.killable === true;
  }

  /** Returns a text that is the same for elements whose materials differ only in name, density or being killable. */
  private lawOf(element: number): string {
    const definition = this.step.nodal.definitionOf(element);
    return cached(this.laws, definition, () => {
      const { rho, killable, ...others } = definition.properties;
      return JSON.stringify([definition.model, Object.entries(others).sort(([a], [b]) => (a < b ? -1 : 1))]);
    });
  }

  /** Adds the terms of a body force, and to the interaction integrals that of inertia. */
  private addBodyForces(
    fields: ElementFields,
    load: Vector3 | undefined,
    j: Coefficients,
    others: readonly Coefficients[],
  ): void {
    const { solution } = this.step.nodal;
    const { element, section } = fields;
    const densityAt = (p: number): number => solution.discretization.cache.material(section, element, p).density;
    if (!load && !(this.interaction && densityAt(0) > 0)) return;
    const body = inFrame(fields, load ?? [0, 0, 0]);
    const accelerations = fields.gather(solution.fields.acceleration, fields.acceleration);
    for (const [p, point] of fields.points.entries()) {
      const [x, y, z] = [0, 1, 2].map((i) => point.value(accelerations, i, 3));
      j.add(5, point, -point.volumeRatio * dot(body, slopeOf(point)));
      this.interaction?.addForce(fields, point, mix(point.volumeRatio, body, -densityAt(p), [x, y, z]), others);
    }
  }

  private addFaceLoad(
    fields: ElementFields,
    number: number,
    { pressure, vector }: SummedLoad,
    j: Coefficients,
    others: readonly Coefficients[],
  ): void {
    if (pressure === 0 && length(vector) === 0) return;
    const { step, plan, interaction } = this;
    const { element, coordinates, displacement, section } = fields;
    const face = fields.type.faces[number - 1];
    const isEnd = plan.boundary.endFaces.get(element)?.some((end) => end.face === face);
    const side = sideOf(step.topology, plan.front, element);
    const { faceTraction } = plan.domain;
    const given = faceTraction && inFrame(fields, mix(side, faceTraction, 0, faceTraction));
    const positions = section.finiteStrain ? coordinates.map((value, k) => value + displacement[k]) : coordinates;
    const load = inFrame(fields, vector);
    for (const point of step.faces.pointsOf(fields, face, !isEnd)) {
      const area = point.areaVector(positions);
      const traction = mix(-pressure / point.volume, area, length(area) / point.volume, load);
      j.add(5, point, -dot(traction, slopeOf(point)));
      if (isEnd) interaction?.addForce(fields, point, traction, others);
      else interaction?.addFaceTraction(fields, point, given ?? traction, side, others);
    }
  }

  /** Adds the flux through a surface where the front ends. That of J is W n₁ − t · u,₁, with the supports' traction. */
  private addEndFace(
    fields: ElementFields,
    { face, held }: EndFace,
    j: Coefficients,
    others: readonly Coefficients[],
  ): void {
    const directions = held.map((direction) => inFrame(fields, direction));
    for (const point of this.step.faces.pointsOf(fields, face)) {
      // Most such surfaces contain the direction of growth and do not slide under their supports, and add nothing to J.
      const isIdle = Math.abs(point.outward[0]) < 1e-12 && directions.every((each) => dot(each, slopeOf(point)) === 0);
      if (isIdle && !this.interaction) continue;
      const fit = this.step.fits.of(fields.element);
      const position = fields.globalPosition(point);
      const stress = fields.rotated(fit.tensor(STRESS, position, fields.tensor));
      const total = applied(stress, point.outward);
      const traction = directions.reduce<Vector3>((sum, each) => mix(1, sum, dot(each, total), each), [0, 0, 0]);
      j.add(5, point, fit.value(WORK, position) * point.outward[0] - dot(traction, slopeOf(point)));
      if (!this.interaction) continue;
      const strain = fields.rotated(fit.tensor(STRAIN, position, fields.tensor));
      this.interaction.addSurface(fields, point, { traction, strain }, others);
    }
  }
}
