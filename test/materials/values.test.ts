import { expect, test } from 'vitest';
import { HOT_CURVES, MATERIALS, type MaterialChoice } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { PointDriver } from './point.js';

const STEEL = { e: 30000, nu: 0.3, yld_pt: 60 };

// What WARP3D 18.4.2 gives for one step of uniaxial stress.
test.each<[string, MaterialChoice, number, number]>([
  ['the power law in its transition', MATERIALS['power law'], 0.002, 59.199],
  ['the power law in its transition', MATERIALS['power law'], 0.0021, 60.192],
  ['the power law', MATERIALS['power law'], 0.01, 70.477],
  [
    'a curve that starts at another slope',
    ['mises', { e: 30000, curves: [{ kind: 'plain', strains: [0.001, 0.011], stresses: [40, 50] }] }],
    0.005,
    43.636,
  ],
  ['viscoplasticity', ['mises', { ...STEEL, m_power: 5, ref_eps: 0.01 }], 0.01, 67.301],
  ['deformation plasticity', MATERIALS.deformation, 0.002, 59.189],
])('%s at a strain of %3$s', (_name, material, strain, stress) => {
  expect(new PointDriver(material, 'warp3d').pull(strain)).toBeCloseTo(stress, 3);
});

test.each([0, 0.4, 1])('bilinear hardening with beta %s yields in reverse where theory says', (beta) => {
  const driver = new PointDriver(['bilinear', { ...STEEL, tan_e: 3000, beta }]);
  const peak = 60 + 3000 * 0.008;
  expectClose(driver.pull(0.01), peak, 1e-10);
  const elasticRange = 2 * (60 + beta * (peak - 60));
  expectClose(driver.pull(-elasticRange / 30000 - 0.001), peak - elasticRange - 3, 1e-10);
});

test('a smooth curve passes through its points, and is flat beyond the last', () => {
  expectClose(new PointDriver(MATERIALS.pchip).pull(0.02), 75, 1e-10);
  expectClose(new PointDriver(MATERIALS.pchip).pull(0.1), 90, 1e-10);
  expectClose(new PointDriver(MATERIALS.pchip).pull(1.5), 120, 1e-10);
  expect(new PointDriver(MATERIALS.pchip).pull(0.05)).toBeGreaterThan(new PointDriver(MATERIALS.curve).pull(0.05));
});

test('rate curves are linear in the plastic strain rate', () => {
  // A plastic strain of 0.02 in unit time lies a fifth of the way from 75 to 90.
  expectClose(new PointDriver(MATERIALS['rate curves']).pull(0.02 + 78 / 30000), 78, 1e-10);
});

// For n = 10 WARP3D's arc ends 0.006656 yield strains short of the power law, at 1.007071 yield stresses.
test.each([
  ['exact', 0],
  ['warp3d', 0.006656 * 1.007071 * 0.12],
] as const)('under %s the work of the deformation model is the integral of its stress, less %d', (conventions, gap) => {
  const driver = new PointDriver(MATERIALS.deformation, conventions);
  let integral = 0;
  for (let k = 0, last = 0; k < 2000; k++, last = driver.stress[0]) {
    driver.advance([4e-6, -1.6e-6, -1.6e-6, 0, 0, 0]);
    integral += 2e-6 * (last + driver.stress[0]);
    integral -= 3.2e-6 * driver.stress[1] - (k === 1999 ? 1.6e-6 * driver.stress[1] : 0);
  }
  expectClose(driver.work, integral - gap, 2e-5);
});

test('a porous solid under pure tension yields at the pressure that the Gurson surface gives', () => {
  const driver = new PointDriver(['gurson', { ...STEEL, f_0: 0.01, q1: 1, q2: 1, q3: 1 }]);
  for (let k = 0; k < 100; k++) driver.advance([1e-4, 1e-4, 1e-4, 0, 0, 0]);
  const porosity = driver.report()[2];
  expectClose(driver.stress[0], -(2 / 3) * 60 * Math.log(porosity), 1e-9);
  // The matrix keeps its volume.
  expectClose(1 - porosity, 0.99 * Math.exp(-(0.03 - driver.stress[0] / 25000)), 1e-5);
});

test('nucleation adds its whole fraction of voids in shear', () => {
  const driver = new PointDriver(['gurson', { ...STEEL, nucleation: true, f_n: 0.02, e_n: 0.1, s_n: 0.02 }]);
  for (let k = 0; k < 400; k++) driver.advance([0, 0, 0, 0.001, 0, 0]);
  expectClose(driver.report()[2], 0.02, 1e-4);
});

