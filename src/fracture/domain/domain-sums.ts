// Sums the terms of all integrals over the rings of one domain.

import type { Section } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import { difference, dot, vectorAt } from '../../tensor/vector.js';
import type { AuxiliaryField } from './auxiliary.js';
import { Coefficients, TERM_COUNT } from './coefficients.js';
import { CompleteTerms } from './complete-terms.js';
import { CENTRE, ElementFields } from './element-fields.js';
import { FrontDistance } from './front-distance.js';
import { addEnergyTerms, addInertiaTerms } from './j-terms.js';
import type { DomainPlan } from './plan.js';
import type { Ring } from './rings.js';
import type { ElementTerms, StepFields } from './step-fields.js';
import { Warp3dTerms } from './warp3d-terms.js';

/** What one element adds to the integrals. Its terms are those of J, and then those of each auxiliary field. */
interface Part {
  readonly terms: readonly Coefficients[];
  /** The element's nodes that lie at quarter points next to the front. */
  readonly quarterPoints: readonly number[];
  /** For each edge, the share of the way from its first corner to its second at which its mid-side node takes q. */
  readonly shares?: readonly number[];
}

const zeros = (): number[] => new Array<number>(TERM_COUNT).fill(0);

export class DomainSums {
  readonly elementTerms: ElementTerms;
  /** For each remark, the elements that it is about. */
  private readonly remarks = new Map<string, number[]>();
  private readonly fields = new Map<Section, ElementFields>();
  private readonly parts: readonly (Part | undefined)[];
  private readonly straight: FrontDistance;

  constructor(
    private readonly step: StepFields,
    private readonly plan: DomainPlan,
    private readonly auxiliaries: readonly AuxiliaryField[],
    moduli: { young: number; poisson: number },
  ) {
    const { solution, topology } = step.nodal;
    const { mesh, data } = solution.model;
    const { front, rings } = plan;
    this.straight = new FrontDistance(front, 'straight pieces');
    this.elementTerms = data.conventions.domainTerms
      ? new CompleteTerms(step, plan, auxiliaries, moduli)
      : new Warp3dTerms(step, plan, auxiliaries, (text, element) => this.remark(text, element));
    const { finiteStrain } = mesh.sectionAt(
      Math.min(...[...front.nodes].flatMap((node) => [...topology.solidsAt(node)])),
    );
    this.parts = rings.elements.map((element) => {
      if (!solution.damage.isAlive(element)) return undefined;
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
      const [element, part] = [this.plan.rings.elements[k], this.parts[k]];
      if (!part) continue;
      const nodes = topology.mesh.nodesAt(element);
      const q = new Float64Array(nodes.length);
      for (let a = 0; a < q.length; a++) q[a] = ring.q(nodes[a]);
      for (const [edge, [a, b, middle]] of topology.edgesOf(element).entries())
        if (middle !== undefined) q[middle] = q[a] + (part.shares?.[edge] ?? 0.5) * (q[b] - q[a]);
      for (const a of part.quarterPoints) if (q[a] === 0.5) q[a] = 0.75;
      for (const [table, terms] of part.terms.entries()) terms.addTo(sums[table], q);
    }
    return sums.map((terms) => terms.map((term) => (this.plan.domain.symmetric ? 2 : 1) * term));
  }

  private remark(text: string, element: number): undefined {
    cached(this.remarks, text, () => []).push(element);
  }

  private integrate(element: number): Part {
    const { domain, front, rings } = this.plan;
    const { nodal } = this.step;
    const { solution } = nodal;
    const section = solution.model.mesh.sectionAt(element);
    const fields = cached(this.fields, section, () => {
      const quadrature = domain.onePoint && section.type === 'l3disop' ? CENTRE : undefined;
      return Object.assign(new ElementFields(solution, section, nodal.initialWork, quadrature), {
        axes: Float64Array.from(front.axes.flat()),
      });
    }).load(element);
    const terms = [0, ...this.auxiliaries].map(() => new Coefficients(fields.nodes.length));
    const isAtFront = fields.nodes.some((node) => front.nodes.has(node));
    const quarterPoints = isAtFront && !rings.isByDistance ? this.findQuarterPoints(fields) : [];
    addEnergyTerms(fields, terms[0]);
    addInertiaTerms(fields, nodal, terms[0]);
    this.elementTerms.add(fields, isAtFront, terms, quarterPoints.length > 0);
    return { terms, quarterPoints, shares: rings.isByDistance ? this.findShares(fields) : undefined };
  }

  /** Keeps q linear in space along the edges whose mid-side nodes have been moved towards the front. */
  private findShares({ coordinates, element }: ElementFields): number[] {
    return this.step.topology.edgesOf(element).map(([a, b, middle = a]) => {
      const [chord, part] = [b, middle].map((end) => difference(vectorAt(coordinates, end), vectorAt(coordinates, a)));
      const share = dot(part, chord) / dot(chord, chord);
      return Math.abs(share - 0.5) > 0.1 ? share : 0.5;
    });
  }

  private findQuarterPoints({ nodes, coordinates, element }: ElementFields): number[] {
    const radii = Array.from(nodes, (_, a) => {
      this.straight.locate(coordinates, 3 * a);
      return this.straight.radius;
    });
    return this.step.nodal.topology
      .edgesOf(element)
      .flatMap(([, , a]) =>
        a !== undefined && !this.plan.front.nodes.has(nodes[a]) && radii[a] < 0.4 * Math.max(...radii) ? [a] : [],
      );
  }
}
