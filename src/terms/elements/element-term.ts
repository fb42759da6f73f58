import { isDeepStrictEqual } from 'node:util';
import type { Device } from '../../kernels/gpu/device.js';
import { Properties } from '../../materials/core/declaration.js';
import { NO_CUTBACK } from '../../materials/core/parameters.js';
import { typeOf } from '../../model/sections.js';
import type { Lists } from '../../parallel/lists.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedArray, sharedReals } from '../../parallel/shared.js';
import type { Task } from '../../parallel/task.js';
import { isSolid } from '../../space/element-type.js';
import { describePosition } from '../../space/nodal-space.js';
import type { Failure } from '../failure.js';
import type { MatrixSink, SinkData } from '../matrix-sink.js';
import type { GrainPlan } from '../polycrystal/grain-pass.js';
import { GrainUpdate } from '../polycrystal/grain-update.js';
import type { Term, TermContext, TermVariable, Trial } from '../term.js';
import { isPredictor } from '../term.js';
import type { BlockPassData } from './block-pass.js';
import { blockPass, openBlockPass } from './block-pass.js';
import { blockStartsOf, findBlockConflicts, isUnsymmetric } from './layout.js';
import type { PassSettings } from './pass-settings.js';
import { encodeSettings } from './pass-settings.js';
import { isHeated } from './point-conditions.js';
import {
  FAILED,
  FORCE_MAGNITUDE,
  INTERNAL_ENERGY,
  INTERNAL_SWELLING,
  PLASTIC_ENERGY,
  PLASTIC_SWELLING,
  SUMMARY_SIZE,
} from './point-loop.js';
import type { ElementData, ElementFailure } from './section-workspace.js';

export const SWELLING: TermVariable = { name: 'swelling_work', length: () => 2, isAddedLater: true };

/**
 * The internal forces of all elements: solids, polycrystals, bars, links and interfaces. They are one term because
 * their blocks share one pass on the threads. Its cells are the slots of the layout.
 */
export class ElementTerm implements Term {
  readonly role = 'internal';
  private readonly grains: GrainUpdate | undefined;
  private readonly summaries: Float64Array;
  private pass: { readonly data: BlockPassData; readonly task: Task } | undefined;
  /** The table of expansion coefficients, as the threads have it. */
  private expansion: Float64Array = new Float64Array(0);

  constructor(
    private readonly context: TermContext,
    grainPlan: GrainPlan | undefined,
    private readonly pool: Pool,
  ) {
    this.grains = grainPlan && new GrainUpdate(context, grainPlan, pool);
    this.summaries = sharedArray(Float64Array, SUMMARY_SIZE * context.discretization.layout.blocks.length);
  }

  get gpuObstacle(): string | undefined {
    const { blocks } = this.context.discretization.layout;
    if (blocks.some(({ section }) => typeOf(section).hasIncompatibleModes)) return 'incompatible modes';
    return blocks.every(({ section }) => isSolid(typeOf(section))) ? undefined : 'elements that are not solids';
  }

  /** Σ |f| over the entries of all element force vectors in the last evaluation, and the number of those entries. */
  get forceSum(): { magnitude: number; count: number } {
    const { nodes } = this.context.discretization.layout;
    return { magnitude: this.total(FORCE_MAGNITUDE), count: 3 * nodes.entries.length };
  }

  /** The work that has been done on the living elements up to the last increment, and its plastic part. */
  get work(): { whole: number; plastic: number } {
    const [swelling, plasticSwelling] = this.swelling;
    return { whole: this.total(INTERNAL_ENERGY) - swelling, plastic: this.total(PLASTIC_ENERGY) - plasticSwelling };
  }

  /** The parts of Σ U v, for the whole work and the plastic one, that are due to changes of volume and are no work. */
  get swelling(): Float64Array {
    return this.context.state.variables.get(SWELLING.name) ?? new Float64Array(2);
  }

  couplings(): Lists {
    return this.context.discretization.layout.nodes;
  }

  isUnsymmetric(): boolean {
    const { layout, model } = this.context.discretization;
    return layout.blocks.some(({ section }) => isUnsymmetric(section, model.data.materials.definitions));
  }

  useDevice(device: Device): void {
    this.grains?.useDevice(device);
  }

