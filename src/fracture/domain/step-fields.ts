import type { Correction } from '../../model/conventions.js';
import type { Coefficients } from './coefficients.js';
import type { ElementFields } from './element-fields.js';
import type { SummedLoad } from './element-loads.js';
import type { NodalAverages } from './nodal-averages.js';
import type { Surroundings } from './variation-terms.js';

/** What all the domains of one step share. */
export interface StepFields extends Surroundings {
  readonly nodal: NodalAverages;
  /** Whether initial stresses or an initial state make every element inhomogeneous. */
  readonly isInhomogeneous: boolean;
  /** Returns whether J takes the terms for inhomogeneity in an element, and not only the thermal one. */
  isGeneral(element: number): boolean;
  /** Returns an element's own loads by the numbers of its faces, with 0 for its body. */
  loadsOn(element: number): ReadonlyMap<number, SummedLoad>;
  /** Returns the nodal forces of those loads in global axes, or undefined if it has none. */
  forcesOn(element: number): Float64Array | undefined;
  /** Whether K takes the true loads on the crack faces under WARP3D's conventions, as it does on a whole front. */
  readonly takesFaceLoads: boolean;
}

/** The terms in which the conventions differ, for one domain. */
export interface ElementTerms {
  /** The strain at the front that causes no stress, in the axes of the domain. T leaves it out. */
  readonly imposedStrain: Float64Array;
  /** The stress σ₂₂ that loads on the crack's faces cause at the front. The integral for T₁₁ gives σ₁₁ − σ₂₂. */
  readonly faceStress: number;
  readonly isCorrected: boolean;
  /** The corrections beside `domainTerms` that the added elements have met. */
  readonly furtherCorrections: readonly Correction[];
  /** Adds an element's part to the terms of J, and then to those of each auxiliary field. */
  add(fields: ElementFields, isAtFront: boolean, terms: readonly Coefficients[], hasQuarterPoints: boolean): void;
}
