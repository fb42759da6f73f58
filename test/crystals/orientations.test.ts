import { expect, test } from 'vitest';
import { orientationOf } from '../../src/materials/crystal/orientation.js';
import { cubeDeck, run, scratchFolder } from '../support/decks.js';
import { expectClose } from '../support/numbers.js';

function anglesIn(lines: (name: string) => string[]) {
  const [row] = lines('wem0000001_text_finite_crystal').filter((line) => /^\s*-?\d/.test(line));
  return row.trim().split(/\s+/).map(Number);
}

test('an element whose points lie on both sides of 360° keeps its orientation in the states file', async () => {
  const { lines } = await run(
    cubeDeck({
      material: 'material steel\n properties finite_crystal angles 0 45 0 angle_convention bunge',
      elements: 'elements\n 1 type l3disop nonlinear material steel',
      constraints: 'constraints\n 1 4 5 8 u 0 v 0 w 0\n 2 3 6 7 u 0.002',
      steps: 'loading history\n nonlinear\n step 1 constraints 1',
      output: 'output flat text element states type 1',
    }),
  );
  const orientation = (degrees: number[]) =>
    orientationOf(
      'bunge',
      degrees.map((angle) => (angle * Math.PI) / 180),
    );
  expectClose(orientation(anglesIn(lines)), orientation([0, 45, 0]), 0.005);
});

test.each([
  ['output flat text element states type 1\noutput vtk', 1],
  ['output vtk', 1],
  ['output flat text element states type 8', 0],
])('the mean rotation gets its note only where angles are written: %j', async (output, count) => {
  const material = 'material steel\n properties finite_crystal angles 0 45 0';
  const { printed } = await run(
    cubeDeck({ material, elements: 'elements\n 1 type l3disop nonlinear material steel', output }),
  );
  expect(printed.match(/note: .*Euler angles of an element/g) ?? []).toHaveLength(count);
});

test.each([
  ['element,phi1,Phi,phi2\n1,10,20,30', 1],
  ['1,10,20,30\n,,,', 0],
  ['"1","10","20","30"', 0],
  ['1.0e+00 1.0e+01 2.0e+01 3.0e+01', 0],
  ['1;10.0;20;30', 0],
])('the table %j gives the angles 10, 20 and 30', async (table, warningCount) => {
  const deck = cubeDeck({
    material:
      "material steel\n properties finite_crystal angle_convention bunge orientation_input file filename 'table'",
    elements: 'elements\n 1 type l3disop nonlinear material steel',
    loads: 'loading pull\n nodal loads\n 2 3 6 7 force_x 1e-6',
    output: 'output flat text element states type 1',
  });
  const { lines, warnings } = await run(deck, { directory: scratchFolder({ table }) });
  expectClose(anglesIn(lines), [10, 20, 30], 1e-5);
  expect(warnings).toHaveLength(warningCount);
});
