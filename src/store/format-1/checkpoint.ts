// What a checkpoint of format 1 has beyond a plain restart file.

import * as v from 'valibot';
import type { Counts } from './parts.js';
import {
  agreeing,
  fileName,
  flag,
  indices,
  integers,
  point,
  quotient,
  real,
  reals,
  step,
  text,
  typed,
  whole,
} from './parts.js';

function report({ nodes, elements }: Counts) {
  const list = integers(0, 2 ** 31);
  const surface = v.strictObject({
    nodes: integers(0, nodes),
    triangles: list,
    edges: list,
    bars: list,
    triangleElements: list,
    barElements: list,
    touching: integers(0, elements),
  });
  const frame = v.strictObject({
    step,
    time: real,
    surface: whole(0),
    fields: v.array(v.strictTuple([text, whole(1)])),
    block: v.array(typed(Float32Array, [], () => true)),
  });
  const frames = agreeing(
    { frames: v.array(frame), surfaces: v.array(surface), stride: whole(1), deathCount: whole(-1) },
    (all) => all.frames.every((one) => one.surface < all.surfaces.length),
  );
  const values = v.array(quotient(Number.NaN));
  return v.strictObject({
    frames,
    energies: v.array(reals(5)),
    iterations: v.strictObject({ steps: indices(Infinity), residuals: values }),
    fronts: v.array(v.strictObject({ name: text, step, distances: reals(), values })),
    poleFigures: v.array(text),
    lastDomain: v.optional(v.strictObject({ step, position: point })),
  });
}

/** The entries of `run` that format 2 has too. */
export function checkpointEntries(counts: Counts) {
  return {
    isFinished: flag,
    deckFile: v.nullable(fileName),
    options: v.record(v.string(), v.unknown()),
    files: v.strictObject({
      origin: v.nullable(v.strictObject({ step, testedStep: step })),
      lengths: v.record(fileName, whole(0)),
      printout: v.nullable(fileName),
    }),
    records: v.strictObject({ series: v.record(fileName, whole(-1)), report: v.optional(report(counts)) }),
    warnings: v.array(
      v.strictObject({ file: text, line: real, column: real, severity: v.literal('warning'), message: text }),
    ),
    warnedOf: v.array(text),
  };
}
