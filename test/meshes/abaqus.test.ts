import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FileError, Model, readMesh } from '../../src/index.js';
import { scratchFolder } from '../support/decks.js';
import { expectClose } from '../support/numbers.js';

function read(text: string, others = {}) {
  const model = new Model();
  const warnings: string[] = [];
  model.onWarning = (message) => warnings.push(message.replace(/^.*?main.inp: /, ''));
  const notes = readMesh(model, join(scratchFolder({ 'main.inp': text, ...others }), 'main.inp'));
  const { mesh } = model;
  const placeOf = (node: number) => mesh.data.coordinates.subarray(3 * mesh.rowOfNode(node)).subarray(0, 3);
  return { model, mesh, notes, warnings, placeOf };
}

const NODES =
  '80, 0, 0, 0\n10, 1., 0, 0\n30, 1, 1\n20, 0, 1, 0\n50, 0, 0, 1\n60, 1, 0, 1.0D0\n70, 1, 1, 1\n40, 0, 1, 1,\n';
const CUBE = `*Node, nset=corners\n${NODES}*Element, type=C3D8,\n elset=Body\n5, 80, 10, 30, 20,\n 50, 60, 70, 40\n`;

test('a file keeps its numbers and its sets, through includes, ranges and sets of sets', () => {
  const { mesh, notes } = read(
    `** A comment\n*HEADING\nA cube, 1 mm\n*INCLUDE, INPUT=parts/cube.inp
*NODE\n999, 3, 3, 3
*ELEMENT, TYPE=S4, ELSET=skin\n6, 50, 60, 70, 40
*ELEMENT, TYPE=T3D2, ELSET=wire\n7, 80, 10
*NSET, NSET=low, GENERATE\n10, 35, 5
*NSET, NSET="low and more"\nLOW, 80,
*NSET, NSET=of_body, ELSET=body
*NSET, NSET=stray\n999
*SURFACE, NAME=side\nbody, S4
*SURFACE, NAME=outside\nbody
*MATERIAL, NAME=steel\n*ELASTIC\n210000, 0.3\n`,
    { 'parts/cube.inp': CUBE.replace(`\n${NODES}`, ', input=nodes.txt\n'), 'parts/nodes.txt': NODES },
  );
  expect([[...mesh.nodeNumbers], [...mesh.elementNumbers]]).toEqual([[10, 20, 30, 40, 50, 60, 70, 80], [5]]);
  expect(['low and more', 'wire', 'skin', 'side'].map((name) => mesh.nodeSet(name))).toEqual([
    [10, 20, 30, 80],
    [10, 80],
    [40, 50, 60, 70],
    [10, 30, 60, 70],
  ]);
  expect([mesh.nodeSet('OF_BODY').length, mesh.faceSet('outside').length, mesh.elementSet('body')]).toEqual([
    8,
    6,
    [5],
  ]);
  expect(['skin', 'side', 'low and more'].map((name) => mesh.faceSet(name)[0].face)).toEqual([2, 5, 1]);
  expect(notes).toEqual([
    'dropped the elements that are not solids, with their stiffness and mass: 1 of type S4',
    'skipped as elements, but kept in their sets: 1 of type T3D2',
    'skipped 1 node that no solid uses',
    'skipped all that is not mesh: *MATERIAL, *ELASTIC',
    'skipped sets that hold nothing of a solid: stray',
  ]);
});

test('instances are moved and then turned, and a repeated number gets a round offset', () => {
  const { mesh, notes, placeOf } = read(`*Part, name=Block\n${CUBE}*Nset, nset=tip\n70\n*End Part
*Assembly, name=Assembly
*Instance, name=Block-1, part=Block\n*End Instance
*Instance, name=Block-2, part=Block\n2., 0., 0.\n2., 0., 0., 2., 0., 1., 90.\n*End Instance
*Nset, nset=held, instance=Block-2\n80, 10
*Elset, elset=both\nBlock-1.5, Block-2.Body
*End Assembly\n`);
  expect(['tip', 'Block-2.tip', 'held'].map((name) => mesh.nodeSet(name))).toEqual([[70, 150], [150], [160, 90]]);
  expect([mesh.elementSet('both'), mesh.elementSet('block-2')]).toEqual([[5, 10], [10]]);
  expectClose(placeOf(150), [1, 1, 1], 1e-15);
  expectClose(placeOf(90), [2, 1, 0], 1e-15);
  expect(notes).toEqual(['instance Block-2 repeats numbers, so 80 is added to its nodes and 5 to its elements']);
});

