import type { Grains } from '../materials/core/grains.js';
import type { Material } from '../materials/core/material.js';
import type { MaterialPoint } from '../materials/core/point.js';
import { createPoint } from '../materials/core/point.js';
import { respondElastically } from '../materials/core/thermoelasticity.js';
import { gatherNodal } from '../mesh/gather.js';
import type { MaterialDefinition } from '../model/materials.js';
import { cached } from '../parallel/cached.js';
import { awaitEarlier } from '../parallel/colouring.js';
import type { Lists } from '../parallel/lists.js';
import type { TaskKind } from '../parallel/task.js';
import type { Formulation, WorkingElement } from '../terms/elements/working-element.js';
import type { ContinuumElement } from '../terms/solid/continuum.js';
import {
  type Block,
  blockRecords,
  isUnsymmetric,
  MATERIAL_STATE,
  PLASTIC_WORK,
  STRAIN,
  STRESS,
  WORK,
} from './blocks.js';
import { ALIVE, KILLED } from './damage.js';
import type { GradedMaterials } from './grading.js';
import type { GrainPlan } from './grain-pass.js';
import { PointDeformations, PointHeating, type ThermalData } from './point-conditions.js';
import { StateGradient } from './state-gradient.js';
import { type DeliveryData, StiffnessDelivery } from './stiffness-delivery.js';
import { ElementCache } from './toolbox.js';

export interface EvaluationData extends ThermalData, DeliveryData {
  readonly graded: GradedMaterials | undefined;
  /** By element; see damage.ts. */
  readonly status: Uint8Array;
  readonly conflicts: Lists;
  readonly materials: readonly MaterialDefinition[];
  readonly thicknessRatio: number;
  readonly states: readonly [Float64Array, Float64Array];
  readonly coordinates: Float64Array;
  readonly displacement: Float64Array;
  readonly increment: Float64Array;
  readonly internalForce: Float64Array;
  readonly grains: GrainPlan | undefined;
  /** `SUMMARY_SIZE` numbers per block. */
  readonly summaries: Float64Array;
}

// A block's summary.
export const FAILED = 0;
/** Σ |f| over the entries of all element force vectors. */
export const FORCE_MAGNITUDE = 1;
export const INTERNAL_ENERGY = 2;
export const PLASTIC_ENERGY = 3;
export const SUMMARY_SIZE = 4;

// The values of a run.
export const COMMITTED = 0;
export const TIME_STEP = 1;
export const STABILIZATION = 2;
export const FLAGS = 3;

export const WITH_STIFFNESS = 1;
export const STRESS_TERMS = 2;
/** Every material answers elastically, and its state is not advanced. */
export const ELASTIC = 4;
/** Finite-strain elements are taken as small-strain ones. */
export const INITIAL_GEOMETRY = 8;
export const NODAL_STIFFNESS = 16;
export const EARLY = 32;
/** Only writes the sheets of the points that have grains. */
export const POSE = 64;

/** What one thread keeps for the elements of one section. */
interface Station {
  /** Their strain, stress and tangent are the element's own arrays, so that nothing is copied between them. */
  readonly points: readonly MaterialPoint[];
  readonly heating: PointHeating;
  readonly deformations: PointDeformations | undefined;
  readonly gradient: StateGradient | undefined;
  readonly isUnsymmetric: boolean;
}

export interface ElementFailure {
  readonly element: number;
  readonly point: number;
  readonly reason: string;
}

/** Finds the trial state, internal force and stiffness of blocks, for the present displacement increment. */
export class BlockEvaluator {
  private readonly cache: ElementCache;
  private readonly stations = new Map<Block['section'], Station>();
  private readonly delivery: StiffnessDelivery;
  private readonly formulation: Formulation = {
    finiteStrain: false,
    bbar: false,
    stabilization: 0,
    stressTerms: false,
    withStretch: false,
  };
  private readonly summary = new Float64Array(SUMMARY_SIZE);

  constructor(private readonly data: EvaluationData) {
    this.cache = new ElementCache(data.materials, data.graded);
    this.delivery = new StiffnessDelivery(data, this.formulation);
  }

