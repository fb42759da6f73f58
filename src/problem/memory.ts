// How much memory an analysis will take, and whether it may.

import { ModelError } from '../model/checks.js';
import { stateSizeOf } from '../model/materials.js';
import type { Model } from '../model/model.js';
import { ruleOf } from '../model/sections.js';
import { usableMemory } from '../parallel/memory-limits.js';
import { MATERIAL_STATE } from '../terms/elements/layout.js';

// The sizes are fitted to the peak memory of the punch and of meshes of tetrahedra; see docs/performance.md.
const PROGRAM_BYTES = 90e6;
/** The bytes that the matrix, the solver and the vectors take for each pair of nodes in an element. */
export const BYTES_PER_PAIR = 75;
/** No node and no element takes fewer bytes than this. */
export const LEAST_BYTES_EACH = 400;

export const describeBytes = (bytes: number): string =>
  bytes < 1e9 ? `${Number((bytes / 1e6).toPrecision(2))} MB` : `${Number((bytes / 1e9).toPrecision(2))} GB`;

/** Estimates the peak memory of an analysis. The mesh must be complete. */
export function estimateBytes(model: Model): number {
  const { mesh, data } = model;
  const { sections, sectionNumbers, incidenceCount } = mesh.data;
  const recordSizes = data.materials.definitions.map((definition) => MATERIAL_STATE + stateSizeOf(definition));
  // There is a committed and a trial state, and each value takes 8 bytes.
  const stateBytes = sections.map((section) => 2 * 8 * ruleOf(section).points.length * recordSizes[section.material]);
  return sectionNumbers.reduce(
    (sum, number, element) => sum + stateBytes[number - 1] + BYTES_PER_PAIR * incidenceCount[element] ** 2,
    PROGRAM_BYTES,
  );
}

/** Throws a `ModelError` unless `bytes` fit in the given gigabytes or, without those, in the machine's memory. */
export function requireMemory(bytes: number, gigabytes: number | undefined): void {
  const usable = gigabytes === undefined ? usableMemory() : 1e9 * gigabytes;
  if (bytes > usable)
    throw new ModelError(
      `this model needs ${describeBytes(bytes)} of memory or more, and the job has ${describeBytes(usable)}; if it has more, say so with --memory`,
    );
}
