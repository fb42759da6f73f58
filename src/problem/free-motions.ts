// Rigid motions and mechanisms that neither supports, contact nor mass resist.
//
// Each is held by a spring at one equation, which stands in the tangent and not in the residual. If no load works on the
// motion, the spring is never stretched, and the answer is exact. If one does, no equilibrium exists, and none is found.

import { group } from 'd3-array';
import { addScaled, dot, largestEntry } from '../linear/vectors.js';
import { typeOf } from '../model/sections.js';
import type { Lists } from '../parallel/lists.js';
import type { ConstraintMap } from '../space/constraint-map.js';
import type { NodalSpace } from '../space/nodal-space.js';
import type { Motion, Strut } from '../space/rigid-motion.js';
import { dotMotion, findBodies, Linkage, unitCountOf, unresisted } from '../space/rigid-motion.js';
import type { Space } from '../space/space.js';
import type { Discretization } from '../terms/discretization.js';
import type { Failure } from '../terms/failure.js';
import type { NodeSupport } from '../terms/term.js';

/** A motion that moves no node by more than this, such as the turning of a straight bar about itself, is no motion. */
const LEAST_MOVEMENT = 1e-6;
/** Loads work on a motion if their work is more than this share of its parts, and of what loads of their size could do. */
const [UNBALANCED_SHARE, NOTABLE_SHARE] = [1e-3, 1e-9];

/**
 * A motion that turns a body about a round pin meets only the tilt that displacements give the normals. It counts as
 * free below this share of the resistance to all motions, which is a tilt of about 0.3 %.
 */
const GRAZING_SHARE = 1e-5;

/**
 * A node outside all solids is held rather than one that moves up to this many times as far. In a periodic cell such nodes
 * carry the mean gradient, so holding them keeps the cell from turning.
 */
const LONE_PREFERENCE = 10;

/** The mechanisms of a body whose skeleton has more unit motions than this are left to the pivots of a factor. */
const MOST_UNITS = 120;

/** A free motion, and the equation at which it is held. */
export interface Hold {
  readonly equation: number;
  /** How far it moves each of `equations`, which are the free ones of its body. */
  readonly shape: Float64Array;
  readonly equations: readonly number[];
  /** Whether the body has a motion that is not a rigid one of the whole. */
  readonly isMechanism?: boolean;
}

interface LooseBody {
  readonly linkage: Linkage;
  readonly motions: readonly Motion[];
}

/** A body as one rigid part, and as the parts of its skeleton. Either is absent if it cannot move. */
type Freedoms = Readonly<Record<'rigid' | 'jointed', LooseBody | undefined>>;

function loosen(linkage: Linkage, canTurn: boolean): LooseBody | undefined {
  const motions = linkage.freeMotions(canTurn);
  return motions.length > 0 ? { linkage, motions } : undefined;
}

export function notHeld(space: Space, equation: number): Failure {
  return { reason: `the model is not held: nothing resists a motion of ${space.describe(equation)}`, remedy: 'none' };
}

function describePlaces(space: Space, equations: readonly number[]): string {
  const shown = equations.slice(0, 6).map((equation) => space.describe(equation));
  return `${shown.join('; ')}${equations.length > shown.length ? `, and at ${equations.length - shown.length} more places` : ''}`;
}

export function describeMechanisms(space: Space, equations: readonly number[]): string {
  const [motions, them] = equations.length > 1 ? [`${equations.length} motions`, 'them'] : ['a motion', 'it'];
  return `nothing resists ${motions} within the model, as of a hinge, a loose part or an hourglass mode, and no load works on ${them}; so the model is held at ${describePlaces(space, equations)}, and the displacements of such a motion are arbitrary`;
}

