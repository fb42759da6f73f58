import type { Engine } from '../engine/engine.js';
import { type AssembledMemory, AssembledSolver } from '../linear/assembled/solver.js';
import { ElementByElementSolver } from '../linear/element-by-element/solver.js';
import type { LinearSolver } from '../linear/solver.js';
import type { SolutionParameters } from '../model/parameters.js';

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

/** `announce` hears of each method that `auto` takes up. `memory` comes from the same solver's `remember`. */
export function createSolver(
  name: SolverName,
  { numbering, pool, isUnsymmetric }: Engine,
  announce: (description: string) => void,
  memory: object | undefined,
): LinearSolver {
  if (name === 'lpcg-diagonal') return new ElementByElementSolver(numbering.structure, pool, 'diagonal');
  if (name === 'lpcg-hughes-winget') return new ElementByElementSolver(numbering.structure, pool, 'hughes-winget');
  return new AssembledSolver(name, numbering.structure, pool, {
    isUnsymmetric,
    announce,
    memory: memory as AssembledMemory | undefined,
  });
}

/** The solver to move to when this one's data do not fit. */
export function leanerSolver(name: SolverName): SolverName | undefined {
  return name === 'auto' ? undefined : 'auto';
}