  beginStep(): void {
    const { expansion } = this.context.discretization.model.mesh.data;
    if (!isDeepStrictEqual(expansion, this.expansion)) this.expansion = sharedReals(expansion);
  }

  async evaluate(
    { increment, response, withTangent, isContinued }: Trial,
    force: Float64Array,
    tangent: MatrixSink,
  ): Promise<Failure | undefined> {
    const { discretization, state } = this.context;
    const { bbarStabilization, consistentQ } = discretization.model.parameters;
    const settings: PassSettings = {
      committedBuffer: state.committedBuffer,
      timeStep: (increment.to - increment.from) * increment.step.duration,
      stabilization: bbarStabilization,
      stressTerms: consistentQ,
      response,
      withTangent,
      wantsSymmetry: tangent.data.target.kind === 'elements',
      isHeated: [state.temperatures, state.trialTemperatures].some(isHeated),
      lagsRotation: !isContinued && !discretization.model.data.conventions.presentRotation,
    };
    const { data, task } = this.share(force, tangent.data);
    const grainFailure = await this.grains?.run(settings, isContinued);
    if (grainFailure) return this.explain(grainFailure);
    task.run(...encodeSettings(settings));
    if (this.total(FAILED) === 0) {
      if (!isPredictor(response)) this.grains?.keepAsGuess();
      return undefined;
    }
    // A worker only flags a failure; repeating the block here gives the reason.
    const failed = data.layout.blocks.findIndex((_, block) => this.summaries[SUMMARY_SIZE * block + FAILED]);
    const failure = openBlockPass(data)(failed, settings);
    return failure && this.explain(failure);
  }

  commit(): void {
    const { discretization, state } = this.context;
    if (!(discretization.model.data.conventions.workOverVolume && discretization.hasFiniteStrain)) return;
    const [whole, plastic] = this.swelling;
    const sums = Float64Array.of(whole + this.total(INTERNAL_SWELLING), plastic + this.total(PLASTIC_SWELLING));
    state.variables.set(SWELLING.name, sums);
  }

  /** Returns the pass over the blocks, and sends its data to the threads unless they have them already. */
  private share(internalForce: Float64Array, sink: SinkData): NonNullable<ElementTerm['pass']> {
    const { pass, expansion, summaries } = this;
    if (pass?.data.sink === sink && pass.data.internalForce === internalForce && pass.data.expansion === expansion)
      return pass;
    const { discretization, state } = this.context;
    const { layout, graded, coordinates } = discretization;
    const { definitions: materials, thicknessRatio } = discretization.model.data.materials;
    const elements: ElementData = {
      layout,
      materials,
      conventions: discretization.model.data.conventions,
      graded,
      coordinates,
      expansion,
      status: state.damage.status,
      pointBuffers: state.pointBuffers,
      displacement: state.fields.displacement,
      increment: state.increment,
      startTemperatures: state.temperatures,
      endTemperatures: state.trialTemperatures,
    };
    this.grains?.share(elements);
    const conflicts =
      sink.dependencies.size > 0
        ? findBlockConflicts(blockStartsOf(layout), sink.groupsOfCell, sink.diagonal.length / 3)
        : layout.conflicts;
    const data = { ...elements, thicknessRatio, internalForce, sink, summaries, conflicts, grains: this.grains?.plan };
    pass?.task.release();
    this.pass = { data, task: this.pool.createTask(blockPass, data, layout.blocks.length) };
    return this.pass;
  }

  private explain({ element, point, reason }: ElementFailure): Failure {
    const { mesh, data } = this.context.discretization.model;
    const { properties } = data.materials.definitions[mesh.sectionAt(element).material];
    const position = describePosition(mesh.data.coordinates, mesh.nodesAt(element));
    return {
      reason: `${reason} in element ${mesh.elements.numberOf(element)}, integration point ${point + 1}, near ${position}`,
      remedy: new Properties(properties).flag(NO_CUTBACK) ? 'none' : 'cut',
    };
  }

  private total(entry: number): number {
    let sum = 0;
    for (let k = entry; k < this.summaries.length; k += SUMMARY_SIZE) sum += this.summaries[k];
    return sum;
  }
}
