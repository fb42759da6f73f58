/** @module-tag slow */

import { describe, test } from 'vitest';
import { combined, IDENTITY } from '../support/crystals.js';
import {
  LIBRARY,
  MAGNESIUM,
  MOSLER_ELASTICITY,
  MOSLER_HILL,
  MOSLER_STIFFNESS,
  NECKING_STEEL,
  SHUTOV_ALUMINIUM,
} from '../support/library.js';
import { blockModel, holdOnPlanes, type MaterialChoice, range, simulate } from '../support/models.js';
import { apply, inverse, largest, type Matrix, product, relativeError, transpose } from '../support/numbers.js';
import {
  at,
  determinant,
  diagonal,
  drive,
  firstYield,
  kirchhoff,
  lonePoint,
  orderOf,
  pull,
  stateMatrix,
  stressesAt,
  toGradient,
} from '../support/points.js';
import { verify, verifyBound } from '../support/verification.js';

const scaled = (factor: number, matrix: Matrix) => matrix.map((row) => row.map((value) => factor * value));
const series = (matrix: Matrix, coefficient: (n: number) => number) => {
  let [sum, power] = [scaled(coefficient(0), IDENTITY), IDENTITY];
  for (const n of range(1, 30)) {
    power = product(power, matrix);
    sum = combined(sum, coefficient(n), power);
  }
  return sum;
};
const exponential = (matrix: Matrix) => series(matrix, (n) => 1 / range(1, n).reduce((a, b) => a * b, 1));
const logarithm = (matrix: Matrix) => series(combined(matrix, -1, IDENTITY), (n) => (n === 0 ? 0 : -((-1) ** n) / n));
const TURNING = (steps: number) => [pull(0.05, steps), { steps, gradient: { xy: 0.4 } }];

describe('Cheng and Jeremić', () => {
  const S = 'Cheng 2005';
  const SOFT = { bulk: 1976.67, shear: 442.5 };
  const hardening: MaterialChoice = ['mandel_plasticity', { ...SOFT, yld_pt: 60, plastic_modulus: 500 }];

  test('tension', async () => {
    const start = drive(hardening, [pull(1e-6)]);
    verify(
      S,
      'initial E and ν',
      [at(start, 'stress_xx') / 1e-6, -at(start, 'strain_yy') / 1e-6],
      [1235.3, 0.3958],
      2e-4,
    );
    verify(S, 'first yield in tension', kirchhoff(firstYield(hardening, pull, 0.2), 'xx'), 60, 1e-8);
    const block = blockModel({ material: hardening, finiteStrain: true });
    holdOnPlanes(block);
    block.model.constraints.fix(block.at({ x: 1 }), { u: 0.01 });
    block.model.loads.defineSteps(range(1, 40), {});
    const iterations: number[] = [];
    await simulate(block.model, {
      onEvent: (event) => event.kind === 'accepted' && iterations.push(event.iterations),
    }).solve(40);
    verifyBound(S, 'Newton iterations of a brick, to a residual of 10⁻¹⁰', Math.max(...iterations), 'at most', 4);
    verify(
      S,
      'det Fᵖ at the stretch 1.4',
      determinant(stateMatrix(drive(hardening, [pull(Math.log(1.4), 40)]), 'invFp')),
      1,
      1e-12,
    );
  });

  test('shear, and limits', () => {
    const kinematic: MaterialChoice = ['mandel_plasticity', { ...SOFT, yld_pt: 30, kinematic_modulus: 500 }];
    const first = firstYield(kinematic, (xy) => ({ steps: 1, gradient: { xy } }), 0.2);
    verify(S, 'first yield in shear: τ₁₂, γ', [kirchhoff(first, 'xy'), at(first, 'strain_xy')], [17.3, 0.039], 0.005);
    verify(
      S,
      'order of accuracy',
      orderOf((steps) => stressesAt(drive(kinematic, TURNING(steps))), 40),
      1,
      0.15,
    );
    const steel = { e: 2e6, yld_pt: 450 };
    const legs = [pull(0.01, 20), { steps: 40, gradient: { xy: 0.05 } }];
    const mandel = drive(['mandel_plasticity', { ...steel, kinematic_modulus: 3000, volumetric: 'logarithmic' }], legs);
    const logarithmic = drive(['log_mises', { ...steel, plastic_modulus: 3000, isotropic_share: 0 }], legs);
    verifyBound(
      S,
      'against `log_mises`, at an elastic strain of 2·10⁻⁴',
      relativeError(stressesAt(mandel), stressesAt(logarithmic)),
      'at most',
      5e-4,
    );
  });
});

