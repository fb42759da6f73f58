// The materials of the papers, with their constants.

import type { MaterialChoice } from './models.js';
import { inverse } from './numbers.js';

export const NECKING_STEEL = {
  e: 206900,
  nu: 0.29,
  yld_pt: 450,
  saturation: 265,
  saturation_rate: 16.93,
  plastic_modulus: 129.24,
};
export const WEALD_CLAY = {
  shear: 3000,
  compression_index: 0.088,
  swelling_index: 0.031,
  specific_volume: 2.097,
  critical_slope: 0.882,
  consolidation: 138,
  tensile_shift: 138,
};
export const DENSE_SAND = {
  e: 9600,
  nu: 0.21,
  cap_factor: 1e-4,
  cone_factor: 0.26,
  lode_beta: 0.747,
  eta_1: 3,
  hardening_start: 0.016,
  tensile_shift: 6.5,
};
export const TU_SAND = {
  e: 25000,
  nu: 0.3,
  friction: 0.7,
  friction_gain: 50,
  pressure_decay: 0.0005,
  strain_decay: 50,
};
export const COPPER_POWDER = {
  bulk: 5200 + (2 / 3) * 8300,
  shear: 8300,
  compaction_linear: 24.8,
  compaction_cubic: 23.6,
  compaction_pole: 15.9,
  compaction_limit: -0.87,
  aspect: 0.558,
  aspect_growth: 1e-4,
  aspect_recovery: 2.68,
};
export const AA5182 = {
  e: 70000,
  nu: 0.33,
  hill: [0.65, 0.57, 0.43, 1.5, 1.5, 1.61],
  yld_pt: 148.5,
  saturation: 192.4,
  saturation_rate: 9.7,
  back_saturation: 26,
  back_rate: 152.7,
};
export const AA2090 = {
  e: 70000,
  nu: 0.3,
  yld_pt: 279.6,
  saturation: 488,
  saturation_rate: 1.7,
  srp_exponent: 1.3333,
  srp: [0.39, 0.68, 0.91, 1.01, 1.13, 0.63, 1.0, 0.56, 1.07, 1.37, 0.77, 1.45, 0.68, 0.94, 1.11, 1.0, 0.56, 0.51],
};
export const SHUTOV_ALUMINIUM = {
  bulk: 73500,
  shear: 28200,
  yld_pt: 270,
  back_modulus: 3500,
  back_recovery: 0.028,
  isotropic_modulus: 460,
  isotropic_recovery: 5,
  viscosity: 2e6,
  viscous_exponent: 3.6,
};
/** The paper gives no constants for shear. These are ours, and keep the surface convex. */
export const MAGNESIUM = {
  e: 45000,
  nu: 0.33,
  yld_pt: 48.5757,
  saturation: 80,
  saturation_rate: 10,
  cazacu_a: [3.01742, 4.63451, 0.979594, 1, 1, 1],
  cazacu_b: [-3.08191, 2.77759, -2.30817, 1.89439, 0, 0, 0, 0, 0, 0, 0],
};

/** F, G, H, L, M, N for the equivalent stress √(Σ wᵢⱼ sᵢⱼ²), with the weights in Voigt order. */
export function hillOfWeights([x, y, z, xy, yz, xz]: number[]) {
  return [(2 * (y + z) - x) / 9, (2 * (z + x) - y) / 9, (2 * (x + y) - z) / 9, yz, xz, xy];
}

/** Equation 92 and Table 1 of Mosler and Bruhns, in MPa. */
export const MOSLER_STIFFNESS = (() => {
  const [lame, mu, a1, a2, a3, a4, a5, a6, a7] = [67250, 81000, 67460, -3100, -15000, 0, 2000, -7550, 980];
  const normal = [
    [lame + 2 * mu + a1 + 4 * a3 + 2 * a5, lame + a5 + a6 + a7, lame + a5],
    [lame + a5 + a6 + a7, lame + 2 * mu + a2 + 4 * a4 + 2 * a6, lame + a6],
    [lame + a5, lame + a6, lame + 2 * mu],
  ];
  return { normal, shears: [mu + a3 + a4, mu + a4, mu + a3] };
})();
const compliance = inverse(MOSLER_STIFFNESS.normal);
export const MOSLER_ELASTICITY = {
  energy: 'st_venant',
  orthotropic: [
    ...compliance.map((row, i) => 1 / row[i]),
    ...[
      [0, 1],
      [1, 2],
      [0, 2],
    ].map(([i, j]) => -compliance[i][j] / compliance[i][i]),
    ...MOSLER_STIFFNESS.shears,
  ],
};
export const MOSLER_HILL = { yld_pt: 585, hill: hillOfWeights([0.918887, -0.516313, 5.84076, 4.18388, 5.0625, 6.25]) };

const RUBBER = { bulk: 40, shear: 1 };