test.each([
  ['exact', 0.9999, 1.0001],
  ['warp3d', 1.13, 1.14],
] as const)(
  'under %s a porous power-law solid first yields between %d and %d times its surface',
  (conventions, low, high) => {
    const plasticStrainAt = (ratio: number) => {
      const driver = new PointDriver(['gurson', { e: 300000, yld_pt: 600, n_power: 10, f_0: 1e-6 }], conventions);
      driver.advance([0, 0, 0, (ratio * 57) / Math.sqrt(3) / (30000 / 2.6), 0, 0]);
      return driver.report()[0];
    };
    expect(plasticStrainAt(low)).toBe(0);
    expect(plasticStrainAt(high)).toBeGreaterThan(0);
  },
);

// What WARP3D 18.4.2 gives for one step of uniaxial stress. Its first yield depends on the unit of stress.
test.each([
  [1, 0.00192, 57.6, 0],
  [1, 0.00194, 57.819, 1.2639e-5],
  [1, 0.00198, 58.476, 3.0674e-5],
  [10, 0.00194, 58.2, 0],
  [10, 0.00198, 59.4, 0],
])("WARP3D's virgin Gurson point with stresses times %d, at a strain of %d", (unit, strain, stress, plasticStrain) => {
  const voids = { f_0: 0.01, q1: 1.25, q2: 1, q3: 1.5625 };
  const driver = new PointDriver(['gurson', { e: 30000 * unit, yld_pt: 60 * unit, n_power: 10, ...voids }], 'warp3d');
  expect(driver.pull(strain) / unit).toBeCloseTo(stress, 3);
  expectClose(driver.report()[0], plasticStrain, 1e-4);
});

test('heating keeps strain = stress/E + plastic strain; without exact_elasticity WARP3D loses the sum of its lags', () => {
  const exact = new PointDriver(['mises', { curves: HOT_CURVES }]);
  const [asked, lagging] = [true, false].map(
    (exact_elasticity) => new PointDriver(['mises', { curves: HOT_CURVES, exact_elasticity }], 'warp3d'),
  );
  let [lag, lost] = [0, 0];
  for (let k = 1; k <= 10; k++) {
    const [before, now] = [30000 - 300 * (k - 1), 30000 - 300 * k];
    lost += lag;
    lag += lagging.stress[0] * (1 / now - 1 / before);
    for (const each of [exact, asked]) expectClose(each.pull(0.005, 20) / now + each.report()[0], 0.005 * k, 1e-10);
    expectClose(lagging.pull(0.005, 20) / now + lagging.report()[0], 0.005 * k - lost, 1e-10);
  }
  expect(lost).toBeGreaterThan(5e-4);
});

test('Frederick–Armstrong hardening follows its closed form in tension', () => {
  const driver = new PointDriver(MATERIALS['Frederick–Armstrong']);
  for (let k = 0; k < 60; k++) driver.pull(0.0003);
  const plastic = 0.018 - driver.stress[0] / 30000;
  expectClose(driver.stress[0], 60 - 20 * Math.expm1(-30 * plastic) - (6000 / 150) * Math.expm1(-150 * plastic), 1e-4);
});

test('generalized plasticity tends to a line that lies gp_beta_u above the yield surface', () => {
  const driver = new PointDriver(MATERIALS['generalized plasticity']);
  for (let k = 0; k < 100; k++) driver.pull(0.001);
  expectClose(driver.stress[0], 60 + 25 + 900 * (0.1 - driver.stress[0] / 30000), 1e-5);
});

test('creep settles at the stress of Norton’s law', () => {
  const driver = new PointDriver(MATERIALS.creep);
  for (let k = 0; k < 40; k++) driver.pull(0.001);
  expectClose(driver.stress[0], (0.001 / 1e-12) ** 0.2, 1e-10);
});

test('hydrogen lowers the flow stress by its concentration', () => {
  const driver = new PointDriver(MATERIALS.hydrogen);
  const stress = driver.pull(0.02);
  const [strain, lattice, trapped] = driver.report();
  const ratio = Math.exp((stress * 2) / (3 * 8.3144 * 300));
  expectClose(lattice, (1e-3 * ratio) / (1 - 1e-3 + 1e-3 * ratio), 1e-10);
  expectClose(stress, 60 * (1 - 21 * (lattice + trapped)) * (1 + 500 * strain) ** 0.1, 1e-9);
});
