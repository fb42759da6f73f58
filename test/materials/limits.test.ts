import { expect, test } from 'vitest';
import { attempt, cubeDeck, run } from '../support/decks.js';
import { range } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { PointDriver } from './point.js';

test.each([0, 0.4, 1])('generalized plasticity with gp_beta_u 0 and gp_tau %d is bilinear plasticity', (share) => {
  const steel = { e: 30000, nu: 0.3, yld_pt: 60 };
  const generalized = new PointDriver([
    'cyclic',
    { ...steel, generalized_plasticity: true, gp_h_u: 2000, gp_tau: share, gp_beta_u: 0, gp_delta_u: 5000 },
  ]);
  const bilinear = new PointDriver(['bilinear', { ...steel, tan_e: (30000 * 2000) / 32000, beta: share }]);
  const path = range(1, 30).map((k) => (k <= 10 ? 0.001 : -0.001));
  const stresses = path.map((strain) => generalized.pull(strain));
  expectClose(stresses[9], 60 + 1875 * 0.008, 1e-9);
  expectClose(
    stresses,
    path.map((strain) => bilinear.pull(strain)),
    1e-9,
  );
});

test('a bilinear material whose tan_e is not below e warns, serves while elastic and fails if it yields', async () => {
  const material = 'material steel\n properties bilinear e 1000 yld_pt 25 tan_e 1000';
  const compute = (step: number) => `compute displacements for loading history step ${step}`;
  const { warnings, simulation } = await run(cubeDeck({ material, compute: compute(2) }));
  expect(warnings).toEqual([expect.stringContaining('tan_e is not less than e')]);
  expectClose(simulation.atNodes('displacements').get(1, 0), 20 / 1000, 1e-12);
  const { status, errors } = await attempt(cubeDeck({ material, compute: compute(3) }));
  expect([status, errors]).toEqual([
    'failed',
    [expect.stringMatching(/step 3 failed.*yields whose tan_e is not less than its e/s)],
  ]);
});
