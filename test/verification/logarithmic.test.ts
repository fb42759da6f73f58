import { describe, test } from 'vitest';
import { AA5182, hillOfWeights, LIBRARY, NECKING_STEEL } from '../support/library.js';
import { type MaterialChoice, range } from '../support/models.js';
import { inverse, largest, product, relativeError, transpose } from '../support/numbers.js';
import {
  at,
  diagonal,
  drive,
  firstYield,
  type History,
  kirchhoff,
  matrixFunction,
  orderOf,
  principalValues,
  pull,
  stateMatrix,
  stressesAt,
  toGradient,
} from '../support/points.js';
import { verify, verifyBound } from '../support/verification.js';

const TURNING = (steps: number) => [pull(0.05, steps), { steps, gradient: { xy: 0.4, zx: 0.1 } }];

describe('Sanz, Montáns and Latorre', () => {
  const S = 'Sanz 2017';
  const slope = (history: History, axis: string, step: number) =>
    (kirchhoff(history, axis, step) - kirchhoff(history, axis, step - 1)) /
    (at(history, `strain_${axis}`, step) - at(history, `strain_${axis}`, step - 1));
  const lateral = (history: History, axis: string, other: string, step: number) =>
    -(at(history, `strain_${other}`, step) - at(history, `strain_${other}`, step - 1)) /
    (at(history, `strain_${axis}`, step) - at(history, `strain_${axis}`, step - 1));

  test('section 7.1', () => {
    const constants = {
      bulk: 40 / 3,
      shear: 100 / 11,
      spring_moduli: Array(6).fill(10 / 11),
      yld_pt: 120 / 11,
      plastic_modulus: 300 / 121,
    };
    const history = drive(['log_hill', constants], [pull(0.5), pull(1.125), pull(0), pull(-0.1)]);
    verify(
      S,
      '§7.1 elastic, plastic, unloading and reverse slopes',
      range(1, 4).map((step) => slope(history, 'xx', step)),
      [24, 4.8, 24, 4.8],
      1e-8,
    );
    verify(
      S,
      '§7.1 lateral ratios',
      [1, 2].map((step) => lateral(history, 'xx', 'yy', step)),
      [0.2, 0.44],
      1e-8,
    );
    verify(
      S,
      '§7.1 τ at yield, at E₁ = 1.125, and at reverse yield',
      range(1, 3).map((step) => kirchhoff(history, 'xx', step)),
      [12, 15, -12],
      1e-8,
    );
    verify(
      S,
      '§7.1 E₂, γ and k at the peak',
      ['strain_yy', 'c1', 'c2'].map((name) => at(history, name, 2)),
      [-0.375, 0.55, 135 / 11],
      1e-8,
    );
  });

  test('section 7.2', () => {
    const material: MaterialChoice = [
      'log_hill',
      {
        bulk: 1e4,
        shear_moduli: [5, 3, 1, 1, 1, 1],
        spring_moduli: [3, 2, 1, 1, 1, 1],
        hill: hillOfWeights([1, 2.324, 3.647, 1, 1, 1].map((weight) => 1.5 * weight)),
        yld_pt: 3.85,
      },
    ];
    const axes = ['xx', 'yy', 'zz'];
    const histories = axes.map((axis) =>
      drive(
        material,
        [0.01, 0.95, 1, -1, 1, -1, 1].map((strain) => pull(strain, strain === 0.01 ? 1 : 30, axis)),
      ),
    );
    const all = (value: (history: History, axis: string, other: string) => number) =>
      histories.map((history, k) => value(history, axes[k], axes[(k + 1) % 3]));
    verify(
      S,
      '§7.2 elastic moduli',
      all((history, axis) => slope(history, axis, 1)),
      [18.86, 13.2, 10.15],
      0.002,
    );
    verify(
      S,
      '§7.2 yield stresses',
      all((_, axis) =>
        kirchhoff(
          firstYield(material, (size) => pull(size, 1, axis), 1),
          axis,
        ),
      ),
      [4.889, 4.334, 3.933],
      0.002,
    );
    verify(
      S,
      '§7.2 plastic moduli',
      all((history, axis) => slope(history, axis, 61)),
      [7.333, 5.5, 4.4],
      0.002,
    );
    verify(
      S,
      '§7.2 elastic ν₁₂, ν₂₃, ν₃₁',
      all((history, axis, other) => lateral(history, axis, other, 1)),
      [2 / 7, 4 / 5, 5 / 13],
      0.002,
    );
    verify(
      S,
      '§7.2 plastic ν₁₂, ν₂₃, ν₃₁',
      all((history, axis, other) => lateral(history, axis, other, 61)),
      [1 / 3, 3 / 4, 2 / 5],
      0.002,
    );
    verify(
      S,
      '§7.2 peak of a loop over that of the loop before',
      all((history, axis) => kirchhoff(history, axis) / kirchhoff(history, axis, 121)),
      1,
      0.002,
    );
  });

  test('limits', () => {
    const [hill, mises] = ['log_hill', 'log_mises'].map((model) =>
      stressesAt(drive([model, NECKING_STEEL], TURNING(10))),
    );
    verifyBound(S, '§7.3 isotropic, against `log_mises`', relativeError(hill, mises), 'at most', 1e-8);
    const soft: MaterialChoice = ['log_hill', { e: 2000, yld_pt: 100, plastic_modulus: 200, hill: AA5182.hill }];
    verify(
      S,
      'order of accuracy',
      orderOf((steps) => stressesAt(drive(soft, TURNING(steps))), 40),
      1,
      0.15,
    );
  });

  test('the uniform bar of necking steel', () => {
    const history = drive(['log_mises', NECKING_STEEL], [pull(0.1), pull(0.15, 250)]);
    const nominal = history.step.map(
      (step) => kirchhoff(history, 'xx', step) / Math.exp(at(history, 'strain_xx', step)),
    );
    const peak = nominal.indexOf(Math.max(...nominal));
    verify(
      'Derived',
      'necking steel, uniform bar: peak nominal stress, and its εᵖ',
      [nominal[peak], at(history, 'c1', peak)],
      [615, 0.1218],
      0.002,
    );
  });
});

