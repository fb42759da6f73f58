import { expect, test } from 'vitest';
import { ELASTIC, YOUNG } from '../support/cracks.js';
import { meshedModel, near, pullAlongX } from '../support/meshes.js';
import { simulate } from '../support/models.js';
import { expectAllClose } from '../support/numbers.js';

test.each([
  ['2x2x2', false],
  ['3x3x3', true],
])('one layer of q3disop with the rule %s may use a single-precision factor: %s', async (rule, isSingle) => {
  const body = meshedModel([{ type: 'q3disop', rule, divisions: [14, 14, 1] }], ELASTIC);
  pullAlongX(body, 1);
  let said = '';
  const simulation = simulate(body.model, {
    onEvent(event) {
      if (event.kind === 'solver') said += event.description;
    },
  });
  await simulation.solve(1);
  expect(said.includes('single-precision'), said).toBe(isSingle);
  expectAllClose(
    body.nodesWhere(near(0, 1)).map((node) => simulation.atNodes('displacements').get(node - 1, 0)),
    1 / YOUNG,
    1e-7,
  );
});
