// The shape of what an analysis has in a restart file.

import * as v from 'valibot';
import { SUM_COUNT } from '../../fracture/growth/smcs-criterion.js';
import { LIMITS } from '../../model/checks.js';
import { FADING } from '../../terms/damage.js';
import { stepLoad, transformations } from './model-shape.js';
import {
  agreeing,
  bytes,
  type Counts,
  doubles,
  flag,
  indices,
  point,
  real,
  reals,
  type Shape,
  step,
  text,
  typed,
  whole,
} from './shapes.js';

/** A quotient that only steers a guess. JSON has `null` for one that is not finite. */
const quotient = (): Shape => v.nullable(real);

export function historyShape(counts: Counts): Shape {
  const length = 3 * counts.nodes;
  const fading = agreeing<Record<'entries' | 'forces', number[]>>(
    { entries: indices(length), forces: reals(), steps: whole(1), stepsDone: whole(0) },
    ({ entries, forces }) => entries.length === forces.length,
  );
  return v.object({
    step,
    time: real,
    accumulated: stepLoad(),
    externalForce: doubles(length),
    routineForce: v.optional(doubles(0, length)),
    contactClock: v.optional(v.record(v.string(), real)),
    supports: v.object({
      constraints: v.object({ fixed: bytes(1, 0, length), transformations: transformations(counts) }),
      keptForce: doubles(0, length),
      fading: v.optional(v.array(fading)),
      releasesSeen: v.optional(whole(0)),
    }),
    lastLoad: stepLoad(),
    loadFactor: v.optional(v.pipe(v.number(), v.gtValue(0))),
    lastIncrement: doubles(length),
    contractions: v.optional(v.array(quotient())),
    iterations: v.optional(whole(0)),
    energies: v.record(v.string(), real),
  });
}

/** The rest are the variables of the materials, whose lengths only those know. */
export function stateShape({ nodes, elements }: Counts): Shape {
  const results = (...lengths: number[]): Shape =>
    typed(Float64Array, lengths, (value) => Math.abs(value) <= LIMITS.number);
  const vector = results(3 * nodes);
  const fields = {
    displacement: vector,
    velocity: vector,
    acceleration: doubles(3 * nodes),
    reaction: vector,
    support: v.optional(vector),
    nodal_temperature: results(nodes),
    element_temperature: results(elements),
    element_status: v.optional(bytes(FADING, elements)),
    released: v.optional(bytes(1, 3 * nodes)),
    orphaned: v.optional(bytes(1, nodes)),
    killed_work: v.optional(doubles(2)),
  };
  return v.objectWithRest(fields, results());
}

export function solverShape(): Shape {
  const contents = v.object({
    layout: real,
    free: bytes(1),
    axes: reals(),
    standing: v.object({
      rung: whole(0),
      stepsToWait: quotient(),
      falls: whole(0),
      excess: quotient(),
      isFactorTooLarge: v.optional(flag),
    }),
    method: v.optional(
      v.object({ values: doubles(), service: v.object({ cost: real, digits: real, firstPace: real, pace: real }) }),
    ),
  });
  return v.object({ name: text, contents });
}

export function fractureShape({ nodes, elements }: Counts): Shape {
  const node = whole(0, nodes);
  const shares = { removed: real, progress: real };
  const record = v.optional(v.object({ step, j: real, k: quotient(), load: stepLoad(), reaction: real }));
  const growth = v.object({
    step,
    overshootFactor: real,
    wasCut: flag,
    elementReleases: v.array(
      v.object({
        element: whole(0, elements),
        force: doubles(),
        ...shares,
        isActive: flag,
        onset: real,
        onsetStress: real,
      }),
    ),
    watched: doubles(0, elements),
    isReduced: flag,
    calmChanges: reals(),
    smcsSums: doubles(0, SUM_COUNT * elements),
    nodeReleases: v.array(v.object({ node, force: point, step, leader: whole(-1, nodes), ...shares })),
    masters: v.record(v.string(), whole(-1, nodes)),
    angles: v.record(v.string(), real),
    enforced: whole(0),
  });
  return v.object({
    growth,
    initialWork: v.pipe(
      doubles(),
      v.check((work) => (work as Float64Array).length % elements === 0),
    ),
    j: v.object({ first: record, previous: record, last: record, scaledStep: v.optional(step) }),
  });
}
