// A whole restart file of format 1, which release e62bfd1 wrote.

import * as v from 'valibot';
import { fracture, progress, state } from './analysis.js';
import { checkpointEntries } from './checkpoint.js';
import { definitionEntries, requestEntries, settings } from './deck.js';
import { modelEntries } from './model.js';
import type { Counts } from './parts.js';
import { text, whole } from './parts.js';

export function format1(counts: Counts) {
  return v.strictObject({
    model: v.strictObject(modelEntries(counts)),
    history: progress(counts),
    state: state(counts),
    solver: v.optional(v.unknown()),
    fracture: fracture(counts),
    deck: v.optional(v.strictObject({ settings: settings(), ...requestEntries(), ...definitionEntries() })),
    run: v.optional(
      v.strictObject({
        position: whole(0),
        fingerprint: text,
        underWay: v.nullable(text),
        ...checkpointEntries(counts),
      }),
    ),
  });
}

export type Format1 = v.InferOutput<ReturnType<typeof format1>>;
