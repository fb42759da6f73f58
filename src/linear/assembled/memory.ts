// What an assembled solver remembers across a restart. It is only a hint: without it, a run takes another way to the
// same answer. So memory that does not have exactly this form is dropped, and never makes a file unusable.

import * as v from 'valibot';
import type { LadderMemory } from './ladder.js';

/** Raise this whenever the layout of the matrix, or the meaning of the rest, changes. */
export const MEMORY_LAYOUT = 2;

export interface AssembledMemory extends LadderMemory {
  readonly layout: number;
  /** The free equations and the local axes that the memory holds for. */
  readonly free: Uint8Array;
  readonly axes: readonly number[];
  /** The solution of the first solve of the last increment. */
  readonly firstSolution?: Float64Array;
}

/** Returns the memory, or undefined if another solver or another release has written it. */
export function recognizeMemory(memory: unknown): AssembledMemory | undefined {
  if (memory === undefined) return undefined;
  const real = v.pipe(v.number(), v.finite());
  const count = v.pipe(v.number(), v.integer(), v.minValue(0));
  const values = v.pipe(
    v.union([v.instance(Float64Array), v.instance(Float32Array)]),
    v.check((array) => array.every(Number.isFinite)),
  );
  const schema = v.strictObject({
    layout: v.literal(MEMORY_LAYOUT),
    free: v.instance(Uint8Array),
    axes: v.array(real),
    firstSolution: v.optional(v.instance(Float64Array)),
    standing: v.strictObject({
      rung: count,
      stepsToWait: real,
      falls: count,
      excess: real,
      hasServed: v.boolean(),
      indefiniteSolves: count,
      awaitsStability: v.optional(v.boolean()),
      isFactorTooLarge: v.optional(v.boolean()),
    }),
    method: v.optional(
      v.strictObject({
        snapshot: v.array(values),
        service: v.strictObject({
          solves: count,
          firstPace: real,
          pace: real,
          loss: real,
          price: real,
          negativePivots: count,
        }),
      }),
    ),
  });
  return v.is(schema, memory) ? memory : undefined;
}