describe('Mosler and Bruhns', () => {
  const S = 'Mosler 2009';
  const AXES = ['xx', 'yy', 'zz'];
  const variational = (properties: object): MaterialChoice => ['variational_plasticity', properties as never];
  const ISOTROPIC = { bulk: 67250 + 54000, shear: 81000, energy: 'st_venant' };

  test('Hill', () => {
    const material = variational({ ...MOSLER_ELASTICITY, ...MOSLER_HILL });
    verify(
      S,
      'Tables 1, 2: Hill yield along the axes',
      AXES.map((axis) => kirchhoff(drive(material, [pull(0.02, 2, axis)]), axis)),
      [585, 810, 360],
      1e-5,
    );
    const shears = ['xy', 'xz', 'yz'].map((plane) =>
      kirchhoff(
        firstYield(material, (size) => pull(size, 1, plane), 0.01),
        plane,
      ),
    );
    verify(S, 'the same in shear 12, 13, 23', shears, [202.2, 165.5, 183.8], 0.002);
    const isotropic = (hardening: object) => variational({ ...ISOTROPIC, yld_pt: 585 * Math.sqrt(1.5), ...hardening });
    verify(S, 'the isotropic row', kirchhoff(drive(isotropic({}), [pull(0.02)]), 'xx'), 716.5, 1e-4);
    const cycles = [1, 0, 0.5].map((share) =>
      drive(isotropic({ plastic_modulus: 1500 * share, kinematic_modulus: 1500 * (1 - share) }), [
        pull(0.1, 5),
        pull(0, 5),
      ]),
    );
    verify(
      S,
      'Table 3: kinematic and mixed over isotropic, first loading',
      cycles.slice(1).map((cycle) => kirchhoff(cycle, 'xx', 5) / kirchhoff(cycles[0], 'xx', 5)),
      [1, 1],
      1e-8,
    );
    verifyBound(
      S,
      'the same on reversal: kinematic',
      kirchhoff(cycles[1], 'xx') / kirchhoff(cycles[0], 'xx'),
      'at most',
      0.8,
    );
    const perfect = drive(material, [pull(0.05, 3), { steps: 5, gradient: { xy: 0.2 } }]);
    verify(
      S,
      'dissipation over Q₀ λ',
      (at(perfect, 'plastic_work') * at(perfect, 'volume_ratio')) / (585 * at(perfect, 'c1')),
      1,
      1e-8,
    );
  });

  test('Cazacu and Barlat', () => {
    const { saturation, saturation_rate, ...perfect } = MAGNESIUM;
    const yields = AXES.flatMap((axis) =>
      [1, -1].map((sign) => sign * kirchhoff(drive(variational(perfect), [pull(sign * 0.01, 2, axis)]), axis)),
    );
    verify(
      S,
      'Table 4: magnesium in tension and compression, by axis',
      yields,
      [59.11, 59.93, 42.86, 43.17, 48.41, 52.33],
      2e-4,
    );
    verify(
      S,
      'its growth to saturation',
      kirchhoff(drive(variational(MAGNESIUM), [pull(1.5, 30)]), 'xx') / yields[0],
      2.647,
      2e-4,
    );
  });

  test('the update minimises the incremental potential', () => {
    const potential = (gradient: Matrix, flow: Matrix) => {
      const elastic = product(gradient, exponential(scaled(-1, flow)));
      const green = scaled(0.5, combined(product(transpose(elastic), elastic), -1, IDENTITY));
      const normal = [0, 1, 2].map((i) => green[i][i]);
      const shears = [green[0][1], green[1][2], green[0][2]];
      const multiplier = Math.sqrt(2 / 3) * Math.hypot(...flow.flat());
      const energy = apply(MOSLER_STIFFNESS.normal, normal).reduce(
        (sum, stress, i) => sum + 0.5 * stress * normal[i] + 2 * MOSLER_STIFFNESS.shears[i] * shears[i] ** 2,
        0,
      );
      return energy + 5000 * multiplier + 500 * multiplier ** 2;
    };
    const material = variational({ ...MOSLER_ELASTICITY, yld_pt: 5000, plastic_modulus: 1000 });
    const solve = (gradient: Matrix) => {
      const history = drive(material, [toGradient(gradient)]);
      return { history, flow: scaled(-1, logarithm(stateMatrix(history, 'invFp'))) };
    };
    const gradient = [
      [1.1, 0.15, 0.02],
      [-0.03, 0.95, 0.08],
      [0.05, 0, 0.97],
    ];
    const { history, flow } = solve(gradient);
    const units = range(0, 8).map((k) => IDENTITY.map((row, i) => row.map((_, j) => Number(3 * i + j === k))));
    const slopes = units.map((unit, k) => {
      const direction = combined(unit, k % 4 === 0 ? -1 / 3 : 0, IDENTITY);
      return (
        (potential(gradient, combined(flow, 1e-6, direction)) - potential(gradient, combined(flow, -1e-6, direction))) /
        2e-6
      );
    });
    verifyBound(S, 'eq. 74: gradient of the potential at our update, over Q₀', largest(slopes) / 5000, 'at most', 1e-6);
    const minimum = (moved: Matrix) => potential(moved, solve(moved).flow);
    const piola = units.map(
      (unit) => (minimum(combined(gradient, 1e-6, unit)) - minimum(combined(gradient, -1e-6, unit))) / 2e-6,
    );
    const [[xx, xy, xz], [, yy, yz], [, , zz]] = product(
      [0, 3, 6].map((first) => piola.slice(first, first + 3)),
      transpose(gradient),
    );
    const ours = stressesAt(history).map((stress) => stress * determinant(gradient));
    verifyBound(
      S,
      'the stress against the gradient of that minimum',
      relativeError(ours, [xx, yy, zz, xy, yz, xz]),
      'at most',
      1e-6,
    );
    const soft = variational({ e: 2000, yld_pt: 100, plastic_modulus: 200 });
    verify(
      S,
      'order of accuracy',
      orderOf((steps) => stressesAt(drive(soft, TURNING(steps))), 40),
      1,
      0.15,
    );
  });
});