  /** Stops at the first point that fails. */
  evaluate(index: number, values: Float64Array): ElementFailure | undefined {
    const { data, formulation, summary } = this;
    const { elementInSlot } = data.layout;
    const block = data.layout.blocks[index];
    const flags = values[FLAGS];
    const element = this.cache.element(block.section);
    const material = this.cache.material(block.section, elementInSlot[block.first], 0);
    const station = this.stationFor(block, element, material);
    const committed = blockRecords(data.states[values[COMMITTED]], block);
    const trial = blockRecords(data.states[1 - values[COMMITTED]], block);
    // An elastic answer that is the same for all points needs no grains.
    const grains = flags & ELASTIC && material.grains?.isIsotropic ? undefined : material.grains;
    formulation.finiteStrain = block.section.finiteStrain && !(flags & INITIAL_GEOMETRY);
    formulation.bbar = block.section.bbar;
    formulation.stabilization = values[STABILIZATION];
    formulation.stressTerms = (flags & STRESS_TERMS) !== 0;
    formulation.withStretch = material.takesStretch === true;
    this.delivery.withNodalStiffness = (flags & NODAL_STIFFNESS) !== 0;
    for (const point of station.points) {
      point.timeStep = values[TIME_STEP];
      point.wantsTangent = (flags & WITH_STIFFNESS) !== 0;
      point.isEarly = (flags & EARLY) !== 0;
      point.wantsSymmetry = data.target.kind === 'elements';
    }
    summary.fill(0);
    if (flags & POSE)
      data.grains?.exchange.fill(0, data.grains.blockOffsets[index], data.grains.blockOffsets[index + 1]);
    data.summaries[SUMMARY_SIZE * index + FAILED] = 1;
    const elementSize = block.pointCount * block.recordSize;

    for (let slot = block.first; slot < block.end && (grains || !(flags & POSE)); slot++) {
      const status = data.status[elementInSlot[slot]];
      const first = (slot - block.first) * elementSize;
      if (status === KILLED) {
        if (flags & POSE) continue;
        for (let k = first; k < first + elementSize; k++) trial[k] = committed[k];
        if (flags & WITH_STIFFNESS) this.delivery.deliverNothing(slot, element);
        continue;
      }
      const failure =
        this.findStrains(slot, element) ??
        this.updatePoints(index, slot, element, station, grains, committed, trial, flags);
      if (failure) return failure;
      if (flags & POSE) continue;
      if (data.thicknessRatio !== 1)
        for (let p = 0; p < block.pointCount; p++) element.volumes[p] *= data.thicknessRatio;
      element.findForce(formulation);
      if (status === ALIVE) this.scatterForce(slot, element.force);
      if (!Number.isFinite(summary[FORCE_MAGNITUDE]))
        return { element: elementInSlot[slot], point: 0, reason: 'its stresses are not finite numbers' };
      if (!(flags & WITH_STIFFNESS)) continue;
      if (status === ALIVE) this.delivery.deliver(slot, element, station.isUnsymmetric);
      else this.delivery.deliverNothing(slot, element);
    }
    data.summaries.set(summary, SUMMARY_SIZE * index);
    return undefined;
  }

  private findStrains(slot: number, element: WorkingElement): ElementFailure | undefined {
    const { data, formulation } = this;
    const { nodes, elementInSlot } = data.layout;
    gatherNodal(data.coordinates, nodes.entries, nodes.start[slot], element.coordinates);
    gatherNodal(data.increment, nodes.entries, nodes.start[slot], element.increment);
    if (formulation.finiteStrain)
      gatherNodal(data.displacement, nodes.entries, nodes.start[slot], element.displacement);
    const point = element.findStrains(formulation);
    if (point < 0) return undefined;
    return { element: elementInSlot[slot], point, reason: 'the element turns inside out (det F is not positive)' };
  }

