// Body forces on finite-strain elements. They keep their directions, and act on the volume of the trial geometry.

import { loadKey, placeOfLoad } from '../../model/pattern-summary.js';
import type { VolumeIntegrals } from '../elements/volume-integrals.js';
import type { SolvedStep, Step, Term, TermContext, TermKind, Trial } from '../term.js';
import { followingKeys, follows } from './following.js';
import { StepVectors, vectorsOf } from './step-vectors.js';
import { SummedPatterns } from './summed-patterns.js';

/**
 * It has no stiffness. That would be the force per volume times the size of the body, over the bulk modulus, which is
 * too little to slow Newton's method.
 */
class FollowerBodyForces implements Term {
  readonly role = 'applied';
  private readonly sums: SummedPatterns;
  private elements: readonly number[] = [];
  private densities = new StepVectors();

  constructor(private readonly context: TermContext) {
    this.sums = new SummedPatterns(context.discretization.model);
  }

  beginStep({ loadAtStart, loadAtEnd }: Step): void {
    const keys = followingKeys(this.context.discretization.model, 'body').sort((a, b) => a - b);
    this.elements = keys.map((key) => placeOfLoad(key).element);
    this.densities = new StepVectors(vectorsOf(this.sums, keys, loadAtStart), vectorsOf(this.sums, keys, loadAtEnd));
  }

  evaluate({ increment: { to }, response }: Trial, force: Float64Array): undefined {
    const { elements, densities } = this;
    const { discretization, state } = this.context;
    const { nodes, slotOfElement } = discretization.layout;
    const motions = response === 'linear' ? [] : [state.fields.displacement, state.increment];
    for (let place = 0; place < elements.length; place++) {
      if (densities.isZero(place)) continue;
      const integrals = this.measure(elements[place], motions);
      const density = densities.at(place, to);
      const first = nodes.start[slotOfElement[elements[place]]];
      for (let a = 0; 3 * a < integrals.positions.length; a++) {
        const volume = integrals.shapeIntegral(a);
        for (let i = 0; i < 3; i++) force[3 * nodes.entries[first + a] + i] += volume * density[i];
      }
    }
  }

  elementForces({ loadAtEnd }: SolvedStep): (element: number) => Float64Array | undefined {
    const { discretization, state } = this.context;
    const { distributed } = this.sums.of(loadAtEnd.multipliers);
    return (element) => {
      const load = distributed.get(loadKey(element, 0));
      if (!(load && follows(discretization.model, 'body', element))) return undefined;
      const integrals = this.measure(element, [state.fields.displacement]);
      return integrals.positions.map((_, k) => load.vector[k % 3] * integrals.shapeIntegral(Math.floor(k / 3)));
    };
  }

  /** A dead element may turn inside out, and then has its initial volume. */
  private measure(element: number, motions: readonly Float64Array[]): VolumeIntegrals {
    const { model, cache, layout, coordinates } = this.context.discretization;
    const integrals = cache.volumeIntegrals(model.mesh.sectionAt(element), 'bodyQuadrature');
    const { positions } = integrals;
    const first = layout.nodes.start[layout.slotOfElement[element]];
    for (let k = 0; k < positions.length; k++) {
      const entry = 3 * layout.nodes.entries[first + Math.floor(k / 3)] + (k % 3);
      positions[k] = coordinates[entry];
      for (let m = 0; m < motions.length; m++) positions[k] += motions[m][entry];
    }
    return integrals.measure() < 0 || motions.length === 0 ? integrals : this.measure(element, []);
  }
}

export const followerBodyForces: TermKind = {
  isNeeded: ({ model }) => followingKeys(model, 'body').length > 0,
  corrections: () => ['followerForces'],
  create: (context) => new FollowerBodyForces(context),
};