describe('Bleier and Mosler', () => {
  const S = 'Bleier 2011';
  const TABLE = { bulk: 67.27 + 54, shear: 81, yld_pt: 0.1 };
  const material: MaterialChoice = ['variational_plasticity', { ...TABLE, energy: 'simo_pister' }];

  test('Table 1', () => {
    const legs = [
      pull(0.1, 5),
      { steps: 5, strain: { xx: 0.1, yy: 0.1 } },
      { steps: 5, strain: { xx: 0.1, yy: -0.1 } },
    ];
    verify(
      S,
      'Table 1: τ in uniaxial and biaxial tension, and pure shear',
      legs.map((leg) => kirchhoff(drive(material, [leg]), 'xx')),
      [0.1, 0.1, 0.057735],
      1e-5,
    );
    const [ours, mapped] = [
      ['variational_plasticity', { ...TABLE, energy: 'hencky' }],
      ['log_mises', TABLE],
    ].map((each) => stressesAt(drive(each as MaterialChoice, TURNING(10))));
    verifyBound(
      S,
      'the variational update against the return in principal axes',
      relativeError(ours, mapped),
      'at most',
      1e-8,
    );
    const [modulus, recall] = [2, 20];
    const saturating = drive(
      [material[0], { ...material[1], kinematic_modulus: 1.5 * modulus, recall: Math.sqrt(1.5) * recall }],
      [pull(1, 40)],
    );
    verify(
      S,
      'eq. 14: ‖Q_k‖ at saturation, H_k/b',
      Math.hypot(...stateMatrix(saturating, 'back').flat()),
      modulus / recall,
      1e-6,
    );
  });
});

