import { describe, test } from 'vitest';
import { COPPER_POWDER, TU_SAND, WEALD_CLAY } from '../support/library.js';
import { blockModel, holdOnPlanes, type MaterialChoice, range, simulate } from '../support/models.js';
import { largest, relativeError } from '../support/numbers.js';
import { at, determinant, drive, kirchhoff, orderOf, pull, stateMatrix, stressesAt } from '../support/points.js';
import { verify, verifyBound } from '../support/verification.js';

const allRound = (value: number) => ({ xx: value, yy: value, zz: value });

describe('Simo and Meschke', () => {
  const S = 'Simo 1993';
  const clay: MaterialChoice = ['cam_clay', WEALD_CLAY];

  test('Weald clay', () => {
    verify(
      S,
      '§4.5 triaxial test: limit of the axial τ',
      kirchhoff(drive(clay, [pull(-1.5, 300)]), 'xx'),
      -172.4,
      0.001,
    );
    const sheared = drive(clay, [{ steps: 2000, strain: { xx: -0.4, yy: 0.2, zz: 0.2 } }]);
    verify(
      S,
      'constant volume: final −p̄ and √(3J₂)',
      [138 - at(sheared, 'mean_stress'), at(sheared, 'mises')],
      [88.08, 77.69],
      0.001,
    );
    const volume = (2.097 - 0.088 * Math.log(276)) / (2.097 - 0.088 * Math.log(138));
    const pressures = [1, 10, 100].map(
      (steps) => 138 - kirchhoff(drive(clay, [{ steps, strain: allRound(Math.log(volume) / 3) }]), 'xx'),
    );
    verify(S, 'compression to J = 0.96333 in 1, 10, 100 steps: −p̄', pressures, [269.69, 275.36, 275.94], 3e-5);
    verify(
      S,
      'initial bulk modulus',
      kirchhoff(drive(clay, [{ steps: 1, strain: allRound(1e-8) }]), 'xx') / 3e-8,
      7404.8,
      2e-5,
    );
  });

  test('the special cases of the granular model', () => {
    const legs = [pull(-0.02, 5), { steps: 5, gradient: { xy: 0.05, yy: 0.97 } }];
    const ELASTIC = { e: 30000, nu: 0.3 };
    const granular = (properties: object) =>
      drive(['granular', { ...ELASTIC, eta_1: 1, eta_2: 0, hardening_start: 1, ...properties }], legs);
    const cone = drive(
      [
        'drucker_prager',
        { ...ELASTIC, cohesion: 3 * Math.sqrt(3) * 0.112 * 27.44, friction: 3 * Math.sqrt(3) * 0.112 },
      ],
      legs,
    );
    const mises = drive(['log_mises', { ...ELASTIC, yld_pt: Math.sqrt(3) * 20 }], legs);
    verifyBound(
      S,
      'eq. 5.2 against Drucker–Prager',
      relativeError(stressesAt(granular({ cone_factor: 0.112, tensile_shift: 27.44 })), stressesAt(cone)),
      'at most',
      1e-8,
    );
    verifyBound(
      S,
      'eq. 5.2 against von Mises',
      relativeError(stressesAt(granular({ cohesive_factor: 20 })), stressesAt(mises)),
      'at most',
      1e-8,
    );
    const ellipse = granular({ cap_n: 2, cap_m: 0, cap_factor: 0.882 ** 2 / 27, eta_1: 1.5 * 200, tensile_shift: 50 });
    const [shifted, mises2] = [
      at(ellipse, 'mean_stress') * at(ellipse, 'volume_ratio') - 50,
      (at(ellipse, 'mises') * at(ellipse, 'volume_ratio')) ** 2,
    ];
    verify(
      S,
      'eq. 5.2 as Cam-Clay: 3J₂ over −M² p̄ (p̄ + q)',
      mises2 / (-(0.882 ** 2) * shifted * (shifted + 200)),
      1,
      1e-8,
    );
    verify(
      S,
      'eq. 2.19: ln Jᵖ over the sum of Δγ tr(∂f/∂τ)',
      -Math.log(determinant(stateMatrix(cone, 'invFp'))) / (3 * Math.sqrt(3) * 0.112 * at(cone, 'c1')),
      1,
      1e-8,
    );
  });
});

