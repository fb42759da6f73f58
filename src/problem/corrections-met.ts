import type { Correction } from '../model/conventions.js';
import type { Model } from '../model/model.js';
import { TERM_KINDS } from '../terms/registry.js';

/** Returns the corrections of WARP3D that make a difference in a model as it now is. It is asked at every step. */
export function correctionsMetBy(model: Model): Correction[] {
  const met = [...TERM_KINDS.flatMap((kind) => kind.corrections?.(model) ?? [])];
  return met.filter((correction) => model.data.conventions[correction]);
}
