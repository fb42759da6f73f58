import { describe, test } from 'vitest';
import { AA2090, AA5182 } from '../support/library.js';
import { type MaterialChoice, range } from '../support/models.js';
import { largest, relativeError } from '../support/numbers.js';
import { at, drive, orderOf, pull, stressesAt } from '../support/points.js';
import { verify, verifyBound } from '../support/verification.js';

const SMALL = { finiteStrain: false };

describe('Bălan', () => {
  const S = 'Bălan 2015';
  const corotational = (properties: object): MaterialChoice => ['corotational_plasticity', properties as never];

  test('exact hardening', () => {
    const history = drive(
      corotational({ e: 1000, yld_pt: 1, saturation: 1, saturation_rate: 1 }),
      [pull(1 + (2 - Math.exp(-1)) / 1000)],
      SMALL,
    );
    verify(S, 'Fig. 1: λ and R after one step', [at(history, 'c1'), at(history, 'c2') - 1], [1, 0.632121], 1e-6);
  });

  test('the Jaumann frame', () => {
    const elastic = corotational({ bulk: 3, shear: 1, yld_pt: 100, frame: 'jaumann' });
    const shear = (steps: number) => drive(elastic, [{ steps, gradient: { xy: 1 } }]);
    verify(
      S,
      'Fig. 3: strains after one step of γ = 1',
      ['stress_xy', 'stress_yy'].map((name) => at(shear(1), name) / 2),
      [15 / 34, -4 / 17],
      1e-10,
    );
    verify(
      S,
      'Fig. 3: error of σ₁₂/G in 10, 20, 40 steps',
      [10, 20, 40].map((steps) => Math.abs(at(shear(steps), 'stress_xy') - Math.sin(1))),
      [4.13e-4, 1.03e-4, 2.58e-5],
      0.005,
    );
    const turned = drive(elastic, [
      { steps: 1, gradient: { xx: Math.cos(2.9), xy: -Math.sin(2.9), yx: Math.sin(2.9), yy: Math.cos(2.9) } },
    ]);
    verify(S, 'stress after a rigid turn of 166°', largest(stressesAt(turned)), 0, { absolute: 1e-12 });
  });

  test('orders', () => {
    const orders = ['forward_euler', 'runge_kutta_2', 'runge_kutta_4'].map((integrator) => {
      const legs = (steps: number) => [{ steps, strain: { xx: 1e-3, yy: -5e-4, zz: -5e-4, xy: 2e-3, yz: 0, xz: 0 } }];
      return orderOf(
        (steps) =>
          stressesAt(
            drive(corotational({ ...AA5182, integrator }), legs(steps), { ...SMALL, initialStress: { xx: 148.5 } }),
          ),
        8,
      );
    });
    verify(S, 'orders of the three explicit schemes', orders, [1, 2, 4], 0.05);
    const [implicit, explicit] = [
      ['backward_euler', 2000],
      ['runge_kutta_4', 2],
    ].map(([integrator, steps]) =>
      stressesAt(
        drive(
          corotational({ ...AA5182, integrator }),
          [
            { xx: 0.01, yy: -0.005, zz: -0.004, xy: 0, yz: 0, xz: 0 },
            { xx: 0.004, xy: 0.01 },
          ].map((strain) => ({ steps: steps as number, strain })),
          SMALL,
        ),
      ),
    );
    verifyBound(S, '4 explicit steps against 4000 implicit ones', relativeError(explicit, implicit), 'at most', 5e-4);
  });
});

describe('Rabahallah et al.', () => {
  const S = 'Rabahallah 2009';
  const potential = (properties: object): MaterialChoice => ['rate_potential', properties as never];
  /** σ/τ and r of a strip at an angle to the rolling direction. */
  const strips = ({ e, nu, yld_pt, hill, srp, srp_exponent }: Record<string, unknown>) => {
    const material = potential({ e, nu, yld_pt, ...(hill ? { hill } : { srp, srp_exponent }) });
    const results = [0, Math.PI / 4, Math.PI / 2].map((angle) => {
      const axes = [Math.cos(angle), Math.sin(angle), 0, -Math.sin(angle), Math.cos(angle), 0];
      const history = drive(material, [pull(0.02, 2)], { ...SMALL, axes });
      const change = (name: string) => at(history, name) - at(history, name, 1);
      return [at(history, 'stress_xx') / (yld_pt as number), change('strain_yy') / change('strain_zz')];
    });
    return [0, 1].map((k) => results.map((result) => result[k]));
  };

  test('the dual of Hill', () => {
    const legs = [
      pull(0.05, 5),
      { steps: 7, gradient: { xy: 0.2, yz: 0.1 } },
      { steps: 5, gradient: { xy: -0.1, zz: 0.9 } },
    ];
    const [dual, primal] = ['rate_potential', 'corotational_plasticity'].map((model) =>
      stressesAt(drive([model, AA5182], legs, { axes: [1, 2, 0, 0, 1, 1] })),
    );
    verifyBound(
      S,
      "eq. 44 against Hill's yield function, on a turning path",
      relativeError(dual, primal),
      'at most',
      1e-8,
    );
    const [stresses, ratios] = strips(AA5182);
    verify(S, 'Table 1: σ/τ at 0°, 45°, 90°', stresses, [1, 0.94916, 0.96225], 1e-5);
    verify(S, 'Table 1: r', ratios, [0.75439, 0.81967, 0.66154], 1e-5);
    const flow = [
      [0.01, 186.64],
      [0.1, 293.96],
    ].map(([plastic, stress]) => at(drive(potential(AA5182), [pull(plastic + stress / 70000, 3)], SMALL), 'stress_xx'));
    verify(S, 'Table 1: σ at εᵖ = 0.01 and 0.1', flow, [186.64, 293.96], 5e-5);
  });

  test('Srp2004-18p', () => {
    const [stresses, ratios] = strips(AA2090);
    verify(S, 'Table 3: σ/τ at 0°, 45°, 90°', stresses, [1.001, 0.7962, 0.9173], { absolute: 1e-4 });
    verify(S, 'Table 3: r', ratios, [0.232, 1.624, 0.68], { absolute: 1e-3 });
    const isotropic = (exponent: number, component: string) =>
      at(
        drive(
          potential({ e: 1000, yld_pt: 1, srp: range(1, 18).fill(1), srp_exponent: exponent }),
          [pull(0.02, 1, component)],
          SMALL,
        ),
        `stress_${component}`,
      );
    verify(
      S,
      'every a = 1: tension for b = 4/3, 3/2, 2',
      [4 / 3, 1.5, 2].map((b) => isotropic(b, 'xx')),
      [1, 1, 1],
      1e-6,
    );
    verify(
      S,
      'the same in shear, for b = 4/3 and 2',
      [4 / 3, 2].map((b) => isotropic(b, 'xy')),
      [0.54254, 0.57735],
      3e-5,
    );
  });
});
