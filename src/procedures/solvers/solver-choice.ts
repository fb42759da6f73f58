import { AssembledSolver } from '../../linear/assembled/solver.js';
import { ElementByElementSolver } from '../../linear/element-by-element/solver.js';
import type { Solver } from '../../linear/solver.js';
import type { SolutionParameters } from '../../model/parameters.js';
import type { Pool } from '../../parallel/pool.js';
import type { Equations } from '../../problem/problem.js';

export const SOLVER_NAMES = [
  'auto',
  'direct',
  'reused-factor',
  'multigrid',
  'lpcg-diagonal',
  'lpcg-hughes-winget',
] as const;

export type SolverName = (typeof SOLVER_NAMES)[number];

export function solverOfDeck({ technique, preconditioner }: SolutionParameters): SolverName {
  return technique === 'lpcg' ? `lpcg-${preconditioner}` : 'auto';
}

/**
 * Creates a solver. `announce` is told of each method that `auto` takes up, and `memory` must come from `remember` of a
 * solver with the same name.
 */
export function createSolver(
  name: SolverName,
  { structure, skew }: Equations,
  pool: Pool,
  announce: (description: string) => void,
  memory: unknown,
): Solver {
  if (name === 'lpcg-diagonal') return new ElementByElementSolver(structure, pool, 'diagonal');
  if (name === 'lpcg-hughes-winget') return new ElementByElementSolver(structure, pool, 'hughes-winget');
  return new AssembledSolver(name, structure, pool, {
    skew,
    announce,
    memory,
  });
}

/** Returns the solver to move to when the data of this one do not fit, or undefined if there is none. */
export function leanerSolver(name: SolverName): SolverName | undefined {
  return name === 'auto' ? undefined : 'auto';
}
