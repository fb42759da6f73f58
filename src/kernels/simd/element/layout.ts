// The addresses of the arrays of the current element. Integration points are taken in pairs, one in each SIMD lane; a
// rule with an odd count is padded with a point of zero weight.

import { POINT_SIZE, RADIAL_SIZE } from '../../point-layout';
import { RANGE_SIZE, RECORD_CAPACITY, RETURN_SIZE, TARGET_CAPACITY } from '../../record-layout';
import { reserve } from '../heap';

export let nodeCount: i32 = 0;
export let pairCount: i32 = 0;
/** Whether the element is the one of brick.ts. */
export let isBrick: bool = false;

// The caller sets these two arrays once, in lanes.
/** ∂N/∂ξ, as [pair][node][3]. */
export let derivatives: usize = 0;
export let weights: usize = 0;

// The nodal fields are plain doubles, as [node][3].
export let coordinates: usize = 0;
export let displacement: usize = 0;
export let increment: usize = 0;
export let force: usize = 0;

// The tensors of the points are plain doubles, as [point][component], in the unrotated frame.
export let strains: usize = 0;
export let stresses: usize = 0;
export let tangents: usize = 0;
/** The short form of the tangents; see ../../point-layout.ts. */
export let radialModuli: usize = 0;
/** U of F = R U, at the end of the step. */
export let stretches: usize = 0;
/** The volume that each point stands for, at the end of the step. */
export let volumes: usize = 0;
/** The stiffness, in plain doubles, as [row node][column node][3][3], for column nodes up to the row's. */
export let stiffness: usize = 0;
/** What `describePoints` writes for each point, in plain doubles; see ../../point-layout.ts. */
export let descriptions: usize = 0;

/** Integers that say where the blocks of some elements go; see linear/assembled/assembly.ts. */
export let targets: usize = 0;
/** Those that lead to `stiffness`. */
export let ownTargets: usize = 0;

// What radial-steps.ts works on, in plain doubles: the records of some elements, and three arrays of the points of one.
export let committedRecords: usize = 0;
export let trialRecords: usize = 0;
export let ranges: usize = 0;
export let returns: usize = 0;
export let thermalStrains: usize = 0;

// These arrays carry values from one kernel to the next, in lanes, for each pair of points.
export let initialJacobians: usize = 0;
export let displacementGradients: usize = 0;
export let incrementGradients: usize = 0;
export let inverseJacobians: usize = 0;
/** R at the end of the step, and Rᵀ at its middle. */
export let rotations: usize = 0;
export let midRotations: usize = 0;
export let spatialStrains: usize = 0;
export let pointStretches: usize = 0;
export let initialVolumes: usize = 0;
/** det F̄ / det F, which turns the Cauchy stress of F̄ into one per volume of the point. */
export let volumeShares: usize = 0;
export let cauchyStresses: usize = 0;
export let nodeRows: usize = 0;
export let nodeColumns: usize = 0;
/** Tensors times (∂ξ/∂x)ᵀ dv, which turn ∂N/∂ξ into nodal vectors. */
export let fluxes: usize = 0;

// These are plain doubles for each node; see mean-dilatation.ts.
export let meanGradients: usize = 0;
export let meanResponses: usize = 0;
export let nodeMeans: usize = 0;

/** Components per node and pair in `nodeColumns`; see stiffness.ts. */
export const COLUMN_SIZE: i32 = 21;

export function configure(nodes: i32, pairs: i32, brick: bool): void {
  const points = 2 * pairs;
  nodeCount = nodes;
  pairCount = pairs;
  isBrick = brick;
  derivatives = reserve(3 * nodes * points);
  weights = reserve(points);
  coordinates = reserve(3 * nodes);
  displacement = reserve(3 * nodes);
  increment = reserve(3 * nodes);
  force = reserve(3 * nodes);
  strains = reserve(6 * points);
  stresses = reserve(6 * points);
  tangents = reserve(36 * points);
  radialModuli = reserve(RADIAL_SIZE * points);
  stretches = reserve(6 * points);
  volumes = reserve(points);
  stiffness = reserve(9 * nodes * nodes);
  descriptions = reserve(POINT_SIZE * points);
  targets = reserve(TARGET_CAPACITY / 2);
  ranges = reserve(RANGE_SIZE * points);
  returns = reserve(RETURN_SIZE * points);
  thermalStrains = reserve(6 * points);
  initialJacobians = reserve(9 * points);
  displacementGradients = reserve(9 * points);
  incrementGradients = reserve(9 * points);
  inverseJacobians = reserve(9 * points);
  rotations = reserve(9 * points);
  midRotations = reserve(9 * points);
  spatialStrains = reserve(6 * points);
  pointStretches = reserve(6 * points);
  initialVolumes = reserve(points);
  volumeShares = reserve(points);
  cauchyStresses = reserve(6 * points);
  fluxes = reserve(9 * points);
  meanGradients = reserve(3 * nodes);
  meanResponses = reserve(3 * nodes);
  nodeMeans = reserve(12 * nodes);
  nodeRows = reserve(9 * nodes * points);
  nodeColumns = reserve(COLUMN_SIZE * nodes * points);
  committedRecords = reserve(RECORD_CAPACITY);
  trialRecords = reserve(RECORD_CAPACITY);
  ownTargets = reserve(nodes * nodes);
  for (let a: i32 = 0, target = ownTargets; a < nodes; a++)
    for (let b: i32 = 0; b <= a; b++, target += 4) store<i32>(target, a * nodes + b);
}
