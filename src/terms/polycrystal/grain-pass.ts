// The update of the grains of all polycrystals, in batches that the threads share. See materials/core/grains.ts.

import type { GrainBatch, Grains } from '../../materials/core/grains.js';
import type { Conventions } from '../../model/conventions.js';
import type { MaterialDefinition } from '../../model/materials.js';
import { sharedArray, sharedReals } from '../../parallel/shared.js';
import type { TaskKind } from '../../parallel/task.js';
import { ElementCache } from '../elements/element-cache.js';
import { type Block, type Layout, MATERIAL_STATE } from '../elements/layout.js';

export interface GrainPlan {
  /** The buffer through which points and their grains talk. Each point has a part of it. */
  readonly exchange: Float64Array;
  /** Where the parts of each block begin in the exchange, with its length at the end. */
  readonly blockOffsets: Float64Array;
  /**
   * Each batch has four numbers: its block, its first point in that block, its count of points, and the part of their
   * grains that it updates.
   */
  readonly batches: Float64Array;
}

interface GrainData extends GrainPlan {
  readonly layout: Layout;
  readonly materials: readonly MaterialDefinition[];
  readonly conventions: Conventions;
  readonly pointBuffers: readonly [Float64Array, Float64Array];
}

export function grainsOf(
  cache: ElementCache,
  { elementInSlot }: Layout,
  { section, first }: Block,
): Grains | undefined {
  return cache.material(section, elementInSlot[first], 0).grains;
}

/** Cuts the grains into batches. Returns undefined for a model without grains. */
export function planGrains(layout: Layout, cache: ElementCache): GrainPlan | undefined {
  const [blockOffsets, batches]: number[][] = [[0], []];
  for (const [index, block] of layout.blocks.entries()) {
    const { exchangeSize = 0, pointsPerBatch = 1, partCount = 0 } = grainsOf(cache, layout, block)?.layout ?? {};
    const pointCount = (block.end - block.first) * block.pointCount;
    blockOffsets.push(blockOffsets[index] + pointCount * exchangeSize);
    for (let point = 0; point < pointCount; point += pointsPerBatch)
      for (let part = 0; part < partCount; part++)
        batches.push(index, point, Math.min(pointsPerBatch, pointCount - point), part);
  }
  if (batches.length === 0) return undefined;
  const exchange = sharedArray(Float64Array, blockOffsets[layout.blocks.length]);
  return { exchange, blockOffsets: sharedReals(blockOffsets), batches: sharedReals(batches) };
}

/**
 * The task that updates the grains. A run takes three values: the index of the committed buffer, 1 if the trial records
 * hold a guess, and 1 if tangents are wanted.
 */
export const grainPass: TaskKind<GrainData> = {
  name: 'grain update',
  prepare({ layout, materials, conventions, pointBuffers, exchange, blockOffsets, batches }) {
    const cache = new ElementCache(materials, conventions);
    const place = { firstState: 0, stateStride: 0, firstOffset: 0, pointCount: 0, part: 0 };
    const batch: GrainBatch = {
      ...place,
      committed: pointBuffers[0],
      trial: pointBuffers[1],
      exchange,
      hasGuess: false,
      wantsTangent: true,
    };
    return (item, values) => {
      const index = batches[4 * item];
      const point = batches[4 * item + 1];
      const block = layout.blocks[index];
      const grains = grainsOf(cache, layout, block) as Grains;
      batch.committed = pointBuffers[values[0]];
      batch.trial = pointBuffers[1 - values[0]];
      batch.hasGuess = values[1] === 1;
      batch.wantsTangent = values[2] === 1;
      batch.firstState = block.stateOffset + point * block.recordSize + MATERIAL_STATE;
      batch.stateStride = block.recordSize;
      batch.firstOffset = blockOffsets[index] + point * grains.layout.exchangeSize;
      batch.pointCount = batches[4 * item + 2];
      batch.part = batches[4 * item + 3];
      grains.advance(batch);
    };
  },
};
