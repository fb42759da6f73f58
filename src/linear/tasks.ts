import type { TaskKind } from '../parallel/task.js';
import { blockMatrixTasks } from './block-matrix.js';
import { factorization } from './direct/factorization.js';
import { backwardSubstitution, forwardSubstitution } from './direct/substitution.js';
import { elementSweep } from './element-by-element/sweeps.js';
import { dissectionRound } from './ordering/nested-dissection.js';

/** Every kind of task that a solver gives to a pool. */
export const linearTasks: readonly TaskKind<never>[] = [
  ...blockMatrixTasks,
  elementSweep,
  dissectionRound,
  factorization,
  forwardSubstitution,
  backwardSubstitution,
];
