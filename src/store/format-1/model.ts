// The model in a restart file of format 1. The types of these schemas are inferred, and are the types of the format.
// Objects are strict, except those that programs hand to the library, which were saved with any keys that they had.

import * as v from 'valibot';
import { growthParameters, solutionParameterEntries } from './parameters.js';
import type { Counts } from './parts.js';
import {
  agreeing,
  bytes,
  doubles,
  flag,
  indices,
  integers,
  point,
  real,
  reals,
  step,
  text,
  typed,
  whole,
} from './parts.js';

const notInfinite = (value: number): boolean => Math.abs(value) !== Infinity;

export const pistonTable = () =>
  v.array(v.object({ time: real, pressure: real, velocity: real, mach: real, gamma: real, direction: reals(3) }));
export const stepLoad = () => v.strictObject({ multipliers: reals(), constraints: real });
export const transformations = ({ nodes }: Counts) =>
  v.array(v.strictObject({ nodes: indices(nodes), axes: reals(9) }));

function materials() {
  const points = { strains: reals(), stresses: reals() };
  const constants = { temperature: real, e: real, nu: real, alpha: real, generalized: v.optional(reals(4)) };
  const curve = v.variant('kind', [
    v.object({ kind: v.literal('plain'), ...points, smooth: v.optional(flag) }),
    v.object({ kind: v.literal('temperature'), ...points, ...constants }),
    v.object({ kind: v.literal('rate'), ...points, rate: real }),
  ]);
  const crystal = v.strictObject({
    number: whole(1),
    properties: v.record(v.string(), v.union([real, text])),
    plugin: v.optional(text),
  });
  const property = v.union([real, text, flag, reals(), doubles(), v.array(curve), v.array(crystal)]);
  const isOf = (schema: v.GenericSchema, list: unknown): boolean => list === undefined || v.is(v.array(schema), list);
  const definition = agreeing(
    { name: text, model: text, plugin: v.optional(text), properties: v.record(v.string(), property) },
    ({ properties }) => isOf(curve, properties.curves) && isOf(crystal, properties.crystals),
  );
  return v.strictObject({
    definitions: v.array(definition),
    curves: v.array(v.strictObject({ number: real, curve })),
    crystals: v.array(crystal),
    thicknessRatio: v.pipe(v.number(), v.gtValue(0)),
  });
}

function meshSource({ nodes, elements }: Counts) {
  const ascending = (count: number) =>
    v.pipe(
      integers(1, 2 ** 31, count),
      v.check((list) => list.every((number, k) => k === 0 || number > list[k - 1])),
    );
  const ends = { nodes, elements, faces: 6 * elements };
  const set = agreeing(
    { of: v.picklist(['nodes', 'elements', 'faces']), name: text, members: integers(0, 2 ** 31) },
    ({ of, members }) => members.every((member) => member < ends[of]),
  );
  return agreeing(
    {
      nodeNumbers: v.optional(ascending(nodes)),
      elementNumbers: v.optional(ascending(elements)),
      typeNames: v.array(text),
      types: bytes(255, elements),
      sets: v.array(set),
      orientations: typed(Float64Array, [0, 9 * elements], notInfinite),
    },
    ({ types, typeNames }) => types.every((type) => type < typeNames.length),
  );
}

