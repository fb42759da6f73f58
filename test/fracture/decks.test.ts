import { expect, test } from 'vitest';
import { type Domain, ModelError } from '../../src/index.js';
import { boundaryLayer, meshLines, PLANE_MODULUS, throughDomain, williams } from '../support/cracks.js';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { crackedStrip } from '../support/growth.js';
import { fingerprint, simulate } from '../support/models.js';
import { expectAllClose } from '../support/numbers.js';

const compute = (step: number) => `compute displacements for loading history step ${step}`;
const layer = boundaryLayer(30, {}, 6, 5);
const front = layer.frontAt(0);

/** The boundary layer, whose K grows by 30 in each step. */
function layerDeck(output: string) {
  const rim = layer
    .nodesWhere(([x, y]) => Math.hypot(x, y) > 0.9)
    .map((node) => {
      const [x, y] = layer.points[node - 1];
      const { u, v } = williams(30)(Math.hypot(x, y), Math.atan2(y, x));
      return ` ${node} u ${u.toFixed(14)} v ${v.toFixed(14)}`;
    });
  const ligament = layer.nodesWhere(([x, y]) => x > -1e-9 && x < 0.9 && y < 1e-9);
  return cubeDeck({
    material: 'material steel\n properties linear_elastic e 30000 nu 0.3',
    sizes: `number of nodes ${layer.points.length} elements ${layer.elements.length}`,
    elements: `elements\n 1-${layer.elements.length} type q3disop linear material steel`,
    coordinates: meshLines(layer),
    incidences: '',
    constraints: ['constraints', ` 1-${layer.points.length} w 0`, ` ${ligament.join(' ')} v 0`, ...rim].join('\n'),
    loads: 'loading pull\n nodal loads\n 1 force_x 0',
    output,
  });
}

const domain = (name: string, { nodes = front, normal = 'ny 1', rings = '2-4', more = '' } = {}) =>
  `domain ${name}\n symmetric\n normal plane ${normal}\n front nodes ${nodes.join(' ')} quadratic\n function type d\n q-values automatic rings ${rings}${more}\ncompute domain interaction integrals`;
const wholeFront = (nodes: number[]) =>
  `domain all\n symmetric\n normal plane ny 1\n whole front nodes ${nodes.join(' ')}\n q-values automatic rings 2-4\ncompute domain interaction integrals`;

test('a sound model prints its tables and writes its file, without a warning', async () => {
  const more = '\n j to k\n print totals\n print element values\n dump';
  const { printed, warnings, lines } = await run(
    layerDeck(`${domain('tip', { more })}\n${wholeFront(front.toReversed())}`),
  );
  expect(warnings).toEqual([]);
  for (const heading of [
    /domain-integral post-processing/,
    /domain id: tip/,
    /domain:\n +name: tip\n +symmetric: true/,
    /J-integral components\n +=+\n domain +dm1 +dm2 +dm3 +dm4 +dm5 +dm6 +dm7 +dm8 +total J +killed ele\n/,
    /domain +KI plane stress +KI plane strain +KII plane stress +KII plane strain +KIII anti-plane shear/,
    /domain +II1 .* II8 +total I +KI \(pstrn\) +killed ele/,
    /total I +T11 \(pstrn\) +T33 +killed ele/,
    /node +distance +x +y +z +J +K from J +KI +T11\n/,
  ])
    expect(printed).toMatch(heading);
  expectAllClose([Number(/average: *(\S+)/.exec(printed)?.[1])], 30 ** 2 / PLANE_MODULUS, 0.01);
  const [heading, ...rows] = lines('cube_fracture.csv').map((line) => line.split(','));
  expect(heading.join(' ')).toBe('step time domain node distance x y z ring quantity value');
  const ks = rows.filter((row) => row[9] === 'KI plane strain');
  expect(ks.map((row) => `${row[2]} ${row[8]}`).join()).toBe('tip 2,tip 3,tip 4,all 2,all 3,all 4,all 2,all 3,all 4');
  expectAllClose(
    ks.map((row) => Number(row[10])),
    30,
    0.01,
  );
});

