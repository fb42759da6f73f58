// Frictionless penalty contact of every node with rigid shapes.

import { singletonLists } from '../../parallel/join-lists.js';
import type { Lists } from '../../parallel/lists.js';
import type { NodalSpace } from '../../space/nodal-space.js';
import type { MatrixSink } from '../matrix-sink.js';
import type { Increment, NodeSupport, Term, TermContext, TermKind, TermVariable, Trial } from '../term.js';
import { LeapLimit } from './leaps.js';
import { PlacedShape } from './placed-shape.js';

/** WARP3D's factor on the tangent, which keeps the nodes of one iteration just inside the shape. */
const TANGENT_FACTOR = 1.001;
/** A node touches a shape if its gap is below this share of the size of the model, as rounded coordinates leave it. */
const TOUCHING_SHARE = 1e-6;

/** The time for which each shape has moved, by its serial number. */
const CONTACT_TIME: TermVariable = { name: 'contact_time', length: (model) => model.data.contact.definedCount };

/** Returns twice the largest distance of a node from the mean of the nodes. Unlike a box, that does not depend on the axes. */
function diameterOf(coordinates: Float64Array): number {
  const mean = new Float64Array(3);
  for (let k = 0; k < coordinates.length; k++) mean[k % 3] += (3 * coordinates[k]) / coordinates.length;
  let radius = 0;
  for (let k = 0; k < coordinates.length; k += 3)
    radius = Math.max(
      radius,
      Math.hypot(coordinates[k] - mean[0], coordinates[k + 1] - mean[1], coordinates[k + 2] - mean[2]),
    );
  return 2 * radius;
}

/** Each node that has equations is a cell, so the couplings do not change as nodes come into contact. */
class RigidContact implements Term {
  readonly role = 'contact';
  readonly gpuObstacle = 'contact';
  private cells: { readonly space: NodalSpace; readonly nodes: Lists } | undefined;
  private shapes: readonly PlacedShape[] = [];
  private readonly block = new Float64Array(9);
  private readonly scratch = new Float64Array(3);

  private readonly diameter: number;
  private leaps: LeapLimit | undefined;
  private touching: NodeSupport[] = [];

  constructor(private readonly context: TermContext) {
    this.diameter = diameterOf(context.discretization.coordinates);
  }

  supports(): readonly NodeSupport[] {
    return this.touching;
  }

  couplings(space: NodalSpace): Lists {
    if (this.cells?.space !== space) this.cells = { space, nodes: singletonLists(space.nodeOfGroup) };
    return this.cells.nodes;
  }

  beginIncrement(increment: Increment): void {
    const times = this.timesAfter(increment);
    this.shapes = this.context.discretization.model.data.contact.shapes
      .toSorted((a, b) => a.number - b.number)
      .map(({ shape, serial }) => new PlacedShape(shape, times[serial]));
    this.leaps = new LeapLimit(this.context, this.shapes);
  }

  evaluate({ withTangent, isContinued }: Trial, force: Float64Array, tangent: MatrixSink): undefined {
    const { shapes, block } = this;
    const { coordinates } = this.context.discretization;
    const { fields, increment, damage } = this.context.state;
    const { deadNodes, contactReactions } = this.context.discretization.model.data.conventions;
    // A node that only touches has no force yet. At the start of an attempt it counts in the tangent, and so holds its body.
    const reach = contactReactions && !isContinued ? TOUCHING_SHARE * this.diameter : 0;
    if (withTangent) this.touching = [];
    const { displacement } = fields;
    const nodes = tangent.data.nodes.entries;
    for (let cell = 0; cell < nodes.length; cell++) {
      if (deadNodes && damage.orphaned[nodes[cell]]) continue;
      const k = 3 * nodes[cell];
      const x = coordinates[k] + displacement[k] + increment[k];
      const y = coordinates[k + 1] + displacement[k + 1] + increment[k + 1];
      const z = coordinates[k + 2] + displacement[k + 2] + increment[k + 2];
      let inside = 0;
      let isNear = false;
      for (const shape of shapes) {
        shape.penetration = shape.depthOf(x, y, z, shape.normal);
        if (shape.penetration > 0) inside++;
        isNear ||= shape.penetration > -reach;
      }
      if (!isNear) continue;
      if (inside > 1) this.dropRedundant(x, y, z);
      block.fill(0);
      for (const { shape, normal, penetration } of shapes) {
        if (!(penetration > -reach)) continue;
        for (let i = 0; i < 3; i++) {
          force[k + i] += shape.stiffness * Math.max(0, penetration) * normal[i];
          for (let j = 0; j < 3; j++) block[3 * i + j] += TANGENT_FACTOR * shape.stiffness * normal[i] * normal[j];
        }
        if (withTangent) this.touching.push({ node: nodes[cell], direction: normal.slice() });
      }
      if (withTangent) tangent.addSymmetric(cell, block);
    }
  }

  admissibleShare(change: Float64Array, isLoose: boolean): number {
    // WARP3D has no such limit, but the motion of a loose body is arbitrary there, so it has no iterates to follow.
    const isLimited = isLoose || this.context.discretization.model.data.conventions.contactReactions;
    return (isLimited && this.leaps?.admissibleShare(change, isLoose)) || 1;
  }

  factorToTouch(motion: Float64Array): number {
    return this.leaps?.factorToTouch(motion, this.diameter) ?? Infinity;
  }

  commit(increment: Increment): void {
    if (increment.to === 1) this.context.state.variables.set(CONTACT_TIME.name, this.timesAfter(increment));
  }

  /**
   * Returns the time for which each shape has moved by the end of an increment. The variable of the state holds the
   * times at the start of the step.
   */
  private timesAfter({ step, to }: Increment): Float64Array {
    const { model } = this.context.discretization;
    const before = this.context.state.variables.get(CONTACT_TIME.name);
    const times = new Float64Array(CONTACT_TIME.length(model));
    for (const { serial } of model.data.contact.shapes) times[serial] = (before?.[serial] ?? 0) + to * step.duration;
    return times;
  }

  /**
   * Moves a node out of one shape after another, the shallowest first. A shape that the node has already left when its
   * turn comes gets no penetration.
   */
  private dropRedundant(x: number, y: number, z: number): void {
    const position = [x, y, z];
    for (const shape of this.shapes
      .filter(({ penetration }) => penetration > 0)
      .sort((a, b) => a.penetration - b.penetration)) {
      const depth = shape.depthOf(position[0], position[1], position[2], this.scratch);
      if (depth <= 1e-9 * shape.penetration) shape.penetration = -Infinity;
      else for (let i = 0; i < 3; i++) position[i] += depth * this.scratch[i];
    }
  }
}

export const rigidContact: TermKind = {
  variables: [CONTACT_TIME],
  isNeeded: ({ model }) => model.data.contact.shapes.length > 0,
  corrections: (model) => (model.data.contact.shapes.length > 0 ? ['contactReactions'] : []),
  create: (context) => new RigidContact(context),
};
