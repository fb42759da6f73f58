import type { Material } from '../../materials/core/material.js';
import type { MaterialPoint, UpdateFailure } from '../../materials/core/point.js';
import { respondElastically } from '../../materials/core/thermoelasticity.js';
import { ALIVE, KILLED } from '../damage.js';
import type { SinkData } from '../matrix-sink.js';
import { MatrixSink } from '../matrix-sink.js';
import { isPredictor } from '../term.js';
import type { Block } from './layout.js';
import { blockRecords, PLASTIC_WORK, STRAIN, WORK } from './layout.js';
import type { PassSettings } from './pass-settings.js';
import { loadPoint, storePoint } from './point-records.js';
import type { ElementData, ElementFailure, SectionWorkspace, SectionWorkspaces } from './section-workspace.js';

export interface EvaluationData extends ElementData {
  readonly thicknessRatio: number;
  readonly internalForce: Float64Array;
  readonly sink: SinkData;
  /** The summaries of the blocks, with `SUMMARY_SIZE` numbers for each. */
  readonly summaries: Float64Array;
}

// The entries of a block's summary.
export const FAILED = 0;
/** Σ |f| over the entries of all element force vectors. */
export const FORCE_MAGNITUDE = 1;
export const INTERNAL_ENERGY = 2;
export const PLASTIC_ENERGY = 3;
/** What the two sums above gain in this increment only because the points swell, with no work being done. */
export const INTERNAL_SWELLING = 4;
export const PLASTIC_SWELLING = 5;
export const SUMMARY_SIZE = 6;

/** Where the points of a block get their stresses and tangents. */
export interface StressUpdate {
  /** Whether `update` may read the deformation gradient of a point. */
  readonly readsDeformation: boolean;
  /** Updates one point. `place` is the point's index within its block. */
  update(material: Material, point: MaterialPoint, place: number): UpdateFailure | undefined;
}

const MATERIAL_UPDATE: StressUpdate = { readsDeformation: true, update: (material, point) => material.update(point) };
const ELASTIC_UPDATE: StressUpdate = { readsDeformation: false, update: respondElastically };

