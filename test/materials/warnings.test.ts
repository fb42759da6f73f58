// Constants and initial stresses that are valid, but do not give what they seem to ask for.

import { describe, expect, test } from 'vitest';
import { drivePoint, Model } from '../../src/index.js';
import { checkMesh } from '../../src/problem/model-check.js';
import { cp, crystalBlock, MTS } from '../support/crystals.js';
import { LIBRARY, WEALD_CLAY } from '../support/library.js';
import { blockModel, MATERIALS, type MaterialChoice } from '../support/models.js';
import { at, drive } from '../support/points.js';

const OUTSIDE = expect.stringMatching(/initial stress of .* lies outside the yield surface/);

function warningsOf([name, properties]: MaterialChoice, use: (model: Model) => void = () => {}) {
  const model = new Model();
  const warnings: string[] = [];
  model.onWarning = (message) => warnings.push(message);
  model.materials.define('tested', name, properties as never);
  use(model);
  return warnings;
}

describe('an initial stress', () => {
  const WITHOUT_SURFACE = ['linear_elastic', 'deformation', 'creep', 'hyperelastic', 'endochronic'];
  // Generalized plasticity may lie outside its surface, and the granular soils do at zero stress.
  const yielding = Object.entries<MaterialChoice>({
    ...MATERIALS,
    ...LIBRARY,
    'Cam-Clay': ['cam_clay', { ...WEALD_CLAY, consolidation: 200 }],
  }).filter(
    ([, [model, properties]]) =>
      ![...WITHOUT_SURFACE, 'granular'].includes(model) && !properties.generalized_plasticity,
  );

  function warningsAt(material: MaterialChoice, xy: number) {
    const initialStress = { xy };
    return warningsOf(material, (model) =>
      drivePoint(model, {
        material: 'tested',
        initialStress,
        legs: [{ steps: 1, strain: { xx: 0, yy: 0, zz: 0, xy: 0, yz: 0, xz: 0 } }],
      }),
    ).filter((warning) => warning.includes('initial stress'));
  }

  test.each(yielding)('in %s gets a warning beyond the stress of first yield, and none below', (_, material) => {
    // The shear at first yield comes from a slow path, on which the plastic work begins there.
    const shear = (xy: number, steps: number) =>
      drive(material, [{ steps, time: 1e6, strain: { xx: 0, yy: 0, zz: 0, xy } }]);
    const yieldStep = (history: ReturnType<typeof drive>) => history.c1.findIndex((strain) => strain > 0);
    const reach = [4e-4, 2e-3, 1e-2, 5e-2].find((xy) => yieldStep(shear(xy, 1)) > 0) as number;
    const history = shear(reach, 40);
    const [below, slope] = [at(history, 'stress_xy', yieldStep(history) - 1), at(history, 'stress_xy', 1)];
    expect(warningsAt(material, 0.98 * below)).toEqual([]);
    expect(warningsAt(material, 1.02 * (below + slope))).toEqual([OUTSIDE]);
  });

  test.each(['creep', 'elastic', 'endochronic'])('gets no warning in %s, which has no surface', (name) => {
    expect(warningsAt(MATERIALS[name] ?? LIBRARY[name], 100)).toEqual([]);
  });

  test('gets one warning for all elements, and none for clay at its consolidation pressure', () => {
    const { model, warnings } = blockModel({
      divisions: [4, 1, 1],
      material: ['cam_clay', { ...WEALD_CLAY, tensile_shift: 0 }],
      finiteStrain: true,
    });
    for (const [k, pressure] of [100, 138, 140, 300].entries())
      model.initial.setStress([k + 1], [-pressure, -pressure, -pressure, 0, 0, 0]);
    expect(checkMesh(model)).toEqual([]);
    expect(warnings).toEqual([
      expect.stringMatching(/^the initial stress of elements 3\D+4 lies outside the yield surface of material solid/),
    ]);
  });

  test('is judged at the initial temperature', () => {
    const [cold, hot] = [0, 400].map((temperature) => {
      const { model, warnings, points } = blockModel({ material: MATERIALS['heated mises'] });
      model.initial.setStress([1], [50, 0, 0, 0, 0, 0]);
      model.initial.setTemperature(
        points.map((_, k) => k + 1),
        temperature,
      );
      checkMesh(model);
      return warnings;
    });
    expect([cold, hot]).toEqual([[], [OUTSIDE]]);
  });
});

test.each(['mises', 'gurson', 'bilinear', 'log_mises'])(
  '%s warns of a curve that begins off its elastic line',
  (model) => {
    const curves = [{ kind: 'plain', strains: [0.02, 0.04], stresses: [25, 35] }];
    expect(warningsOf([model, { e: 2000, curves }])).toEqual([
      expect.stringMatching(/first point .* 1250, and e is 2000.* 0.0125/),
    ]);
    expect(warningsOf([model, { e: 1260, curves }])).toEqual([]);
  },
);

test('a mechanical threshold gets a warning where its formula has no meaning', () => {
  const [sound, spent] = [1.2, 0.1].map((g_0_y) => {
    const { model, warnings, points } = crystalBlock(cp({ ...MTS, d_0: 0, g_0_y }));
    model.initial.setTemperature(
      points.map((_, k) => k + 1),
      300,
    );
    checkMesh(model);
    return warnings;
  });
  const rate = 1e7 * Math.exp((-0.1 * 28000 * 2.87e-7 ** 3) / (1.3806e-20 * 300));
  expect([sound, spent]).toEqual([
    [],
    [expect.stringContaining(`falls to zero at the strain rate ${rate.toPrecision(3)}`)],
  ]);
});

test('a graded e and tan_e are not compared as words', () => {
  expect(warningsOf(['bilinear', { e: 'fgm', tan_e: 'fgm', yld_pt: 60 }])).toEqual([]);
});
