import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Model, readMesh } from '../../src/index.js';
import { attempt, run, scratchFolder } from '../support/decks.js';
import { range, rowOf } from '../support/models.js';
import { expectClose, product, rotation, transpose } from '../support/numbers.js';
import { hasGmsh } from '../support/programs.js';

const SIDES = `
Physical Volume("body") = Volume{:};
Physical Volume("again") = Volume{:};
Physical Surface("x0") = Surface In BoundingBox{-0.1, -1, -1, 0.1, 3, 3};
Physical Surface("y0") = Surface In BoundingBox{-1, -0.1, -1, 3, 0.1, 3};
Physical Surface("z0") = Surface In BoundingBox{-1, -1, -0.1, 3, 3, 0.1};
Physical Surface("pulled end") = Surface In BoundingBox{1.9, -1, -1, 2.1, 3, 3};
Physical Curve("edge") = Curve In BoundingBox{-1, -0.1, -0.1, 3, 0.1, 0.1};
Physical Point("corner") = Point In BoundingBox{1.9, 0.9, 0.9, 2.1, 1.1, 1.1};
Mesh.FirstNodeTag = 1000;
Mesh.FirstElementTag = 500;
`;
const swept = (recombine: string) =>
  `Rectangle(1) = {0, 0, 0, 2, 1};\n${recombine}\nExtrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; }`;
const BODIES = {
  tetrahedra: 'Box(1) = {0, 0, 0, 2, 1, 1};',
  hexahedra: swept('Mesh.RecombinationAlgorithm = 3;\nRecombine Surface{1};'),
  wedges: swept(''),
  // Gmsh puts pyramids between the bricks or the wedges of one half and the tetrahedra of the other.
  pyramids: `Rectangle(1) = {0, 0, 0, 1, 1};\nMesh.RecombinationAlgorithm = 0;\nRecombine Surface{1};
Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; }\nBox(2) = {1, 0, 0, 1, 1, 1};\nCoherence;`,
};
const ORDERS = {
  linear: '',
  quadratic: 'Mesh.ElementOrder = 2;',
  serendipity: 'Mesh.ElementOrder = 2;\nMesh.SecondOrderIncomplete = 1;',
};
const FORMATS = {
  'text.msh': ['msh41', 0],
  'binary.msh': ['msh41', 1],
  'old-text.msh': ['msh22', 0],
  'old-binary.msh': ['msh22', 1],
  'abaqus.inp': ['inp', 0],
} as const;

const patchDeck = (file: string, rule: string) => `structure patch
material steel
 properties linear_elastic e 1000 nu 0.25
mesh from file '${file}'
elements
 "again" material steel ${rule}
constraints
 "x0" u 0
 "y0" v 0
 "z0" w 0
loading pull
 element loads
  "pulled end" pressure -10
loading once
 nonlinear
  step 1 pull 1
nonlinear analysis parameters
 convergence test norm res tol 1e-8
compute displacements for loading once step 1
`;