/** Returns the update for a block whose material does all the work in one call for each point. */
export const directUpdate = ({ response }: PassSettings): StressUpdate =>
  isPredictor(response) ? ELASTIC_UPDATE : MATERIAL_UPDATE;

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
    const { blocks, elementInSlot } = data.layout;
    const block = blocks[index];
    const workspace = this.workspaces.open(block, settings);
    const { element, formulation } = workspace;
    const committed = blockRecords(data.pointBuffers[settings.committedBuffer], block);
    const trial = blockRecords(data.pointBuffers[1 - settings.committedBuffer], block);
    const elementSize = block.pointCount * block.recordSize;
    summary.fill(0);
    data.summaries[SUMMARY_SIZE * index + FAILED] = 1;

    for (let slot = block.first; slot < block.end; slot++) {
      const status = data.status[elementInSlot[slot]];
      if (status === KILLED) {
        const first = (slot - block.first) * elementSize;
        for (let k = first; k < first + elementSize; k++) trial[k] = committed[k];
        continue;
      }
      const failure =
        workspace.findStrains(slot) ?? this.updateElement(block, slot, workspace, stresses, committed, trial);
      if (failure) return failure;
      if (status !== ALIVE) continue;
      this.scaleVolumes(element.volumes);
      element.findForce(formulation);
      this.scatterForce(slot, element.force);
      if (!Number.isFinite(summary[FORCE_MAGNITUDE]))
        return { element: elementInSlot[slot], point: 0, reason: 'its stresses are not finite numbers' };
      if (!settings.withTangent) continue;
      if (settings.lagsRotation && workspace.isRateForm) this.addLaggedStiffness(slot, workspace);
      else this.addStiffness(slot, workspace);
    }
    data.summaries.set(summary, SUMMARY_SIZE * index);
    return undefined;
  }

  /** Updates the points of an element, as often as it takes to balance its inner modes. */
  private updateElement(
    block: Block,
    slot: number,
    workspace: SectionWorkspace,
    stresses: StressUpdate,
    committed: Float64Array,
    trial: Float64Array,
  ): ElementFailure | undefined {
    const { summary } = this;
    const { modes } = workspace.element;
    if (!modes) return this.updatePoints(block, slot, workspace, stresses, committed, trial);
    const work = summary[INTERNAL_ENERGY];
    const plasticWork = summary[PLASTIC_ENERGY];
    for (let isFirst = true; ; isFirst = false) {
      summary[INTERNAL_ENERGY] = work;
      summary[PLASTIC_ENERGY] = plasticWork;
      const failure = this.updatePoints(block, slot, workspace, isFirst ? ELASTIC_UPDATE : stresses, committed, trial);
      if (failure) return failure;
      const outcome = isFirst ? modes.predict(workspace.formulation) : modes.correct(workspace.formulation);
      if (outcome === 'balanced') return undefined;
      if (outcome === 'failed')
        return {
          element: this.data.layout.elementInSlot[slot],
          point: 0,
          reason: 'its incompatible modes find no balance',
        };
    }
  }

  private updatePoints(
    { section, first, recordSize }: Block,
    slot: number,
    workspace: SectionWorkspace,
    stresses: StressUpdate,
    committed: Float64Array,
    trial: Float64Array,
  ): ElementFailure | undefined {
    const { summary } = this;
    const { cache } = this.workspaces;
    const { points } = workspace;
    const { volumes } = workspace.element;
    const element = this.data.layout.elementInSlot[slot];
    const isGraded = cache.isGraded(element);
    const firstPlace = (slot - first) * points.length;
    let material = cache.material(section, element, 0);
    if (stresses.readsDeformation) workspace.findDeformations();
    for (let p = 0; p < points.length; p++) {
      const record = (firstPlace + p) * recordSize;
      if (isGraded) material = cache.material(section, element, p);
      workspace.heat(slot, p, material);
      loadPoint(points[p], committed, trial, record);
      const reason = stresses.update(material, points[p], firstPlace + p);
      if (reason !== undefined) return { element, point: p, reason };
      storePoint(points[p], committed, trial, record);
      summary[INTERNAL_ENERGY] += trial[record + WORK] * volumes[p];
      summary[PLASTIC_ENERGY] += trial[record + PLASTIC_WORK] * volumes[p];
      if (workspace.isRateForm) this.addSwelling(volumes[p], committed, trial, record);
    }
    return undefined;
  }

  /** The work on a point grows by v ΔU, whereas the product U v also grows by U Δv. This sums the latter. */
  private addSwelling(volume: number, committed: Float64Array, trial: Float64Array, record: number): void {
    let dilatation = 0;
    for (let k = record + STRAIN; k < record + STRAIN + 3; k++) dilatation += trial[k] - committed[k];
    // The strain is that of the midpoint rule, so the dilatation is Δv over the mean of the two volumes.
    const halfChange = (volume * dilatation) / (2 + dilatation);
    this.summary[INTERNAL_SWELLING] += (committed[record + WORK] + trial[record + WORK]) * halfChange;
    this.summary[PLASTIC_SWELLING] += (committed[record + PLASTIC_WORK] + trial[record + PLASTIC_WORK]) * halfChange;
  }

  private scatterForce(slot: number, force: Float64Array): void {
    const { internalForce, layout } = this.data;
    let magnitude = 0;
    for (let k = 0, node = layout.nodes.start[slot]; k < force.length; k += 3, node++) {
      const target = 3 * layout.nodes.entries[node];
      for (let i = 0; i < 3; i++) {
        internalForce[target + i] += force[k + i];
        magnitude += Math.abs(force[k + i]);
      }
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
    element.findStiffness(formulation);
    sink.addSymmetric(slot, element.stiffness);
    if (!(isUnsymmetric && sink.takesSkew && element.findSkewStiffness)) return;
    element.findSkewStiffness(formulation);
    sink.addSkew(slot, element.stiffness);
  }
}
