import { expect, test } from 'vitest';
import { crackedDisc, holdInPlaneStrain, throughDomain, williams } from '../support/cracks.js';
import { run } from '../support/decks.js';
import { crackedStrip } from '../support/growth.js';
import { near } from '../support/meshes.js';
import { simulate } from '../support/models.js';

/** A half model with five nodes on its front. */
const strip = ({ lift = 0.001, yieldStress = 600, lines = 'symmetric', compute = 'domain interaction integrals' }) => `
structure strip
material steel
 properties bilinear e 30000 nu 0.3 yld_pt ${yieldStress} tan_e 3000
mesh box size 8 4 4 divisions 8 4 4
elements
 all material steel
list "front" x 4 y 0
list "ligament" ${[0, 1, 2, 3, 4].map((layer) => `${5 + 45 * layer}-${9 + 45 * layer}`).join(' ')}
constraints
 all w 0
 "ligament" v 0
 "ymax" u 0 v ${lift}
loading pull
 nonlinear
  step 1 constraints 1
nonlinear analysis parameters
 convergence test norm residual tolerance 0.01
compute displacements for loading pull step 1
domain tip
 ${lines}
 normal plane ny 1
 whole front "front"
 q-values automatic rings 3
compute ${compute}
`;

test.each([
  [{}, []],
  [{ lift: 0 }, []],
  [{ lift: -0.001, compute: 'domain integral' }, ['the crack is closed']],
  [{ lines: '' }, ['give "symmetric"']],
  [{ yieldStress: 8 }, ['has yielded']],
  [{ yieldStress: 8, compute: 'domain integral' }, []],
])('the strip with %j has the warnings %j, once for its front', async (changes, causes) => {
  const { printed } = await run(strip(changes));
  expect(printed.match(/warning: .*/g) ?? []).toEqual(
    causes.map((cause) => expect.stringMatching(`${cause}.*at all other nodes`)),
  );
});

test.each([
  [10, 0, false, []],
  [0, 10, false, []],
  [-3, 10, false, ['the crack is closed']],
  [10, 0, true, ['twice too large']],
])('a whole body with K_I %d and K_II %d (symmetric: %s) has the warnings %j', async (kI, kII, symmetric, causes) => {
  const body = crackedDisc(false, {}, 5, 4);
  holdInPlaneStrain(body);
  body.moveRim(williams(kI, kII));
  const simulation = simulate(body.model);
  await simulation.solve(1);
  const { warnings } = simulation.domainIntegrals(throughDomain(body.frontAt(0), [3], { symmetric }));
  expect(warnings).toEqual(causes.map((cause) => expect.stringContaining(cause)));
});

test('the warning about a boundary follows the present constraints', async () => {
  const body = crackedStrip({}, 0.01, {}, [2, 12]);
  const simulation = simulate(body.model);
  // The top counts as a plane of symmetry for as long as it is held.
  const domain = throughDomain(body.frontAt(6), [5], { symmetric: true });
  await simulation.solve(1);
  expect(simulation.domainIntegrals(domain).warnings).toEqual([]);
  body.model.constraints.release(
    body.nodesWhere((point) => near(1, 4)(point) && near(0, 6)(point)),
    ['v'],
  );
  await simulation.solve(2);
  expect(simulation.domainIntegrals(domain).warnings).toEqual([expect.stringContaining('reaches a boundary')]);
});
