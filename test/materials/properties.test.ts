/** @module-tag slow */

// What every registered material must do, on seeded random paths.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Properties } from '../../src/materials/core/declaration.js';
import { findMaterialModel, MATERIAL_MODELS } from '../../src/materials/registry.js';
import type { LonePoint } from '../../src/procedures/point/lone-point.js';
import { tangentError } from '../../src/procedures/point/tangent-check.js';
import { combined, cp, finite, IDENTITY, matrixOf, VOCE } from '../support/crystals.js';
import { LIBRARY } from '../support/library.js';
import { MATERIALS, type MaterialChoice, range } from '../support/models.js';
import {
  expectClose,
  largest,
  type Matrix,
  product,
  randomStream,
  rotation,
  tensorOf,
  transpose,
  voigtOf,
} from '../support/numbers.js';
import { determinant, diagonal, lonePoint } from '../support/points.js';

const ALL: Record<string, MaterialChoice> = {
  ...MATERIALS,
  ...LIBRARY,
  cp: cp(VOCE),
  'finite crystal': finite(),
  link: ['link', { stiff_link: 100, ky_stiff: 30 }],
  'linear interface': ['linear_intf', { stiffs: 100, stifft: 60, stiffn: 200 }],
  'exponential interface': ['exp1_intf', { sig_peak: 20, delta_peak: 0.01, beta: 0.7 }],
  PPR: [
    'ppr',
    {
      sig_peak: 20,
      tau_peak: 12,
      g_normal: 0.5,
      g_shear: 0.5,
      shape_normal: 3,
      shape_shear: 3,
      ratio_normal: 0.2,
      ratio_shear: 0.1,
    },
  ],
};

/** They flow wherever there is stress, or for as long as there is time. */
const WITHOUT_SURFACE = /viscous|viscoplastic|rate curves|creep|endochronic|^cp|crystal|generalized|deformation/;
/** They end a step on the surface of its start. */
const LAGGING = /lagged|^sand/;
/** Their tangents leave out terms of the order of the step's strain, or of the stress over the moduli. */
const TANGENT_TOLERANCES: Record<string, number> = { cp: 1e-4, 'finite crystal': 1e-4 };

const targetOf = (gradient: Matrix) => ({ gradient: Float64Array.from(gradient.flat()), temperature: 0, timeStep: 1 });

function advance(point: LonePoint, gradient: Matrix) {
  expect(point.attempt(targetOf(gradient), 'stress')).toBeUndefined();
  point.commit(targetOf(gradient));
  return point.cauchy.slice();
}

function reportOf(point: LonePoint, name: string) {
  const { columns } = findMaterialModel(ALL[name][0])?.statesFile ?? { columns: [] };
  const values = new Float64Array(3 + columns.length);
  point.material.report(point.state, values);
  const first = (label: string) => columns.findIndex(([each]) => each === `${label}-11`) + 3;
  return { values, matrix: (label: string) => (first(label) < 3 ? undefined : matrixOf(values, first(label))) };
}

test('no registered model is left out', () => {
  expect(new Set(Object.values(ALL).map(([model]) => model))).toEqual(new Set(MATERIAL_MODELS.map(({ name }) => name)));
});