describe('Jahanshahi', () => {
  const S = 'Jahanshahi 2015';
  const misesAfter = (properties: object, steps: number) =>
    at(
      drive(
        ['midpoint_mises', { ...NECKING_STEEL, ...properties }],
        [{ steps, strain: { xx: 0.1, yy: -0.05, zz: -0.05 } }],
      ),
      'mises',
    );

  test('isochoric tension', () => {
    const counts = [10, 100, 1000];
    verify(
      S,
      'Mises stress in 10, 100, 1000 steps, α = ½ as printed',
      counts.map((steps) => misesAfter({ midpoint: 0.5, as_printed: true }, steps)),
      [1875.9, 796.4, 688.7],
      0.005,
    );
    verify(
      S,
      'the same, α = 1',
      counts.map((steps) => misesAfter({}, steps)),
      [677.1, 676.7, 676.7],
      0.001,
    );
  });

  test('the corrections', () => {
    const material: MaterialChoice = ['midpoint_mises', { e: 2000, yld_pt: 100, plastic_modulus: 300, midpoint: 0.5 }];
    const legs = (steps: number) => [{ steps, strain: { xx: 0.04, yy: -0.02, zz: -0.02, xy: 0.06, yz: 0, xz: 0 } }];
    verify(
      S,
      'order with αΔγ, from the surface',
      orderOf((steps) => stressesAt(drive(material, legs(steps), { initialStress: { xx: 100 } })), 16),
      2,
      0.05,
    );
    const [cosine, sine] = [Math.cos(Math.PI / 12), Math.sin(Math.PI / 12)];
    const turned = drive(
      ['midpoint_mises', { ...NECKING_STEEL, midpoint: 0.5 }],
      [{ steps: 1, gradient: { xx: cosine, xy: -sine, yx: sine, yy: cosine } }],
    );
    verify(S, 'Mises stress after a rigid turn of 15°', at(turned, 'mises'), 0, { absolute: 1e-8 });
    verify(S, 'det b̄e', determinant(stateMatrix(drive(LIBRARY['Simo 1988'], TURNING(10)), 'invCp')), 1, 1e-12);
  });
});

