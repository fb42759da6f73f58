// A plug-in with a material of each kind, and both user routines.
// Use it with: weft3d run deck.inp --plugin examples/plugin.js

/** Mises plasticity with linear isotropic hardening, as the built-in `bilinear`: um_1 is the yield stress and um_2 is H′. */
const umat = {
  name: 'umat',
  state: { plastic_strain: 1 },
  create({ e, nu, um_1: yieldStress, um_2: hardening }) {
    if (!(yieldStress > 0)) throw new Error('um_1, the yield stress, must be positive');
    const shear = e / (2 * (1 + nu));
    const bulk = e / (3 * (1 - 2 * nu));
    return {
      update({ strainIncrement: strain, previousStress, stress, state }) {
        const dilatation = strain[0] + strain[1] + strain[2];
        for (let i = 0; i < 6; i++)
          stress[i] =
            previousStress[i] +
            (i < 3 ? 2 * shear * (strain[i] - dilatation / 3) + bulk * dilatation : shear * strain[i]);
        const mean = (stress[0] + stress[1] + stress[2]) / 3;
        let squares = 0;
        for (let i = 0; i < 6; i++) squares += i < 3 ? (stress[i] - mean) ** 2 : 2 * stress[i] ** 2;
        const mises = Math.sqrt(1.5 * squares);
        const increment = (mises - yieldStress - hardening * state[0]) / (3 * shear + hardening);
        if (increment <= 0) return;
        state[0] += increment;
        for (let i = 0; i < 6; i++) stress[i] -= ((3 * shear * increment) / mises) * (stress[i] - (i < 3 ? mean : 0));
      },
    };
  },
};

const ROWS = [0, 1, 2, 0, 1, 0];
const COLUMNS = [0, 1, 2, 1, 2, 2];

/** σ = (μ (F Fᵀ − I) + λ ln J I)/J */
const neoHookean = {
  name: 'neo_hookean',
  kind: 'deformation gradient',
  parameters: { mu: 1, lambda: 1 },
  create: ({ mu, lambda }) => ({
    update({ gradient: f, stress }) {
      const j =
        f[0] * (f[4] * f[8] - f[5] * f[7]) - f[1] * (f[3] * f[8] - f[5] * f[6]) + f[2] * (f[3] * f[7] - f[4] * f[6]);
      for (let k = 0; k < 6; k++) {
        const [a, b] = [3 * ROWS[k], 3 * COLUMNS[k]];
        stress[k] =
          (mu * (f[a] * f[b] + f[a + 1] * f[b + 1] + f[a + 2] * f[b + 2]) + (k < 3 ? lambda * Math.log(j) - mu : 0)) /
          j;
      }
    },
  }),
};

/** @type {import('weft3d').PluginDefinition} */
export default {
  materials: [umat, neoHookean],

  /** A force along x on the nodes at x = 1, which grows as the square of time. */
  nodalLoads({ time, timeStep, coordinates, add }) {
    for (let node = 1; 3 * node <= coordinates.length; node++)
      if (coordinates[3 * node - 3] === 1) add(node, { x: (time + timeStep) ** 2 - time ** 2 });
  },

  /** A stress along x that is linear in y. */
  initialStress: ({ centre: [, y] }) => [20 * y, 0, 0, 0, 0, 0],
};
