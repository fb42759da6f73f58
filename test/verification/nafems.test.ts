// The benchmarks LE1 and LE10 of NAFEMS: a quarter of an elliptic plate with an elliptic hole, in metres and MPa.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { Model, readMesh } from '../../src/index.js';
import { facesWithin } from '../../src/model/sets.js';
import { scratchFolder } from '../support/decks.js';
import { meshedModel } from '../support/meshes.js';
import { simulate } from '../support/models.js';
import { hasGmsh } from '../support/programs.js';
import { verify } from '../support/verification.js';

const STEEL = { e: 210e3, nu: 0.3 };

/** The plate lies between z = 0 and its thickness. The elements are smallest at the point D, where x = 2 and y = 0. */
function bricks(thickness: number, layers: number): Model {
  const place = ([across, around, up]: number[]) => {
    const [share, angle] = [(across + 2 * across ** 2) / 3, ((Math.PI / 2) * (around + 2 * around ** 2)) / 3];
    return [(2 + 1.25 * share) * Math.cos(angle), (1 + 1.75 * share) * Math.sin(angle), thickness * up];
  };
  const part = { type: 'q3disop', rule: '3x3x3', divisions: [12, 16, layers], place };
  return meshedModel([part], ['linear_elastic', STEEL]).model;
}

/** The plate is two volumes, so that its middle plane has nodes. */
function tetrahedra(thickness: number): Model {
  const directory = scratchFolder({
    'plate.geo': `Point(1) = {0, 0, 0};
Point(2) = {2, 0, 0, 0.03}; Point(3) = {3.25, 0, 0, 0.25}; Point(4) = {0, 2.75, 0, 0.3}; Point(5) = {0, 1, 0, 0.25};
Line(1) = {2, 3}; Ellipse(2) = {3, 1, 3, 4}; Line(3) = {4, 5}; Ellipse(4) = {5, 1, 2, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
lower[] = Extrude {0, 0, ${thickness / 2}} { Surface{1}; };
Extrude {0, 0, ${thickness / 2}} { Surface{lower[0]}; }
Physical Volume("plate") = Volume{:};
Mesh.ElementOrder = 2;
`,
  });
  execFileSync('gmsh', ['-3', 'plate.geo', '-v', '1', '-o', 'plate.msh'], { cwd: directory });
  const model = new Model();
  readMesh(model, join(directory, 'plate.msh'));
  model.materials.define('steel', 'linear_elastic', STEEL);
  model.mesh.setElements(model.mesh.elementSet('plate'), { material: 'steel' });
  model.setParameters({ convergence: { 'norm residual': 1e-6 } });
  return model;
}

type Test = (point: Float64Array) => boolean;
const at =
  (axis: number, value: number): Test =>
  (point) =>
    Math.abs(point[axis] - value) < 1e-6;
const onRim: Test = ([x, y]) => Math.abs(Math.hypot(x / 3.25, y / 2.75) - 1) < 1e-6;
const nodesWhere = ({ mesh }: Model, ...tests: Test[]) =>
  [...mesh.nodeNumbers].filter((_, row) =>
    tests.every((isIn) => isIn(mesh.data.coordinates.subarray(3 * row, 3 * row + 3))),
  );

/** Holds the planes of symmetry, presses on a surface, and returns σ_yy at D on the upper face. */
async function stressAtD(model: Model, thickness: number, surface: Test, pressure: number) {
  model.constraints.fix(nodesWhere(model, at(0, 0)), { u: 0 });
  model.constraints.fix(nodesWhere(model, at(1, 0)), { v: 0 });
  const pattern = model.loads.definePattern('load');
  for (const { elements, face } of facesWithin(model.mesh, nodesWhere(model, surface)))
    pattern.setOnElements(elements, { kind: 'face', face, pressure });
  model.loads.defineSteps([1], { load: 1 });
  const simulation = simulate(model);
  await simulation.solve(1);
  const [node] = nodesWhere(model, at(0, 2), at(1, 0), at(2, thickness));
  return simulation.atNodes('stresses').get(model.mesh.rowOfNode(node), 1);
}

describe.each([
  ['`q3disop`', bricks, true],
  ['`tet10` from Gmsh', tetrahedra, hasGmsh()],
])('on %s', (name, mesh, canRun) => {
  test.runIf(canRun)('the membrane LE1 has its stress at the hole', { tags: ['slow'] }, async () => {
    const model = mesh(0.1, 1);
    model.constraints.fix(nodesWhere(model, at(2, 0)), { w: 0 });
    verify('NAFEMS', `LE1, σ_yy at D in MPa, ${name}`, await stressAtD(model, 0.1, onRim, -10), 92.7, 0.02);
  });

  test.runIf(canRun)('the thick plate LE10 has its stress at the hole', { tags: ['slow'] }, async () => {
    const model = mesh(0.6, 4);
    model.constraints.fix(nodesWhere(model, onRim), { u: 0, v: 0 });
    model.constraints.fix(nodesWhere(model, onRim, at(2, 0.3)), { w: 0 });
    verify('NAFEMS', `LE10, σ_yy at D in MPa, ${name}`, await stressAtD(model, 0.6, at(2, 0.6), 1), -5.38, 0.02);
  });
});
