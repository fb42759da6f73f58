// A whole restart file of format 2. It shares the frozen schemas of the parts that have not changed since format 1.
//
// What is here is frozen too. A later release adds only optional keys, and declares a feature for each in features.ts.

import * as v from 'valibot';
import { state } from '../format-1/analysis.js';
import { checkpointEntries } from '../format-1/checkpoint.js';
import { modelEntries } from '../format-1/model.js';
import { solutionParameterEntries } from '../format-1/parameters.js';
import type { Counts } from '../format-1/parts.js';
import { fileName, text, whole } from '../format-1/parts.js';
import { deck } from './deck.js';
import { sparseFracture, sparseLoads, sparseProgressEntries } from './step-load.js';

/** A place in a deck: after so many logical lines, whose normalized text has this SHA-256. */
const textPlace = () =>
  v.strictObject({
    lines: whole(0),
    hash: text,
    /** The normalized line of the `compute` that is under way, if one is. */
    underWay: v.nullable(text),
  });

export function format2(counts: Counts) {
  const checkpoint = checkpointEntries(counts);
  return v.strictObject({
    features: v.array(text),
    model: v.strictObject({
      ...modelEntries(counts),
      loads: sparseLoads(counts),
      // Those of format 1 are always there, and a later one only if it does not have its default.
      parameters: v.looseObject(solutionParameterEntries()),
      conventions: v.strictObject({ name: v.picklist(['exact', 'warp3d']), corrections: v.array(text) }),
    }),
    progress: v.strictObject({ ...sparseProgressEntries(counts), noted: v.array(text) }),
    state: state(counts),
    solver: v.optional(v.unknown()),
    fracture: sparseFracture(counts),
    deck: v.optional(deck()),
    checkpoint: v.optional(
      v.strictObject({
        place: textPlace(),
        dataFiles: v.record(fileName, text),
        ...checkpoint,
        warnings: v.array(v.strictObject({ ...checkpoint.warnings.item.entries, topic: v.optional(text) })),
      }),
    ),
  });
}

export type Format2 = v.InferOutput<ReturnType<typeof format2>>;
