// The shape of the model in a restart file.

import * as v from 'valibot';
import { FACES_PER_ELEMENT } from '../../mesh/faces.js';
import { LIMITS } from '../../model/checks.js';
import { emptyGrowth } from '../../model/growth.js';
import type { PatternData } from '../../model/load-pattern.js';
import { GRADED_PROPERTIES } from '../../model/materials.js';
import type { ModelData } from '../../model/model.js';
import type { Equation, TiedNode } from '../../model/multipoint.js';
import { DEFAULT_PARAMETERS } from '../../model/parameters.js';
import {
  agreeing,
  bytes,
  type Counts,
  doubles,
  flag,
  indices,
  integers,
  like,
  point,
  real,
  reals,
  type Shape,
  step,
  text,
  typed,
  whole,
} from './shapes.js';

const notInfinite = (value: number): boolean => Math.abs(value) !== Infinity;

export const pistonTable = (): Shape =>
  v.array(v.object({ time: real, pressure: real, velocity: real, mach: real, gamma: real, direction: point }));
export const stepLoad = (): Shape => v.object({ multipliers: reals(), constraints: real });
export const transformations = ({ nodes }: Counts): Shape =>
  v.array(v.object({ nodes: indices(nodes), axes: reals(9) }));

function materials(): Shape {
  const points = { strains: reals(), stresses: reals() };
  const constants = { temperature: real, e: real, nu: real, alpha: real, generalized: v.optional(reals(4)) };
  const curve = v.variant('kind', [
    v.object({ kind: v.literal('plain'), ...points, smooth: v.optional(flag) }),
    v.object({ kind: v.literal('temperature'), ...points, ...constants }),
    v.object({ kind: v.literal('rate'), ...points, rate: real }),
  ]);
  const crystal = v.object({
    number: whole(1),
    properties: v.record(v.string(), v.union([real, text])),
    plugin: v.optional(text),
  });
  const lists = { curves: v.optional(v.array(curve)), crystals: v.optional(v.array(crystal)) };
  const properties = v.objectWithRest(lists, v.union([real, text, flag, reals(), doubles()]));
  return v.object({
    definitions: v.array(v.object({ name: text, model: text, plugin: v.optional(text), properties })),
    curves: v.array(v.object({ number: real, curve })),
    crystals: v.array(crystal),
    thicknessRatio: v.pipe(v.number(), v.gtValue(0)),
  });
}

function mesh(
  { nodes, elements }: Counts,
  { materials: { definitions }, mesh: { sections, source, incidences } }: ModelData,
): Shape {
  const ascending = (count: number): Shape =>
    v.optional(
      v.pipe(
        integers(1, 2 ** 31, count),
        v.check((list) => (list as Int32Array).every((number, k, all) => k === 0 || number > all[k - 1])),
      ),
    );
  const setOf = (of: string, end: number): v.VariantOptions<'of'>[number] =>
    v.object({ of: v.literal(of), name: text, members: integers(0, end) });
  const section = v.object({
    type: text,
    material: whole(0, definitions?.length),
    finiteStrain: flag,
    bbar: flag,
    rule: text,
    outputLocation: v.picklist(['points', 'nodes', 'centre']),
    longOutput: flag,
    area: real,
    surface: text,
    axes: v.optional(reals(6)),
  });
  return v.object({
    coordinates: typed(Float64Array, [3 * nodes], (value) => Math.abs(value) <= LIMITS.coordinate),
    placed: bytes(1, nodes),
    sections: v.array(section),
    sectionNumbers: integers(1, sections.length + 1, elements),
    incidences: integers(0, nodes),
    incidenceStart: integers(0, incidences?.length, elements),
    incidenceCount: integers(1, 100, elements),
    incidencesUsed: whole(0, incidences?.length + 1),
    expansion: typed(Float64Array, [0, 6 * elements], notInfinite),
    source: v.optional(
      v.object({
        nodeNumbers: ascending(nodes),
        elementNumbers: ascending(elements),
        typeNames: v.array(text),
        types: bytes((source?.typeNames?.length ?? 0) - 1, elements),
        sets: v.array(
          v.variant('of', [
            setOf('nodes', nodes),
            setOf('elements', elements),
            setOf('faces', FACES_PER_ELEMENT * elements),
          ]),
        ),
        orientations: typed(Float64Array, [0, 9 * elements], notInfinite),
      }),
    ),
  });
}

