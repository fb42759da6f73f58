import { singletonLists } from '../../src/parallel/join-lists.js';
import type { Term, TermContext } from '../../src/terms/term.js';

/** Springs of stiffness k from some nodes to the ground, along z. Each node is a cell. */
export function foundation({ state }: TermContext, nodes: readonly number[], k: number): Term {
  const cells = singletonLists(nodes);
  const block = Float64Array.of(0, 0, 0, 0, 0, 0, 0, 0, k);
  return {
    role: 'internal',
    couplings: () => cells,
    evaluate({ withTangent }, force, tangent): undefined {
      for (const [cell, node] of nodes.entries()) {
        const entry = 3 * node + 2;
        force[entry] += k * (state.fields.displacement[entry] + state.increment[entry]);
        if (withTangent) tangent.addSymmetric(cell, block);
      }
    },
  };
}
