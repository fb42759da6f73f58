// What an analysis has in a restart file of format 1.

import * as v from 'valibot';
import { stepLoad, transformations } from './model.js';
import type { Counts, Schema } from './parts.js';
import {
  agreeing,
  bytes,
  doubles,
  flag,
  indices,
  LARGEST_NUMBER,
  quotient,
  real,
  reals,
  step,
  typed,
  whole,
} from './parts.js';

export function supportEntries(counts: Counts) {
  const length = 3 * counts.nodes;
  const fading = agreeing(
    { entries: indices(length), forces: reals(), steps: whole(1), stepsDone: whole(0) },
    ({ entries, forces }) => entries.length === forces.length,
  );
  return {
    // Before the first step this was a whole set of constraints, of which the rest is empty.
    constraints: v.object({ fixed: bytes(1, 0, length), transformations: transformations(counts) }),
    keptForce: doubles(0, length),
    fading: v.optional(v.array(fading), () => []),
    releasesSeen: v.optional(whole(0), 0),
  };
}

/** The entries of `history` that format 2 has too. */
export function progressEntries(counts: Counts) {
  return {
    step,
    time: real,
    accumulated: stepLoad(),
    supports: v.strictObject(supportEntries(counts)),
    lastLoad: stepLoad(),
    loadFactor: v.pipe(v.number(), v.gtValue(0)),
    lastIncrement: doubles(3 * counts.nodes),
    contractions: v.array(quotient(Infinity)),
    iterations: whole(0),
    energies: v.strictObject({ kinetic: real, internal: real, plastic: real, killed: real, killedPlastic: real }),
  };
}

export function progress(counts: Counts) {
  const length = 3 * counts.nodes;
  return v.strictObject({
    ...progressEntries(counts),
    externalForce: doubles(length),
    routineForce: doubles(0, length),
    contactClock: v.record(v.string(), real),
  });
}

/** The other arrays are the variables of the materials, whose names and lengths only those know. */
export function state({ nodes, elements }: Counts): Schema<Record<string, Float64Array | Uint8Array>> {
  const results = (...lengths: number[]) => typed(Float64Array, lengths, (value) => Math.abs(value) <= LARGEST_NUMBER);
  const vector = results(3 * nodes);
  const fields = {
    displacement: vector,
    velocity: vector,
    acceleration: doubles(3 * nodes),
    reaction: vector,
    support: vector,
    nodal_temperature: results(nodes),
    element_temperature: results(elements),
    element_status: bytes(2, elements),
    released: bytes(1, 3 * nodes),
    orphaned: bytes(1, nodes),
    killed_work: doubles(2),
  };
  return v.objectWithRest(fields, results());
}

export function fracture({ nodes, elements }: Counts) {
  const node = whole(0, nodes);
  const shares = { removed: real, progress: real };
  const record = v.optional(
    v.strictObject({ step, j: real, k: quotient(Number.NaN), load: stepLoad(), reaction: real }),
  );
  const growth = v.strictObject({
    step,
    overshootFactor: real,
    wasCut: flag,
    elementReleases: v.array(
      v.strictObject({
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
    smcsSums: doubles(0, 5 * elements),
    nodeReleases: v.array(v.strictObject({ node, force: reals(3), step, leader: whole(-1, nodes), ...shares })),
    masters: v.record(v.string(), whole(-1, nodes)),
    angles: v.record(v.string(), real),
    enforced: whole(0),
  });
  return v.strictObject({
    growth,
    initialWork: v.pipe(
      doubles(),
      v.check((work) => work.length % elements === 0),
    ),
    j: v.strictObject({ first: record, previous: record, last: record, scaledStep: v.optional(step) }),
  });
}