describe.each(Object.keys(ALL))('%s', (name) => {
  const [modelName, given] = ALL[name];
  const model = findMaterialModel(modelName) as NonNullable<ReturnType<typeof findMaterialModel>>;
  // The cyclic update jumps where its count of parts changes, and a loose tolerance fixes that count.
  const material: MaterialChoice = [modelName, modelName === 'cyclic' ? { ...given, sig_tol: 1e3 } : given];
  const isSolid = !model.onlyElementTypes;
  const hasFiniteStrain = isSolid && model.allowsFiniteStrain;
  const isLibrary = name in LIBRARY;
  const create = (axes?: number[]) => lonePoint(material, hasFiniteStrain, axes);
  const sizes = modelName === 'hyperelastic' ? [0.003, 0.15] : /crystal|^cp/.test(name) ? [1e-4, 1e-3] : [4e-4, 0.008];

  /** Three steps, with little change of volume, except that a powder is pressed. */
  const pathOf = (seed: number, size: number) => {
    const random = randomStream(seed);
    let gradient = IDENTITY;
    return range(1, 3).map(() => {
      const change = IDENTITY.map((row) => row.map(() => size * random()));
      const mean = (change[0][0] + change[1][1] + change[2][2]) / 3;
      gradient = product(
        combined(combined(IDENTITY, 1, change), -0.95 * mean - (modelName === 'powder' ? size : 0), IDENTITY),
        gradient,
      );
      return gradient;
    });
  };
  const forPaths = (check: (path: Matrix[], seed: number) => void, choices = sizes) =>
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(...choices), (seed, size) => check(pathOf(seed, size), seed)),
      { numRuns: 8 },
    );

  test('has the derivative of its stress as tangent, and a symmetric one if it says so', () => {
    forPaths(([first, second, last]) => {
      const point = create();
      for (const gradient of [first, second]) advance(point, gradient);
      expect(tangentError(point, targetOf(last))).toBeLessThan(TANGENT_TOLERANCES[name] ?? 3e-5);
      if (!isLibrary || model.hasUnsymmetricTangent?.(new Properties(given as never))) return;
      point.attempt(targetOf(last), 'tangent');
      const rows = range(0, 5).map((i) => [...point.point.tangent.subarray(6 * i, 6 * i + 6)]);
      expectClose(rows.flat(), transpose(rows).flat(), 1e-4);
    });
  });

  test('has it at equal principal stretches too', () => {
    const [small, large] = sizes;
    // Under pure pressure, a surface that depends on the Lode angle has no curvature to speak of.
    const smooth: MaterialChoice = modelName === 'granular' ? [modelName, { ...given, lode_beta: 0 }] : material;
    const turn = rotation([1, 2, 3], 0.7);
    const stretches = [
      [1 - large, 1 + large / 2.1, 1 + large / 2.1],
      [1 - small, 1 - small, 1 - small],
      [1 - small, 1 - small, 1 + small],
    ];
    for (const values of isSolid ? stretches : [stretches[2]])
      for (const gradient of [diagonal(...values), product(turn, product(diagonal(...values), transpose(turn)))])
        expect(tangentError(lonePoint(smooth, hasFiniteStrain), targetOf(gradient))).toBeLessThan(
          TANGENT_TOLERANCES[name] ?? 3e-5,
        );
  });

  test.runIf(hasFiniteStrain)('only turns its stress under a superposed rotation', () => {
    forPaths((path, seed) => {
      const [first, second] = [0, 1].map((observer) => {
        // The cyclic update ends on its surface only to its tolerance.
        const point = modelName === 'cyclic' ? lonePoint([modelName, { ...given, sig_tol: 1e-6 }]) : create();
        let turn = IDENTITY;
        return path.flatMap((gradient, k) => {
          // A rate form is objective for a step that only turns, and a law of F for any step.
          if (!model.needsFiniteStrain) advance(point, product(turn, gradient));
          turn = product(rotation([1, k + observer, seed % 7], 0.3 + ((seed + observer) % 3)), turn);
          const stress = tensorOf([...advance(point, product(turn, gradient))]);
          return voigtOf(product(product(transpose(turn), stress), turn));
        });
      });
      // As in WARP3D, cp has a spin term that is not objective.
      expectClose(first, second, modelName === 'cp' ? 2e-3 : 1e-7);
    });
  });

  test.runIf(model.takesAxes)('is the same when its axes and its load turn together', () => {
    forPaths((path, seed) => {
      const turn = rotation([1, 2, seed % 7], 1 + (seed % 5));
      const [plain, turned] = [create(), create(transpose(turn).flat().slice(0, 6))];
      for (const gradient of path) {
        const stress = tensorOf([...advance(plain, gradient)]);
        expectClose(
          advance(turned, product(turn, product(gradient, transpose(turn)))),
          voigtOf(product(product(turn, stress), transpose(turn))),
          1e-7,
        );
      }
    });
  });

  const hasSurface = isSolid && !WITHOUT_SURFACE.test(name) && !LAGGING.test(name) && !/elastic$/.test(modelName);
  test.runIf(hasSurface)('ends a plastic step on its yield surface: it rests there, and flows on at once', () => {
    forPaths(
      ([first, second]) => {
        const point = create();
        advance(point, first);
        const stress = advance(point, second);
        const flow = () => point.plasticWork;
        const [before, size] = [flow(), largest(stress)];
        // Where stress and strain are not coaxial, a step leaves terms of second order in its size.
        const tolerance = /Hill|mixed|variational/.test(name) ? 1e-3 : 2e-6;
        expectClose(advance(point, second), stress, tolerance);
        const resting = flow();
        expect(Math.abs(resting - before)).toBeLessThan(tolerance * size * sizes[1]);
        advance(point, combined(second, 1e-4, combined(second, -1, first)));
        expect(flow()).not.toBe(resting);
      },
      [sizes[1] * 2],
    );
  });

  test('goes on from a copy of its state, bit for bit', () => {
    forPaths(([first, second, last], seed) => {
      const [unbroken, restored] = [create(), create()];
      // Whatever else a material has worked on must leave no trace.
      advance(restored, pathOf(seed + 1, sizes[1])[0]);
      for (const gradient of [first, second]) advance(unbroken, gradient);
      for (const part of ['state', 'stress', 'gradient'] as const) restored[part].set(unbroken[part]);
      expect([advance(restored, last), restored.state]).toEqual([advance(unbroken, last), unbroken.state]);
    });
  });

  const keepsVolume =
    isLibrary &&
    model.needsFiniteStrain &&
    'yld_pt' in { ...given, ...(given.curves && { yld_pt: 0 }) } &&
    !given.friction;
  test.runIf(keepsVolume)('keeps det Fᵖ = 1', () => {
    forPaths(
      (path) => {
        const point = create();
        for (const gradient of path) advance(point, gradient);
        const { values, matrix } = reportOf(point, name);
        expect(values[0]).toBeGreaterThan(0.01);
        expectClose(determinant((matrix('invFp') ?? matrix('invCp') ?? matrix('Ci')) as Matrix), 1, 1e-10);
      },
      [0.05],
    );
  });

  test.runIf(isLibrary && model.needsFiniteStrain && modelName !== 'endochronic')(
    'has no stress after a closed elastic cycle',
    () => {
      // A strength that nothing reaches leaves the elastic law.
      const strong = {
        yld_pt: 1e9,
        curves: [],
        cohesion: 1e9,
        consolidation: 1e7,
        cohesive_factor: 1e12,
        tensile_limit: 1e7,
        compaction_limit: -0.87,
      };
      const changes = Object.entries(strong).filter(([key]) =>
        model.parameters.some((parameter) => parameter.name === key),
      );
      forPaths(
        (path) => {
          const point = lonePoint([modelName, { ...given, ...Object.fromEntries(changes) }]);
          const peak = largest(path.flatMap((gradient) => [...advance(point, gradient)]));
          expect(largest(advance(point, IDENTITY))).toBeLessThan(1e-12 * peak);
          expect(point.plasticWork).toBe(0);
        },
        [modelName === 'cam_clay' ? 0.02 : 0.1],
      );
    },
  );
});
