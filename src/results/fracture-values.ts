import type { Point } from '../model/selection.js';

type InPlane<Name extends string> = `${Name} plane ${'stress' | 'strain'}`;

/** What an interaction integral gives. */
export type InteractionQuantity = InPlane<'KI' | 'KII' | 'T11'> | 'KIII' | 'T13';

export type FractureQuantity = 'J' | InteractionQuantity | InPlane<'T33' | 'K from J'> | 'KIII from J';

export interface RingValue {
  /** The number of the ring, or 0 if the weights were given node by node. */
  readonly ring: number;
  readonly value: number;
  /** The integral behind the value, and its eight terms before they are divided by the area under q. */
  readonly integral: number;
  readonly terms: readonly number[];
  /** The count of killed elements that were left out. */
  readonly killed: number;
}

/** The integrals at one place of a crack front. */
export interface DomainResult {
  readonly name: string;
  readonly step: number;
  readonly time: number;
  readonly node: number;
  readonly position: Point;
  /** The distance from the start of a whole front, or 0 for a single domain. */
  readonly distance: number;
  readonly values: Readonly<Partial<Record<FractureQuantity, readonly RingValue[]>> & { J: readonly RingValue[] }>;
  readonly warnings: readonly string[];
  /** @internal */
  readonly details: DomainDetails;
}

/** What only the printed tables need. */
interface DomainDetails {
  readonly area: number;
  readonly length: number;
  readonly tangentialStrain: number;
  readonly young: number;
  readonly poisson: number;
  /**
   * The temperature and the expansion coefficients at the front node. It is absent if the model has no temperatures.
   */
  readonly thermal?: { readonly temperature: number; readonly expansion: readonly number[] };
  /** The numbers of the nodes at each position. */
  readonly positions: readonly (readonly number[])[];
  /** Returns for each ring its elements, by number, with their terms of J. */
  elementTerms(): (readonly (readonly [element: number, terms: readonly number[]])[])[];
}

/** Returns the rings that should agree. Ring 1 holds the singularity, so it is left out unless it is the only ring. */
export function outerRings(rings: readonly RingValue[]): readonly RingValue[] {
  return rings.length > 1 ? rings.filter(({ ring }) => ring !== 1) : rings;
}

export const meanValue = (rings: readonly RingValue[]): number =>
  rings.reduce((sum, { value }) => sum + value, 0) / rings.length;

/** How near to failure the elements or front nodes of a growing crack are. */
export interface StatusTable {
  readonly title: string;
  readonly of: 'element' | 'node';
  readonly labels: readonly string[];
  readonly rows: readonly { readonly number: number; readonly damage: number; readonly values: readonly number[] }[];
}
