// The two ends of the update of a polycrystal: what its points ask of their grains, and what they make of the answers.
// grain-pass.ts does the work between them.

import type { Grains } from '../../materials/core/grains.js';
import type { Section } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import type { TaskKind } from '../../parallel/task.js';
import { KILLED } from '../damage.js';
import type { Block } from '../elements/layout.js';
import { blockRecords, MATERIAL_STATE } from '../elements/layout.js';
import type { PassSettings } from '../elements/pass-settings.js';
import { decodeSettings } from '../elements/pass-settings.js';
import type { StressUpdate } from '../elements/point-loop.js';
import { loadPoint } from '../elements/point-records.js';
import type { ElementData, ElementFailure } from '../elements/section-workspace.js';
import { SectionWorkspaces } from '../elements/section-workspace.js';
import { isPredictor } from '../term.js';
import type { GrainPlan } from './grain-pass.js';
import { grainsOf } from './grain-pass.js';
import { StateGradient } from './state-gradient.js';

export interface GrainPreparationData extends ElementData {
  readonly grains: GrainPlan;
  /** Holds 1 for each block in which an element is inside out. */
  readonly failures: Uint8Array;
}

export class GrainEvaluator {
  private readonly gradients = new Map<Section, StateGradient>();

  constructor(
    private readonly data: ElementData,
    private readonly plan: GrainPlan,
    private readonly workspaces: SectionWorkspaces,
  ) {}

  /**
   * Writes the inputs of each point of a block to the exchange. The inputs of a point that needs no grains stay zero.
   */
  prepare(index: number, settings: PassSettings): ElementFailure | undefined {
    const { data } = this;
    const { exchange, blockOffsets } = this.plan;
    exchange.fill(0, blockOffsets[index], blockOffsets[index + 1]);
    const block = data.layout.blocks[index];
    const grains = this.activeGrains(block, settings);
    if (!grains) return undefined;

    const { section, first, end, pointCount, recordSize } = block;
    const workspace = this.workspaces.open(block, settings);
    const gradient = cached(this.gradients, section, () => new StateGradient(section, data.conventions));
    const committed = blockRecords(data.pointBuffers[settings.committedBuffer], block);
    const trial = blockRecords(data.pointBuffers[1 - settings.committedBuffer], block);
    for (let slot = first; slot < end; slot++) {
      if (data.status[data.layout.elementInSlot[slot]] === KILLED) continue;
      const failure = workspace.findStrains(slot);
      if (failure) return failure;
      workspace.findDeformations();
      if (workspace.isHeated) workspace.heat(slot);
      const firstPlace = (slot - first) * pointCount;
      if (grains.gradientOf !== undefined) {
        const firstMatrix = firstPlace * recordSize + MATERIAL_STATE + grains.gradientOf;
        gradient.find(workspace.element.coordinates, committed, firstMatrix, recordSize);
      }
      for (let p = 0; p < pointCount; p++) {
        const point = workspace.points[p];
        const offset = blockOffsets[index] + (firstPlace + p) * grains.layout.exchangeSize;
        loadPoint(point, committed, trial, (firstPlace + p) * recordSize);
        grains.prepare(point, isPredictor(settings.response), gradient.values, exchange, offset);
      }
    }
    return undefined;
  }

  /** Returns the update that takes the stresses of a block from its grains, or undefined if this pass uses none. */
  collectorOf(index: number, settings: PassSettings): StressUpdate | undefined {
    const { exchange, blockOffsets } = this.plan;
    const grains = this.activeGrains(this.data.layout.blocks[index], settings);
    if (!grains) return undefined;
    return {
      isComplete: false,
      update: (_material, point, place) =>
        grains.collect(point, exchange, blockOffsets[index] + place * grains.layout.exchangeSize),
    };
  }

  /**
   * Returns the grains of a block, unless the pass needs none: an isotropic polycrystal gives its elastic response
   * without them.
   */
  private activeGrains(block: Block, { response }: PassSettings): Grains | undefined {
    const grains = grainsOf(this.workspaces.cache, this.data.layout, block);
    return isPredictor(response) && grains?.isIsotropic ? undefined : grains;
  }
}

/**
 * The task that prepares the points. Each block writes only its own part of the exchange, so none waits for another.
 */
export const grainPreparation: TaskKind<GrainPreparationData> = {
  name: 'grain preparation',
  prepare(data) {
    const evaluator = new GrainEvaluator(data, data.grains, new SectionWorkspaces(data));
    return (block, values) => {
      data.failures[block] = evaluator.prepare(block, decodeSettings(values)) ? 1 : 0;
    };
  },
};
