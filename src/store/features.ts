// A file lists the features that its run needs. A release that lacks one refuses the file by that name, where it would
// otherwise solve on without some of the physics. Names are part of the format, and never change.

import { CORRECTION_NAMES } from '../model/conventions.js';
import type { SavedRun } from './saved-run.js';

interface Feature {
  readonly name: string;
  isNeededBy(run: SavedRun): boolean;
}

const FEATURES: readonly Feature[] = CORRECTION_NAMES.map((correction) => ({
  name: `correction ${correction}`,
  isNeededBy: ({ model }) => model.conventions[correction],
}));

export function featuresOf(run: SavedRun): string[] {
  return FEATURES.filter((feature) => feature.isNeededBy(run)).map(({ name }) => name);
}

export function unknownFeatures(names: readonly string[]): string[] {
  return names.filter((name) => !FEATURES.some((feature) => feature.name === name));
}
