import type { Device } from '../../kernels/gpu/device.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedArray } from '../../parallel/shared.js';
import type { Task } from '../../parallel/task.js';
import type { PassSettings } from '../elements/pass-settings.js';
import { encodeSettings } from '../elements/pass-settings.js';
import type { ElementData, ElementFailure } from '../elements/section-workspace.js';
import { SectionWorkspaces } from '../elements/section-workspace.js';
import type { TermContext } from '../term.js';
import { isPredictor } from '../term.js';
import { GpuGrains } from './gpu-grains.js';
import type { GrainPreparationData } from './grain-evaluator.js';
import { GrainEvaluator, grainPreparation } from './grain-evaluator.js';
import type { GrainPlan } from './grain-pass.js';
import { grainPass } from './grain-pass.js';

/** Brings the grains of all polycrystals to the trial state, before the blocks collect their answers. */
export class GrainUpdate {
  private readonly pass: Task;
  private preparation: { readonly data: GrainPreparationData; readonly task: Task } | undefined;
  private gpu: GpuGrains | undefined;
  /** Whether the trial records hold the grains of the last iteration, from which the next one starts. */
  private hasGuess = false;

  constructor(
    private readonly context: TermContext,
    readonly plan: GrainPlan,
    private readonly pool: Pool,
  ) {
    const { layout, model } = context.discretization;
    const { pointBuffers } = context.state;
    const { materials, conventions } = model.data;
    const data = { ...plan, layout, materials: materials.definitions, conventions, pointBuffers };
    this.pass = pool.createTask(grainPass, data, plan.batches.length / 4);
  }

  /** From now on the GPU gives the first guess for each grain. */
  useDevice(device: Device): void {
    const { discretization, state, warn } = this.context;
    const committed = state.pointBuffers[state.committedBuffer];
    this.gpu = new GpuGrains(device, this.plan, discretization.layout, discretization.cache, committed, warn);
  }

  /** Sends the element data to the threads. Call it before `run`, and again whenever those data are replaced. */
  share(elements: ElementData): void {
    const blockCount = elements.layout.blocks.length;
    const data = { ...elements, grains: this.plan, failures: sharedArray(Uint8Array, blockCount) };
    this.preparation?.task.release();
    this.preparation = { data, task: this.pool.createTask(grainPreparation, data, blockCount) };
  }

  async run(settings: PassSettings, isContinued: boolean): Promise<ElementFailure | undefined> {
    const { committedBuffer, withTangent, response } = settings;
    const { pointBuffers } = this.context.state;
    const hasGuess = this.hasGuess && isContinued;
    this.hasGuess = false;
    const failure = this.prepare(settings);
    if (failure) return failure;
    const gpu = isPredictor(response) ? undefined : this.gpu;
    await gpu?.guess(pointBuffers[committedBuffer], pointBuffers[1 - committedBuffer], hasGuess, withTangent);
    this.pass.run(committedBuffer, Number(hasGuess || gpu !== undefined), Number(withTangent));
    gpu?.countRefinements();
    return undefined;
  }

  /** Lets the next run of this attempt start from the present grains. Call it once the blocks have accepted them. */
  keepAsGuess(): void {
    this.hasGuess = true;
  }

  private prepare(settings: PassSettings): ElementFailure | undefined {
    if (!this.preparation) throw new Error('The elements have not been shared with the threads');
    const { data, task } = this.preparation;
    task.run(...encodeSettings(settings));
    const failed = data.failures.indexOf(1);
    if (failed < 0) return undefined;
    // A worker only flags a failure; repeating the block here gives the reason.
    return new GrainEvaluator(data, this.plan, new SectionWorkspaces(data)).prepare(failed, settings);
  }
}