/** Each model of the library, in each of its ways. */
export const LIBRARY: Record<string, MaterialChoice> = {
  'neo-Hooke': ['hyperelastic', RUBBER],
  Knowles: ['hyperelastic', { ...RUBBER, energy: 'knowles', knowles_b: 3.63, knowles_n: 0.7, volumetric: 'simo' }],
  'Simo–Pister': ['hyperelastic', { ...RUBBER, energy: 'simo_pister' }],
  Hencky: ['hyperelastic', { ...RUBBER, energy: 'hencky', volumetric: 'j_log_j' }],
  'orthotropic St Venant': ['hyperelastic', MOSLER_ELASTICITY],
  'orthotropic Hencky': ['hyperelastic', { ...MOSLER_ELASTICITY, energy: 'hencky' }],
  'logarithmic Mises': ['log_mises', NECKING_STEEL],
  'logarithmic Mises with a curve': [
    'log_mises',
    {
      e: 200000,
      volumetric: 'j_log_j',
      curves: [{ kind: 'plain', strains: [0.002, 0.02, 1], stresses: [400, 500, 900] }],
    },
  ],
  'mixed logarithmic Mises': ['log_mises', { ...NECKING_STEEL, isotropic_share: 0.4 }],
  'plastic spin': ['log_mises', { ...NECKING_STEEL, isotropic_share: 0, plastic_spin: true }],
  'logarithmic Hill': [
    'log_hill',
    { bulk: 160000, shear_moduli: [9e4, 7e4, 6e4, 8e4, 5e4, 7e4], ...MOSLER_HILL, plastic_modulus: 1000 },
  ],
  'logarithmic Hill with a spring': [
    'log_hill',
    { ...NECKING_STEEL, hill: AA5182.hill, spring_moduli: [600, 400, 200, 300, 300, 500] },
  ],
  Tresca: ['lode_plasticity', NECKING_STEEL],
  'perfect Tresca': ['lode_plasticity', { e: 206900, yld_pt: 450 }],
  'Lode with B̄e': [
    'lode_plasticity',
    {
      e: 206900,
      yld_pt: 345,
      power_modulus: 666.7,
      power_exponent: 0.3,
      lode_b: 0.9,
      lode_c: 0.3,
      strain_measure: 'isochoric_b',
    },
  ],
  'Simo 1988': ['midpoint_mises', { ...NECKING_STEEL, isotropic_share: 0.5 }],
  midpoint: ['midpoint_mises', { ...NECKING_STEEL, midpoint: 0.9 }],
  Mandel: ['mandel_plasticity', { ...NECKING_STEEL, kinematic_modulus: 2000 }],
  'non-associated Mandel': [
    'mandel_plasticity',
    { ...MOSLER_ELASTICITY, ...MOSLER_HILL, friction: 0.1, dilatancy: 0.03, plastic_modulus: 500 },
  ],
  'variational Hill': [
    'variational_plasticity',
    { ...MOSLER_ELASTICITY, ...MOSLER_HILL, plastic_modulus: 500, kinematic_modulus: 750 },
  ],
  'variational Cazacu–Barlat': ['variational_plasticity', MAGNESIUM],
  'variational with recall': [
    'variational_plasticity',
    { ...NECKING_STEEL, energy: 'simo_pister', kinematic_modulus: 9000, recall: 40 },
  ],
  corotational: ['corotational_plasticity', AA5182],
  Jaumann: ['corotational_plasticity', { ...MAGNESIUM, frame: 'jaumann' }],
  'Runge–Kutta': ['corotational_plasticity', { ...AA5182, integrator: 'runge_kutta_4' }],
  'dual Hill': ['rate_potential', AA5182],
  Srp: ['rate_potential', AA2090],
  viscoplastic: ['finite_viscoplasticity', SHUTOV_ALUMINIUM],
  'inviscid Shutov': ['finite_viscoplasticity', { ...SHUTOV_ALUMINIUM, viscosity: 0 }],
  endochronic: ['endochronic', { bulk: 2e5, shear: 703.48, branches: [48.92, 0.0092, 5, 0.1] }],
  'Drucker–Prager': ['drucker_prager', { e: 30000, nu: 0.3, cohesion: 16, friction: 0.58 }],
  'non-associated cone': ['drucker_prager', { e: 30000, nu: 0.3, cohesion: 60, friction: 0.58, dilatancy: 0.2 }],
  sand: ['semi_implicit_sand', { ...TU_SAND, cohesion: 40 }],
  'Cam-Clay': ['cam_clay', WEALD_CLAY],
  'lagged Cam-Clay': ['cam_clay', { ...WEALD_CLAY, consolidation: 200, lagged_hardening: true }],
  granular: ['granular', DENSE_SAND],
  'softening granular': ['granular', { ...DENSE_SAND, eta_3: 1 }],
  powder: ['powder', COPPER_POWDER],
  'viscous powder': ['powder', { ...COPPER_POWDER, viscosity: 100, viscous_exponent: 2 }],
};
