import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MatrixChanges } from '../../src/linear/assembled/changes.js';
import { diagonalIndex } from '../../src/linear/assembled/pattern.js';
import { AssembledSolver } from '../../src/linear/assembled/solver.js';
import { expectClose } from '../support/numbers.js';
import { ONE_THREAD, randomSystem } from './systems.js';

/** The resources of a solver whose matrix is set up, and a way to apply an inverse to the system's right side. */
function assembled(problem: ReturnType<typeof randomSystem>) {
  const solver = new AssembledSolver('direct', problem.structure, ONE_THREAD);
  problem.fill(solver);
  solver.setUp({ ...problem.system, beginsIncrement: true });
  const { resources } = solver as never;
  const [rightSide, solution] = [0, 1].map(() => resources.arena.allocate(Float64Array, problem.size));
  const apply = (inverse, given = problem.system.rightSide) => {
    rightSide.set(given);
    inverse.apply(rightSide, solution.fill(7));
    return Float64Array.from(solution);
  };
  return { resources, apply };
}

test.each([
  ['single', 'short', 2e-3],
  ['single', 'float', 2e-5],
  ['double', 'float', 2e-5],
])('a compact copy of a %s factor in %s entries inverts the matrix to %s', (precision, storage, tolerance) => {
  const division = fc.integer({ min: 1, max: 5 });
  const check = (problem) => {
    const { resources, apply } = assembled(problem);
    const factor = resources.createFactor(precision, storage);
    factor.compute();
    expectClose(problem.multiply(apply(factor.compact)), problem.system.rightSide, tolerance);
  };
  fc.assert(
    fc.property(fc.nat(), fc.tuple(division, division, division), (seed, divisions) =>
      check(randomSystem(seed, divisions)),
    ),
    { numRuns: 5, seed: 1 },
  );
});

test('a compact factor is symmetric, also with negative pivots and with panels that are cut in two', () => {
  const problem = randomSystem(4, [11, 11, 9], -3);
  const { resources, apply } = assembled(problem);
  const factor = resources.createFactor('double', 'float');
  expect(factor.compute().negativeCount).toBeGreaterThan(0);
  expect(factor.data.compact.firstPiece.length).toBeGreaterThan(factor.data.symbolic.items.start.length);
  expectClose(apply(factor.compact), apply(factor), 1e-3);
  const [a, b] = [problem.system.rightSide, problem.system.rightSide.map((value, k) => value * Math.sin(k))];
  const dot = (x, y) => x.reduce((sum, value, k) => sum + value * y[k], 0);
  expect(dot(a, apply(factor.compact, b)) / dot(b, apply(factor.compact, a))).toBeCloseTo(1, 3);
});

test('renewing only the panels that a change reaches gives the bits of a whole factorization', () => {
  const problem = randomSystem(7, [8, 6, 5]);
  const { resources, apply } = assembled(problem);
  const { values, pattern } = resources.matrix.data;
  const [renewed, whole] = [0, 1].map(() => resources.createFactor('single', 'short'));
  const changes = new MatrixChanges(resources.matrix.data, ONE_THREAD);
  renewed.compute([], changes.find());
  expect(renewed.compute([], changes.find()).renewedShare).toBe(0);
  fc.assert(
    fc.property(fc.nat(problem.size - 1), fc.boolean(), (equation, isDiagonal) => {
      const entry = isDiagonal ? diagonalIndex(pattern, equation) : 9 * pattern.stored.start[Math.floor(equation / 3)];
      values[entry] *= 1.1;
      expect(renewed.compute([], changes.find()).renewedShare).toBeLessThan(1);
      whole.compute();
      expect(apply(renewed.compact)).toEqual(apply(whole.compact));
    }),
    { numRuns: 12, seed: 2 },
  );
});

test.each(['reused-factor', 'multigrid'] as const)(
  'the memory of %s stays true while the solver builds anew, and gives the same bits',
  (name) => {
    const problem = randomSystem(6, [7, 6, 6]);
    const solve = (solver: AssembledSolver, shift: number) => {
      const solution = new Float64Array(problem.size);
      problem.fill(solver);
      const diagonal = problem.system.diagonal.map((_, k) => shift * (1 + Math.sin(k)));
      const inverse = solver.setUp({ ...problem.system, diagonal, beginsIncrement: true });
      inverse.solve(problem.system.rightSide, solution, {
        forcing: 1e-9,
        rule: { tolerance: 0, maximumIterations: 0 },
      });
      return solution;
    };
    const unbroken = new AssembledSolver(name, problem.structure, ONE_THREAD);
    solve(unbroken, 0.1);
    // So slow a last solve makes the next one build anew.
    (unbroken as never).current.ladder.method.service.pace = 1e3;
    const memory = unbroken.remember();
    const lent = memory.method.snapshot.at(-1);
    const solutions = [3, 5].map((shift) => solve(unbroken, shift));
    expect(memory.method.snapshot.at(-1)).not.toBe(lent);
    const resumed = new AssembledSolver(name, problem.structure, ONE_THREAD, { memory });
    expect([3, 5].map((shift) => solve(resumed, shift))).toEqual(solutions);
  },
);
