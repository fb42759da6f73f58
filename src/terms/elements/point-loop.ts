import type { Material } from '../../materials/core/material.js';
import type { MaterialPoint, UpdateFailure } from '../../materials/core/point.js';
import { respondElastically } from '../../materials/core/thermoelasticity.js';
import { isPredictor } from '../term.js';
import { stepElastically } from './elastic-step.js';
import type { Block } from './layout.js';
import { PLASTIC_WORK, STRAIN, WORK } from './layout.js';
import type { PassSettings } from './pass-settings.js';
import { loadPoint, storePoint } from './point-records.js';
import type { ElementFailure, SectionWorkspace } from './section-workspace.js';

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
  /** Whether this is the material's whole update, which may yield, and may read the deformation gradient of a point. */
  readonly isComplete: boolean;
  /** Updates one point. `place` is the point's index within its block. */
  update(material: Material, point: MaterialPoint, place: number): UpdateFailure | undefined;
}

const MATERIAL_UPDATE: StressUpdate = { isComplete: true, update: (material, point) => material.update(point) };
export const ELASTIC_UPDATE: StressUpdate = { isComplete: false, update: respondElastically };

/** Returns the update for a block whose material does all the work in one call for each point. */
export const directUpdate = ({ response }: PassSettings): StressUpdate =>
  isPredictor(response) ? ELASTIC_UPDATE : MATERIAL_UPDATE;

/** A block that is being evaluated, with views of its records. */
export interface OpenBlock {
  readonly block: Block;
  readonly workspace: SectionWorkspace;
  readonly committed: Float64Array;
  readonly trial: Float64Array;
  readonly summary: Float64Array;
}

/** Updates the points of the element whose strains the workspace has found, and adds their work to the summary. */
export function updatePoints(open: OpenBlock, slot: number, stresses: StressUpdate): ElementFailure | undefined {
  const { block, workspace, committed, trial, summary } = open;
  const { points, materials, isHeated } = workspace;
  const { volumes } = workspace.element;
  const { isComplete } = stresses;
  const firstPlace = (slot - block.first) * points.length;
  if (isComplete) workspace.findDeformations();
  let work = 0;
  let plasticWork = 0;
  for (let p = 0; p < points.length; p++) {
    const record = (firstPlace + p) * block.recordSize;
    const point = points[p];
    const material = materials[p];
    const range = material.elasticRange;
    if (isHeated) workspace.heat(slot, p);
    if (range === undefined || !stepElastically(range, isComplete, point, committed, trial, record)) {
      loadPoint(point, committed, trial, record);
      const reason = stresses.update(material, point, firstPlace + p);
      if (reason !== undefined) return workspace.failure(slot, p, reason);
      storePoint(point, committed, trial, record);
    }
    work += trial[record + WORK] * volumes[p];
    plasticWork += trial[record + PLASTIC_WORK] * volumes[p];
  }
  summary[INTERNAL_ENERGY] += work;
  summary[PLASTIC_ENERGY] += plasticWork;
  if (workspace.countsSwelling) addSwelling(open, firstPlace);
  return undefined;
}

/** The work on a point grows by v ΔU, whereas the product U v also grows by U Δv. This sums the latter. */
function addSwelling({ block, workspace, committed, trial, summary }: OpenBlock, firstPlace: number): void {
  const { volumes } = workspace.element;
  for (let p = 0; p < volumes.length; p++) {
    const record = (firstPlace + p) * block.recordSize;
    const k = record + STRAIN;
    const dilatation = trial[k] - committed[k] + (trial[k + 1] - committed[k + 1]) + (trial[k + 2] - committed[k + 2]);
    // The strain is that of the midpoint rule, so the dilatation is Δv over the mean of the two volumes.
    const halfChange = (volumes[p] * dilatation) / (2 + dilatation);
    summary[INTERNAL_SWELLING] += (committed[record + WORK] + trial[record + WORK]) * halfChange;
    summary[PLASTIC_SWELLING] += (committed[record + PLASTIC_WORK] + trial[record + PLASTIC_WORK]) * halfChange;
  }
}