function mesh(counts: Counts) {
  const { nodes, elements } = counts;
  const section = v.strictObject({
    type: text,
    material: whole(0),
    finiteStrain: flag,
    bbar: flag,
    rule: text,
    outputLocation: v.picklist(['points', 'nodes', 'centre']),
    longOutput: flag,
    area: real,
    surface: v.picklist(['top', 'middle', 'bottom']),
    axes: v.optional(reals(6)),
  });
  return agreeing(
    {
      coordinates: typed(Float64Array, [3 * nodes], (value) => Math.abs(value) <= 1e30),
      placed: bytes(1, nodes),
      sections: v.array(section),
      sectionNumbers: integers(1, 2 ** 31, elements),
      incidences: integers(0, nodes),
      incidenceStart: integers(0, 2 ** 31, elements),
      incidenceCount: integers(1, 100, elements),
      incidencesUsed: whole(0),
      expansion: typed(Float64Array, [0, 6 * elements], notInfinite),
      source: v.optional(meshSource(counts)),
    },
    ({ sections, sectionNumbers, incidences, incidenceStart, incidenceCount, incidencesUsed }) =>
      sectionNumbers.every((number) => number <= sections.length) &&
      incidencesUsed <= incidences.length &&
      incidenceStart.every((start, element) => start + incidenceCount[element] <= incidencesUsed),
  );
}

function constraints(counts: Counts) {
  const { nodes } = counts;
  const entries = indices(3 * nodes);
  const equation = agreeing(
    { entries, coefficients: reals() },
    (each) => each.entries.length > 1 && each.entries.length === each.coefficients.length && each.coefficients[0] !== 0,
  );
  const tie = agreeing(
    { node: whole(0, nodes), masters: indices(nodes), weights: reals(), isRescaled: v.optional(flag) },
    ({ masters, weights }) => masters.length === weights.length,
  );
  return agreeing(
    {
      fixed: bytes(1, 0, 3 * nodes),
      increments: doubles(),
      transformations: transformations(counts),
      equations: v.array(equation),
      ties: v.array(tie),
      releases: v.array(v.strictObject({ entries, equations: v.array(equation), steps: whole(1) })),
    },
    ({ fixed, increments }) => fixed.length === increments.length,
  );
}

function loads({ nodes, elements }: Counts) {
  const directions = { x: v.optional(real), y: v.optional(real), z: v.optional(real) };
  const load = v.variant('kind', [
    v.object({ kind: v.literal('body'), ...directions }),
    v.object({ kind: v.literal('face'), face: whole(1), pressure: v.optional(real), ...directions }),
    v.object({ kind: v.literal('piston'), face: whole(1), table: pistonTable() }),
    v.object({ kind: v.literal('temperature'), change: real }),
  ]);
  const pattern = agreeing(
    {
      name: text,
      routine: v.optional(v.strictObject({ file: v.optional(text) })),
      nodes: indices(nodes),
      nodalValues: reals(),
      elementLoads: v.array(v.strictObject({ elements: indices(elements), load })),
    },
    (each) => each.nodalValues.length === 4 * each.nodes.length,
  );
  return v.strictObject({
    patterns: v.array(pattern),
    histories: v.array(text),
    stepRuns: v.array(agreeing({ first: step, last: step, load: stepLoad() }, ({ first, last }) => first <= last)),
  });
}

function contact() {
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
  return agreeing(
    { shapes: v.array(v.strictObject({ number: real, serial: whole(0), shape })), definedCount: whole(0, 2 ** 24) },
    ({ shapes, definedCount }) => shapes.every(({ serial }) => serial < definedCount),
  );
}

export function modelEntries(counts: Counts) {
  const { nodes, elements } = counts;
  const vectors = doubles(0, 3 * nodes);
  const graded = v.optional(doubles(nodes));
  return {
    name: text,
    materials: materials(),
    mesh: mesh(counts),
    constraints: constraints(counts),
    initial: v.strictObject({
      displacements: vectors,
      velocities: vectors,
      temperatures: doubles(0, nodes),
      stresses: doubles(0, 6 * elements),
    }),
    loads: loads(counts),
    contact: contact(),
    grading: v.strictObject({
      e: graded,
      nu: graded,
      alpha: graded,
      rho: graded,
      yld_pt: graded,
      tan_e: graded,
      n_power: graded,
    }),
    growth: v.strictObject({ parameters: growthParameters(), deletions: indices(elements), enforced: whole(0) }),
    parameters: v.strictObject(solutionParameterEntries()),
    locked: v.literal(true),
  };
}
