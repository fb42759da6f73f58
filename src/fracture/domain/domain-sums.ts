// Sums the terms of all integrals over the rings of one domain.

import type { Section } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import type { AuxiliaryField } from './auxiliary.js';
import { Coefficients, TERM_COUNT } from './coefficients.js';
import { CompleteTerms } from './complete-terms.js';
import { CENTRE, ElementFields } from './element-fields.js';
import { ElementWeights } from './element-weights.js';
import { addEnergyTerms, addInertiaTerms } from './j-terms.js';
import type { DomainPlan } from './plan.js';
import type { ElementTerms, StepFields } from './step-fields.js';
import { Warp3dTerms } from './warp3d-terms.js';

/** What serves the elements of one section in turn. The terms are those of J, and then those of each auxiliary field. */
interface SectionWorkspace {
  readonly fields: ElementFields;
  readonly weights: ElementWeights;
  readonly terms: readonly Coefficients[];
}

export class DomainSums {
  readonly elementTerms: ElementTerms;
  /** For each remark, the elements that it is about. */
  private readonly remarks = new Map<string, number[]>();
  private readonly workspaces = new Map<Section, SectionWorkspace>();
  private readonly isFrontNonlinear: boolean;

  constructor(
    private readonly step: StepFields,
    private readonly plan: DomainPlan,
    private readonly auxiliaries: readonly AuxiliaryField[],
    moduli: { young: number; poisson: number },
  ) {
    const { solution, topology } = step.nodal;
    const { mesh, data } = solution.model;
    this.elementTerms = data.conventions.domainTerms
      ? new CompleteTerms(step, plan, auxiliaries, moduli)
      : new Warp3dTerms(step, plan, auxiliaries, (text, element) => this.remark(text, element));
    const [first] = [...plan.front.nodes].map((node) => topology.solidsAt(node)[0]).sort((a, b) => a - b);
    this.isFrontNonlinear = mesh.sectionAt(first).finiteStrain;
  }

  /** The warnings about the elements that have been summed. */
  get warnings(): string[] {
    return [...this.remarks].map(
      ([remark, elements]) => `${this.step.nodal.solution.model.mesh.elements.describe(elements)}: each ${remark}`,
    );
  }

  /** Returns for each ring the terms of each integral, summed over the domain's elements from place `first` up to `end`. */
  sum(first = 0, end: number = this.plan.rings.elements.length): number[][][] {
    const { rings, elements } = this.plan.rings;
    const width = TERM_COUNT * (1 + this.auxiliaries.length);
    // An element adds to single rings while its weights change, and then to one ring and all that follow it.
    const [single, onward] = [new Float64Array(width * rings.length), new Float64Array(width * rings.length)];
    for (let place = first, firstRing = 0; place < end; place++) {
      while (rings[firstRing].elementCount <= place) firstRing++;
      const workspace = this.integrate(elements[place]);
      if (workspace) this.addToRings(workspace, firstRing, single, onward);
    }
    for (let k = width; k < onward.length; k++) onward[k] += onward[k - width];
    const factor = this.plan.domain.symmetric ? 2 : 1;
    const sums = single.map((value, k) => factor * (value + onward[k]));
    return rings.map((_, ring) =>
      Array.from({ length: width / TERM_COUNT }, (_, table) => {
        const start = width * ring + TERM_COUNT * table;
        return Array.from(sums.subarray(start, start + TERM_COUNT));
      }),
    );
  }

  private addToRings(
    { weights, terms }: SectionWorkspace,
    firstRing: number,
    single: Float64Array,
    onward: Float64Array,
  ): void {
    const { rings } = this.plan.rings;
    for (let ring = firstRing, isLast = false; ring < rings.length && !isLast; ring++) {
      const q = weights.of(rings[ring]);
      isLast = rings[ring].number >= weights.lastChange;
      for (let table = 0; table < terms.length; table++)
        terms[table].addTo(isLast ? onward : single, TERM_COUNT * (ring * terms.length + table), q);
    }
  }

  private remark(text: string, element: number): undefined {
    cached(this.remarks, text, () => []).push(element);
  }

  /** Returns the workspace that holds an element's terms and weights, or undefined if the element adds nothing. */
  private integrate(element: number): SectionWorkspace | undefined {
    const { nodal } = this.step;
    const { solution } = nodal;
    if (!solution.damage.isAlive(element)) return undefined;
    const section = solution.model.mesh.sectionAt(element);
    if (section.finiteStrain !== this.isFrontNonlinear) {
      const kind = this.isFrontNonlinear ? 'nonlinear' : 'linear';
      return this.remark(`is left out, since the front is ${kind} and it is not`, element);
    }
    const workspace = this.workspaces.get(section) ?? this.createWorkspace(section, element);
    const { fields, weights, terms } = workspace;
    const { nodes } = fields.select(element);
    const isAtFront = this.isAtFront(nodes);
    weights.load(fields, isAtFront);
    for (let table = 0; table < terms.length; table++) terms[table].clear();
    if (!weights.isInsideAllRings) addEnergyTerms(fields, terms[0]);
    addInertiaTerms(fields, nodal, terms[0]);
    this.elementTerms.add(fields, isAtFront, terms, weights.quarterPoints.length > 0);
    return workspace;
  }

  private isAtFront(nodes: Int32Array): boolean {
    const onFront = this.plan.front.nodes;
    for (let a = 0; a < nodes.length; a++) if (onFront.has(nodes[a])) return true;
    return false;
  }

  private createWorkspace(section: Section, element: number): SectionWorkspace {
    const { domain, front, rings } = this.plan;
    const { states, topology } = this.step.nodal;
    const fields = new ElementFields(states, section, {
      axes: Float64Array.from(front.axes.flat()),
      quadrature: domain.onePoint && section.type === 'l3disop' ? CENTRE : undefined,
      withStrain: this.auxiliaries.length > 0,
    });
    const workspace = {
      fields,
      weights: new ElementWeights(front, rings, topology, element),
      terms: [0, ...this.auxiliaries].map(() => new Coefficients(fields.type.shape.nodes.length)),
    };
    this.workspaces.set(section, workspace);
    return workspace;
  }
}
