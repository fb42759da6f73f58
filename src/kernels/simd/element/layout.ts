// The addresses of the arrays of the current element. Integration points are taken in pairs, one in each SIMD lane; a
// rule with an odd count is padded with a point of zero weight.

import { POINT_SIZE } from '../../point-layout';
import { reserve } from '../heap';

export let nodeCount: i32 = 0;
export let pairCount: i32 = 0;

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
/** U of F = R U, at the end of the step. */
export let stretches: usize = 0;
/** The volume that each point stands for, at the end of the step. */
export let volumes: usize = 0;
/** The stiffness, in plain doubles, as [row node][column node][3][3], for column nodes up to the row's. */
export let stiffness: usize = 0;
/** What `describePoints` writes for each point, in plain doubles; see ../../point-layout.ts. */
export let descriptions: usize = 0;

// These arrays carry values from one kernel to the next, in lanes, for each pair of points.
export let inverseJacobians: usize = 0;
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
export let nodeMeans: usize = 0;

/** Components per node and pair in `nodeColumns`; see stiffness.ts. */
export const COLUMN_SIZE: i32 = 24;

export function configure(nodes: i32, pairs: i32): void {
  const points = 2 * pairs;
  nodeCount = nodes;
  pairCount = pairs;
  derivatives = reserve(3 * nodes * points);
  weights = reserve(points);
  coordinates = reserve(3 * nodes);
  displacement = reserve(3 * nodes);
  increment = reserve(3 * nodes);
  force = reserve(3 * nodes);
  strains = reserve(6 * points);
  stresses = reserve(6 * points);
  tangents = reserve(36 * points);
  stretches = reserve(6 * points);
  volumes = reserve(points);
  stiffness = reserve(9 * nodes * nodes);
  descriptions = reserve(POINT_SIZE * points);
  inverseJacobians = reserve(9 * points);
  rotations = reserve(36 * points);
  midRotations = reserve(9 * points);
  spatialStrains = reserve(6 * points);
  pointStretches = reserve(6 * points);
  initialVolumes = reserve(points);
  volumeShares = reserve(points);
  cauchyStresses = reserve(6 * points);
  nodeRows = reserve(3 * nodes * points);
  nodeMeans = reserve(18 * nodes);
  nodeColumns = reserve(COLUMN_SIZE * nodes * points);
}