test.each([
  ['*NGEN\n1, 5', '14: weft3d does not support *NGEN'],
  [
    '*NODE\n11, 0,5, 0, 0',
    '15: a node has a number and three coordinates, but this line has 5 values; is there a decimal comma?',
  ],
  ['*NODE, SYSTEM=C\n11, 1, 90, 0', '14: only rectangular coordinates'],
  ['*ELEMENT, TYPE=C3D4\n5, 80, 10, 20, 50', '15: element 5 is defined twice'],
  ['*ELEMENT, TYPE=C3D4\n6, 80, 10, 20', '15: element 6 has 3 nodes, but C3D4 takes 4'],
  ['*ELEMENT\n6, 80, 10, 20', '14: *ELEMENT needs TYPE='],
  ['*NSET, NSET=a\nb', '15: "b" is neither a number nor a set of nodes'],
  ['*NSET, NSET=a\nb\n*NSET, NSET=b\na', '17: the set a is defined through itself'],
  ['*NODE\n10, 2., 0, 0', '15: node 10 is defined twice'],
  ['*NODE\n11, 0,5, 0', '15: this line may have a decimal comma'],
  ['*ELEMENT, TYPE=C3D4\n6, 80, 10, 20, 50, 60', '15: element 6 has 5 nodes, but C3D4 takes 4'],
  ['*ELEMENT, TYPE=C3D4\n6, 80, 10, 20, 50, 1,\n2, 3, 4, 5, 6', '15: element 6 has 5 nodes, but C3D4 takes 4'],
  ['*SURFACE, NAME=a\n5, S7', '15: element 5 has no face S7'],
  ['*INCLUDE, INPUT=main.inp', 'main.inp includes itself'],
  ['*INCLUDE, INPUT=none.inp', '14: cannot read'],
  ['*INSTANCE, NAME=a, PART=b\n*END INSTANCE', '14: there is no part b'],
])('%j is refused at its line', (lines, message) => {
  expect(() => read(`${CUBE}${lines}\n`)).toThrow(FileError);
  expect(() => read(`${CUBE}${lines}\n`)).toThrow(message);
});

const described = ({ mesh }: ReturnType<typeof read>) => [
  [...mesh.data.coordinates],
  [...mesh.nodesAt(0)],
  mesh.elementCount,
];

test.each([
  ['a title before the first keyword', `A cube, 1 mm\n${CUBE}`],
  ['a fifth value', CUBE.replace('1.0D0', '1.0D0, 0.')],
  ['a repeated node', CUBE.replace('*Element', '70, 1., 1., 1.\n*Element')],
  ['an include by FILE=', '*Include, file=cube.inp\n'],
  [
    'an instance that repeats its part',
    `*Part, name=p\n${CUBE}*End Part\n*Instance, name=i, part=p\n${CUBE}*End Instance\n`,
  ],
  ['a part that names itself', `*Part, name=p\n${CUBE}*Elset, elset=a, instance=p\n5,\n*End Part\n`],
])('a file with %s has the same mesh', (_, text) => {
  const found = read(text, { 'cube.inp': CUBE });
  expect([described(found), found.warnings]).toEqual([described(read(CUBE)), []]);
});

test.each([
  [CUBE.replace('C3D8', 'C3D8R'), '1 of type C3D8R became l3disop, which has eight points'],
  [CUBE.replace('C3D8', 'C3D8H'), '1 of type C3D8H became l3disop, which has no unknowns of pressure'],
  [CUBE.replace('C3D8', 'DC3D8'), '1 of type DC3D8 became l3disop, whose formulation is not the same'],
  [`${CUBE}*EQUATION\n2\n10, 1, 1., 20, 1, -1.\n*TIE, NAME=t\n`, 'dropped *EQUATION, *TIE'],
  [`${CUBE}*ELEMENT, TYPE=B31\n6, 10, 20\n`, 'dropped the elements that are not solids'],
  [`${CUBE}*SOLID SECTION, ELSET=rod\n*ELEMENT, TYPE=T3D2, ELSET=rod\n6, 10, 20\n`, 'mass: 1 of type T3D2'],
  [CUBE.replace('70, 1, 1, 1', '70, 1, 1,1'), 'main.inp:8 has uneven blanks, and is read as three coordinates'],
  [`${CUBE}*NSET, NSET=a\n10, 11\n`, 'the set a loses the node 11, which is not defined'],
  [CUBE.replace(',\n 50, 60, 70, 40', ', 50, 60, 70, 40, 1, 2,'), 'dropped the nodes that element 5 has beyond'],
])('what may change the answer gets a warning: %#', (text, warning) => {
  expect(read(text).warnings).toEqual([expect.stringContaining(warning)]);
});

test('sets and surfaces have separate names, in any order of the cards', () => {
  const cards = [
    '*SURFACE, NAME=top, TYPE=NODE\ntop\nrear\n',
    '*SURFACE, NAME=side\nall, S4\n',
    '*NSET, NSET=top\n50\n',
    '*NSET, NSET=both\ntop, rear\n',
    '*NSET, NSET=top\n60\n',
    '*NSET, NSET=rear, GENERATE\n40, 70, 30\n',
    '*ELSET, ELSET=all\nbody\n',
    CUBE,
  ];
  for (const order of [cards, cards.toReversed()]) {
    const { mesh } = read(order.join(''));
    expect(['top', 'both', 'top.surface', 'side'].map((name) => mesh.nodeSet(name).sort())).toEqual([
      [50, 60],
      [40, 50, 60, 70],
      [40, 50, 60, 70],
      [10, 30, 60, 70],
    ]);
    expect(mesh.faceSet('top')).toEqual([{ elements: [5], face: 2 }]);
  }
});

test('ranges that are repeated without end are refused', () => {
  const nodes = Array.from({ length: 5000 }, (_, k) => `${k + 1}, 0., 0., ${k}.\n`).join('');
  expect(() => read(`*NODE\n${nodes}*NSET, NSET=a, GENERATE\n${'1, 5000\n'.repeat(50000)}`)).toThrow(
    'is a range or a set repeated?',
  );
});
