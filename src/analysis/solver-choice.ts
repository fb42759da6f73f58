import type { Engine } from '../engine/engine.js';
import { DirectSolver } from '../linear/direct/solver.js';
import { ElementByElementSolver } from '../linear/element-by-element/solver.js';
import type { LinearSolver } from '../linear/solver.js';
import type { SolutionParameters } from '../model/parameters.js';

export const SOLVER_NAMES = ['direct', 'lpcg-diagonal', 'lpcg-hughes-winget'] as const;

export type SolverName = (typeof SOLVER_NAMES)[number];

export function solverOfDeck({ technique, preconditioner }: SolutionParameters): SolverName {
  return technique === 'lpcg' ? `lpcg-${preconditioner}` : 'direct';
}

export function createSolver(name: SolverName, { numbering, pool }: Engine): LinearSolver {
  if (name === 'direct') return new DirectSolver(numbering.structure, pool);
  return new ElementByElementSolver(numbering.structure, pool, name === 'lpcg-diagonal' ? 'diagonal' : 'hughes-winget');
}

/** The solver to move to when this one's data do not fit: each needs less memory than the one before. */
export function leanerSolver(name: SolverName): SolverName | undefined {
  return name === 'direct' ? 'lpcg-hughes-winget' : name === 'lpcg-hughes-winget' ? 'lpcg-diagonal' : undefined;
}