function constraints(counts: Counts, { constraints: { fixed } }: ModelData): Shape {
  const { nodes } = counts;
  const entries = indices(3 * nodes);
  const equations = v.array(
    agreeing<Equation>(
      { entries, coefficients: reals() },
      (each) =>
        each.entries.length > 1 && each.entries.length === each.coefficients.length && each.coefficients[0] !== 0,
    ),
  );
  const tie = { node: whole(0, nodes), masters: indices(nodes), weights: reals(), isRescaled: v.optional(flag) };
  return v.object({
    fixed: bytes(1, 0, 3 * nodes),
    increments: doubles(fixed?.length),
    transformations: transformations(counts),
    equations,
    ties: v.array(agreeing<TiedNode>(tie, ({ masters, weights }) => masters.length === weights.length)),
    releases: v.array(v.object({ entries, equations, steps: whole(1) })),
  });
}

function loads({ nodes, elements }: Counts): Shape {
  const directions = { x: v.optional(real), y: v.optional(real), z: v.optional(real) };
  const load = v.variant('kind', [
    v.object({ kind: v.literal('body'), ...directions }),
    v.object({ kind: v.literal('face'), face: whole(1), pressure: v.optional(real), ...directions }),
    v.object({ kind: v.literal('piston'), face: whole(1), table: pistonTable() }),
    v.object({ kind: v.literal('temperature'), change: real }),
  ]);
  const pattern = {
    name: text,
    routine: v.optional(v.object({ file: v.optional(text) })),
    nodes: indices(nodes),
    nodalValues: reals(),
    elementLoads: v.array(v.object({ elements: indices(elements), load })),
  };
  return v.object({
    patterns: v.array(agreeing<PatternData>(pattern, (each) => each.nodalValues.length === 4 * each.nodes.length)),
    histories: v.array(text),
    stepRuns: v.array(
      agreeing<Record<'first' | 'last', number>>(
        { first: step, last: step, load: stepLoad() },
        ({ first, last }) => first <= last,
      ),
    ),
  });
}

function contact(): Shape {
  const common = { stiffness: real, velocity: v.optional(point) };
  const round = { ...common, radius: real, inside: v.optional(flag) };
  const shape = v.variant('kind', [
    v.object({
      kind: v.literal('plane'),
      ...common,
      points: v.strictTuple([point, point, point]),
      depth: v.optional(real),
    }),
    v.object({ kind: v.literal('cylinder'), ...round, point, direction: point, length: real }),
    v.object({ kind: v.literal('sphere'), ...round, centre: point }),
  ]);
  return v.object({ shapes: v.array(v.object({ number: real, serial: whole(0), shape })), definedCount: whole(0) });
}

function growth({ elements }: Counts): Shape {
  const word = v.nullable(text);
  const laws = v.nullable(v.looseObject({}));
  const others = { type: word, release: word, planeNormal: word, smcs: laws, regularization: laws, distortion: laws };
  return v.object({
    parameters: like(emptyGrowth().parameters, others),
    deletions: indices(elements),
    enforced: whole(0),
  });
}

/** `data` gives only the sizes that other parts must agree with. */
export function modelShape(counts: Counts, data: ModelData): Shape {
  const { nodes, elements } = counts;
  const vectors = doubles(0, 3 * nodes);
  return v.object({
    name: text,
    materials: materials(),
    mesh: mesh(counts, data),
    constraints: constraints(counts, data),
    initial: v.object({
      displacements: vectors,
      velocities: vectors,
      temperatures: doubles(0, nodes),
      stresses: doubles(0, 6 * elements),
    }),
    loads: loads(counts),
    contact: contact(),
    grading: v.record(v.picklist(GRADED_PROPERTIES), doubles(nodes)),
    growth: growth(counts),
    parameters: like(DEFAULT_PARAMETERS, { convergence: v.record(v.string(), real) }),
    locked: v.literal(true),
  });
}
