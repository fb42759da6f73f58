// The real kernels, on whatever WebGPU adapter there is.

import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import type { Model, SimulationEvent, SimulationOptions } from '../../src/index.js';
import { Device } from '../../src/kernels/gpu/device.js';
import { GpuError } from '../../src/kernels/gpu/library.js';
import { cp, crystalBlock, finite, MTS, VOCE } from '../support/crystals.js';
import { cubeDeck, scratchFolder } from '../support/decks.js';
import { adapter } from '../support/gpu.js';
import { LIBRARY } from '../support/library.js';
import { meshedModel, pullAlongX } from '../support/meshes.js';
import { MATERIALS, type MaterialChoice, simulate, workedBlock } from '../support/models.js';
import { expectClose } from '../support/numbers.js';

function program(words: string[], env = process.env) {
  const cwd = scratchFolder({ deck: cubeDeck() });
  const result = spawnSync(process.execPath, [resolve('dist/cli/main.js'), ...words], { cwd, env, encoding: 'utf8' });
  return { ...result, files: readdirSync(cwd) };
}

test.runIf(process.platform === 'linux')('without an adapter, --gpu is an error that says what to install', () => {
  const env = { ...process.env, VK_ICD_FILENAMES: resolve('no-such-driver.json') };
  const { status, stdout, stderr, files } = program(['run', 'deck', '--gpu'], env);
  expect([status, stdout, files]).toEqual([2, '', ['deck']]);
  expect(stderr).toMatch(
    /weft3d: (there is no WebGPU adapter. Install|the GPU packages cannot be loaded.*npm install)/,
  );
  expect(program(['devices'], env)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^CPU: .*\nGPU: none/) });
});

/** The tolerance is loose, so the answers agree only if every iterate does, and with it every tangent. */
async function compare(make: () => Model, steps: number, options: SimulationOptions = {}, tolerance = 0.1) {
  const events: SimulationEvent[] = [];
  const [onGpu, onCpu] = [
    { gpu: true, onEvent: (event: SimulationEvent) => events.push(event), ...options },
    { solver: 'direct' } as const,
  ].map((each) => {
    const model = make();
    model.setParameters({ convergence: { 'norm residual': tolerance }, minimumIterations: 1 });
    return simulate(model, each);
  });
  for (const simulation of [onGpu, onCpu]) await simulation.solve(steps);
  for (const quantity of ['displacements', 'reactions'] as const)
    expectClose(onGpu.atNodes(quantity).data, onCpu.atNodes(quantity).data, 1e-6);
  const said = events
    .map((event) => (event.kind === 'solver' ? event.description : event.kind === 'warning' ? event.message : ''))
    .join('\n');
  expect(onGpu.gpuUsage?.backEnd).toBe('webgpu');
  return { usage: onGpu.gpuUsage as NonNullable<typeof onGpu.gpuUsage>, said };
}

function polycrystal(material: MaterialChoice, divisions = [1, 1, 1]) {
  const { model, at } = crystalBlock(material, { divisions });
  model.constraints.fix(at({ x: 0 }), { u: 0, v: 0, w: 0 });
  model.constraints.fix(at({ x: 1 }), { u: 0.002, v: 0.001 });
  model.setParameters({ lineSearch: true, adaptive: true });
  return model;
}

