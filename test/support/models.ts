import type { NdArray } from 'ndarray';
import { onTestFinished } from 'vitest';
import { type loadPlugin, Model, Simulation, type SimulationEvent, type SimulationOptions } from '../../src/index.js';
import { apply, type Matrix, randomStream } from './numbers.js';

export const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, k) => first + k);

export type MaterialChoice = [model: string, properties: Record<string, unknown>];

export interface BlockOptions {
  divisions?: number[];
  size?: number[];
  /** How far interior nodes are moved, as a share of an element. */
  distortion?: number;
  material?: MaterialChoice;
  finiteStrain?: boolean;
  bbar?: boolean;
  plugins?: Awaited<ReturnType<typeof loadPlugin>>[];
}

/** A box of bricks. Nodes count along x first. */
export function blockMesh({ divisions = [1, 1, 1], size = [1, 1, 1], distortion = 0 }: BlockOptions) {
  const [nx, ny, nz] = divisions;
  const random = randomStream(7);
  const points: number[][] = [];
  const bricks: number[][] = [];
  const boundary: number[] = [];
  for (let k = 0; k <= nz; k++)
    for (let j = 0; j <= ny; j++)
      for (let i = 0; i <= nx; i++) {
        const isInside = [i, j, k].every((index, axis) => index > 0 && index < divisions[axis]);
        const node = points.push(
          [i, j, k].map(
            (index, axis) => ((index + (isInside ? distortion * random() : 0)) * size[axis]) / divisions[axis],
          ),
        );
        if (!isInside) boundary.push(node);
        const face = [node, node + 1, node + nx + 2, node + nx + 1];
        if (i < nx && j < ny && k < nz) bricks.push([...face, ...face.map((corner) => corner + (nx + 1) * (ny + 1))]);
      }
  return { points, bricks, boundary };
}

export function blockModel(options: BlockOptions = {}) {
  const { material = ['linear_elastic', { e: 200, nu: 0.3 }], finiteStrain, bbar } = options;
  const mesh = blockMesh(options);
  const model = new Model('block', { plugins: options.plugins });
  const warnings: string[] = [];
  model.onWarning = (message) => warnings.push(message);
  model.materials.define('solid', material[0], material[1] as never);
  model.mesh.setNodeCount(mesh.points.length);
  model.mesh.setElementCount(mesh.bricks.length);
  for (const [k, [x, y, z]] of mesh.points.entries()) model.mesh.setCoordinates(k + 1, x, y, z);
  for (const [k, nodes] of mesh.bricks.entries()) model.mesh.setIncidences(k + 1, nodes);
  model.mesh.setElements(range(1, mesh.bricks.length), { type: 'l3disop', material: 'solid', finiteStrain, bbar });
  model.setParameters({ convergence: { 'norm residual': 1e-8 }, maximumIterations: 30, timeStep: 1 });
  const at = (position: { x?: number; y?: number; z?: number }) =>
    model.selectNodes({ kind: 'coordinates', ...position });
  return { model, warnings, at, ...mesh };
}

export type Block = ReturnType<typeof blockModel>;

/** Symmetry on the three coordinate planes, which leaves a pull along x uniaxial. */
export function holdOnPlanes({ model, at }: Block) {
  model.constraints.fix(at({ x: 0 }), { u: 0 });
  model.constraints.fix(at({ y: 0 }), { v: 0 });
  model.constraints.fix(at({ z: 0 }), { w: 0 });
}

/** Makes each step add `gradient` times the position to the displacements of the boundary. */
export function moveBoundary({ model, points, boundary }: Block, gradient: Matrix) {
  for (const node of boundary) {
    const [u, v, w] = apply(gradient, points[node - 1]);
    model.constraints.fix([node], { u, v, w });
  }
}

export function simulate(model: Model, options: SimulationOptions = {}) {
  const simulation = new Simulation(model, { threads: 1, ...options });
  onTestFinished(() => simulation.close());
  return simulation;
}

export const rowOf = (array: NdArray<Float64Array>, row: number, count = array.shape[1]) =>
  range(0, count - 1).map((k) => array.get(row, k));

export const total = (array: NdArray<Float64Array>, nodes: number[], axis: number) =>
  nodes.reduce((sum, node) => sum + array.get(node - 1, axis), 0);

const STEEL = { e: 30000, nu: 0.3, yld_pt: 60 };
const heated = (temperature: number, e: number, nu: number, stresses: number[]) => ({
  kind: 'temperature',
  temperature,
  e,
  nu,
  alpha: 1e-5,
  strains: [0, 0.02, 1],
  stresses,
});
const atRate = (rate: number, stresses: number[]) => ({ kind: 'rate', rate, strains: [0, 0.02, 1], stresses });
const PLAIN = { kind: 'plain', strains: [0.002, 0.02, 0.1, 1], stresses: [60, 75, 90, 120] };
export const HOT_CURVES = [heated(0, 30000, 0.3, [60, 75, 120]), heated(400, 24000, 0.25, [40, 50, 80])];

