import type { Material } from '../../materials/core/material.js';
import type { MaterialPoint, UpdateFailure } from '../../materials/core/point.js';
import { respondElastically } from '../../materials/core/thermoelasticity.js';
import { isPredictor } from '../term.js';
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
  /** Updates one point. `place` is the point's index within its batch, which for a polycrystal is its block. */
  update(material: Material, point: MaterialPoint, place: number): UpdateFailure | undefined;
}

const MATERIAL_UPDATE: StressUpdate = { isComplete: true, update: (material, point) => material.update(point) };
export const ELASTIC_UPDATE: StressUpdate = { isComplete: false, update: respondElastically };

/** Returns the update for a block whose material does all the work in one call for each point. */
export const directUpdate = ({ response }: PassSettings): StressUpdate =>
  isPredictor(response) ? ELASTIC_UPDATE : MATERIAL_UPDATE;

/** Consecutive elements of a block that are being evaluated, with their records. */
export interface Batch {
  readonly first: number;
  readonly end: number;
  readonly recordSize: number;
  readonly workspace: SectionWorkspace;
  readonly committed: Float64Array;
  readonly trial: Float64Array;
  readonly summary: Float64Array;
}

/** Updates the points of the element whose strains the workspace has found, and adds their work to the summary. */
export function updatePoints(batch: Batch, slot: number, stresses: StressUpdate): ElementFailure | undefined {
  const { recordSize, workspace } = batch;
  const { points, radialSteps } = workspace;
  const firstPlace = (slot - batch.first) * points.length;
  if (workspace.isHeated) workspace.heat(slot);
  const failure = radialSteps
    ? radialSteps.step(firstPlace * recordSize, points, stresses.isComplete)
    : updateEachPoint(batch, firstPlace, stresses);
  if (failure) return workspace.failure(slot, failure.point, failure.reason);
  addWork(batch, firstPlace);
  if (workspace.countsSwelling) addSwelling(batch, firstPlace);
  return undefined;
}

function updateEachPoint(
  { recordSize, workspace, committed, trial }: Batch,
  firstPlace: number,
  stresses: StressUpdate,
): Omit<ElementFailure, 'element'> | undefined {
  const { points, materials } = workspace;
  if (stresses.isComplete) workspace.findDeformations();
  for (let p = 0; p < points.length; p++) {
    const record = (firstPlace + p) * recordSize;
    loadPoint(points[p], committed, trial, record);
    const reason = stresses.update(materials[p], points[p], firstPlace + p);
    if (reason !== undefined) return { point: p, reason };
    storePoint(points[p], committed, trial, record);
  }
  return undefined;
}

function addWork({ recordSize, workspace, trial, summary }: Batch, firstPlace: number): void {
  const { volumes } = workspace.element;
  let work = 0;
  let plasticWork = 0;
  for (let p = 0, record = firstPlace * recordSize; p < volumes.length; p++, record += recordSize) {
    work += trial[record + WORK] * volumes[p];
    plasticWork += trial[record + PLASTIC_WORK] * volumes[p];
  }
  summary[INTERNAL_ENERGY] += work;
  summary[PLASTIC_ENERGY] += plasticWork;
}

/** The work on a point grows by v ΔU, whereas the product U v also grows by U Δv. This sums the latter. */
function addSwelling({ recordSize, workspace, committed, trial, summary }: Batch, firstPlace: number): void {
  const { volumes } = workspace.element;
  for (let p = 0; p < volumes.length; p++) {
    const record = (firstPlace + p) * recordSize;
    const k = record + STRAIN;
    const dilatation = trial[k] - committed[k] + (trial[k + 1] - committed[k + 1]) + (trial[k + 2] - committed[k + 2]);
    // The strain is that of the midpoint rule, so the dilatation is Δv over the mean of the two volumes.
    const halfChange = (volumes[p] * dilatation) / (2 + dilatation);
    summary[INTERNAL_SWELLING] += (committed[record + WORK] + trial[record + WORK]) * halfChange;
    summary[PLASTIC_SWELLING] += (committed[record + PLASTIC_WORK] + trial[record + PLASTIC_WORK]) * halfChange;
  }
}