describe.skipIf(!adapter)('on a GPU', { tags: ['slow'] }, () => {
  test('the program names the adapter and the back end, counts what fell back, and ends', () => {
    const { status, stdout } = program(['run', 'deck', '--gpu']);
    expect(status).toBe(0);
    expect(stdout).toContain(`>> GPU: ${adapter?.name}`);
    expect(stdout).toMatch(/back end webgpu[\s\S]*linear solves: 2 on the GPU, 0 fell back to the CPU/);
    expect(program(['devices']).stdout).toContain(`GPU: ${adapter?.name}`);
  });

  test.each([true, false])('finite plastic flow with mass has the answers of the CPU (B-bar: %s)', async (bbar) => {
    const { usage } = await compare(
      () => {
        const { model } = workedBlock(['bilinear', { ...MATERIALS.isotropic[1], rho: 0.01 }], [3, 2, 2], { bbar });
        // With B-bar the GPU lacks some of the stress terms, so the tangents agree only without any.
        model.setParameters({ bbarStabilization: 0.1, consistentQ: !bbar });
        return model;
      },
      3,
      { threads: 2 },
    );
    expect([usage.solves > 3, usage.cpuSolves]).toEqual([true, 0]);
  });

  test.each([
    ['logarithmic', LIBRARY['mixed logarithmic Mises']],
    ['bilinear', MATERIALS.isotropic],
  ])(
    'so has %s plasticity with the stress terms, though the GPU lacks those of the mean volume',
    async (_, material) => {
      const { usage } = await compare(() => workedBlock(material, [3, 2, 2]).model, 2, {}, 1e-6);
      expect([usage.solves > 2, usage.cpuSolves]).toEqual([true, 0]);
    },
  );

  test.each(['q3disop', 'tet10'])('so has %s', async (type) => {
    const { usage } = await compare(() => {
      const body = meshedModel(
        [{ type, rule: type === 'q3disop' ? '14pt_rule' : undefined, divisions: [2, 1, 1] }],
        MATERIALS.elastic,
      );
      pullAlongX(body, 1);
      return body.model;
    }, 1);
    expect([usage.solves, usage.cpuSolves]).toEqual([1, 0]);
  });

  test.each<[string, MaterialChoice, number[]]>([
    ['Voce grains', cp(VOCE, { orientation_input: 'random', n_crystals: 20 }), [1, 1, 1]],
    [
      'creeping grains',
      cp({ ...VOCE, slip_type: 'bcc48', harden_n: 5, alter_mode: 'on', gamma_bar: 1e-3, id_v: 1e-6 }),
      [1, 1, 1],
    ],
    [
      'thresholds with the gradient term',
      cp({ ...MTS, k_0: 500, voce_m: 2 }, { orientation_input: 'random' }),
      [2, 2, 1],
    ],
    ['finite crystals', finite({ n_crystals: 20 }), [1, 1, 1]],
  ])('%s need at most two refining iterations', async (_, material, divisions) => {
    const { usage } = await compare(() => {
      const model = polycrystal(material, divisions);
      model.setParameters({ consistentQ: false });
      return model;
    }, 4);
    expect(usage.cpuGrains).toBeLessThan(0.05 * usage.grains);
    expect(usage.refiningIterations / usage.refinedGrains).toBeLessThan(1.5);
    expect(usage.cpuSolves).toBe(0);
  });

  test('what the GPU cannot take goes to the CPU, with a warning and a count', async () => {
    const { usage, said } = await compare(() => {
      const model = polycrystal(finite({ integrator: 'runge_kutta' }));
      model.constraints.setAxes(
        [7],
        [
          [0, 1, 0],
          [-1, 0, 0],
          [0, 0, 1],
        ],
      );
      return model;
    }, 1);
    expect(said).toMatch(/explicit integrator[\s\S]*no model with local axes/);
    expect([usage.grains, usage.solves, usage.cpuGrains > 0, usage.cpuSolves > 0]).toEqual([0, 0, true, true]);
  });

  test('a solve that single precision cannot converge is redone on the CPU', async () => {
    const { usage, said } = await compare(() => {
      const { model } = workedBlock(['linear_elastic', { e: 30000, nu: 0.5 - 1e-9 }], [3, 2, 2]);
      model.mesh.setElements(
        [...Array(12).keys()].map((k) => k + 1),
        { type: 'l3disop', material: 'solid', finiteStrain: false },
      );
      return model;
    }, 1);
    expect(said).toContain('the GPU gives up, since its iterations did not converge; the CPU redoes this step');
    expect(usage.cpuSolves).toBeGreaterThan(0);
  });

  test('a device that is lost in the middle of a run leaves the rest to the CPU', async () => {
    const { receive } = Device.prototype;
    let calls = 0;
    const spy = vi.spyOn(Device.prototype, 'receive').mockImplementation(function (this: Device, array) {
      return this.usage.solves > 1 && ++calls
        ? Promise.reject(new GpuError('the GPU failed: lost'))
        : receive.call(this, array);
    });
    const { usage, said } = await compare(() => polycrystal(cp(VOCE)), 5).finally(() => spy.mockRestore());
    expect(said).toMatch(/lost; the CPU updates the grains from now on[\s\S]*solves all that follow/);
    expect([usage.grains > 0, usage.cpuGrains > 0, calls]).toEqual([true, true, 4]);
  });
});
