import type { Simulation } from '../../src/index.js';
import { createPoint } from '../../src/materials/core/point.js';
import { createMaterial, stateOf } from '../../src/model/materials.js';
import { type BlockOptions, blockModel, type MaterialChoice, moveBoundary, range, simulate } from './models.js';
import { type Matrix, product, tensorOf } from './numbers.js';

export const IDENTITY = [0, 1, 2].map((i) => [0, 1, 2].map((j) => Number(i === j)));
export const combined = (a: Matrix, factor: number, b: Matrix) =>
  a.map((row, i) => row.map((value, j) => value + factor * b[i][j]));
export const matrixOf = (values: ArrayLike<number>, first = 0): Matrix =>
  [0, 3, 6].map((row) => [0, 1, 2].map((j) => values[first + row + j]));

export const VOCE = { elastic_type: 'cubic', e: 66700, nu: 0.42, mu: 75400, theta_0: 180, tau_y: 60, tau_v: 130 };
export const MTS = {
  ...{ hardening: 'mts', e: 70000, nu: 0.3, theta_0: 300, tau_a: 10, mu_0: 28000, d_0: 3000, t_0: 200, b: 2.87e-7 },
  ...{ tau_hat_y: 90, g_0_y: 1.2, eps_dot_0_y: 1e7, tau_hat_v: 150, g_0_v: 0.9, eps_dot_0_v: 1e7, p_v: 0.7, q_v: 1.5 },
};
const RANDOM = { orientation_input: 'random', n_crystals: 3 };

/** A `cp` material, whose crystal `crystalBlock` and `GrainDriver` define. */
export const cp = (crystal: object, properties: object = RANDOM): MaterialChoice => ['cp', { ...properties, crystal }];
export const finite = (properties: object = {}, texture: object = RANDOM): MaterialChoice => [
  'finite_crystal',
  { ...texture, ...properties },
];

export function crystalBlock([name, { crystal, ...properties }]: MaterialChoice, options: BlockOptions = {}) {
  const block = blockModel(options);
  const { materials, mesh } = block.model;
  if (crystal) materials.defineCrystal(1, crystal as never);
  materials.define('grains', name, properties as never);
  mesh.setElements(range(1, block.bricks.length), {
    type: 'l3disop',
    material: 'grains',
    finiteStrain: options.finiteStrain ?? true,
  });
  block.model.loads.defineSteps(range(1, 400), {});
  return block;
}

/** One brick that takes the deformation gradients in turn, a step for each. */
export async function deform(material: MaterialChoice, gradients: Matrix[]): Promise<Simulation> {
  const block = crystalBlock(material);
  block.model.setParameters({ extrapolate: false });
  const simulation = simulate(block.model);
  for (const [k, gradient] of gradients.entries()) {
    block.model.constraints.clear();
    moveBoundary(block, combined(gradient, -1, gradients[k - 1] ?? IDENTITY));
    await simulation.solve(k + 1);
  }
  return simulation;
}

/** One point, driven by strain: each step multiplies F by I + Δε. */
export class GrainDriver {
  readonly material;
  state;
  stress = new Float64Array(6);
  gradient = IDENTITY;

  constructor(
    [model, { crystal, ...properties }]: MaterialChoice,
    readonly timeStep = 1,
  ) {
    const crystals = crystal ? { crystals: [{ number: 1, properties: crystal }] } : {};
    const definition = { name: 'test', model, properties: { ...properties, ...crystals } as never };
    this.material = createMaterial(definition);
    this.state = new Float64Array(stateOf(definition).reduce((sum, { size }) => sum + size, 0));
    this.material.initialize?.(this.state, { element: 1, stress: this.stress });
  }

  attempt(strain: number[], gradient = stretched(strain, this.gradient)) {
    const point = { ...createPoint(this.state.length), temperature: 300, timeStep: this.timeStep };
    point.state.set(this.state);
    point.previousStress.set(this.stress);
    point.strainIncrement.set(strain);
    const [previous, current] = [this.gradient, gradient].map((each) => Float64Array.from(each.flat()));
    point.deformation = { previous, current, volumeRatio: 1 };
    const failure = this.material.update(point);
    if (failure) throw new Error(failure);
    return { ...point, gradient };
  }

  advance(strain: number[]) {
    ({ state: this.state, stress: this.stress, gradient: this.gradient } = this.attempt(strain));
  }
}

/** (I + ε) F */
export const stretched = (strain: number[], gradient: Matrix) =>
  product(combined(IDENTITY, 1, tensorOf(strain.map((value, k) => (k < 3 ? value : value / 2)))), gradient);