describe.skipIf(!hasGmsh())('a mesh that Gmsh made', () => {
  const cases = Object.keys(BODIES).flatMap((body) => Object.keys(ORDERS).map((order) => [order, body]));
  test.each(cases)('of %s %s passes the patch test in each format', { tags: ['slow'] }, async (order, body) => {
    const saves = Object.entries(FORMATS).map(
      ([file, [format, binary]]) =>
        `Mesh.MshFileVersion = ${format === 'msh22' ? 2.2 : 4.1};\nMesh.Binary = ${binary};\nSave "${file}";`,
    );
    const shape = [BODIES[body as 'wedges'], SIDES, ORDERS[order as 'linear']];
    const directory = scratchFolder({
      'body.geo': ['SetFactory("OpenCASCADE");\nMesh.MeshSizeMax = 0.45;', ...shape, 'Mesh 3;', ...saves, ''].join(
        '\n',
      ),
    });
    execFileSync('gmsh', ['body.geo', '-parse_and_exit', '-v', '1'], { cwd: directory });
    for (const file of Object.keys(FORMATS)) {
      const rule = body === 'hexahedra' && order !== 'linear' ? 'order 3x3x3' : '';
      // In the format of Abaqus, Gmsh takes the blanks out of names.
      const deck = patchDeck(file, rule).replace('pulled end', file.endsWith('.inp') ? 'pulled_end' : '$&');
      if (file.endsWith('.inp') && order === 'quadratic' && body === 'wedges') {
        // Abaqus has no wedge of 18 nodes, and Gmsh writes it under a false type.
        expect((await attempt(deck, { directory })).errors).toEqual([expect.stringContaining('but C3D6 takes 6')]);
        continue;
      }
      if (file.endsWith('.inp') && body === 'pyramids') {
        // Gmsh leaves pyramids out of this format, which leaves holes in the mesh.
        expect((await attempt(deck, { directory })).errors).toEqual([
          expect.stringMatching(/not defined|C3D6 takes 6/),
        ]);
        continue;
      }
      const { simulation, warnings, printed } = await run(deck, { directory });
      const { mesh } = simulation.model;
      const isChanged =
        (order === 'quadratic' && body !== 'tetrahedra') || /C3D6/.test(readFileSync(join(directory, file), 'latin1'));
      expect(
        warnings.filter((warning) => !isChanged || !warning.includes(' became ')),
        file,
      ).toEqual([]);
      expect(warnings.length > 0, file).toBe(isChanged);
      if (body === 'pyramids') expect(mesh.data.source?.typeNames.join()).toContain('pyramid');
      expect(printed).toMatch(/skipped as elements, but kept in their sets: .*(triangles|quadrilaterals)/);
      const strains = [0.01, -0.0025, -0.0025];
      const exact = mesh.data.coordinates.map((value, k) => value * strains[k % 3]);
      expectClose(simulation.atNodes('displacements').data, exact, 1e-8);
      const stresses = simulation.atCentres('stresses');
      for (const element of range(0, mesh.elementCount - 1))
        expectClose(rowOf(stresses, element, 6), [10, 0, 0, 0, 0, 0], 1e-7);
      const placesOf = (set: string) =>
        mesh.nodeSet(set).map((node) => [...mesh.data.coordinates.subarray(3 * mesh.rowOfNode(node)).subarray(0, 3)]);
      expect(new Set(placesOf('edge').map(([, y, z]) => y + z))).toEqual(new Set([0]));
      if (file.endsWith('.msh')) expect(placesOf('corner')).toEqual([[2, 1, 1]]);
      if (!file.startsWith('old')) expect(mesh.nodeNumbers[0]).toBeGreaterThanOrEqual(1000);
    }
  });

  test('from input/lug.geo is a lug of the right volume, as is input/lug.msh', async () => {
    const directory = scratchFolder({ 'kept.msh': readFileSync('input/lug.msh') });
    execFileSync('gmsh', ['-3', 'input/lug.geo', '-v', '1', '-o', join(directory, 'made.msh')]);
    for (const file of ['kept.msh', 'made.msh']) {
      const deck = patchDeck(file, '')
        .replace('"again"', '"lug"')
        .replace(/"x0".*\n.*\n.*/, '"root" u 0 v 0 w 0')
        .replace('"pulled end" pressure -10', '"lug" body forces bx 1');
      const reactions = (await run(deck, { directory })).simulation.atNodes('reactions');
      const force = range(0, reactions.shape[0] - 1).reduce((sum, row) => sum + reactions.get(row, 0), 0);
      // The loads on the held nodes go straight into the ground, which leaves a little less.
      expectClose(-force, 5 * (50 * 40 + (Math.PI * 20 ** 2) / 2 - Math.PI * 10 ** 2), 0.03);
    }
  });
});

const TETRAHEDRON = `$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
5
40 0 0 0
7 1 0 0
19 0 1 0
3 0 0 1
99 5 5 5
$EndNodes
$Elements
1
12 4 3 1 1 0 40 7 19 3
$EndElements
`;

