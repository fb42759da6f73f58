// A bar of four bricks in finite-strain tension, through the library. Run it with: npx tsx examples/tension.ts

import { Model, Simulation } from 'weft3d';

const BRICKS = 4;
const model = new Model('bar');
model.materials.define('steel', 'mises', { e: 200000, nu: 0.3, yld_pt: 400, n_power: 5 });
model.mesh.setNodeCount(4 * (BRICKS + 1));
model.mesh.setElementCount(BRICKS);
for (let x = 0; x <= BRICKS; x++) {
  const first = 4 * x + 1;
  model.mesh.setCoordinates(first, x, 0, 0);
  model.mesh.setCoordinates(first + 1, x, 1, 0);
  model.mesh.setCoordinates(first + 2, x, 1, 1);
  model.mesh.setCoordinates(first + 3, x, 0, 1);
  if (x === BRICKS) break;
  model.mesh.setIncidences(
    x + 1,
    Array.from({ length: 8 }, (_, corner) => first + corner),
  );
  model.mesh.setElements([x + 1], { type: 'l3disop', material: 'steel', finiteStrain: true });
}

const grip = model.selectNodes({ kind: 'coordinates', x: BRICKS });
model.constraints.fix(model.selectNodes({ kind: 'coordinates', x: 0 }), { u: 0 });
model.constraints.fix(model.selectNodes({ kind: 'coordinates', y: 0 }), { v: 0 });
model.constraints.fix(model.selectNodes({ kind: 'coordinates', z: 0 }), { w: 0 });
model.constraints.fix(grip, { u: 0.04 });
model.loads.defineSteps([1, 2, 3, 4, 5], {});
model.setParameters({ convergence: { 'norm residual': 1e-4 } });

const simulation = new Simulation(model);
for (let step = 1; step <= 5; step++) {
  await simulation.solve(step);
  const reactions = simulation.atNodes('reactions');
  const force = grip.reduce((sum, node) => sum + reactions.get(node - 1, 0), 0);
  const stress = simulation.atCentres('stresses').get(0, 0);
  console.log(`step ${step}: force ${force.toFixed(1)}, true stress ${stress.toFixed(1)}`);
}
await simulation.close();