describe('Shutov', () => {
  const S = 'Shutov 2015';
  const material: MaterialChoice = ['finite_viscoplasticity', SHUTOV_ALUMINIUM];
  const ROOT = Math.SQRT1_2;
  const CORNERS = [
    IDENTITY,
    diagonal(2, ROOT, ROOT),
    [
      [1, 1, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    diagonal(ROOT, 2, ROOT),
  ];
  const TABLE = [
    [280.3, -140.2, -140.2, 0],
    [-169.1, 83.7, 85.4, 199.2],
    [-127.3, 255.0, -127.7, -105.6],
  ];
  const gradients = (timeStep: number) =>
    range(0, 2).flatMap((leg) =>
      range(1, 100 / timeStep).map((k) => {
        const share = (k * timeStep) / 100;
        const mixed = combined(scaled(1 - share, CORNERS[leg]), share, CORNERS[leg + 1]);
        return scaled(1 / Math.cbrt(determinant(mixed)), mixed);
      }),
    );
  const follow = (timeStep: number) =>
    drive(
      material,
      gradients(timeStep).map((gradient) => toGradient(gradient, 1, timeStep)),
    );
  const cornersOf = (timeStep: number) => {
    const history = follow(timeStep);
    return range(1, 3).map((leg) => stressesAt(history, (100 * leg) / timeStep).slice(0, 4));
  };

  test('the path of section 4', () => {
    for (const [k, stresses] of cornersOf(0.125).entries())
      verify(S, `§4 T₁₁, T₂₂, T₃₃, T₁₂ at ${100 * (k + 1)} s`, stresses, TABLE[k], { absolute: 0.5 });
    const errors = [10, 5, 2.5, 1.25].map((timeStep) =>
      largest(
        cornersOf(timeStep)
          .flat()
          .map((value, k) => value - TABLE.flat()[k]),
      ),
    );
    verify(S, '§4 largest error for Δt = 10, 5, 2.5, 1.25 s', errors, [26.9, 13.7, 6.9, 3.5], { absolute: 0.15 });
    const history = follow(10);
    verify(
      S,
      'det Cᵢ, det Cᵢᵢ',
      ['Ci', 'Cii'].map((label) => determinant(stateMatrix(history, label))),
      [1, 1],
      1e-12,
    );
  });

  test('weak invariance', () => {
    const change = inverse([
      [1.25, 0.3, 0],
      [0, 0.8, -0.4],
      [0, 0, 1],
    ]);
    const [plain, moved] = [lonePoint(material), lonePoint(material)];
    // The state is three scalars, Ci, Cii, and the map from the material's axes to the body.
    for (const first of [3, 12]) moved.state.set(product(transpose(change), change).flat(), first);
    moved.state.set(change.flat(), 21);
    let defect = 0;
    for (const gradient of gradients(10)) {
      const target = { gradient: Float64Array.from(gradient.flat()), temperature: 0, timeStep: 10 };
      for (const point of [plain, moved]) point.attempt(target, 'stress') ?? point.commit(target);
      defect = Math.max(defect, largest(plain.cauchy.map((value, k) => value - moved.cauchy[k])));
    }
    verifyBound(
      S,
      'eq. 18: defect of the weak invariance, MPa',
      plain.state[0] > 1 ? defect : Number.NaN,
      'at most',
      1e-8,
    );
  });
});

describe('Suchocki', () => {
  const S = 'Suchocki 2017';
  const TABLE = [
    [62.042, 2.83, 0.029],
    [665.16, 57.4, 0.022],
    [703.48, 48.92, 0.0092],
    [1249.54, 31.73, 0.034],
    [1114.68, 83.43, 0.0034],
  ];
  const incompressible = ([shear, gain, decay]: number[], rest = {}): MaterialChoice => [
    'endochronic',
    { bulk: 1e6 * shear * gain, shear, branches: [gain, decay], ...rest },
  ];
  const knowles = (k: number) => (k === 0 ? { knowles_b: 3.63, knowles_n: 0.25 } : {});
  const isochoric = (strain: number, steps: number) => [
    { steps, strain: { xx: strain, yy: -strain / 2, zz: -strain / 2 } },
  ];
  const axial = (material: MaterialChoice, strain: number, steps = 1) =>
    Math.sign(strain) * at(drive(material, isochoric(strain, steps)), 'mises');

  test('Table 1', () => {
    verify(
      S,
      'Table 1: initial slopes',
      TABLE.map((row, k) => axial(incompressible(row, knowles(k)), 1e-8) / 1e-8),
      [712.9, 116536, 105353, 122692, 282337],
      1e-4,
    );
    // The formula is for small strain, which a D that is 10⁵ times smaller allows.
    const limits = TABLE.map(
      ([shear, gain, decay], k) =>
        1e5 * (axial(incompressible([shear, gain, 1e-5 * decay], knowles(k)), 1e-4 * decay, 20) - 3e-4 * shear * decay),
    );
    verify(S, 'Table 1: σ∞', limits, [6.236, 1028.7, 387.8, 1651, 387.3], 2e-4);
  });

  test('brass', () => {
    const brass = incompressible(TABLE[2]);
    verify(
      S,
      'brass at the stretches 1.005, 1.05, 0.95',
      [1.005, 1.05, 0.95].map((stretch) => axial(brass, Math.log(stretch), 400)),
      [295.58, 476.76, -509.51],
      1e-4,
    );
    verify(
      S,
      'order of accuracy',
      orderOf((steps) => [axial(brass, 0.05, steps)], 50),
      2,
      0.05,
    );
  });

  test('one element and 125', async () => {
    const stresses = [1, 5].map(async (count) => {
      const block = blockModel({
        material: ['endochronic', { bulk: 2e5, shear: 703.48, branches: [48.92, 0.0092] }],
        divisions: [count, count, count],
        finiteStrain: true,
      });
      holdOnPlanes(block);
      block.model.constraints.fix(block.at({ x: 1 }), { u: 0.002 });
      block.model.loads.defineSteps(range(1, 10), {});
      const simulation = simulate(block.model);
      await simulation.solve(10);
      return simulation.atCentres('stresses').get(count ** 3 - 1, 0);
    });
    verify(S, 'stress in 125 elements over that in one', (await stresses[1]) / (await stresses[0]), 1, 1e-6);
  });
});