describe("Neper's sections", () => {
  const read = (sections: string) => {
    const model = new Model();
    const notes = readMesh(model, join(scratchFolder({ 'n.msh': TETRAHEDRON + sections }), 'n.msh'));
    const g = [...(model.mesh.orientationAt(0) ?? [])];
    return { mesh: model.mesh, notes, matrix: [0, 3, 6].map((first) => g.slice(first, first + 3)) };
  };
  const grain = (label: string, values: number[]) =>
    `$ElsetOrientations\n1 ${label}\n1 ${values.join(' ')}\n$EndElsetOrientations\n`;
  const radians = (degrees: number) => (degrees * Math.PI) / 180;
  const [axis, angle] = [[2 / 7, 3 / 7, 6 / 7], radians(50)];
  const turned = rotation(axis, angle);
  const bunge = [
    [0, 0, 1],
    [1, 0, 0],
    [0, 0, 1],
  ]
    .map((about, k) => rotation(about, radians([20, 35, 70][k])))
    .reduce(product);

  test.each([
    ['rodrigues', axis.map((value) => value * Math.tan(angle / 2)), turned],
    ['axis-angle', [...axis, 50], turned],
    ['quaternion', [Math.cos(angle / 2), ...axis.map((value) => value * Math.sin(angle / 2))], turned],
    ['rotmat', transpose(turned).flat(), turned],
    ['euler-bunge', [20, 35, 70], bunge],
    ['euler-kocks', [-70, 35, 20], bunge],
    ['euler-roe', [-70, 35, 160], bunge],
  ])('give crystal axes that are the sample axes turned by %s', (name, values, expected) => {
    expectClose(read(grain(name, values)).matrix.flat(), transpose(expected).flat(), 1e-12);
    expectClose(read(grain(`${name}:passive`, values)).matrix.flat(), expected.flat(), 1e-12);
    const newer = `$MeshVersion\n2.3\n$EndMeshVersion\n${grain(`${name}:passive`, values)}`;
    expectClose(read(newer).matrix.flat(), transpose(expected).flat(), 1e-12);
  });

  test('give sets, and say what is left out', () => {
    const { mesh, notes } = read(
      '$NSets\n1\nz0\n3\n40\n7\n19\n$EndNSets\n$Fasets\n1\nx0\n1\n12 3 19 40\n$EndFasets\n$Odd\n1\n$EndOdd\n',
    );
    expect([[...mesh.nodeNumbers], mesh.nodeSet('z0'), mesh.faceSet('x0')]).toEqual([
      [3, 7, 19, 40],
      [40, 7, 19],
      [{ elements: [12], face: 4 }],
    ]);
    expect(notes).toEqual(['skipped 1 node that no solid uses', 'skipped the sections $Odd']);
  });

  test('orient a crystal as the same angles in the deck do', async () => {
    const directory = scratchFolder({ 'n.msh': TETRAHEDRON + grain('euler-bunge', [20, 35, 70]) });
    const stressOf = async (orientation: string) => {
      const { simulation } = await run(
        `crystal 1\n properties slip_type fcc elastic_type cubic e 66700 nu 0.42 mu 75400 hardening voce theta_0 180 tau_y 60 tau_v 130
material copper\n properties cp crystal_type 1 ${orientation}
mesh from file 'n.msh'\nelements\n all material copper\nconstraints\n 40 19 3 u 0 v 0 w 0\n 7 u 1e-4 v 0 w 0
loading pull\n nonlinear\n step 1 constraints 1\nsolution parameters\n convergence test norm res tol 1e-4
compute displacements for loading pull step 1\n`,
        { directory },
      );
      return rowOf(simulation.atCentres('stresses'), 0, 6);
    };
    expectClose(
      await stressOf('orientation_input mesh'),
      await stressOf('angle_convention bunge angles 20 35 70'),
      1e-10,
    );
  });
});

test.each([
  ['2.2 0', '4.0 0', "2:1: this is Gmsh's format 4; save the mesh in format 4.1 or 2.2"],
  ['7 1 0 0', '7 1,5 0 0', '7:1: expected a coordinate, but found "1,5"'],
  ['99 5', '7 5', '10:1: node 7 is defined twice'],
  ['19 3\n', '19 4\n', '14:1: element 12 has the node 4, which is not defined'],
  ['12 4', '12 29', "14:1: Gmsh's element type 29 is not of the first or second order"],
  ['Nodes\n5', 'Nodes\n5000000000', '5:1: the rest of the file cannot hold 5000000000 nodes'],
  ['$EndElements\n', '', '15:1: the file ends before $EndElements'],
  ['4 3 1 1 0 40', '2 3 1 1 0', '1:1: the mesh has no solid elements'],
])('a mesh with %j as %j is refused at its line', async (good, bad, message) => {
  const directory = scratchFolder({ 'n.msh': TETRAHEDRON.replace(good, bad) });
  expect((await attempt("mesh from file 'n.msh'\n", { directory })).errors).toEqual([
    expect.stringContaining(`n.msh:${message}`),
  ]);
});
