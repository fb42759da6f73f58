import { awaitEarlier } from '../../parallel/colouring.js';
import type { Lists } from '../../parallel/lists.js';
import type { TaskKind } from '../../parallel/task.js';
import { GrainEvaluator } from '../polycrystal/grain-evaluator.js';
import type { GrainPlan } from '../polycrystal/grain-pass.js';
import type { EvaluationData } from './block-evaluator.js';
import { BlockEvaluator } from './block-evaluator.js';
import type { PassSettings } from './pass-settings.js';
import { decodeSettings } from './pass-settings.js';
import { directUpdate } from './point-loop.js';
import type { ElementFailure } from './section-workspace.js';
import { SectionWorkspaces } from './section-workspace.js';

export interface BlockPassData extends EvaluationData {
  /** For each block, the blocks that add to any of the same equations. */
  readonly conflicts: Lists;
  readonly grains: GrainPlan | undefined;
}

/** Returns a function that evaluates one block on the calling thread. */
export function openBlockPass(
  data: BlockPassData,
): (block: number, settings: PassSettings) => ElementFailure | undefined {
  const workspaces = new SectionWorkspaces(data);
  const evaluator = new BlockEvaluator(data, workspaces);
  const grains = data.grains && new GrainEvaluator(data, data.grains, workspaces);
  return (block, settings) =>
    evaluator.evaluate(block, settings, grains?.collectorOf(block, settings) ?? directUpdate(settings));
}

export const blockPass: TaskKind<BlockPassData> = {
  name: 'block evaluation',
  prepare(data, context) {
    const evaluate = openBlockPass(data);
    return (block, values) => {
      awaitEarlier(context, data.conflicts, block);
      evaluate(block, decodeSettings(values));
    };
  },
};
