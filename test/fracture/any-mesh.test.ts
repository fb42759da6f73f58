/** @module-tag slow */

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { type DomainResult, Simulation } from '../../src/index.js';
import { ringValues } from '../support/cracks.js';
import { run, scratchFolder } from '../support/decks.js';
import { expectAllClose, expectClose } from '../support/numbers.js';
import { hasGmsh } from '../support/programs.js';
import { verify } from '../support/verification.js';

const [DEPTH, HALF_LENGTH, THICKNESS, HALF_WIDTH, STRESS] = [2, 4, 10, 25, 100];

/** A quarter of a plate, whose crack lies in z = 0 and opens on the surface y = 0. Sizes grow from the front. */
const plate = (size: number, growth: number, options: string) => `
Point(1) = {0, 0, 0}; Point(2) = {${HALF_LENGTH}, 0, 0}; Point(3) = {0, ${DEPTH}, 0};
Point(4) = {${HALF_WIDTH}, 0, 0}; Point(5) = {${HALF_WIDTH}, ${THICKNESS}, 0}; Point(6) = {0, ${THICKNESS}, 0};
Line(1) = {1, 2}; Ellipse(2) = {2, 1, 2, 3}; Line(3) = {3, 1};
Line(4) = {2, 4}; Line(5) = {4, 5}; Line(6) = {5, 6}; Line(7) = {6, 3};
Point(7) = {0, 0, 30}; Point(8) = {${HALF_WIDTH}, 0, 30};
Point(9) = {${HALF_WIDTH}, ${THICKNESS}, 30}; Point(10) = {0, ${THICKNESS}, 30};
Line(8) = {7, 8}; Line(9) = {8, 9}; Line(10) = {9, 10}; Line(11) = {10, 7};
Line(12) = {1, 7}; Line(13) = {4, 8}; Line(14) = {5, 9}; Line(15) = {6, 10};
Curve Loop(1) = {1, 2, 3}; Curve Loop(2) = {4, 5, 6, 7, -2}; Curve Loop(3) = {8, 9, 10, 11};
Curve Loop(4) = {1, 4, 13, -8, -12}; Curve Loop(5) = {5, 14, -9, -13}; Curve Loop(6) = {6, 15, -10, -14};
Curve Loop(7) = {7, 3, 12, -11, -15};
For k In {1:7}
  Plane Surface(k) = {k};
EndFor
Surface Loop(1) = {1:7}; Volume(1) = {1};
Physical Volume("body") = {1}; Physical Surface("crack") = {1}; Physical Surface("ligament") = {2};
Physical Surface("top") = {3}; Physical Surface("middle") = {7}; Physical Curve("front") = {2}; Physical Point("pin") = {5};
Field[1] = MathEval; Field[1].F = "${size} + ${growth} * Sqrt(z^2 + (x^2 + y^2 + 1e-9) * (1 - 1 / Sqrt((x / ${HALF_LENGTH})^2 + (y / ${DEPTH})^2 + 1e-10))^2)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0;
Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;
${options}
`;

/** Step 1 pulls the plate, and step 2 puts the same stress on the crack's faces in place of that. */
const deck = (rule: string) => `structure plate
material steel
 properties linear_elastic e 200000 nu 0.3
mesh from file 'plate.msh'
elements
 "body" material steel ${rule}
constraints
 "ligament" w 0
 "middle" u 0
 "pin" v 0
loading pull
 element loads
  "top" pressure ${-STRESS}
loading press
 element loads
  "crack" pressure ${STRESS}
loading history
 nonlinear
  step 1 pull 1
  step 2 pull -1 press 1
nonlinear analysis parameters
 convergence test norm residual tolerance 1e-4
compute displacements for loading history step 1
save to file 'plate_db'
`;

/** The equation of Newman and Raju (1981) for tension, at the parametric angle φ from the surface. */
function newmanRaju(angle: number) {
  const [shape, depth] = [DEPTH / HALF_LENGTH, DEPTH / THICKNESS];
  const series =
    1.13 -
    0.09 * shape +
    (0.89 / (0.2 + shape) - 0.54) * depth ** 2 +
    (0.5 - 1 / (0.65 + shape) + 14 * (1 - shape) ** 24) * depth ** 4;
  const nearSurface = 1 + (0.1 + 0.35 * depth ** 2) * (1 - Math.sin(angle)) ** 2;
  const ofAngle = Math.sqrt(Math.hypot(shape * Math.cos(angle), Math.sin(angle)));
  const ofWidth = Math.cos(((Math.PI * HALF_LENGTH) / (2 * HALF_WIDTH)) * Math.sqrt(depth)) ** -0.5;
  return STRESS * Math.sqrt((Math.PI * DEPTH) / (1 + 1.464 * shape ** 1.65)) * series * nearSurface * ofAngle * ofWidth;
}

