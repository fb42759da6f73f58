import { singletonLists } from '../../parallel/join-lists.js';
import type { Lists } from '../../parallel/lists.js';
import type { NodalSpace } from '../../space/nodal-space.js';
import type { MatrixSink } from '../matrix-sink.js';
import type { Term, TermContext, TermKind, Trial } from '../term.js';

/** The force m a of the lumped masses. */
class Inertia implements Term {
  readonly role = 'inertial';
  /** The mass of a dependent node belongs to the equations of others, so it is not diagonal, and needs a cell. */
  private cells:
    | { readonly space: NodalSpace; readonly nodes: Lists; readonly cellOfNode: Map<number, number> }
    | undefined;
  private readonly block = new Float64Array(9);

  constructor(private readonly context: TermContext) {}

  couplings(space: NodalSpace): Lists {
    if (this.cells?.space !== space) {
      const cellOfNode = new Map(space.dependentNodes.map((node, cell) => [node, cell]));
      this.cells = { space, nodes: singletonLists(space.dependentNodes), cellOfNode };
    }
    return this.cells.nodes;
  }

  evaluate({ increment: { integrator }, withTangent }: Trial, force: Float64Array, tangent: MatrixSink): undefined {
    const { masses } = this.context.discretization;
    const { fields, increment } = this.context.state;
    const { velocity, acceleration } = fields;
    const slope = integrator.accelerationSlope;
    for (let i = 0; i < force.length; i++)
      force[i] +=
        masses[(i / 3) | 0] * (integrator.baseAcceleration(velocity[i], acceleration[i]) + slope * increment[i]);
    if (withTangent) this.addMass(slope, tangent);
  }

  private addMass(factor: number, tangent: MatrixSink): void {
    const { masses } = this.context.discretization;
    const { block, cells } = this;
    for (let node = 0; node < masses.length; node++) {
      if (masses[node] === 0) continue;
      const cell = cells?.cellOfNode.get(node);
      if (cell === undefined) tangent.addToDiagonal(node, masses[node] * factor);
      else {
        block[0] = block[4] = block[8] = masses[node] * factor;
        tangent.addSymmetric(cell, block);
      }
    }
  }
}

export const inertia: TermKind = {
  isNeeded: ({ hasMass }) => hasMass,
  create: (context) => new Inertia(context),
};
