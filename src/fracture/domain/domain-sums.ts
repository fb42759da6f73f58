// Sums the terms of all integrals over the rings of one domain.

import type { Domain } from '../../model/domain.js';
import type { Section } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import { dot, mix, type Vector3, vectorAt } from '../../tensor/vector.js';
import type { AuxiliaryField } from './auxiliary.js';
import { Coefficients, TERM_COUNT } from './coefficients.js';
import { CENTRE, ElementFields } from './element-fields.js';
import { addFaceWork, CrackFace, loadedFaces } from './face-terms.js';
import type { Front } from './front.js';
import { FrontDistance } from './front-distance.js';
import { addInteractionTerms } from './interaction-terms.js';
import { addEnergyTerms, addInertiaTerms, addInhomogeneityTerms, addThermalTerm } from './j-terms.js';
import type { NodalAverages } from './nodal-averages.js';
import type { Ring, Rings } from './rings.js';

/** What all the domains of one step share. */
export interface StepFields {
  readonly nodal: NodalAverages;
  /** Whether initial stresses or an initial state make every element inhomogeneous. */
  readonly isInhomogeneous: boolean;
  /** Returns the nodal forces of an element's own loads in global axes, or undefined if it has none. */
  loadsOn(element: number): Float64Array | undefined;
  /** Whether K takes the true loads on the crack faces, which WARP3D's own domains do not. */
  readonly takesFaceLoads: boolean;
}

/** What one element adds to the integrals. Its terms are those of J, and then those of each auxiliary field. */
interface Part {
  readonly terms: readonly Coefficients[];
  /** The element's nodes that lie at quarter points next to the front. */
  readonly quarterPoints: readonly number[];
}

const zeros = (): number[] => new Array<number>(TERM_COUNT).fill(0);

export class DomainSums {
  /** For each remark, the elements that it is about. */
  private readonly remarks = new Map<string, number[]>();
  private readonly fields = new Map<Section, ElementFields>();
  private readonly parts: readonly (Part | undefined)[];
  private readonly straight: FrontDistance;
  private readonly curved: FrontDistance;

  constructor(
    private readonly step: StepFields,
    private readonly domain: Domain,
    private readonly front: Front,
    private readonly rings: Rings,
    private readonly auxiliaries: readonly AuxiliaryField[],
  ) {
    const { solution, topology } = step.nodal;
    const { mesh } = solution.model;
    this.straight = new FrontDistance(front, 'straight pieces');
    this.curved = new FrontDistance(front, domain.circular ? 'circle' : 'polynomial');
    const { finiteStrain } = mesh.sectionAt(
      Math.min(...[...front.nodes].flatMap((node) => [...topology.solidsAt(node)])),
    );
    this.parts = rings.elements.map((element) => {
      if (solution.damage.isKilled(element)) return undefined;
      if (mesh.sectionAt(element).finiteStrain === finiteStrain) return this.integrate(element);
      return this.remark(
        `is left out, since the front is ${finiteStrain ? 'nonlinear' : 'linear'} and it is not`,
        element,
      );
    });
  }

  get warnings(): string[] {
    return [...this.remarks].map(
      ([remark, elements]) => `${this.step.nodal.solution.model.mesh.elements.describe(elements)}: each ${remark}`,
    );
  }

  /** Returns the terms of each integral, summed over the elements of a ring from place `first` up to `end`. */
  sum(ring: Ring, first = 0, end: number = ring.elementCount): number[][] {
    const { topology } = this.step.nodal;
    const sums = [zeros(), ...this.auxiliaries.map(zeros)];
    for (let k = first; k < end; k++) {
      const [element, part] = [this.rings.elements[k], this.parts[k]];
      if (!part) continue;
      const nodes = topology.mesh.nodesAt(element);
      const q = new Float64Array(nodes.length);
      for (let a = 0; a < q.length; a++) q[a] = ring.q(nodes[a]);
      for (const [a, b, middle] of topology.edgesOf(element)) if (middle !== undefined) q[middle] = (q[a] + q[b]) / 2;
      for (const a of part.quarterPoints) if (q[a] === 0.5) q[a] = 0.75;
      for (const [table, terms] of part.terms.entries()) terms.addTo(sums[table], q);
    }
    return sums.map((terms) => terms.map((term) => (this.domain.symmetric ? 2 : 1) * term));
  }

