import type { TaskKind } from '../parallel/task.js';
import { targetSearch } from './assembled/assembly.js';
import { changeSearch } from './assembled/changes.js';
import { matrixPass } from './assembled/matrix.js';
import { vectorPass } from './conjugate-gradient.js';
import { compactSubstitution } from './direct/compact-factor.js';
import { factorization } from './direct/factorization.js';
import { backwardSubstitution, forwardSubstitution } from './direct/substitution.js';
import { elementSweep } from './element-by-element/sweeps.js';
import { moduliProduct } from './gpu/point-moduli.js';
import { transferPass } from './multigrid/aggregate-transfer.js';
import { coarseMatrixPass } from './multigrid/coarse-matrix.js';
import { cornerPass } from './multigrid/corner-transfer.js';
import { smootherPass } from './multigrid/smoother.js';
import { dissectionRound } from './ordering/nested-dissection.js';

/** Every kind of task that a solver gives to a pool. */
export const linearTasks: readonly TaskKind<never>[] = [
  targetSearch,
  matrixPass,
  changeSearch,
  vectorPass,
  smootherPass,
  transferPass,
  cornerPass,
  coarseMatrixPass,
  elementSweep,
  moduliProduct,
  dissectionRound,
  factorization,
  forwardSubstitution,
  backwardSubstitution,
  compactSubstitution,
];
