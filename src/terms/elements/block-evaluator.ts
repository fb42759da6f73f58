import { ALIVE, KILLED } from '../damage.js';
import type { SinkData } from '../matrix-sink.js';
import { MatrixSink } from '../matrix-sink.js';
import { blockRecords } from './layout.js';
import type { PassSettings } from './pass-settings.js';
import type { Batch, StressUpdate } from './point-loop.js';
import {
  ELASTIC_UPDATE,
  FAILED,
  FORCE_MAGNITUDE,
  INTERNAL_ENERGY,
  PLASTIC_ENERGY,
  SUMMARY_SIZE,
  updatePoints,
} from './point-loop.js';
import type { ElementData, ElementFailure, SectionWorkspace, SectionWorkspaces } from './section-workspace.js';

export interface EvaluationData extends ElementData {
  readonly thicknessRatio: number;
  readonly internalForce: Float64Array;
  readonly sink: SinkData;
  /** The summaries of the blocks, with `SUMMARY_SIZE` numbers for each. */
  readonly summaries: Float64Array;
}

/** Updates the points of an element, as often as it takes to balance its inner modes. */
function updateElement(batch: Batch, slot: number, stresses: StressUpdate): ElementFailure | undefined {
  const { workspace, summary } = batch;
  const { modes } = workspace.element;
  if (!modes) return updatePoints(batch, slot, stresses);
  const work = summary[INTERNAL_ENERGY];
  const plasticWork = summary[PLASTIC_ENERGY];
  for (let isFirst = true; ; isFirst = false) {
    summary[INTERNAL_ENERGY] = work;
    summary[PLASTIC_ENERGY] = plasticWork;
    const failure = updatePoints(batch, slot, isFirst ? ELASTIC_UPDATE : stresses);
    if (failure) return failure;
    const outcome = isFirst ? modes.predict(workspace.formulation) : modes.correct(workspace.formulation);
    if (outcome === 'balanced') return undefined;
    if (outcome === 'failed') return workspace.failure(slot, 0, 'its incompatible modes find no balance');
  }
}

/** Finds the trial state, internal force and stiffness of blocks, for the present displacement increment. */
export class BlockEvaluator {
  private readonly sink: MatrixSink;
  private readonly summary = new Float64Array(SUMMARY_SIZE);

  constructor(
    private readonly data: EvaluationData,
    private readonly workspaces: SectionWorkspaces,
  ) {
    this.sink = new MatrixSink(data.sink);
  }

  /** Evaluates the block with this index. It stops at the first point that fails, and returns that failure. */
  evaluate(index: number, settings: PassSettings, stresses: StressUpdate): ElementFailure | undefined {
    const { data, summary } = this;
    const block = data.layout.blocks[index];
    const workspace = this.workspaces.open(block, settings);
    const { radialSteps } = workspace;
    const { recordSize } = block;
    const committed = blockRecords(data.pointBuffers[settings.committedBuffer], block);
    const trial = blockRecords(data.pointBuffers[1 - settings.committedBuffer], block);
    const elementSize = block.pointCount * recordSize;
    const batchSize = radialSteps?.batchSize(recordSize) ?? block.end - block.first;
    summary.fill(0);
    data.summaries[SUMMARY_SIZE * index + FAILED] = 1;

    for (let first = block.first; first < block.end; first += batchSize) {
      const end = Math.min(first + batchSize, block.end);
      const offset = (first - block.first) * elementSize;
      const length = (end - first) * elementSize;
      radialSteps?.committed.set(committed.subarray(offset, offset + length));
      const batch = {
        first,
        end,
        recordSize,
        workspace,
        committed: radialSteps?.committed ?? committed,
        trial: radialSteps?.trial ?? trial,
        summary,
      };
      const failure = this.evaluateBatch(batch, settings, stresses);
      if (failure) return failure;
      // Nothing reads the records of a predictor, since a complete pass always follows it.
      if (radialSteps && stresses.isComplete) trial.set(radialSteps.trial.subarray(0, length), offset);
    }
    data.summaries.set(summary, SUMMARY_SIZE * index);
    return undefined;
  }