  private remark(text: string, element: number): undefined {
    cached(this.remarks, text, () => []).push(element);
  }

  private integrate(element: number): Part {
    const { step, domain, auxiliaries } = this;
    const { nodal } = step;
    const { solution } = nodal;
    const section = solution.model.mesh.sectionAt(element);
    const fields = cached(this.fields, section, () => {
      const quadrature = domain.onePoint && section.type === 'l3disop' ? CENTRE : undefined;
      return Object.assign(new ElementFields(solution, section, nodal.initialWork, quadrature), {
        axes: Float64Array.from(this.front.axes.flat()),
      });
    }).load(element);
    const [j, ...others] = [0, ...auxiliaries].map(() => new Coefficients(fields.nodes.length));
    const isAtFront = fields.nodes.some((node) => this.front.nodes.has(node));
    const hasTable = Object.keys(solution.model.data.grading).length > 0;
    const isInhomogeneous =
      step.isInhomogeneous ||
      solution.discretization.graded !== undefined ||
      (nodal.hasTemperatures && nodal.dependsOnTemperature(element));
    addEnergyTerms(fields, j);
    addInertiaTerms(fields, nodal, j);
    if (isInhomogeneous && !(isAtFront && domain.omitFrontElements)) addInhomogeneityTerms(fields, nodal, j);
    if (!isInhomogeneous && nodal.hasTemperatures) {
      if (hasTable)
        this.remark(
          'lacks the thermal term of J, as in WARP3D; remove the graded table that no material uses',
          element,
        );
      else addThermalTerm(fields, nodal, j);
    }
    if (auxiliaries.length > 0) addInteractionTerms(fields, nodal, this.curved, auxiliaries, others);
    const part = { terms: [j, ...others], quarterPoints: isAtFront ? this.findQuarterPoints(fields) : [] };
    const forces = domain.ignoreFaceLoads ? undefined : step.loadsOn(element);
    if (forces) this.addFaceTerms(fields, fields.intoFrame(forces), part, isAtFront);
    return part;
  }

  private findQuarterPoints({ nodes, coordinates, element }: ElementFields): number[] {
    const radii = Array.from(nodes, (_, a) => {
      this.straight.locate(coordinates, 3 * a);
      return this.straight.radius;
    });
    return this.step.nodal.topology
      .edgesOf(element)
      .flatMap(([, , a]) =>
        a !== undefined && !this.front.nodes.has(nodes[a]) && radii[a] < 0.4 * Math.max(...radii) ? [a] : [],
      );
  }

  private addFaceTerms(
    fields: ElementFields,
    forces: Float64Array,
    { terms, quarterPoints }: Part,
    isAtFront: boolean,
  ): void {
    const { auxiliaries, domain, front } = this;
    const [face, second] = loadedFaces(fields, forces);
    const [j, ...others] = terms;
    if (second) this.remark('has loads on several faces, which the integrals leave out', fields.element);
    if (!face || second) return;
    addFaceWork(fields, face, forces, j);
    if (auxiliaries.length === 0) return;
    if (fields.type.faces.length < 6) {
      this.remark('is a tetrahedron, whose face loads K leaves out', fields.element);
      return;
    }
    const crackFace = new CrackFace(fields, face, this.curved);
    const total = face.nodes.reduce<Vector3>((sum, a) => mix(1, sum, 1, vectorAt(forces, a)), [0, 0, 0]);
    const given =
      domain.faceTraction &&
      vectorAt(
        front.axes.map((axis) => crackFace.side * dot(axis, domain.faceTraction as Vector3)),
        0,
      );
    if (given || this.step.takesFaceLoads) {
      crackFace.addTraction(
        given ?? mix(1 / crackFace.area, total, 0, total),
        isAtFront && quarterPoints.length === 0,
        auxiliaries,
        others,
      );
      return;
    }
    crackFace.addForces(forces, auxiliaries, others);
    this.remark(
      'has a face load of which, as in WARP3D, K takes only the part along the growth; give "crack face tractions", or use "whole front"',
      fields.element,
    );
  }
}
