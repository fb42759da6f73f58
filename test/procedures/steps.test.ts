import { describe, expect, test } from 'vitest';
import { AnalysisError, type SimulationEvent } from '../../src/index.js';
import { CONVERGENCE_TESTS } from '../../src/model/parameters.js';
import { SOLVER_NAMES } from '../../src/procedures/solvers/solver-choice.js';
import { blockModel, holdOnPlanes, MATERIALS, range, simulate, total, workedBlock } from '../support/models.js';
import { expectClose } from '../support/numbers.js';

function recorded(model: Parameters<typeof simulate>[0]) {
  const events: SimulationEvent[] = [];
  return { events, simulation: simulate(model, { onEvent: (event) => events.push(event) }) };
}

async function displacementsWith(changes: object) {
  const { model } = workedBlock(MATERIALS['power law'], [3, 2, 2]);
  model.setParameters({ adaptive: false, ...changes });
  const simulation = simulate(model);
  await simulation.solve(4);
  return simulation.atNodes('displacements').data;
}

test.each([
  ...CONVERGENCE_TESTS.map((name) => ({ convergence: { [name]: name.endsWith('absolute') ? 1e-10 : 1e-5 } })),
  { extrapolate: false },
  { extrapolationFactor: 0.5 },
  { lineSearch: true, lineSearchSlack: 0.01 },
  { consistentQ: false },
])('the way to equilibrium does not change it: %o', async (changes) => {
  expectClose(
    await displacementsWith(changes),
    await displacementsWith({ convergence: { 'norm residual': 1e-8 } }),
    1e-6,
  );
});

describe('a step that is too large', () => {
  const bentBlock = (adaptive: boolean) => {
    const { model } = workedBlock(MATERIALS['power law'], [4, 2, 2]);
    model.loads.defineSteps([1], {}, 12);
    model.setParameters({ adaptive, maximumIterations: 3, convergence: { 'norm residual': 0.01 } });
    return model;
  };

  test('is cut, in step 1 too, and ends at its full load', async () => {
    const { events, simulation } = recorded(bentBlock(true));
    await simulation.solve(1);
    expect(events.find(({ kind }) => kind === 'cut')).toMatchObject({ step: 1, from: 0, to: 1 });
    expectClose(simulation.atNodes('displacements').get(4, 0), 0.024, 1e-14);
    expect(simulation.time).toBe(1);
  });

  test('otherwise fails, says which, why and where, and can be tried again', async () => {
    const model = bentBlock(false);
    const simulation = simulate(model);
    const error = await simulation.solve(1).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(AnalysisError);
    expect(error.message).toMatch(/^step 1 failed: the Newton iterations .* node \d+ in direction [XYZ]/);
    model.setParameters({ adaptive: true });
    await simulation.solve(1);
    expect(simulation.step).toBe(1);
  });

  test('gets more iterations once it cannot be cut further', async () => {
    const [hurried, plain] = [bentBlock(true), bentBlock(true)];
    hurried.setParameters({ maximumIterations: 2 });
    const { events, simulation } = recorded(hurried);
    const reference = recorded(plain).simulation;
    await simulation.solve(1);
    await reference.solve(1);
    expect(events).toContainEqual({ kind: 'note', message: expect.stringContaining('cannot be cut further') });
    expectClose(simulation.atNodes('displacements').data, reference.atNodes('displacements').data, 0.02);
  });

  test('is accepted with a warning if the deck says so', async () => {
    const model = bentBlock(false);
    model.setParameters({ continueUnconverged: true });
    const { events, simulation } = recorded(model);
    await simulation.solve(1);
    expect(events).toContainEqual({
      kind: 'warning',
      message: expect.stringContaining('accepted out of equilibrium'),
      topic: 'unconverged step 1',
    });
  });
});

test('an element that turns inside out is named', async () => {
  const block = blockModel({ finiteStrain: true });
  holdOnPlanes(block);
  block.model.constraints.fix(block.at({ x: 1 }), { u: -1.5 });
  block.model.loads.defineSteps([1], {});
  await expect(simulate(block.model).solve(1)).rejects.toThrow(/step 1 failed.*element 1/);
});

test.each(SOLVER_NAMES)('%s names a node and a direction when the model is not held', async (solver) => {
  const { model, at } = blockModel({ divisions: [2, 2, 2] });
  model.constraints.fix(at({ x: 0 }), { u: 0, v: 0 });
  model.loads.definePattern('lift').addNodal(at({ x: 1 }), { z: 1 });
  model.loads.defineSteps([1], { lift: 1 });
  await expect(simulate(model, { solver }).solve(1)).rejects.toThrow(/not held.*node \d+ in direction Z/);
});

test('a load beyond the limit load fails', async () => {
  const block = blockModel({ material: ['bilinear', { yld_pt: 60 }] });
  holdOnPlanes(block);
  block.model.loads.definePattern('pull').addNodal(block.at({ x: 1 }), { x: 10 });
  block.model.loads.defineSteps([1, 2], { pull: 1 });
  await expect(simulate(block.model).solve(2)).rejects.toThrow(/step 2 failed/);
});

test('an abort signal ends a solve, and leaves the last step whole', async () => {
  const controller = new AbortController();
  const onEvent = (event: SimulationEvent) => event.kind === 'accepted' && event.step === 2 && controller.abort();
  const simulation = simulate(workedBlock(MATERIALS.isotropic, [2, 2, 2]).model, { onEvent });
  await expect(simulation.solve(6, { signal: controller.signal })).rejects.toThrow(/abort/);
  expectClose(simulation.atNodes('displacements').get(2, 0), 0.004, 1e-14);
});

describe('as in WARP3D, and with a warning,', () => {
  test('a freed constraint leaves its reaction as a load', async () => {
    const block = blockModel();
    const { model, at, warnings } = block;
    holdOnPlanes(block);
    model.constraints.fix(at({ x: 1 }), { u: 0.01 });
    model.loads.definePattern('pull').addNodal(at({ x: 1 }), { x: 0.25 });
    model.loads.defineSteps([1], {});
    model.loads.defineSteps([2, 3], { pull: 1 });
    const simulation = simulate(model);
    await simulation.solve(1);
    model.constraints.clear();
    holdOnPlanes(block);
    await simulation.solve(2);
    expectClose(simulation.atCentres('stresses').get(0, 0), 3, 1e-12);
    expect(warnings).toEqual([expect.stringContaining('free nodes 2, 4, 6, 8;')]);
    model.constraints.fix(at({ x: 1 }), { u: 0 });
    await simulation.solve(3);
    expectClose(total(simulation.atNodes('reactions'), at({ x: 1 }), 0), 1, 1e-12);
  });

  test.each([
    [false, 1 + 2 + 3],
    [true, 3],
  ])(
    'element temperatures use the accumulated multiplier, unless incremental: %s',
    async (incrementalElementTemperatures, expected) => {
      const block = blockModel({ material: ['linear_elastic', { alpha: 1e-3 }] });
      holdOnPlanes(block);
      block.model.loads.definePattern('heat').setOnElements([1], { kind: 'temperature', change: 1 });
      block.model.loads.defineSteps(range(1, 3), { heat: 1 });
      block.model.setParameters({ incrementalElementTemperatures });
      const simulation = simulate(block.model);
      await simulation.solve(3);
      expectClose(simulation.atNodes('displacements').get(7, 0), 1e-3 * expected, 1e-12);
      expect(block.warnings.length).toBe(incrementalElementTemperatures ? 0 : 1);
    },
  );
});
