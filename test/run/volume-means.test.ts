import { expect, test } from 'vitest';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { blockModel, simulate } from '../support/models.js';
import { expectClose } from '../support/numbers.js';

/** Two bricks side by side, 1 and 3 wide, which each step stretches by 1 % along z. */
const uneven = (parts: Parameters<typeof cubeDeck>[0]) =>
  cubeDeck({
    material: `material soft\n properties bilinear e 1000 nu 0 yld_pt 5 tan_e 0\nmaterial stiff\n properties linear_elastic e 3000 nu 0`,
    sizes: 'number of nodes 12 elements 2',
    elements: 'elements\n 1 type l3disop linear material soft\n 2 type l3disop linear material stiff',
    coordinates: `coordinates\n${[0, 1, 4].flatMap((x, i) => ['0 0', '1 0', '1 1', '0 1'].map((yz, k) => ` ${4 * i + k + 1} ${x} ${yz}`)).join('\n')}`,
    incidences: 'incidences\n 1 1-8\n 2 5-12',
    constraints: 'constraints\n all u 0 v 0\n plane z=0 w 0\n plane z=1 w 0.01',
    loads: '',
    steps: 'loading history\n nonlinear\n steps 1-10 constraints 1.0',
    ...parts,
  });

test('a history by volume weighs unequal elements, leaves the plain mean alone, and goes on after a restart', async () => {
  const directory = scratchFolder();
  const subjects = ['stress zz', 'stress mises', 'stress mean', 'strain zz', 'plastic_strain'];
  const settings = `history plain stress zz all\n${subjects.map((each, k) => `history c${k} ${each} by volume elements all`).join('\n')}`;
  await run(uneven({ settings, output: "save to file 'db'" }), { directory });
  const { lines } = await run("retrieve from file 'db'\ncompute displacements for loading history step 2", {
    directory,
  });
  for (const step of [1, 2]) {
    // In uniaxial strain the soft brick has the mean stress K ε and, once it yields, the deviator (2/3) 5 along z.
    const strain = 0.01 * step;
    const [soft, stiff] = [(1000 / 3) * strain + 10 / 3, 3000 * strain];
    const weighed = (first: number, second: number) => (first + 3 * second) / 4;
    const row = lines('cube_history.csv')[step + 1].split(',').slice(2).map(Number);
    expectClose(
      row.slice(0, 4),
      [(soft + stiff) / 2, weighed(soft, stiff), weighed(5, stiff), weighed(soft - 10 / 3, stiff / 3)],
      1e-9,
    );
    expectClose(row.slice(4), [strain, weighed((2 / 3) * (strain - 0.005), 0)], 1e-9);
  }
});

test.each([false, true])(
  'the mean stress in distorted bricks is that of their reactions; finite strain: %s',
  async (finiteStrain) => {
    const { model, at } = blockModel({ divisions: [2, 2, 2], distortion: 0.3, finiteStrain, bbar: false });
    model.constraints.fix(at({ x: 0 }), { u: 0, v: 0, w: 0 });
    model.constraints.fix(at({ x: 1 }), { u: 0.1, v: 0.05, w: 0 });
    model.loads.defineSteps([1], {});
    const simulation = simulate(model);
    await simulation.solve(1);
    // By the divergence theorem, ∫ σ dV = Σ f ⊗ x over the supports.
    const [reactions, motions] = [simulation.atNodes('reactions'), simulation.atNodes('displacements')];
    const moment = (axis: number) =>
      at({ x: 1 }).reduce(
        (sum, node) => sum + reactions.get(node - 1, axis) * (1 + (finiteStrain ? motions.get(node - 1, 0) : 0)),
        0,
      );
    const { stress, strain } = simulation.meansByVolume();
    expectClose(stress[3] / stress[0], moment(1) / moment(0), 1e-6);
    if (!finiteStrain) expectClose([stress[0], stress[3], strain[0]], [moment(0), moment(1), 0.1], 1e-6);
  },
);

test.each([
  ['history s temperature by volume all', /^deck:\d+:23: only stresses and strains/],
  ['history s stress xx by mass all', /^deck:\d+:24: expected "volume"/],
  ['history s stress xx by volume all', /^deck:\d+:1: a mean by volume takes only solids, so leave out element 2/],
])('%s is refused', async (settings, message) => {
  const bar = {
    elements: 'elements\n 1 type l3disop linear material soft\n 2 type bar2 linear material stiff area 1',
    incidences: 'incidences\n 1 1-8\n 2 5 9',
  };
  const line =
    uneven({ ...bar, settings })
      .split('\n')
      .indexOf(settings) + 1;
  const { errors } = await attempt(uneven({ ...bar, settings }));
  expect(errors).toEqual([expect.stringMatching(message)]);
  expect(errors[0]).toContain(`deck:${line}:`);
});
