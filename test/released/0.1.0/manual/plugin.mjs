export default {
  materials: [
    {
      name: 'maxwell',
      parameters: { tau: 1 },
      create: ({ e, tau }) => ({
        // A Maxwell body with nu = 0, by backward Euler.
        update({ strainIncrement, previousStress, timeStep, stress }) {
          for (let i = 0; i < 6; i++)
            stress[i] = (previousStress[i] + (i < 3 ? e : e / 2) * strainIncrement[i]) / (1 + timeStep / tau);
        },
      }),
    },
  ],
};