export function describeHolds(space: Space, holds: readonly Hold[]): string {
  const places = describePlaces(
    space,
    holds.map(({ equation }) => equation),
  );
  const [motions, them] = holds.length > 1 ? [`${holds.length} rigid motions`, 'them'] : ['a rigid motion', 'it'];
  return `nothing resists ${motions}, and no load works on ${them}; so the model is held at ${places}, and its displacements are relative to that`;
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

/** Returns, by equation, the part of some forces that lies in the free motions. A body would start to move that way. */
export function drivenMotion(holds: readonly Hold[], forces: Float64Array): Float64Array {
  const motion = new Float64Array(forces.length);
  for (const [equations, ofBody] of group(holds, (hold) => hold.equations)) {
    const own = Float64Array.from(equations, (equation) => forces[equation]);
    const basis: Float64Array[] = [];
    for (const shape of ofBody.map((hold) => hold.shape.slice())) {
      for (const earlier of basis) addScaled(shape, -dot(shape, earlier) / dot(earlier, earlier), earlier);
      basis.push(shape);
      const share = dot(shape, own) / dot(shape, shape);
      for (const [k, equation] of equations.entries()) motion[equation] += share * shape[k];
    }
  }
  return motion;
}

/** Gaussian elimination on the shapes of the motions, with the largest movement as the pivot of each. */
function chooseHolds(body: Linkage, motions: readonly Motion[]): Hold[] {
  const equations = motions.length > 0 ? body.freeEquations() : [];
  const rows = equations.map((equation) => body.atEquation(equation));
  const holds: (Hold & { readonly pivot: number })[] = [];
  for (const motion of motions) {
    const shape = Float64Array.from(rows, (row) => dotMotion(row, motion));
    for (const earlier of holds) addScaled(shape, -shape[earlier.pivot] / earlier.shape[earlier.pivot], earlier.shape);
    // Of movements that only round-off parts, the first is taken.
    const merits = shape.map((value, k) => Math.abs(value) * (body.isLone(equations[k]) ? LONE_PREFERENCE : 1));
    const largest = merits[largestEntry(merits)];
    const pivot = merits.findIndex((merit) => merit > 0.999 * largest);
    if (largest > LEAST_MOVEMENT) holds.push({ equation: equations[pivot], shape, equations, pivot });
  }
  return holds;
}

/** The bodies without mass that one set of constraints leaves free to move. */
export class FreeMotions {
  private readonly bodies: readonly Freedoms[];

  constructor(
    private readonly discretization: Discretization,
    private readonly space: NodalSpace,
    groupsOfElement: Lists,
    private readonly map: ConstraintMap,
  ) {
    const { model, masses } = discretization;
    // The springs of a link act along the global axes, so they resist turning.
    const canTurn = !model.mesh.data.sections.some((section) => typeOf(section).kind === 'link');
    this.bodies = findBodies(space, groupsOfElement, map)
      .filter((groups) => !groups.some((group) => masses[space.nodeOfGroup[group]] > 0))
      .map((groups) => {
        const jointed = this.jointedLinkage(groups);
        return { rigid: loosen(new Linkage(space, map, [groups]), canTurn), jointed: jointed && loosen(jointed, true) };
      })
      .filter(({ rigid, jointed }) => rigid || jointed);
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

  /** Returns the motions that are still free when these nodes are also supported, or on request only grazed by them. */
  holds(supports: readonly NodeSupport[], withMechanisms: boolean, withGrazing = false): Hold[] {
    const freeShare = withGrazing ? GRAZING_SHARE : undefined;
    return this.bodies.flatMap(({ rigid, jointed }) => {
      const ofWhole = this.holdsOf(rigid, supports, freeShare);
      const ofParts = withMechanisms ? this.holdsOf(jointed, supports, freeShare) : [];
      return ofParts.length > ofWhole.length ? ofParts.map((hold) => ({ ...hold, isMechanism: true })) : ofWhole;
    });
  }

  private holdsOf(
    body: LooseBody | undefined,
    supports: readonly NodeSupport[],
    freeShare: number | undefined,
  ): Hold[] {
    if (!body) return [];
    const { linkage, motions } = body;
    const { groupOfNode } = this.space;
    const own = supports.filter(({ node }) => linkage.has(groupOfNode[node]));
    const rows = own.map(({ node, direction }) => linkage.along(groupOfNode[node], direction));
    return chooseHolds(linkage, rows.length > 0 ? unresisted(motions, rows, freeShare) : motions);
  }

  /** Returns a body as the parts of its skeleton, unless it has only one, or too many. */
  private jointedLinkage(groups: readonly number[]): Linkage | undefined {
    const { space, map } = this;
    const { groupOfNode, nodeOfGroup } = space;
    const { skeleton } = this.discretization;
    const [solids, lone]: number[][][] = [[], []];
    for (let k = 0; k < groups.length; k++) {
      const node = nodeOfGroup[groups[k]];
      if (!skeleton.isInPart[node]) lone.push([node]);
      else if (skeleton.partsFrom.has(node)) for (const part of skeleton.partsFrom.get(node) ?? []) solids.push(part);
    }
    const parts = [...solids, ...lone];
    if (parts.length < 2 || parts.reduce((sum, part) => sum + unitCountOf(part), 0) > MOST_UNITS) return undefined;
    const struts = groups
      .flatMap((group) => skeleton.strutsFrom.get(nodeOfGroup[group]) ?? [])
      .map(
        ({ nodes: [first, second], direction }): Strut => ({
          groups: [groupOfNode[first], groupOfNode[second]],
          direction,
        }),
      );
    return new Linkage(
      space,
      map,
      parts.map((part) => part.map((node) => groupOfNode[node])),
      struts,
    );
  }
}
