import { expect, test } from 'vitest';
import { cubeDeck, run, scratchFolder } from '../support/decks.js';
import { blockModel } from '../support/models.js';

const warningsOf = async (loads: string) => (await run(cubeDeck({ loads }))).warnings;

test('names of lists that agree in 24 characters get a warning', async () => {
  const lists = 'list "nodes_on_the_loaded_face_left" x=0\nlist "nodes_on_the_loaded_face_right" x=1';
  const loads = 'loading pull\n nodal loads\n "nodes_on_the_loaded_face_right" force_x 1';
  expect(await warningsOf(`${lists}\n${loads}`)).toEqual([expect.stringMatching(/24 characters.*are one list/)]);
});

test('a list by coordinates, or its copy, gets a warning where elements are needed', async () => {
  const lists = 'list "corner" x=0 y=0 z=0\nlist "corner" copy "twin"';
  const loads = 'loading pull\n element loads\n "twin" face 1 pressure 1';
  expect(await warningsOf(`${lists}\n${loads}`)).toEqual([expect.stringMatching(/"twin" holds nodes.*of elements/)]);
});

test('a list by coordinates still gets that warning after a restart', async () => {
  const directory = scratchFolder();
  await run(cubeDeck({ output: `list "corner" x=0 y=0 z=0\nlist "first" 1\nsave to file 'db'` }), { directory });
  const { warnings } = await run(`retrieve from file 'db'\noutput stresses "corner"\noutput stresses "first"`, {
    directory,
  });
  expect(warnings).toEqual([expect.stringMatching(/"corner" holds nodes.*of elements/)]);
});

test.each([1e-9, 1e-6, 1e-3, 1, 1e9])('a plane takes only its own nodes in a model of size %s', (size) => {
  const { at, warnings } = blockModel({ divisions: [10, 1, 1], size: [size, size, size] });
  expect(at({ x: size })).toEqual([11, 22, 33, 44]);
  expect(warnings).toEqual(size < 1e-5 ? [expect.stringContaining('--conventions warp3d')] : []);
});

test('a tolerance that is given keeps its meaning, and gets a warning where that takes other nodes', () => {
  const { model, warnings } = blockModel({ divisions: [10, 1, 1], size: [1e-3, 1e-3, 1e-3] });
  expect(model.selectNodes({ kind: 'coordinates', x: 0, tolerance: 1.5e-4 })).toHaveLength(8);
  expect(warnings).toEqual([expect.stringContaining('the tolerance is a length')]);
});

test('a list is still found after an earlier one is deleted and another defined', async () => {
  const lists = 'list "a" 1\nlist "b" 2 3 6 7\nlist "a" delete\nlist "c" 4';
  const { simulation } = await run(cubeDeck({ loads: `${lists}\nloading pull\n nodal loads\n "b" force_x 2.5` }));
  expect(simulation.atNodes('displacements').get(1, 0)).toBeCloseTo(0.01, 12);
});