test.each([
  ['only later steps', ''],
  ['the saved step again', `${domain('one')}\n${domain('two')}`],
  ['one domain of the saved step again', domain('two')],
])('the file of a continued run that computes %s is that of an unbroken run', async (_, again) => {
  const [early, late] = [`${domain('one')}\n${domain('two')}\nsave`, `${compute(2)}\n${domain('one')}`];
  const unbroken = await run(layerDeck(`${early}\n${late}\n${compute(3)}\n${domain('one')}`));
  const { lines } = await run(`retrieve structure cube\n${again}\n${late}`, {
    directory: (await run(layerDeck(`${early}\n${late}`))).directory,
  });
  expect(lines('cube_fracture.csv')).toEqual(
    unbroken.lines('cube_fracture.csv').filter((line) => !line.startsWith('3,')),
  );
});

test('a domain that reaches the rim is warned of, and so are its rings', async () => {
  const { warnings } = await run(layerDeck(domain('wide', { rings: '2-7' })));
  expect(warnings).toEqual([
    expect.stringMatching(
      /^deck:\d+:\d+: .*from ring 7 on, the domain reaches a boundary at node \d+ that is neither a crack face nor a plane of symmetry/,
    ),
    expect.stringMatching(/^deck:\d+:\d+: step 1, domain wide: rings 2 to 7 disagree by more than 5 %/),
  ]);
});

const KILLABLE = 'material steel\n properties mises e 1000 nu 0.25 yld_pt 10 tan_e 500 killable';
const growing = (lines: string, parts: Parameters<typeof cubeDeck>[0] = {}) =>
  cubeDeck({ material: KILLABLE, settings: `crack growth parameters\n ${lines}`, ...parts });
const SMCS = 'type of growth smcs\n force release type steps\n smcs type 1 alpha 0.025';
const far = layer.frontAt(1)[2];

test.each([
  ['front nodes .* are not connected', 'front nodes', layerDeck(domain('a', { nodes: front.with(2, far) }))],
  ['front nodes are not connected', 'whole front', layerDeck(wholeFront([...front, far]))],
  ['normal of the crack plane lies along the front', 'front nodes', layerDeck(domain('a', { normal: 'nz 1' }))],
  ['killable', 'killable', cubeDeck({ material: KILLABLE })],
  ['lack "smcs type"', 'growth', growing('type of growth smcs')],
  ['lack "crack plane normal" and "angle for initiation"', 'growth', growing('type of growth node_release')],
  ['critical porosity must be positive and at most 1', 'porosity', growing(`${SMCS}\n critical porosity 2`)],
  ['A of smcs type 4 must be positive', 'type 4', growing(`${SMCS}\n smcs type 4 c_1 0.1`)],
  ['Gf of the regularization', 'regularization', growing(`${SMCS}\n regularization on type 2 length_scale 1 m 1`)],
  [
    'two or more points that rise',
    'regularization',
    growing(`${SMCS}\n regularization on type 1 length_scale 1 uf 1 num_points 2 0.5 0.5 0.2 1.0`),
  ],
  [
    'delta_peak must be given',
    'glue|exp1_intf',
    cubeDeck({ settings: 'material glue\n properties cohesive exp1_intf sig_peak 5' }),
  ],
])('the error /%s/ points at its line', async (message, line, deck) => {
  const { status, errors } = await attempt(deck);
  expect([status, errors[0]]).toEqual(['bad input', expect.stringMatching(message)]);
  expect(deck.split('\n')[Number(errors[0].split(':')[1]) - 1]).toMatch(new RegExp(line));
});

test('a refused cohesive material brings no further errors', async () => {
  const { errors } = await attempt(
    cubeDeck({
      material: 'material steel\n properties cohesive exp1_intf sig_peak 5',
      elements: 'elements\n 1 type inter_8 material steel',
    }),
  );
  expect(errors).toEqual([expect.stringContaining('delta_peak must be given')]);
});

