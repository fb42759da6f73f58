import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot, largestEntry, norm } from '../../src/linear/vectors.js';
import { DEFAULT_PARAMETERS } from '../../src/model/parameters.js';
import type { NonlinearProblem } from '../../src/problem/nonlinear-problem.js';
import { Forcing } from '../../src/procedures/forcing.js';
import { type Interval, Quartering } from '../../src/procedures/incrementer.js';
import { Newton } from '../../src/procedures/newton.js';
import { expectClose, randomStream } from '../support/numbers.js';

/** R = c − x³, entry by entry. It has no mesh and no nodes. */
function cubes(targets: Float64Array): NonlinearProblem {
  const [residual, slopes] = [targets.slice(), targets.slice()];
  return {
    space: { equationCount: targets.length, dot, largestEntry, describe: (equation) => `root ${equation}` },
    residual,
    async evaluate(x, _response, withTangent) {
      residual.set(targets.map((target, k) => target - x[k] ** 3));
      if (withTangent) slopes.set(x.map((value) => 3 * value ** 2));
      return undefined;
    },
    measure: () => ({
      residualNorm: norm(residual),
      largestResidual: norm(residual),
      loadNorm: norm(targets),
      meanForce: 1,
    }),
    solutionNorm: () => 1,
    roundOff: async () => 0,
    linearize: () => ({
      solve(rightSide, solution) {
        solution.set(rightSide.map((value, k) => value / slopes[k]));
        return { kind: 'solved', iterations: 0, negativePivots: 0 };
      },
    }),
  };
}

test("Newton's method solves any nonlinear problem, and names the worst equation in its words", async () => {
  const solve = async (maximumIterations: number) => {
    const parameters = { ...DEFAULT_PARAMETERS, convergence: { 'norm residual': 1e-11 }, maximumIterations };
    const x = Float64Array.of(1.5, 4);
    const forcing = new Forcing(parameters.convergence, [], true);
    const controls = { parameters, predictor: 'full', expectedIterations: 2, forcing } as const;
    return { x, ...(await new Newton(cubes(Float64Array.of(2, 27)), x, controls).solve()) };
  };
  const { x, iterations, failure } = await solve(10);
  expectClose(x, [Math.cbrt(2), 3], 1e-12);
  expect([iterations, failure]).toEqual([5, undefined]);
  expect((await solve(2)).failure?.reason).toMatch(/limit of 2.*on root 1$/);
});

test('the increments that converge cover a step once and in order, whichever fail', () => {
  const failure = { reason: 'too long', remedy: 'cut' } as const;
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const [random, incrementer] = [randomStream(seed), new Quartering(true)];
      let reached = 0;
      for (let interval: Interval | undefined = incrementer.next(undefined); interval; ) {
        expect(interval.from).toBe(reached);
        expect(incrementer.canShorten(interval, failure)).toBe(interval.to - interval.from > 1 / 16);
        const fails: boolean = incrementer.canShorten(interval, failure) && random() > -0.5;
        if (!fails) reached = interval.to;
        interval = incrementer.next({ ...interval, failure: fails ? failure : undefined });
      }
      expect(reached).toBe(1);
    }),
  );
});
