// What a deck has set beside the model, in a restart file of format 1.

import * as v from 'valibot';
import { pistonTable } from './model.js';
import { agreeing, fileName, flag, numbers, point, real, text, whole } from './parts.js';

const plane = () => v.picklist(['plane stress', 'plane strain']);
const front = () => v.array(v.union([whole(1), numbers]));

function domainOptions() {
  const option = v.optional(flag);
  return {
    name: v.optional(text),
    normal: v.optional(point),
    tangent: v.optional(point),
    faceTraction: v.optional(point),
    tolerance: v.optional(real),
    order: v.optional(v.picklist(['linear', 'quadratic'])),
    type: v.optional(v.picklist(['a', 'b', 'c', 'd'])),
    front: v.optional(front()),
    rings: v.optional(numbers),
    elements: v.optional(numbers),
    weights: v.optional(v.array(v.strictObject({ nodes: numbers, q: real }))),
    interaction: v.optional(v.array(plane())),
    symmetric: option,
    onePoint: option,
    ignoreFaceLoads: option,
    omitFrontElements: option,
    circular: option,
  };
}

function historyColumn() {
  const listed = { name: text, numbers: v.pipe(numbers, v.minLength(1)) };
  const domain = { ...domainOptions(), normal: point, front: front() };
  const single = { ...domain, order: v.unwrap(domain.order), type: v.unwrap(domain.type) };
  return v.union([
    v.strictObject({
      kind: v.literal('nodal'),
      ...listed,
      quantity: v.picklist(['displacements', 'velocities', 'accelerations', 'reactions']),
      column: whole(0, 3),
    }),
    v.strictObject({ kind: v.literal('nodal'), ...listed, quantity: v.literal('temperatures'), column: whole(0, 1) }),
    v.strictObject({
      kind: v.literal('element'),
      ...listed,
      quantity: v.picklist(['stresses', 'strains']),
      column: v.union([whole(0, 12), v.literal('plastic strain')]),
    }),
    v.strictObject({ kind: v.literal('energy'), name: text, part: v.picklist(['kinetic', 'internal', 'plastic']) }),
    v.strictObject({ kind: v.literal('j'), name: text, isWhole: v.literal(false), domain: v.strictObject(single) }),
    v.strictObject({
      kind: v.literal('j'),
      name: text,
      isWhole: v.literal(true),
      domain: v.strictObject({ ...domain, rings: numbers }),
    }),
  ]);
}

function ranges() {
  const bound = whole(0, 2 ** 53);
  return v.array(
    agreeing(
      { first: bound, last: bound, stride: whole(-Infinity, Infinity) },
      ({ first, last, stride }) => stride !== 0 && (last - first) * stride >= 0,
    ),
  );
}

export function settings() {
  const file = v.nullable(fileName);
  return v.strictObject({
    trace: flag,
    linearTrace: flag,
    batchMessages: flag,
    batchFile: file,
    packets: flag,
    packetFile: file,
    timeLimit: v.nullable(real),
  });
}

/** The requests for output, but for the run settings. */
export function requestEntries() {
  const file = v.nullable(fileName);
  return {
    growthOutput: v.strictObject({
      status: flag,
      order: numbers,
      top: v.nullable(real),
      states: v.nullable(v.picklist(['text', 'stream'])),
      stateSteps: ranges(),
      deletedFile: file,
      removedFile: file,
    }),
    loading: text,
    vtk: v.nullable(v.strictObject({ name: fileName, steps: ranges() })),
    history: v.array(historyColumn()),
  };
}

/** The names and drafts that later commands of a deck may refer to. */
export function definitionEntries() {
  const option = v.optional(flag);
  return {
    lists: v.array(v.strictObject({ name: text, ranges: ranges() })),
    surfaces: v.array(
      v.strictObject({ name: text, faces: v.array(v.strictObject({ elements: numbers, face: real })) }),
    ),
    tables: v.array(v.strictObject({ name: text, rows: pistonTable() })),
    blockOrder: v.nullable(ranges()),
    outputCommands: v.nullable(v.strictObject({ file: fileName, steps: ranges() })),
    domain: v.nullable(
      v.strictObject({
        options: v.strictObject(domainOptions()),
        printing: v.strictObject({
          j: option,
          coincident: option,
          totals: option,
          elements: option,
          extents: option,
          jToK: option,
        }),
        sets: v.record(v.string(), numbers),
        front: v.optional(v.strictObject({ numbers, areSets: flag, isWhole: flag })),
        plane: v.optional(plane()),
      }),
    ),
  };
}
