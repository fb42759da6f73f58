// Moves grains between the state of the elements and the kernels, a batch at a time.

import { loadGrainKernels } from '../../kernels/crystal.js';
import * as at from '../../kernels/grain-layout.js';
import type { GrainBatch, GrainLayout } from '../core/grains.js';
import { NOTE_SIZE } from './notes.js';
import { CONDITION_SIZE, HAS_TANGENT, IS_ACTIVE, type KernelBatch, type Phase } from './phase.js';

/**
 * The strain perturbation for a tangent by differences. It is small beside a yield strain, and large beside the error
 * of an update.
 */
const PERTURBATION = 1e-8;

function copy(source: Float64Array, from: number, target: Float64Array, to: number, length: number): void {
  if (length > 200) target.set(source.subarray(from, from + length), to);
  else for (let k = 0; k < length; k++) target[to + k] = source[from + k];
}

/** Runs the kernels for those grains of a batch that are of one crystal. */
export class BatchRunner {
  private readonly kernelBatch: KernelBatch;
  /**
   * A triple for each run of consecutive grains: its offset in the state, its offset in the kernels' arrays, and its
   * length.
   */
  private readonly runs = new Int32Array(3 * at.BATCH_SIZE);
  private runCount = 0;
  private readonly baseResponses = new Float64Array(6 * at.BATCH_SIZE);

  constructor(
    private readonly phase: Phase,
    /** The index of the crystal among those of the material, or −1 if it is the only one. */
    private readonly index: number,
    private readonly layout: GrainLayout,
  ) {
    const { slipCapacity, recordSize, exchangeSize } = layout;
    const kernels = loadGrainKernels(phase, slipCapacity, recordSize);
    this.kernelBatch = {
      kernels,
      slipCapacity,
      recordSize,
      exchangeSize,
      count: 0,
      flags: 0,
      exchange: new Float64Array(0),
      firstOffset: 0,
      note: 0,
    };
  }

  /** Updates the grains of a batch, and adds their results to the sums of its points. */
  advance(batch: GrainBatch): void {
    const { kernelBatch, runs, phase } = this;
    const { before, after } = kernelBatch.kernels;
    kernelBatch.exchange = batch.exchange;
    kernelBatch.firstOffset = batch.firstOffset;
    kernelBatch.note = CONDITION_SIZE + batch.part * NOTE_SIZE;
    const needsTangent = this.select(batch) && batch.wantsTangent;
    if (kernelBatch.count === 0) return;
    for (let k = 0; k < this.runCount; k += 3) {
      copy(batch.committed, runs[k] + batch.firstState, before, runs[k + 1], runs[k + 2]);
      if (batch.hasGuess) copy(batch.trial, runs[k] + batch.firstState, after, runs[k + 1], runs[k + 2]);
    }
    this.run(
      batch,
      (batch.hasGuess ? at.FROM_GUESS : 0) | (needsTangent && phase.isClosed ? at.WITH_TANGENT : 0),
      0,
      0,
    );
    for (let k = 0; k < this.runCount; k += 3)
      copy(after, runs[k + 1], batch.trial, runs[k] + batch.firstState, runs[k + 2]);
    this.addSums(batch);
    if (needsTangent && !phase.isClosed) this.addDifferences(batch);
  }

  /** Lists the batch's grains of this crystal in `runs`. Returns whether any active point still lacks a tangent. */
  private select({ committed, firstState, stateStride, exchange, firstOffset, pointCount, part }: GrainBatch): boolean {
    const { kernelBatch, runs, index } = this;
    const { headerSize, recordSize, exchangeSize, count, partSize } = this.layout;
    let lacksTangent = false;
    kernelBatch.count = this.runCount = 0;
    for (let point = 0; point < pointCount; point++) {
      if (!exchange[firstOffset + point * exchangeSize + IS_ACTIVE]) continue;
      lacksTangent ||= !exchange[firstOffset + point * exchangeSize + HAS_TANGENT];
      for (let grain = part * partSize, end = Math.min(count, grain + partSize), runEnd = -1; grain < end; grain++) {
        const record = point * stateStride + headerSize + grain * recordSize;
        if (index >= 0 && committed[firstState + record + at.CRYSTAL] !== index) continue;
        if (record !== runEnd) {
          runs[this.runCount++] = record;
          runs[this.runCount++] = kernelBatch.count * recordSize;
          runs[this.runCount++] = 0;
        }
        runs[this.runCount - 1] += recordSize;
        runEnd = record + recordSize;
        kernelBatch.kernels.owners[kernelBatch.count++] = point;
      }
    }
    return lacksTangent;
  }

  private run(
    { exchange, firstOffset, pointCount }: GrainBatch,
    flags: number,
    component: number,
    perturbation: number,
  ): void {
    const { kernelBatch, phase } = this;
    const { inputs, sums } = kernelBatch.kernels;
    inputs.fill(0, 0, pointCount * at.INPUT_SIZE);
    sums.fill(0, 0, pointCount * this.layout.sumSize);
    for (let point = 0; point < pointCount; point++)
      phase.writeInputs(
        exchange,
        firstOffset + point * kernelBatch.exchangeSize,
        inputs,
        point * at.INPUT_SIZE,
        component,
        perturbation,
      );
    kernelBatch.flags = flags;
    phase.run(kernelBatch);
  }

  private addSums({ exchange, firstOffset, pointCount, part }: GrainBatch): void {
    const { sums } = this.kernelBatch.kernels;
    const { exchangeSize, sumSize, firstSum } = this.layout;
    for (let point = 0; point < pointCount; point++) {
      const offset = firstOffset + point * exchangeSize;
      const target = offset + firstSum + part * sumSize;
      if (exchange[offset + HAS_TANGENT]) sums.fill(0, point * sumSize + at.TANGENT, point * sumSize + at.TANGENT + 36);
      for (let k = 0; k < sumSize; k++) exchange[target + k] += sums[point * sumSize + k];
    }
  }

  private addDifferences(batch: GrainBatch): void {
    const { exchange, firstOffset, pointCount, part } = batch;
    const { baseResponses } = this;
    const { sums } = this.kernelBatch.kernels;
    const { exchangeSize, sumSize, firstSum } = this.layout;
    for (let point = 0; point < pointCount; point++)
      copy(sums, point * sumSize + at.RESPONSE, baseResponses, 6 * point, 6);
    for (let j = 0; j < 6; j++) {
      this.run(batch, at.FROM_GUESS, j, PERTURBATION);
      for (let point = 0; point < pointCount; point++) {
        const column = firstOffset + point * exchangeSize + firstSum + part * sumSize + at.TANGENT + 6 * j;
        for (let i = 0; i < 6; i++)
          exchange[column + i] +=
            (sums[point * sumSize + at.RESPONSE + i] - baseResponses[6 * point + i]) / PERTURBATION;
      }
    }
  }
}
