// Rigid motions that neither supports, contact nor mass resist.
//
// Each is held by a spring at one equation, which stands in the tangent and not in the residual. If no load works on the
// motion, the spring is never stretched, and the answer is exact. If one does, no equilibrium exists, and none is found.

import { addScaled, largestEntry } from '../linear/vectors.js';
import { typeOf } from '../model/sections.js';
import type { Lists } from '../parallel/lists.js';
import type { ConstraintMap } from '../space/constraint-map.js';
import type { NodalSpace } from '../space/nodal-space.js';
import type { Motion } from '../space/rigid-motion.js';
import { dotMotion, findBodies, RigidBody, unresisted } from '../space/rigid-motion.js';
import type { Space } from '../space/space.js';
import type { Discretization } from '../terms/discretization.js';
import type { Failure } from '../terms/failure.js';
import type { NodeSupport } from '../terms/term.js';

/** A motion that moves no node by more than this, such as the turning of a straight bar about itself, is no motion. */
const LEAST_MOVEMENT = 1e-6;
/** Loads work on a motion if their work is more than this share of its parts, and of what loads of their size could do. */
const [UNBALANCED_SHARE, NOTABLE_SHARE] = [1e-3, 1e-9];

/** A free motion, and the equation at which it is held. */
export interface Hold {
  readonly equation: number;
  /** How far it moves each of `equations`, which are the free ones of its body. */
  readonly shape: Float64Array;
  readonly equations: readonly number[];
}

interface LooseBody {
  readonly body: RigidBody;
  readonly members: ReadonlySet<number>;
  readonly motions: readonly Motion[];
}

export function notHeld(space: Space, equation: number): Failure {
  return { reason: `the model is not held: nothing resists a motion of ${space.describe(equation)}`, remedy: 'none' };
}

export function describeHolds(space: Space, holds: readonly Hold[]): string {
  const shown = holds.slice(0, 6).map(({ equation }) => space.describe(equation));
  const more = holds.length > shown.length ? `, and at ${holds.length - shown.length} more places` : '';
  const [motions, them] = holds.length > 1 ? [`${holds.length} rigid motions`, 'them'] : ['a rigid motion', 'it'];
  return `nothing resists ${motions}, and no load works on ${them}; so the model is held at ${shown.join('; ')}${more}, and its displacements are relative to that`;
}

/** Whether forces, given by equation, do work on a free motion. */
export function isLoaded({ shape, equations }: Hold, forces: Float64Array): boolean {
  let [work, parts, size] = [0, 0, 0];
  for (const [k, equation] of equations.entries()) {
    work += shape[k] * forces[equation];
    parts += Math.abs(shape[k] * forces[equation]);
    size += Math.abs(forces[equation]);
  }
  return Math.abs(work) > Math.max(UNBALANCED_SHARE * parts, NOTABLE_SHARE * size);
}

/** Gaussian elimination on the shapes of the motions, with the largest movement as the pivot of each. */
function chooseHolds(body: RigidBody, motions: readonly Motion[]): Hold[] {
  const equations = motions.length > 0 ? body.freeEquations() : [];
  const rows = equations.map((equation) => body.atEquation(equation));
  const holds: (Hold & { readonly pivot: number })[] = [];
  for (const motion of motions) {
    const shape = Float64Array.from(rows, (row) => dotMotion(row, motion));
    for (const earlier of holds) addScaled(shape, -shape[earlier.pivot] / earlier.shape[earlier.pivot], earlier.shape);
    // Of movements that only round-off parts, the first is taken.
    const largest = Math.abs(shape[largestEntry(shape)]);
    const pivot = shape.findIndex((value) => Math.abs(value) > 0.999 * largest);
    if (largest > LEAST_MOVEMENT) holds.push({ equation: equations[pivot], shape, equations, pivot });
  }
  return holds;
}

/** The bodies without mass that one set of constraints leaves free to move. */
export class FreeMotions {
  private readonly bodies: readonly LooseBody[];

  constructor(
    private readonly discretization: Discretization,
    private readonly space: NodalSpace,
    groupsOfElement: Lists,
    map: ConstraintMap,
  ) {
    const { model, masses } = discretization;
    // The springs of a link act along the global axes, so they resist turning.
    const canTurn = !model.mesh.data.sections.some((section) => typeOf(section).kind === 'link');
    this.bodies = findBodies(space, groupsOfElement, map)
      .filter((groups) => !groups.some((group) => masses[space.nodeOfGroup[group]] > 0))
      .flatMap((groups) => {
        const body = new RigidBody(space, map, groups);
        const motions = body.freeMotions(canTurn);
        return motions.length > 0 ? [{ body, motions, members: new Set(groups) }] : [];
      });
  }

  get isEmpty(): boolean {
    return this.bodies.length === 0;
  }

  /** A stiffness of the size that the stiffest elements have. Its value changes only the conditioning. */
  get springStiffness(): number {
    const { model, layout, cache } = this.discretization;
    const length = Math.max(...model.mesh.extents()) / Math.cbrt(model.mesh.nodeCount) || 1;
    return layout.blocks.reduce((most, { section, first }) => {
      const [modulus] = cache.material(section, layout.elementInSlot[first], 0).elasticStiffness(0);
      const factor = { solid: length, bar: section.area / length, link: 1, interface: 0 }[typeOf(section).kind];
      return Math.max(most, modulus * factor);
    }, 0);
  }

  /** Returns the motions that are still free when these nodes are also supported. */
  holds(supports: readonly NodeSupport[]): Hold[] {
    const { groupOfNode } = this.space;
    return this.bodies.flatMap(({ body, motions, members }) => {
      const own = supports.filter(({ node }) => members.has(groupOfNode[node]));
      const rows = own.map(({ node, direction }) => body.along(groupOfNode[node], direction));
      return chooseHolds(body, rows.length > 0 ? unresisted(motions, rows) : motions);
    });
  }
}