describe('Montáns and Bathe', () => {
  const S = 'Montáns 2005';

  test.each([
    ['KH', false, [0.541, 0.597, 7.204, 1.137, 3.782]],
    ['KH with spin', true, [0.541, 0, 7.228, 0.821, 3.863]],
  ] as const)('section 3.2.3, %s', (variant, spin, expected) => {
    const material: MaterialChoice = [
      'log_mises',
      { bulk: 50, shear: 5, yld_pt: 6, plastic_modulus: 15, isotropic_share: 0, plastic_spin: spin },
    ];
    const first = diagonal(2, 0.5, 1);
    const trial = [
      [5 / 3, 4 / 3, 0],
      [4 / 3, 5 / 3, 0],
      [0, 0, 1],
    ];
    const second = product(trial, inverse(stateMatrix(drive(material, [toGradient(first)]), 'invFp')));
    const history = drive(material, [toGradient(first), toGradient(second)]);
    const [one, two] = [first, second].map((gradient, k) => {
      const elastic = product(gradient, stateMatrix(history, 'invFp', k + 1));
      const [[t11, t12]] = matrixFunction(product(transpose(elastic), elastic), (value) => 5 * Math.log(value));
      const [[b11, b12]] = stateMatrix(history, 'back', k + 1);
      return [Math.sqrt(1.5) * (history.c1[k + 1] - history.c1[k]), t11, t12, b11, b12];
    });
    if (!spin)
      verify(S, '§3.2.3 step 1: Δγ, T₁₁, B₁₁', [one[0], one[1], one[3]], [0.2452, 5.198, 1.734], { absolute: 1e-3 });
    verify(S, `§3.2.3 step 2, ${variant}: Δγ, T₁₁, T₁₂, B₁₁, B₁₂`, two, expected, { absolute: 1e-3 });
  });

  const variants = (modulus: number): MaterialChoice[] =>
    [{}, { isotropic_share: 0 }, { isotropic_share: 0, plastic_spin: true }].map((kind) => [
      'log_mises',
      { bulk: 166.67, shear: 76.92, yld_pt: 0.75, plastic_modulus: modulus, ...kind },
    ]);

  test('section 5.1', () => {
    const stresses = variants(2).map((material) =>
      kirchhoff(drive(material, [{ steps: 7, strain: { xx: Math.LN2, yy: -Math.LN2, zz: 0 } }]), 'xx'),
    );
    verify(S, '§5.1 τ₁₁ at λ = 2: isotropic, KH, KH with spin', stresses, [1.34555, 1.34555, 1.34555], 1e-5);
  });

  test('section 5.2', () => {
    const turns = variants(2).map((material) => {
      const shear = drive(material, [{ steps: 1000, gradient: { xy: 10 } }]).stress_xy;
      return range(2, 1000).filter((k) => (shear[k] - shear[k - 1]) * (shear[k - 1] - shear[k - 2]) < 0).length;
    });
    verify(
      S,
      '§5.2 shear to γ = 10 oscillates (1) or not (0): the same three',
      turns.map((count) => Math.min(1, count)),
      [0, 1, 0],
      { absolute: 0 },
    );
    const growths = variants(2).map((material) => {
      const { stress_xy } = drive(
        material,
        [1, -1, 1, -1, 1, -1, 1].map((xy) => ({ steps: 200, gradient: { xy } })),
      );
      return stress_xy[1400] / stress_xy[600] - 1;
    });
    verifyBound(S, '§5.2 growth of the loop in two cycles: KH', Math.abs(growths[1]), 'at most', 0.01);
    verifyBound(S, '§5.2 the same: the lesser of the other two', Math.min(growths[0], growths[2]), 'at least', 0.1);
  });
});