const domain = { normal: [0, 0, 1], symmetric: true, rings: [2, 3, 4, 5], interaction: ['plane strain'] } as const;
const angleOf = ({ position: [x, y] }: DomainResult) => Math.atan2(y / DEPTH, x / HALF_LENGTH);

async function pull(geometry: string, rule = '') {
  const directory = scratchFolder({ 'plate.geo': geometry });
  execFileSync('gmsh', ['-3', 'plate.geo', '-o', 'plate.msh', '-nt', '1'], { cwd: directory });
  await run(deck(rule), { directory });
  const simulation = Simulation.retrieve(join(directory, 'plate_db'), { threads: 1 });
  onTestFinished(() => simulation.close());
  const front = simulation.model.mesh.nodeNumbers.filter((_, k) => {
    const [x, y, z] = simulation.model.mesh.data.coordinates.subarray(3 * k);
    return z === 0 && Math.abs(Math.hypot(x / HALF_LENGTH, y / DEPTH) - 1) < 1e-6;
  });
  return { simulation, front };
}

describe.skipIf(!hasGmsh())('a semi-elliptical surface crack', () => {
  test('in coarse unstructured bricks has no node whose K stands out', async () => {
    const { simulation, front } = await pull(plate(0.3, 0.7, 'Mesh.SubdivisionAlgorithm = 2;'), 'order 14pt_rule');
    const ratios = simulation
      .frontIntegrals({ ...domain, interaction: [], front: [...front], rings: [3, 5] })
      .flatMap((result) => ringValues(result, 'K from J plane strain').map((k) => k / newmanRaju(angleOf(result))));
    expectAllClose(ratios, 1, 0.05);
  });

  test('in tetrahedra has the K of Newman and Raju on every ring', async () => {
    const { simulation, front } = await pull(plate(0.12, 0.25, ''));
    const pulled = simulation.frontIntegrals({ ...domain, front: [...front] });
    expect(pulled.flatMap(({ warnings }) => warnings)).toEqual([]);
    const inner = pulled.filter((result) => angleOf(result) > Math.PI / 12);
    for (const quantity of ['KI plane strain', 'K from J plane strain'] as const) {
      verify(
        'Fracture',
        `surface crack in tetrahedra: ${quantity} over that of Newman and Raju, from 15° on`,
        inner.flatMap((result) => ringValues(result, quantity).map((k) => k / newmanRaju(angleOf(result)))),
        1,
        0.04,
      );
      // Ring 2 still lies in the elements next to those at the singularity.
      for (const result of pulled)
        expectAllClose(ringValues(result, quantity).slice(1), ringValues(result, 'K from J plane strain')[3], 0.015);
    }
    for (const result of inner) {
      const [, ...outer] = ringValues(result, 'T11 plane strain');
      for (const t of outer) expect(Math.abs(t - outer[2])).toBeLessThan(0.05 * STRESS);
    }

    // A single domain finds the rest of the front by itself.
    const piece = inner[3];
    const single = simulation.domainIntegrals({
      ...domain,
      front: piece.details.positions.map(([node]) => node),
      order: 'quadratic',
      type: 'b',
    });
    for (const quantity of ['J', 'KI plane strain', 'T11 plane strain'] as const)
      expectClose(ringValues(single, quantity), ringValues(piece, quantity), 1e-9);

    await simulation.solve(2);
    for (const [k, pressed] of simulation.frontIntegrals({ ...domain, front: [...front], rings: [5] }).entries()) {
      for (const quantity of ['KI plane strain', 'K from J plane strain'] as const)
        expectClose(ringValues(pressed, quantity), ringValues(pulled[k], quantity).slice(3), 0.01);
      const [mine, theirs] = [pressed, pulled[k]].map((result) => ringValues(result, 'T11 plane strain').slice(-1)[0]);
      expect(Math.abs(mine - theirs)).toBeLessThan(0.05 * STRESS);
    }
  });
});
