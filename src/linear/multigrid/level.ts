import type { BlockMatrix } from '../assembled/matrix.js';
import type { LocalAxes } from '../system.js';
import type { Points } from './aggregation.js';
import type { LevelVectors } from './smoother.js';

/** The matrix of one level of a hierarchy, and what its groups of equations stand for. */
export interface Level {
  readonly matrix: BlockMatrix;
  readonly vectors: LevelVectors;
  readonly points: Points;
  readonly localAxes: LocalAxes | undefined;
}

/** The restriction and prolongation between one level and the next coarser. */
export interface Transfer {
  readonly coarse: Level;
  /** The entries of the prolongator P, if they depend on the matrix. */
  readonly values?: Float32Array;
  /** Builds such a P. The finer level's smoother must have been loaded with this scale. */
  smooth?(scale: number): void;
  /** Builds Pᵀ A P. */
  project(): void;
  restrict(): void;
  prolong(): void;
  release(): void;
}
