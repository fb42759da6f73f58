// WARP3D has errors in how it solves a model. Each correction of one is declared here, and the mechanics asks for it by
// its name. What a deck means is never a matter of conventions.

import { ELEMENT_CORRECTIONS } from './corrections/elements.js';
import { FRACTURE_CORRECTIONS } from './corrections/fracture.js';
import { MATERIAL_CORRECTIONS } from './corrections/materials.js';
import { SOLUTION_CORRECTIONS } from './corrections/solution.js';

export const CONVENTIONS_NAMES = ['exact', 'warp3d'] as const;

/** `exact` corrects WARP3D's errors, and `warp3d` gives WARP3D's numbers. */
export type ConventionsName = (typeof CONVENTIONS_NAMES)[number];

/**
 * What a correction changes, for the note of a run that meets it. Restart files list the corrections of their run by
 * these keys, so a key never changes.
 */
export const CORRECTIONS = {
  ...SOLUTION_CORRECTIONS,
  ...MATERIAL_CORRECTIONS,
  ...ELEMENT_CORRECTIONS,
  ...FRACTURE_CORRECTIONS,
} satisfies Record<string, string>;

export type Correction = keyof typeof CORRECTIONS;

/** @internal */
export const CORRECTION_NAMES = Object.keys(CORRECTIONS) as Correction[];

/** Whether each correction is made. A run keeps those that it began with, even in a release that has more. */
export type Conventions = { readonly name: ConventionsName } & Readonly<Record<Correction, boolean>>;

/** @internal */
export function conventionsOf(
  name: ConventionsName,
  corrections: readonly string[] = name === 'exact' ? CORRECTION_NAMES : [],
): Conventions {
  const made = Object.fromEntries(CORRECTION_NAMES.map((correction) => [correction, corrections.includes(correction)]));
  return { ...(made as Record<Correction, boolean>), name };
}

/** @internal */
export function describeCorrection(correction: Correction): string {
  return `unlike in WARP3D, ${CORRECTIONS[correction]}; "--conventions warp3d" gives WARP3D's numbers`;
}
