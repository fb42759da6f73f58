import { expect, test } from 'vitest';
import { ELASTIC, YOUNG } from '../support/cracks.js';
import { meshedModel, near, pullAlongX } from '../support/meshes.js';
import { simulate } from '../support/models.js';
import { expectAllClose } from '../support/numbers.js';

// Hourglass modes of these bricks pass along a row of them, but not through a layer.
test.each([
  ['2x2x2', [40, 1, 1], false],
  ['3x3x3', [40, 1, 1], true],
  ['2x2x2', [8, 8, 1], true],
])(
  'q3disop with the rule %s and the divisions %s keep a single-precision factor: %s',
  async (rule, divisions, isSingle) => {
    const place = (point: number[]) => [point[0], ...[1, 2].map((i) => (point[i] * divisions[i]) / divisions[0])];
    const body = meshedModel([{ type: 'q3disop', rule, divisions, place }], ELASTIC);
    pullAlongX(body, 1);
    // Planes of symmetry would hold the modes.
    const { constraints } = body.model;
    const corner = (y: number) => body.nodesWhere((point) => [0, y, 0].every((at, axis) => near(axis, at)(point)));
    constraints.clear();
    constraints.fix(body.nodesWhere(near(0, 0)), { u: 0 });
    constraints.fix(corner(0), { v: 0, w: 0 });
    constraints.fix(corner(1), { w: 0 });
    let said = '';
    const simulation = simulate(body.model, {
      solver: 'reused-factor',
      onEvent(event) {
        if (event.kind === 'solver') said += event.description;
      },
    });
    await simulation.solve(1);
    expect(!said.includes('since'), said).toBe(isSingle);
    if (!isSingle) return;
    expectAllClose(
      body.nodesWhere(near(0, 1)).map((node) => simulation.atNodes('displacements').get(node - 1, 0)),
      1 / YOUNG,
      1e-6,
    );
  },
);
