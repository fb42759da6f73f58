// Where and how the domain integrals are taken.

import type { Point } from './selection.js';

/**
 * A place on a crack front: either one node, which stands for all that coincide with it, or a list of its nodes, for
 * which the first stands.
 */
export type FrontPosition = number | readonly number[];

/** What a single domain and a whole front have in common. */
export interface DomainOptions {
  readonly name?: string;
  /** The unit normal of the crack plane. */
  readonly normal: Point;
  /** Whether the model is half of the body, cut at the crack plane. */
  readonly symmetric?: boolean;
  /** Also find K and the T-stresses, for these conditions. */
  readonly interaction?: readonly ('plane stress' | 'plane strain')[];
  /** Nodes coincide within this share of the distance between the first two positions. Default: 0.0003. */
  readonly tolerance?: number;
  /** Integrate 8-node bricks at their centres. */
  readonly onePoint?: boolean;
  readonly ignoreFaceLoads?: boolean;
  /** Leave the terms for inhomogeneity out of the elements that touch the front. */
  readonly omitFrontElements?: boolean;
  /** For K: the traction on the crack face that lies towards the normal, in place of the loads there. */
  readonly faceTraction?: Point;
  /** For K: take a curved quadratic front as a circle. */
  readonly circular?: boolean;
}

/** A piece of a crack front, and the domains around it. The crack grows along normal × tangent. */
export interface Domain extends DomainOptions {
  /** The positions on the front, in order along the tangent. */
  readonly front: readonly FrontPosition[];
  readonly order: 'linear' | 'quadratic';
  /** Where the weight q is 1: at the first position (a), the middle one (b), the last one (c), or all of them (d). */
  readonly type: 'a' | 'b' | 'c' | 'd';
  /** Replaces the tangent that follows from the front. */
  readonly tangent?: Point;
  /** The rings of elements to evaluate, from 1. */
  readonly rings?: readonly number[];
  /** In place of rings: q at some nodes, and 0 at the others, in these elements. */
  readonly weights?: readonly { readonly nodes: readonly number[]; readonly q: number }[];
  readonly elements?: readonly number[];
}

/** All of a crack front, open or closed. */
export interface WholeFront extends DomainOptions {
  /** The positions on the front, in any order. */
  readonly front: readonly FrontPosition[];
  readonly rings: readonly number[];
}

/** What a domain prints beside its main tables. */
export interface DomainPrinting {
  readonly j?: boolean;
  readonly coincident?: boolean;
  readonly totals?: boolean;
  readonly elements?: boolean;
  readonly extents?: boolean;
  readonly jToK?: boolean;
}
