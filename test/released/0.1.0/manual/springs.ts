import { Model, Simulation } from 'weft3d';

const model = new Model('springs');
const { materials, mesh, constraints, contact, loads } = model;
materials.define('spring', 'link', { stiff_link: 100 });
mesh.setNodeCount(4);
mesh.setElementCount(2);
for (const node of [1, 2, 3, 4]) mesh.setCoordinates(node, 0, 0, -node);
mesh.setElements([1, 2], { type: 'link2', material: 'spring' });
mesh.setIncidences(1, [1, 2]);
mesh.setIncidences(2, [3, 4]);
constraints.fix([2, 4], { u: 0, v: 0, w: 0 });
constraints.addEquation([
  { node: 3, component: 'w', coefficient: 1 },
  { node: 1, component: 'w', coefficient: -1 },
]);
contact.define(1, { kind: 'sphere', centre: [0, 0, 0], radius: 1, stiffness: 200, velocity: [0, 0, -0.1] });
loads.defineSteps([1], {});
model.setParameters({ convergence: { 'norm residual': 1e-4 } });

const simulation = new Simulation(model);
await simulation.solve(1);
console.log(simulation.atNodes('displacements').get(2, 2).toFixed(3)); // -0.050
await simulation.close();
