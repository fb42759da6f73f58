import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SOLVER_NAMES } from '../../src/job/simulation.js';
import { DirectSolver } from '../../src/linear/direct/solver.js';
import { ElementByElementSolver } from '../../src/linear/element-by-element/solver.js';
import { MATERIALS, simulate, workedBlock } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { ONE_THREAD, randomSystem } from './systems.js';

const SOLVERS = {
  direct: (structure) => new DirectSolver(structure, ONE_THREAD),
  diagonal: (structure) => new ElementByElementSolver(structure, ONE_THREAD, 'diagonal'),
  'hughes-winget': (structure) => new ElementByElementSolver(structure, ONE_THREAD, 'hughes-winget'),
};

function solve(name: string, problem: ReturnType<typeof randomSystem>, maximumIterations = 1000) {
  const solver = SOLVERS[name](problem.structure);
  const solution = new Float64Array(problem.size);
  problem.fill(solver);
  return { solution, outcome: solver.solve(problem.system, solution, { tolerance: 1e-11, maximumIterations }) };
}

describe.each(Object.keys(SOLVERS))('%s', (name) => {
  test('solves random systems, as a plain product confirms', () => {
    const division = fc.integer({ min: 1, max: 4 });
    fc.assert(
      fc.property(fc.nat(), fc.tuple(division, division, division), (seed, divisions) => {
        const problem = randomSystem(seed, divisions);
        const { solution, outcome } = solve(name, problem);
        expect(outcome.kind).toBe('solved');
        expectClose(problem.multiply(solution), problem.system.rightSide, 1e-9);
      }),
      { numRuns: 12 },
    );
  });
});

test('the direct solver copes with an indefinite matrix, and with separators wider than a panel', () => {
  const problem = randomSystem(5, [8, 8, 8], -20);
  const { solution, outcome } = solve('direct', problem);
  expect(outcome.negativePivots).toBeGreaterThan(0);
  expectClose(problem.multiply(solution), problem.system.rightSide, 1e-7);
});

test('conjugate gradients keep to their limit of iterations', () => {
  expect(solve('diagonal', randomSystem(1, [3, 3, 3]), 3).outcome).toMatchObject({ kind: 'stalled', iterations: 3 });
});

test('all solvers give the same analysis, and Hughes–Winget needs under half the iterations of the diagonal', async () => {
  const runs = {};
  for (const solver of SOLVER_NAMES) {
    let iterations = 0;
    const onEvent = (event) => {
      iterations += event.linearIterations ?? 0;
    };
    const simulation = simulate(workedBlock(MATERIALS.isotropic, [12, 6, 6]).model, { solver, onEvent });
    await simulation.solve(4);
    runs[solver] = { iterations, displacements: simulation.atNodes('displacements').data };
  }
  for (const solver of SOLVER_NAMES) expectClose(runs[solver].displacements, runs.direct.displacements, 1e-6);
  expect(runs['lpcg-hughes-winget'].iterations).toBeLessThan(0.5 * runs['lpcg-diagonal'].iterations);
});