test('at the limit of deaths a run saves and ends well, and goes on to the state and side files of an unbroken one', async () => {
  const files =
    'release steps 2\n smcs deleted file on name dead\n smcs removed file on gone\n smcs states on text steps 2\n print status on\n dump';
  const directory = scratchFolder();
  const parts = { compute: compute(8) };
  const unbroken = await run(growing(`${SMCS}\n ${files}`, parts));
  const stopped = await run(growing(`${SMCS}\n ${files}\n killed element limit 1`, parts), { directory });
  // The plastic strain is 0.01 for each step after the first, so it passes 0.025 in step 4.
  expect([stopped.simulation.step, stopped.warnings]).toEqual([4, [expect.stringContaining('step 5 is not solved')]]);
  expect(stopped.printed).toMatch(
    /crack growth:\n +type: smcs[\s\S]*Killable element status[\s\S]*element death invoked for element: +1\./,
  );
  const continued = await run(
    `retrieve from file 'kill_limit_restart.db'\ncrack growth parameters\n killed element limit 9\n${compute(8)}`,
    { directory },
  );
  expect(fingerprint(continued.simulation).equals(fingerprint(unbroken.simulation))).toBe(true);
  for (const { lines } of [unbroken, continued]) {
    expect(lines('dead').slice(1)).toEqual([expect.stringMatching(/^ +5 +1 +eps-plastic: 0.03000$/), '']);
    expect(lines('gone').slice(1)).toEqual([expect.stringMatching(/^ +6 +1 *$/), '']);
    expect(lines('smcs_states_0000002_text')[1].trim().split(/ +/).slice(0, 4).map(Number)).toEqual([
      1, 0.01, 0.025, 0.4,
    ]);
  }
});

test('a deck deletes elements', async () => {
  const { simulation } = await run(
    growing('type of growth user\n force release type steps', { output: `delete elements 1\n${compute(2)}` }),
  );
  expect(simulation.killedElements).toEqual([1]);
});

const NONSENSE = [
  undefined,
  null,
  Number.NaN,
  -1,
  0.5,
  'x',
  true,
  {},
  [],
  [null],
  [Number.NaN, 0, 0],
  [0, 0, 0],
  [[]],
  ['x'],
];

test('nonsense in a domain gives a ModelError or finite values', async () => {
  const body = crackedStrip({}, 0.01);
  body.model.loads.definePattern('press').setOnElements([4], { kind: 'face', face: 3, pressure: 1 });
  body.model.loads.defineSteps([1], { press: 1 });
  const simulation = simulate(body.model);
  await simulation.solve(1);
  const sound = throughDomain(body.frontAt(4), [2], { interaction: ['plane strain'] });
  const keys = [...Object.keys(sound), 'tangent', 'tolerance', 'faceTraction', 'weights', 'elements'];
  for (const given of [...NONSENSE, ...keys.flatMap((key) => NONSENSE.map((value) => ({ ...sound, [key]: value })))])
    for (const integrate of [
      (each: Domain) => [simulation.domainIntegrals(each)],
      (each: Domain) => simulation.frontIntegrals(each as never),
    ]) {
      const outcome = await Promise.resolve(given as Domain)
        .then(integrate)
        .then(
          (results) =>
            results.flatMap(({ values }) => Object.values(values).flat()).every(({ value }) => Number.isFinite(value)),
          (error) => error instanceof ModelError || error,
        );
      expect(outcome, JSON.stringify(given)).toBe(true);
    }
});

test('nonsense among the growth parameters gives a ModelError or a finite solution', async () => {
  const sound = { type: 'smcs', smcs: { type: 1, alpha: 1e-4 }, release: 'steps' } as const;
  const make = () =>
    crackedStrip(sound, 0.02, {
      material: ['mises', { e: 30000, yld_pt: 60, tan_e: 900, killable: true }],
      section: [
        [
          [4, 0],
          [8, 0],
          [8, 4],
          [4, 4],
        ],
      ],
    }).model;
  for (const key of Object.keys(make().growth.parameters))
    for (const value of NONSENSE) {
      const model = make();
      const solve = async () => {
        model.growth.set({ [key]: value });
        const simulation = simulate(model);
        await simulation.solve(2);
        return simulation.atNodes('reactions').data.every(Number.isFinite);
      };
      expect(
        await solve().catch((error) => error instanceof ModelError || error),
        `${key}: ${JSON.stringify(value)}`,
      ).toBe(true);
    }
  expect(() => make().growth.deleteElements(1 as never)).toThrow(ModelError);
});