  private evaluateBatch(batch: Batch, settings: PassSettings, stresses: StressUpdate): ElementFailure | undefined {
    const { data, summary } = this;
    const { elementInSlot } = data.layout;
    const { workspace, committed, trial } = batch;
    const { element, formulation } = workspace;
    const elementSize = workspace.points.length * batch.recordSize;
    for (let slot = batch.first; slot < batch.end; slot++) {
      const status = data.status[elementInSlot[slot]];
      if (status === KILLED) {
        const first = (slot - batch.first) * elementSize;
        for (let k = first; k < first + elementSize; k++) trial[k] = committed[k];
        continue;
      }
      const failure = workspace.findStrains(slot) ?? updateElement(batch, slot, stresses);
      if (failure) return failure;
      if (status !== ALIVE) continue;
      this.scaleVolumes(element.volumes);
      element.findForce(formulation);
      this.scatterForce(slot, element.force);
      if (!Number.isFinite(summary[FORCE_MAGNITUDE]))
        return workspace.failure(slot, 0, 'its stresses are not finite numbers');
      if (!settings.withTangent) continue;
      if (settings.lagsRotation && workspace.isRateForm) this.addLaggedStiffness(slot, workspace);
      else this.addStiffness(slot, workspace);
    }
    return undefined;
  }

  private scatterForce(slot: number, force: Float64Array): void {
    const { internalForce, layout } = this.data;
    const { start, entries } = layout.nodes;
    let magnitude = 0;
    for (let k = 0, node = start[slot]; k < force.length; k += 3, node++) {
      const target = 3 * entries[node];
      const x = force[k];
      const y = force[k + 1];
      const z = force[k + 2];
      internalForce[target] += x;
      internalForce[target + 1] += y;
      internalForce[target + 2] += z;
      magnitude += Math.abs(x) + Math.abs(y) + Math.abs(z);
    }
    this.summary[FORCE_MAGNITUDE] += magnitude;
  }

  private scaleVolumes(volumes: Float64Array): void {
    const { thicknessRatio } = this.data;
    if (thicknessRatio !== 1) for (let p = 0; p < volumes.length; p++) volumes[p] *= thicknessRatio;
  }

  /** WARP3D's first stiffness has the old rotations, and the trial geometry even if the force has the initial one. */
  private addLaggedStiffness(slot: number, workspace: SectionWorkspace): void {
    const { element, formulation } = workspace;
    const { finiteStrain } = formulation;
    if (!finiteStrain) {
      formulation.finiteStrain = true;
      if (workspace.findStrains(slot)) {
        formulation.finiteStrain = false;
        workspace.findStrains(slot);
      }
      this.scaleVolumes(element.volumes);
    }
    element.lagRotations?.();
    this.addStiffness(slot, workspace);
    formulation.finiteStrain = finiteStrain;
  }

  private addStiffness(slot: number, { element, formulation, isUnsymmetric }: SectionWorkspace): void {
    const { sink } = this;
    const { target } = sink.data;
    if (target.kind === 'points' && element.describePoints) {
      target.moduli.values.set(element.describePoints(formulation, isUnsymmetric), target.moduli.offsets[slot]);
      target.moduli.meanShare[0] = 1 - formulation.stabilization;
      return;
    }
    const kernelTarget = element.assemble && sink.kernelTargetOf(slot);
    if (kernelTarget) element.assemble?.(formulation, kernelTarget, sink.data.firstCell + slot);
    else {
      element.findStiffness(formulation);
      sink.addSymmetric(slot, element.stiffness);
    }
    if (!(isUnsymmetric && sink.takesSkew && element.findSkewStiffness)) return;
    element.findSkewStiffness(formulation);
    sink.addSkew(slot, element.stiffness);
  }
}
