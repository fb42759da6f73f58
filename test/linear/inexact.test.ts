/** @module-tag slow */

// What inexact solves must not cost, and what the ladder does when they would.

import { expect, test } from 'vitest';
import type { SolverName } from '../../src/index.js';
import { AssembledSolver } from '../../src/linear/assembled/solver.js';
import { openTarget } from '../../src/linear/solver.js';
import { blockModel, MATERIALS, range, simulate } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { ONE_THREAD, randomSystem } from './systems.js';

/** Half a disc in plane strain, whose rings shrink a millionfold to a crack tip. Only the innermost ones yield. */
function smallScaleYielding() {
  const { model, points } = blockModel({
    divisions: [40, 12, 1],
    material: ['deformation', { yld_pt: 60, n_power: 10 }],
  });
  for (const [k, [x, y, z]] of points.entries()) {
    const radius = 1e6 ** (x - 1);
    model.mesh.setCoordinates(k + 1, radius * Math.cos(Math.PI * y), radius * Math.sin(Math.PI * y), z);
  }
  const nodesWhere = (isIt: (point: number[]) => boolean) =>
    range(1, points.length).filter((node) => isIt(points[node - 1]));
  model.constraints.fix(range(1, points.length), { w: 0 });
  model.constraints.fix(
    nodesWhere(([, y]) => y === 0),
    { v: 0 },
  );
  model.constraints.fix(
    nodesWhere(([x, y]) => x === 1 && y > 0.6),
    { u: 0, v: 5e-6 },
  );
  model.loads.defineSteps(range(1, 12), {});
  model.setParameters({ convergence: { 'norm residual': 0.01 }, minimumIterations: 2 });
  return model;
}

async function strainsBy(solver: SolverName) {
  const simulation = simulate(smallScaleYielding(), { solver });
  await simulation.solve(12);
  expect(simulation.energies.plastic).toBeGreaterThan(0);
  return simulation.atPoints('strains').data;
}

test('a reused factor gives the strains at a crack tip whose forces are far below the convergence test', async () => {
  // Solves that watch only the plain residual are 3·10⁻³ off.
  expectClose(await strainsBy('reused-factor'), await strainsBy('direct'), 2e-4);
});

/** Returns a function that solves a random system, with another diagonal each time, as the first solve of an increment. */
function increments(name: 'reused-factor' | 'multigrid', announced: string[] = []) {
  const problem = randomSystem(8, [6, 5, 5], 0);
  const solver = new AssembledSolver(name, problem.structure, ONE_THREAD, { announce: (text) => announced.push(text) });
  const solve = (shift: number, load = 1) => {
    const solution = new Float64Array(problem.size);
    const rightSide = problem.system.rightSide.map((value) => load * value);
    problem.fill(solver);
    const diagonal = new Float64Array(problem.size).fill(shift);
    const inverse = solver.setUp({ ...problem.system, diagonal, beginsIncrement: true });
    const outcome = inverse.solve(rightSide, solution, { forcing: 1e-7, rule: { tolerance: 0, maximumIterations: 0 } });
    const force = problem.multiply(solution).map((value, k) => value + shift * solution[k]);
    expectClose(force, rightSide, 1e-6);
    return outcome;
  };
  return { solver, solve };
}

test('an increment that is a multiple of the last one needs next to no iterations', () => {
  const { solve } = increments('multigrid');
  const first = solve(0.1);
  expect(solve(0.1, -3).iterations).toBeLessThan(first.iterations / 3);
});

test('every solve of an indefinite matrix is exact, and tells of its negative pivots', () => {
  const { solve } = increments('reused-factor');
  for (const shift of [-8, -8.01, -8.02]) {
    const { negativePivots, remainder } = solve(shift);
    expect([negativePivots > 0, remainder]).toEqual([true, undefined]);
  }
});

test('a lasting instability of an ill-conditioned matrix goes to the direct solver, and only while it lasts', () => {
  const announced: string[] = [];
  const { solver, solve } = increments('reused-factor', announced);
  const ladder = () => (solver as never).current.ladder;
  solve(0.1);
  ladder().fall(false);
  ladder().standing.stepsToWait = 100;
  for (let k = 0; k < 6; k++) solve(-8 - k / 100);
  expect(announced).toEqual([expect.stringContaining('uses direct, since the stiffness is indefinite')]);
  expect(ladder().isDirect).toBe(true);
  for (const shift of [0.1, 0.2]) solve(shift);
  expect(ladder().isDirect).toBe(false);
});

test('inexact solves cost no cut where exact ones converge in the last iteration that is allowed', async () => {
  const run = async (solver: SolverName, tolerance: number, maximumIterations: number) => {
    const { model, at } = blockModel({ divisions: [10, 6, 4], material: MATERIALS['power law'] });
    model.constraints.fix(at({ x: 0 }), { u: 0, v: 0, w: 0 });
    model.constraints.fix(at({ x: 1 }), { v: 0.006 });
    model.loads.defineSteps([1], {});
    model.setParameters({ convergence: { 'norm residual': tolerance }, maximumIterations, adaptive: true });
    const events = [];
    await simulate(model, { solver, onEvent: (event) => events.push(event) }).solve(1);
    const percents = events.flatMap(
      ({ tests }) => tests?.map(({ value, reference }) => (100 * value) / reference) ?? [],
    );
    return { percents, cuts: events.filter(({ kind }) => kind === 'cut').length };
  };
  const { percents } = await run('direct', 1e-6, 20);
  let repeats = 0;
  for (const limit of [2, 3, 4]) {
    const inexact = await run('multigrid', 1.001 * percents[limit - 1], limit);
    expect(inexact.cuts).toBe(0);
    if (inexact.percents.length >= 2 * limit) repeats++;
  }
  expect(repeats).toBeGreaterThan(0);
});

test('a reused factor does not stir a mode that has next to no stiffness', () => {
  // Springs join all the nodes of each cell, so only a trace on the diagonal resists a translation, and no load works on it.
  const { structure, size } = randomSystem(1, [5, 5, 4]);
  const { start } = structure.groupsOfCell;
  const solver = new AssembledSolver('reused-factor', { ...structure, hasSoftModes: true }, ONE_THREAD);
  solver.clear();
  for (let cell = 0; cell + 1 < start.length; cell++) {
    const count = start[cell + 1] - start[cell];
    const stiffness = (pair: number) => (pair % (count + 1) === 0 ? count - 1 : -1);
    const blocks = new Float64Array(9 * count ** 2).map((_, k) =>
      (k % 9) % 4 === 0 ? stiffness(Math.floor(k / 9)) : 0,
    );
    openTarget(solver.target)(cell, blocks);
  }
  const conditions = {
    diagonal: new Float64Array(size).fill(1e-11),
    free: new Uint8Array(size).fill(1),
    beginsIncrement: true,
  };
  const [rightSide, solution] = [new Float64Array(size), new Float64Array(size)];
  [rightSide[0], rightSide[size - 3]] = [1, -1];
  solver.setUp(conditions).solve(rightSide, solution, { forcing: 1e-6, rule: { tolerance: 0, maximumIterations: 0 } });
  const drift = solution.reduce((sum, value) => sum + value, 0) / (size / 3);
  expect(Math.abs(drift)).toBeLessThan(1e-4 * (solution[0] - solution[size - 3]));
});
