/** @module-tag slow */

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AssembledSolver } from '../../src/linear/assembled/solver.js';
import { ElementByElementSolver } from '../../src/linear/element-by-element/solver.js';
import { Arena } from '../../src/parallel/arena.js';
import { SOLVER_NAMES } from '../../src/procedures/solvers/solver-choice.js';
import { MATERIALS, simulate, workedBlock } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { ONE_THREAD, randomSystem } from './systems.js';

function solve(name: string, problem: ReturnType<typeof randomSystem>, options = {}, maximumIterations = 1000) {
  const solver = name.startsWith('lpcg')
    ? new ElementByElementSolver(problem.structure, ONE_THREAD, name.slice(5) as never)
    : new AssembledSolver(name as never, problem.structure, ONE_THREAD, options);
  const solution = new Float64Array(problem.size);
  problem.fill(solver);
  const request = { rule: { tolerance: 1e-11, maximumIterations }, forcing: 1e-11 };
  const inverse = solver.setUp({ ...problem.system, beginsIncrement: true });
  return { solver, inverse, request, solution, outcome: inverse.solve(problem.system.rightSide, solution, request) };
}

describe.each(SOLVER_NAMES)('%s', (name) => {
  test('solves random systems, as a plain product confirms', () => {
    const division = fc.integer({ min: 1, max: 5 });
    fc.assert(
      fc.property(fc.nat(), fc.tuple(division, division, division), (seed, divisions) => {
        const problem = randomSystem(seed, divisions);
        const { solution, outcome } = solve(name, problem);
        expect(outcome.kind).toBe('solved');
        expectClose(problem.multiply(solution), problem.system.rightSide, 1e-9);
      }),
      { numRuns: 10 },
    );
  });
});

test.each(['direct', 'reused-factor'])(
  '%s copes with an indefinite matrix, and with separators wider than a panel',
  (name) => {
    const problem = randomSystem(5, [8, 8, 8], -20);
    const { solution, outcome } = solve(name, problem);
    expect(outcome.negativePivots).toBeGreaterThan(0);
    expectClose(problem.multiply(solution), problem.system.rightSide, 1e-7);
  },
);

test.each(['direct', 'reused-factor', 'multigrid'])('%s solves unsymmetric systems', (name) => {
  const division = fc.integer({ min: 1, max: 5 });
  fc.assert(
    fc.property(fc.nat(), fc.tuple(division, division, division), (seed, divisions) => {
      const problem = randomSystem(seed, divisions, 0.1, 0.5);
      const { solution, outcome } = solve(name, problem, {
        skew: 'large',
        arena: new Arena(seed % 2 ? 0 : undefined),
      });
      expect([outcome.kind, outcome.iterations > 0]).toEqual(['solved', name !== 'direct']);
      expectClose(problem.multiply(solution), problem.system.rightSide, 1e-9);
    }),
    { numRuns: 10 },
  );
});

test('L D U takes over where the skew part is too large for a symmetric factor, with separators wider than a panel', () => {
  const problem = randomSystem(5, [8, 8, 8], 0.1, 30);
  const announced: string[] = [];
  const { solution } = solve('reused-factor', problem, {
    skew: 'large',
    announce: (text: string) => announced.push(text),
  });
  expect(announced).toEqual([
    expect.stringContaining('uses direct LU, since single-precision factor had not converged'),
  ]);
  expectClose(problem.multiply(solution), problem.system.rightSide, 1e-8);
});

test('auto moves on to a factor when multigrid stalls, and says so', { tags: ['slow'] }, () => {
  const problem = randomSystem(5, [18, 18, 18], -20);
  const announced: string[] = [];
  const { solution } = solve('auto', problem, { announce: (text: string) => announced.push(text) });
  expect(announced.slice(0, 2)).toEqual([
    'auto uses multigrid',
    expect.stringMatching(/single-precision factor, since multigrid had not converged/),
  ]);
  expectClose(problem.multiply(solution), problem.system.rightSide, 1e-7);
});

test('matrices that lie outside the WebAssembly memory give the same bits', () => {
  const problem = randomSystem(2, [9, 8, 8]);
  const [inside, outside] = [new Arena(), new Arena(0)];
  expect(solve('multigrid', problem, { arena: outside }).solution).toEqual(
    solve('multigrid', problem, { arena: inside }).solution,
  );
  expect(outside.mark()).toBeLessThan(inside.mark());
});

test('conjugate gradients keep to their limit of iterations', () => {
  expect(solve('lpcg-diagonal', randomSystem(1, [3, 3, 3]), {}, 3).outcome).toMatchObject({
    kind: 'stalled',
    iterations: 3,
  });
});

test('all solvers give the same analysis, and Hughes–Winget needs under half the iterations of the diagonal', {
  tags: ['slow'],
}, async () => {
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

test.each(['direct', 'reused-factor', 'multigrid', 'lpcg-diagonal', 'lpcg-hughes-winget'])(
  '%s solves for any number of right sides once it is set up',
  async (name) => {
    const problem = randomSystem(3, [4, 3, 3]);
    const { inverse, request, solution } = solve(name, problem);
    for (const wave of [1, 2]) {
      const rightSide = Float64Array.from(problem.system.free, (isFree, k) => isFree * Math.sin(wave * k));
      expect((await inverse.solve(rightSide, solution, request)).kind).toBe('solved');
      expectClose(problem.multiply(solution), rightSide, 1e-8);
    }
  },
);

test.each(['reused-factor', 'multigrid', 'direct'])('%s solves a system with a small skew part', (name) => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const problem = randomSystem(seed, [5, 4, 3], 0.1, 0.05);
      const { solution, outcome } = solve(name, problem, { skew: 'small' });
      expect(outcome.kind).toBe('solved');
      expectClose(problem.multiply(solution), problem.system.rightSide, 1e-8);
    }),
    { numRuns: 5 },
  );
});

test.each(['reused-factor', 'multigrid'])('%s solves an unsymmetric system with forces of any size', (name) => {
  for (const unit of [1e-40, 1e40]) {
    const problem = randomSystem(3, [3, 3, 3], 0.1, 0.5);
    const rightSide = problem.system.rightSide.map((value) => unit * value);
    const announced: string[] = [];
    const options = { skew: 'large', announce: (text: string) => announced.push(text) };
    const { solution, outcome } = solve(name, { ...problem, system: { ...problem.system, rightSide } }, options);
    expect([outcome.kind, announced]).toEqual(['solved', []]);
    expectClose(problem.multiply(solution), rightSide, 1e-9);
  }
});
