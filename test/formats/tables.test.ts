import { expect, test } from 'vitest';
import { cubeDeck, run } from '../support/decks.js';

async function table(command: string, parts = {}) {
  const { printed } = await run(cubeDeck({ ...parts, output: command }));
  return printed.slice(printed.indexOf(command) + command.length + 1, printed.lastIndexOf('       stop')).split('\n');
}

test('a nodal table', async () => {
  expect(await table('output displacements 7')).toEqual([
    '\f',
    '',
    '',
    '        structure cube                           page no.    1',
    '        step no.       1                        loading history ',
    '',
    '         nodal displacements       ',
    '',
    '',
    '',
    '        node               u                   v                   w    ',
    '            7            0.010000           -0.002500           -0.002500',
    '',
  ]);
});

test('the options of a table', async () => {
  expect(await table('output noheader eformat displacements 7')).toEqual([
    '            7         0.10000E-01        -0.25000E-02        -0.25000E-02',
    '',
  ]);
  expect(await table('output noheader precision displacements 7')).toEqual([
    '            7           0.0100000000000000          -0.0025000000000000',
    '                       -0.0025000000000000',
    '',
  ]);
  expect((await table('output totals only reactions 1 4 5 8'))[1]).toMatch(/^ {5}Totals: {5}-0\.10000000E\+02/);
  expect((await table('output noheader temperatures elements 1')).slice(2, 6)).toEqual([
    ' >>>>> element       1',
    '',
    '',
    '            1            0.000000            0.000000',
  ]);
});

test('a page holds 46 nodes', async () => {
  const pages = (await table(`output displacements${' 1-8'.repeat(6)}`)).join('\n').split('\f').slice(1);
  expect(pages.map((page) => page.match(/^ {12}\d /gm)?.length)).toEqual([46, 2]);
});

test('an element table, with the derived values of uniaxial tension', async () => {
  const elements = 'elements\n 1 type l3disop material steel center_output long';
  const lines = await table('output wide stresses 1', { elements });
  expect(lines[10]).toMatch(/^ {6}elem {2}cent {9}sigma_xx {12}sigma_yy/);
  expect(lines[16]).toMatch(/^ {10}1 {6}1 {7}10\.000000 {11}[ -]0\.000000/);
  const values = lines
    .slice(16, 21)
    .join(' ')
    .trim()
    .split(/ +/)
    .map((word) => Math.abs(Number(word)));
  expect(values.slice(2, 22)).toEqual([10, 0, 0, 0, 0, 0, 0.05, 10, 0, 0, 3, 3.333333, 0.333333, 1, 10, 0, 0, 1, 0, 0]);
  expect(lines.slice(-2)).toEqual(['\f', '']);
});

test('values at nodes are labelled with the nodes of the structure', async () => {
  const parts = {
    elements: 'elements\n 1 type l3disop nonlinear material steel nodpts',
    incidences: 'incidences\n 1 2 3 4 1 6 7 8 5',
  };
  const lines = await table('output wide strains', parts);
  expect(lines[6].trim()).toBe('logarithmic strains');
  expect(
    lines
      .slice(12)
      .map((line) => line.slice(12, 18).trim())
      .join(''),
  ).toBe('23416785');
});
