// The shape of what a deck and its run have in a restart file.

import * as v from 'valibot';
import type { Range } from '../../model/ranges.js';
import { SOLVER_NAMES } from '../../procedures/solvers/solver-choice.js';
import { pistonTable } from './model-shape.js';
import {
  agreeing,
  type Counts,
  flag,
  indices,
  integers,
  numbers,
  point,
  real,
  reals,
  type Shape,
  step,
  text,
  typed,
  whole,
} from './shapes.js';

const oneOf = (...choices: string[]): Shape => v.picklist(choices);
const fileName = (): v.GenericSchema<string> => v.pipe(v.string(), v.regex(/^[^\0]*$/));

function domain(): Shape {
  const options = {
    name: text,
    normal: point,
    tangent: point,
    faceTraction: point,
    tolerance: real,
    order: oneOf('linear', 'quadratic'),
    type: oneOf('a', 'b', 'c', 'd'),
    front: v.array(v.union([whole(1), numbers])),
    rings: numbers,
    elements: numbers,
    weights: v.array(v.object({ nodes: numbers, q: real })),
    interaction: v.array(oneOf('plane stress', 'plane strain')),
  };
  return v.object(Object.fromEntries(Object.entries(options).map(([key, shape]) => [key, v.optional(shape)])));
}

function historyColumn(): Shape {
  const listed = {
    name: text,
    numbers: v.pipe(
      numbers,
      v.check((list) => (list as number[]).length > 0),
    ),
  };
  return v.union([
    v.object({
      kind: v.literal('nodal'),
      ...listed,
      quantity: oneOf('displacements', 'velocities', 'accelerations', 'reactions'),
      column: whole(0, 3),
    }),
    v.object({ kind: v.literal('nodal'), ...listed, quantity: oneOf('temperatures'), column: whole(0, 1) }),
    v.object({
      kind: v.literal('element'),
      ...listed,
      quantity: oneOf('stresses', 'strains'),
      column: v.union([whole(0, 12), oneOf('plastic strain')]),
    }),
    v.object({ kind: v.literal('energy'), name: text, part: oneOf('kinetic', 'internal', 'plastic') }),
    v.object({ kind: v.literal('j'), name: text, isWhole: flag, domain: domain() }),
  ]);
}

export function deckShape(): Shape {
  const bound = whole(0, 2 ** 53);
  const ranges = v.array(
    agreeing<Range>(
      { first: bound, last: bound, stride: whole(-Infinity, Infinity) },
      ({ first, last, stride }) => stride !== 0 && (last - first) * stride >= 0,
    ),
  );
  const file = v.nullable(fileName());
  return v.object({
    settings: v.object({
      trace: flag,
      linearTrace: flag,
      batchMessages: flag,
      batchFile: file,
      packets: flag,
      packetFile: file,
      timeLimit: v.nullable(real),
    }),
    growthOutput: v.object({
      status: flag,
      order: numbers,
      top: v.nullable(real),
      states: v.nullable(oneOf('text', 'stream')),
      stateSteps: ranges,
      deletedFile: file,
      removedFile: file,
    }),
    loading: text,
    lists: v.array(v.object({ name: text, ranges })),
    surfaces: v.array(v.object({ name: text, faces: v.array(v.object({ elements: numbers, face: real })) })),
    tables: v.array(v.object({ name: text, rows: pistonTable() })),
    blockOrder: v.nullable(ranges),
    outputCommands: v.nullable(v.object({ file: fileName(), steps: ranges })),
    vtk: v.nullable(v.object({ name: fileName(), steps: ranges })),
    history: v.array(historyColumn()),
    domain: v.nullable(
      v.object({
        options: domain(),
        printing: v.record(v.string(), flag),
        sets: v.record(v.string(), numbers),
        front: v.optional(v.object({ numbers, areSets: flag, isWhole: flag })),
        plane: v.optional(oneOf('plane stress', 'plane strain')),
      }),
    ),
  });
}

function report({ nodes, elements }: Counts): Shape {
  const list = integers(0, 2 ** 31);
  const surface = v.object({
    nodes: integers(0, nodes),
    triangles: list,
    edges: list,
    bars: list,
    triangleElements: list,
    barElements: list,
    touching: integers(0, elements),
  });
  const frame = v.object({
    step,
    time: real,
    surface: whole(0),
    fields: v.array(v.strictTuple([text, whole(1)])),
    block: v.array(typed(Float32Array, [], () => true)),
  });
  const frames = agreeing<{ frames: { surface: number }[]; surfaces: unknown[] }>(
    { frames: v.array(frame), surfaces: v.array(surface), stride: whole(1), deathCount: whole(-1) },
    (each) => each.frames.every((one) => one.surface < each.surfaces.length),
  );
  return v.object({
    frames,
    energies: v.array(reals(5)),
    iterations: v.object({ steps: indices(Infinity), residuals: v.array(v.nullable(real)) }),
    fronts: v.array(v.object({ name: text, step, distances: reals(), values: v.array(v.nullable(real)) })),
    poleFigures: v.array(text),
    lastDomain: v.optional(v.object({ step, position: point })),
  });
}

export function runShape(counts: Counts): Shape {
  const interval = v.union([v.strictObject({ steps: whole(1) }), v.strictObject({ minutes: real })]);
  return v.object({
    position: whole(0),
    fingerprint: text,
    underWay: v.nullable(text),
    isFinished: flag,
    deckFile: v.nullable(fileName()),
    options: v.strictObject({
      vtk: v.optional(flag),
      report: v.optional(flag),
      solver: v.optional(v.picklist(SOLVER_NAMES)),
      patranNames: v.optional(oneOf('current', '1994')),
      checkpoint: v.optional(interval),
    }),
    files: v.object({
      origin: v.nullable(v.object({ step, testedStep: step })),
      lengths: v.record(fileName(), whole(0)),
      printout: v.nullable(fileName()),
    }),
    records: v.object({ series: v.record(fileName(), whole(-1)), report: v.optional(report(counts)) }),
    warnings: v.array(
      v.object({ file: text, line: real, column: real, severity: v.literal('warning'), message: text }),
    ),
    warnedOf: v.array(text),
  });
}
