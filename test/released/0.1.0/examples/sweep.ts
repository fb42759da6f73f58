// A parameter sweep: the force that bends a cantilever a set distance, for several depths.
// Run it with: npx tsx examples/sweep.ts

import { Model, Simulation, type SimulationEvent } from 'weft3d';

const [LENGTH, WIDTH, YIELD_STRESS, STEPS] = [100, 5, 350, 10];

function cantilever(depth: number): Model {
  const model = new Model('cantilever');
  const { materials, mesh, constraints, loads } = model;
  materials.define('steel', 'bilinear', { e: 200000, nu: 0.3, yld_pt: YIELD_STRESS, tan_e: 0 });
  mesh.generateBox({ size: [LENGTH, WIDTH, depth], divisions: [12, 1, 4], grading: [10, 1, 1], type: 'q3disop' });
  mesh.setElements(mesh.elementNumbers, { material: 'steel' });
  constraints.fix(mesh.nodeSet('xmin'), { u: 0, w: 0 });
  constraints.fix(mesh.nodeSet('ymin'), { v: 0 });
  constraints.fix(mesh.nodeSet('xmax'), { w: 5 / depth });
  loads.defineSteps(
    Array.from({ length: STEPS }, (_, k) => k + 1),
    {},
  );
  model.setParameters({ convergence: { 'norm residual': 0.01 }, adaptive: true });
  return model;
}

console.log('depth,force,limit load of beam theory,iterations');
for (const depth of [6, 8, 10]) {
  let iterations = 0;
  const onEvent = (event: SimulationEvent): void => {
    if (event.kind === 'accepted') iterations += event.iterations;
  };
  const simulation = new Simulation(cantilever(depth), { onEvent });
  // No one case may hold up the sweep for more than a minute.
  await simulation.solve(STEPS, { signal: AbortSignal.timeout(60_000) }).finally(() => simulation.close());
  const { mesh } = simulation.model;
  const reactions = simulation.atNodes('reactions');
  const force = mesh.nodeSet('xmax').reduce((sum, node) => sum + reactions.get(mesh.rowOfNode(node), 2), 0);
  console.log([depth, force.toFixed(1), (YIELD_STRESS * WIDTH * depth ** 2) / (4 * LENGTH), iterations].join());
}