describe('Panteghini, Rubin and Bardella', () => {
  const S = 'Panteghini 2025';

  test('section 7.1', () => {
    const strainsOf = (measure: string) => {
      const history = drive(
        ['lode_plasticity', { bulk: 2, shear: 0.5, yld_pt: 100, strain_measure: measure }],
        [{ steps: 3, gradient: { xy: 1 } }],
      );
      return principalValues(stressesAt(history));
    };
    verify(S, '§7.1 principal strains at γ = 1, B̄e', strainsOf('isochoric_b'), [0.64235, -0.16667, -0.47568], {
      absolute: 1e-5,
    });
    verify(S, '§7.1 the same, Hencky', strainsOf('hencky'), [0.48121, 0, -0.48121], { absolute: 1e-5 });
  });

  test('rounded Tresca', () => {
    const material = LIBRARY['perfect Tresca'];
    const ratios = [pull(0.02), pull(-0.02)].map((leg) => kirchhoff(drive(material, [leg]), 'xx') / 450);
    verify(S, 'Tresca: tension and compression over τ_Y', ratios, [1, -1], 1e-8);
    const shears = [{}, { lode_b: 0 }].map(
      (shape) => kirchhoff(drive([material[0], { ...material[1], ...shape }], [pull(0.02, 1, 'xy')]), 'xy') / 450,
    );
    verify(S, 'shear yield over τ_Y: Tresca, von Mises', shears, [0.50136, 0.57735], 1e-5);
    const scaled = kirchhoff(drive([material[0], { ...material[1], lode_a: 1.15158 }], [pull(0.02)]), 'xx') / 450;
    verify(S, 'Table 1: tension over τ_Y with a = 1.15158', scaled, 1, 1e-5);
  });

  test('dissipation', () => {
    const legs = [...TURNING(20), { steps: 20, gradient: { xy: -0.2, yy: 1.1 } }];
    const history = drive(LIBRARY['Lode with B̄e'], legs);
    const works = history.plastic_work.map((work, k) => work * history.volume_ratio[k]);
    verifyBound(
      S,
      'eq. 48: least dissipation of a step, over the total',
      Math.min(...range(1, 60).map((k) => works[k] - works[k - 1])) / largest(works),
      'at least',
      -1e-12,
    );
  });
});