/** Every model, and every way of hardening. */
export const MATERIALS: Record<string, MaterialChoice> = {
  elastic: ['linear_elastic', { e: 30000, nu: 0.3 }],
  isotropic: ['bilinear', { ...STEEL, tan_e: 600 }],
  kinematic: ['bilinear', { ...STEEL, tan_e: 600, beta: 0 }],
  mixed: ['bilinear', { ...STEEL, tan_e: 600, beta: 0.4 }],
  'heated bilinear': ['bilinear', { curves: HOT_CURVES }],
  'heated mixed': ['bilinear', { curves: HOT_CURVES, beta: 0.4 }],
  'linear mises': ['mises', { ...STEEL, tan_e: 300 }],
  'power law': ['mises', { ...STEEL, n_power: 10 }],
  curve: ['mises', { curves: [PLAIN] }],
  pchip: ['mises', { curves: [{ ...PLAIN, smooth: true }] }],
  'heated mises': ['mises', { curves: HOT_CURVES }],
  'rate curves': ['mises', { curves: [atRate(0, [60, 75, 120]), atRate(0.1, [70, 90, 150])] }],
  viscous: ['mises', { ...STEEL, n_power: 10, m_power: 5, ref_eps: 0.01 }],
  gurson: ['gurson', { ...STEEL, n_power: 10, f_0: 0.01 }],
  nucleation: ['gurson', { ...STEEL, tan_e: 300, f_0: 0.002, nucleation: true, e_n: 0.02, s_n: 0.05 }],
  'viscous gurson': ['gurson', { ...STEEL, tan_e: 300, f_0: 0.01, m_power: 5, ref_eps: 0.01 }],
  'heated gurson': ['gurson', { curves: HOT_CURVES, f_0: 0.01 }],
  'Frederick–Armstrong': ['cyclic', { ...STEEL, nonlinear_hardening: true, q_u: 20, b_u: 30, h_u: 6000, gamma_u: 150 }],
  'generalized plasticity': [
    'cyclic',
    { ...STEEL, generalized_plasticity: true, gp_h_u: 900, gp_tau: 0.3, gp_beta_u: 25, gp_delta_u: 5000 },
  ],
  'heated generalized plasticity': [
    'cyclic',
    {
      generalized_plasticity: true,
      gp_tau: 0.3,
      curves: HOT_CURVES.map((curve, k) => ({
        ...curve,
        strains: [],
        stresses: [],
        generalized: [60 - 20 * k, 900 - 300 * k, 25, 5000],
      })),
    },
  ],
  creep: ['creep', { e: 30000, nu: 0.3, b: 1e-12, n_power: 5 }],
  hydrogen: [
    'mises_hydrogen',
    {
      ...STEEL,
      n_power: 10,
      trap_number: 1e-6,
      init_disloc_density: 1e10,
      disloc_density_parameter: 2e16,
      lattice_parameter: 3.3e-10,
      binding_energy: 29200,
      nils_number: 1,
      molar_volume: 10,
      h_partial_volume: 2,
      initial_hydrogen_conc: 1e-3,
      softening_parameter: -20,
    },
  ],
  deformation: ['deformation', { ...STEEL, n_power: 10 }],
};

/** A clamped block that is pulled, sheared and heated into uneven plastic flow, in six steps. */
export function workedBlock(material: MaterialChoice, divisions: number[], options: BlockOptions = {}): Block {
  const block = blockModel({
    ...options,
    divisions,
    size: [2, 1, 1],
    distortion: 0.2,
    material,
    finiteStrain: material[0] !== 'deformation',
  });
  const { model, at } = block;
  model.constraints.fix(at({ x: 0 }), { u: 0, v: 0, w: 0 });
  model.constraints.fix(at({ x: 2 }), { u: 0.002, v: 0.001, w: 0 });
  const pattern = model.loads.definePattern('heat');
  pattern.addNodal(at({ y: 1 }), { temperature: 20 });
  pattern.setOnElements([1], { kind: 'face', face: 1, pressure: 1 });
  model.loads.defineSteps(range(1, 6), { heat: 1 });
  model.setParameters({ convergence: { 'norm residual': 1e-4 }, adaptive: true });
  return block;
}

/** Everything that a user can read of a simulation. */
export function fingerprint(simulation: Simulation) {
  const quantities = ['displacements', 'velocities', 'accelerations', 'reactions', 'temperatures'] as const;
  const arrays = [
    ...quantities.map((quantity) => simulation.atNodes(quantity)),
    simulation.atPoints('stresses'),
    simulation.atPoints('strains'),
  ];
  const numbers = Float64Array.of(simulation.time, ...Object.values(simulation.energies));
  return Buffer.concat(
    [numbers, ...arrays.map(({ data }) => data)].map(
      (data) => new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
    ),
  );
}

/** Solves some steps, and returns the results with what the run has said. */
export async function solved(model: Model, steps: number, options: SimulationOptions = {}) {
  const events: SimulationEvent[] = [];
  const simulation = simulate(model, { ...options, onEvent: (event) => events.push(event) });
  await simulation.solve(steps);
  const said = (kind: string) =>
    events.flatMap((event) => (event.kind === kind && 'message' in event ? [event.message] : []));
  return {
    simulation,
    displacements: simulation.atNodes('displacements'),
    reactions: simulation.atNodes('reactions'),
    warnings: said('warning'),
    notes: said('note'),
  };
}
