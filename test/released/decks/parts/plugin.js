// The plug-in of the fixtures. Each part keeps a history or reads the time, so that a restart can get it wrong.

const isNormal = (component) => component < 3;

/** A Maxwell body beside a spring. The body's own stress is its state. */
const relaxing = {
  name: 'relaxing',
  parameters: { tau: 2, longest_step: 1e9 },
  state: { viscous_stress: 6, age: 1 },
  create: ({ e, tau, longest_step: longestStep }) => ({
    initialize(state) {
      state[6] = 1;
    },
    update({ strainIncrement, previousStress, timeStep, stress, state }) {
      // This cuts a step in a way that no count of iterations can change.
      if (timeStep > longestStep) return 'the step is too long';
      state[6] += timeStep;
      for (let i = 0; i < 6; i++) {
        const elastic = (isNormal(i) ? e : e / 2) * strainIncrement[i];
        const viscous = (state[i] + elastic) / (1 + timeStep / (tau * state[6]));
        stress[i] = previousStress[i] + elastic + viscous - state[i];
        state[i] = viscous;
      }
      return undefined;
    },
  }),
};

/** It stiffens with the sum of the squares of its earlier strain increments. */
const umat = {
  name: 'umat',
  state: { travel: 1 },
  create: ({ um_1: modulus, um_2: growth }) => ({
    update({ strainIncrement, previousStress, stress, state }) {
      const stiffness = modulus * (1 + growth * state[0]);
      for (let i = 0; i < 6; i++) {
        stress[i] = previousStress[i] + (isNormal(i) ? stiffness : stiffness / 2) * strainIncrement[i];
        state[0] += strainIncrement[i] ** 2;
      }
    },
  }),
};

const ROWS = [0, 3, 6, 0, 3, 0];
const COLUMNS = [0, 3, 6, 3, 6, 6];

/** σ = μ (F Fᵀ − I), where μ falls with the path that F has taken. */
const tiring = {
  name: 'tiring',
  kind: 'deformation gradient',
  parameters: { mu: 8000 },
  state: { path: 1 },
  create: ({ mu }) => ({
    update({ previousGradient, gradient: f, stress, state }) {
      const modulus = mu / (1 + 1000 * state[0]);
      for (let k = 0; k < 6; k++) {
        const [a, b] = [ROWS[k], COLUMNS[k]];
        stress[k] = modulus * (f[a] * f[b] + f[a + 1] * f[b + 1] + f[a + 2] * f[b + 2] - (isNormal(k) ? 1 : 0));
      }
      for (let k = 0; k < 9; k++) state[0] += (f[k] - previousGradient[k]) ** 2;
    },
  }),
};

/** Each system hardens with all slip, and the faster the more it has slipped itself. */
const remembering = {
  name: 'remembering',
  statePerSystem: 1,
  create: ({ tau_y: initial, theta_0: modulus, u_1: ratio, cp_001: growth }, systemCount) => ({
    initialize(resistances) {
      resistances.fill(initial);
    },
    harden({ slips, resistances, state }) {
      let total = 0;
      for (let s = 0; s < systemCount; s++) total += Math.abs(slips[s]);
      for (let s = 0; s < systemCount; s++) {
        resistances[s] += modulus * ratio * total * (1 + growth * state[s]);
        state[s] += Math.abs(slips[s]);
      }
    },
  }),
};

export default {
  materials: [relaxing, umat, tiring],
  hardeningLaws: [remembering],

  nodalLoads({ file, time, timeStep, coordinates, add }) {
    const growth = (time + timeStep) ** 2 - time ** 2;
    for (let node = 1; 3 * node <= coordinates.length; node++)
      if (coordinates[3 * node - 1] === 1) add(node, file ? { y: growth, temperature: 5 } : { z: growth });
  },

  initialStress: ({ file, centre: [x] }) => [file ? 4 * x : 2 * x, 0, 0, 1, 0, 0],
};