describe('Tu, Andrade and Chen', () => {
  const S = 'Tu 2009';
  const sand: MaterialChoice = ['semi_implicit_sand', TU_SAND];
  const CONFINED = { finiteStrain: false, initialStress: allRound(-50) };
  const planeStrain = (strain: number, steps: number) => ({ steps, strain: { xx: -strain, yy: 0 } });

  test('section 4.1', () => {
    verify(
      S,
      '§4.1 a point of the response',
      stressesAt(drive(sand, [planeStrain(0.005, 500)], CONFINED)).slice(0, 3),
      [-131.2, -83, -50],
      0.015,
    );
    const history = drive(sand, [planeStrain(0.099, 33)], CONFINED);
    verify(
      S,
      '§4.1 σ₁, σ₂ after steps 1, 8 and 33',
      [1, 8, 33].flatMap((step) => stressesAt(history, step).slice(0, 2)),
      [-112.28, -72.099, -211.634, -141.584, -120.488, -85.655],
      1e-5,
    );
    const fine = drive(sand, [planeStrain(0.03, 300)], CONFINED);
    const peak = fine.stress_xx.indexOf(Math.min(...fine.stress_xx));
    verify(
      S,
      '§4.1 the peak and its strain, in steps of 0.01 %',
      [fine.stress_xx[peak], fine.strain_xx[peak]],
      [-212.08, -0.0223],
      1e-4,
    );
    verify(
      S,
      '−q/p over the α of the step before',
      range(1, 33).map((k) => -history.mises[k] / history.mean_stress[k] / history.state_friction[k - 1]),
      1,
      1e-9,
    );
    const plasticVolume = (k: number) => history.volume_ratio[k] - (history.mean_stress[k] * 3 * 0.4) / 25000;
    verify(
      S,
      'Δεᵖ_v/Δεᵖ_s over the β of the step before',
      range(2, 20).map(
        (k) =>
          (plasticVolume(k) - plasticVolume(k - 1)) /
          (history.c1[k] - history.c1[k - 1]) /
          history.state_dilation[k - 1],
      ),
      1,
      1e-8,
    );
    verify(
      S,
      'order of accuracy',
      orderOf((steps) => stressesAt(drive(sand, [planeStrain(0.01, steps)], CONFINED)), 100),
      1,
      0.15,
    );
  });

  test('the error of one step', () => {
    const start = planeStrain(0.005, 100);
    const reached = drive(sand, [start], CONFINED);
    // The paper's map is lost. This is the half of it that goes on compressing.
    const errors = [-1, -0.5, 0].flatMap((first) =>
      [-1, 0, 1].map((third) => {
        const strain = { xx: -0.005 + 0.001 * first, zz: at(reached, 'strain_zz') + 0.001 * third };
        const [one, many] = [1, 200].map((steps) => stressesAt(drive(sand, [start, { steps, strain }], CONFINED)));
        return Math.hypot(...one.map((value, k) => value - many[k])) / Math.hypot(...many);
      }),
    );
    verifyBound(S, 'eq. 4.11: error of one step of up to 0.1 %, with Δε₁ ≤ 0', largest(errors), 'at most', 0.02);
  });

  test("Newton's method in a brick", async () => {
    const block = blockModel({ material: sand });
    const { model } = block;
    holdOnPlanes(block);
    model.initial.setStress([1], [-50, -50, -50, 0, 0, 0]);
    model.constraints.fix(block.at({ x: 1 }), { u: -0.003 });
    model.constraints.fix(block.at({ y: 1 }), { v: 0 });
    model.loads.definePattern('cell').addNodal(block.at({ z: 1 }), { z: -12.5 });
    model.loads.defineSteps([1], { cell: 1 });
    model.loads.defineSteps(range(2, 33), {});
    const iterations: number[] = [];
    const simulation = simulate(model, {
      onEvent: (event) => event.kind === 'accepted' && iterations.push(event.iterations),
    });
    await simulation.solve(33);
    verify(S, '§4.1 σ₁ of a brick after step 33', simulation.atCentres('stresses').get(0, 0), -120.488, 1e-5);
    verifyBound(S, '§4.1 its Newton iterations, to a residual of 10⁻¹⁰', Math.max(...iterations), 'at most', 5);
  });

  test('section 4.2', () => {
    const bilinear: MaterialChoice = [
      'semi_implicit_sand',
      { e: 25000, nu: 0.3, friction_table: [0, 0.7, 0, 0.09, 2.5, 1.8, 0.18, 0.7, 0] },
    ];
    const history = drive(bilinear, [pull(-0.12, 24)], CONFINED);
    const peak = history.stress_xx.indexOf(Math.min(...history.stress_xx));
    verify(
      S,
      '§4.2 the largest σ₁, and its strain',
      [history.stress_xx[peak], history.strain_xx[peak]],
      [-788.39, -0.095],
      1e-5,
    );
    verify(
      S,
      '§4.2 q over 50α/(1 − α/3), past the peak too',
      range(1, 24)
        .filter((k) => history.c3[k])
        .map(
          (k) => (history.mises[k] * (1 - history.state_friction[k - 1] / 3)) / (50 * history.state_friction[k - 1]),
        ),
      1,
      1e-8,
    );
  });
});

describe('Heisserer et al.', () => {
  const S = 'Heisserer 2008';
  const powder: MaterialChoice = ['powder', COPPER_POWDER];
  const volumesAt = (pressure: number) => {
    const history = drive(powder, [
      { steps: 25, stress: allRound(-pressure) },
      { steps: 2, stress: allRound(0) },
    ]);
    return [history.volume_ratio[25], at(history, 'volume_ratio')];
  };

  test('the sphere', () => {
    const densities = [100, 300, 500].flatMap((pressure) => volumesAt(pressure).map((volume) => 0.42 / volume));
    verify(
      S,
      'density at 100, 300, 500 MPa, loaded and released',
      densities,
      [0.6565, 0.65259, 0.81648, 0.8048, 0.88614, 0.86672],
      { absolute: 1e-4 },
    );
    const displacements = volumesAt(500).map((volume) => 5.3 * (1 - Math.cbrt(volume)));
    verify(
      S,
      '§4.2.1 displacement loaded and released, and the density',
      [...displacements, densities[5]],
      [1.16706829, 1.1364, 0.86631],
      0.002,
    );
  });

  test('the die', () => {
    const history = drive(powder, [
      { steps: 50, strain: { xx: -0.5, yy: 0, zz: 0 } },
      { steps: 4, stress: { xx: -20 } },
      pull(-0.5, 4),
      { steps: 10, stress: { xx: 0 } },
    ]);
    verify(
      S,
      '§4.1.1 stress after reloading, over that before',
      history.stress_xx[58] / history.stress_xx[50],
      1,
      1e-8,
    );
    verifyBound(S, '§4.1.1 radial stress at zero axial stress, MPa', at(history, 'stress_yy'), 'at most', -1);
  });
});