  private updatePoints(
    index: number,
    slot: number,
    element: WorkingElement,
    { points, heating, deformations, gradient }: Station,
    grains: Grains | undefined,
    committed: Float64Array,
    trial: Float64Array,
    flags: number,
  ): ElementFailure | undefined {
    const { data, summary, cache } = this;
    const { section, first, recordSize } = data.layout.blocks[index];
    const number = data.layout.elementInSlot[slot];
    const isGraded = cache.isGraded(number);
    let material = cache.material(section, number, 0);
    let record = (slot - first) * points.length * recordSize;
    if (grains ? flags & POSE : !(flags & ELASTIC)) deformations?.find(element, this.formulation);
    if (flags & POSE && grains?.gradientOf !== undefined)
      gradient?.find(element.coordinates, committed, record + MATERIAL_STATE + grains.gradientOf, recordSize);
    for (let p = 0; p < points.length; p++, record += recordSize) {
      const point = points[p];
      if (isGraded) material = cache.material(section, number, p);
      heating.heat(point, slot, p, material);
      loadPoint(point, committed, trial, record);
      let reason: string | undefined;
      if (grains && data.grains && gradient) {
        const offset = data.grains.blockOffsets[index] + (record / recordSize) * grains.layout.exchangeSize;
        if (flags & POSE) {
          grains.prepare(point, (flags & ELASTIC) !== 0, gradient.values, data.grains.exchange, offset);
          continue;
        }
        reason = grains.collect(point, data.grains.exchange, offset);
      } else reason = flags & ELASTIC ? respondElastically(material, point) : material.update(point);
      if (reason !== undefined) return { element: number, point: p, reason };
      storePoint(point, committed, trial, record);
      summary[INTERNAL_ENERGY] += trial[record + WORK] * element.volumes[p];
      summary[PLASTIC_ENERGY] += trial[record + PLASTIC_WORK] * element.volumes[p];
    }
    return undefined;
  }

  private stationFor({ section, recordSize }: Block, element: WorkingElement, material: Material): Station {
    return cached(this.stations, section, () => {
      const { takesDeformation, grains } = material;
      const deformations = takesDeformation && section.finiteStrain ? new PointDeformations(section) : undefined;
      const heating = new PointHeating(this.data, section);
      const points = element.strains.map((strainIncrement, p) => ({
        ...createPoint(grains?.layout.headerSize ?? recordSize - MATERIAL_STATE),
        strainIncrement,
        thermalIncrement: heating.strainIncrement,
        ...(material.takesStretch && { stretch: (element as ContinuumElement).stretches[p] }),
        stress: element.stresses[p],
        tangent: element.tangents[p],
        deformation: deformations?.points[p],
      }));
      return {
        points,
        heating,
        deformations,
        gradient: grains && new StateGradient(section),
        isUnsymmetric: isUnsymmetric(section, this.data.materials),
      };
    });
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
}

/** Also advances the total strain, which includes the thermal part that the material does not see. */
function loadPoint(
  { strainIncrement, thermalIncrement, previousStress, state }: MaterialPoint,
  committed: Float64Array,
  trial: Float64Array,
  record: number,
): void {
  for (let i = 0; i < 6; i++) {
    trial[record + STRAIN + i] = committed[record + STRAIN + i] + strainIncrement[i];
    strainIncrement[i] -= thermalIncrement[i];
    previousStress[i] = committed[record + STRESS + i];
  }
  for (let i = 0; i < state.length; i++) state[i] = committed[record + MATERIAL_STATE + i];
}

function storePoint(
  { stress, state, work, plasticWork }: MaterialPoint,
  committed: Float64Array,
  trial: Float64Array,
  record: number,
): void {
  for (let i = 0; i < 6; i++) trial[record + STRESS + i] = stress[i];
  trial.set(state, record + MATERIAL_STATE);
  trial[record + WORK] = committed[record + WORK] + work;
  trial[record + PLASTIC_WORK] = committed[record + PLASTIC_WORK] + plasticWork;
}

export const blockEvaluation: TaskKind<EvaluationData> = {
  name: 'block evaluation',
  prepare(data, context) {
    const evaluator = new BlockEvaluator(data);
    return (block, values) => {
      if (!(values[FLAGS] & POSE)) awaitEarlier(context, data.conflicts, block);
      evaluator.evaluate(block, values);
    };
  },
};
