// A hardening law for the crystals of the `cp` model. Run a deck with: weft3d run deck.inp --plugin latent-hardening.js
//
//     crystal 1
//       properties hardening latent tau_y 60 tau_v 130 theta_0 180 u_1 1.4
//
// Each system follows Voce's law, and slip on the others hardens it u_1 times as much as its own.

/** @type {import('weft3d').PluginDefinition} */
export default {
  hardeningLaws: [
    {
      name: 'latent',
      create({ tau_y: initial, tau_v: range, theta_0: modulus, u_1: ratio }, systemCount) {
        if (!(initial > 0 && range > 0)) throw new Error('latent hardening needs a positive tau_y and tau_v');
        return {
          initialize(resistances) {
            resistances.fill(initial);
          },
          harden({ slips, resistances }) {
            let total = 0;
            for (let s = 0; s < systemCount; s++) total += Math.abs(slips[s]);
            for (let s = 0; s < systemCount; s++) {
              // Backward Euler on dτ = θ₀ (1 − (τ − τ_y)/τ_v) dΓ.
              const gain = modulus * (ratio * total + (1 - ratio) * Math.abs(slips[s]));
              resistances[s] = initial + (resistances[s] - initial + gain) / (1 + gain / range);
            }
          },
        };
      },
    },
  ],
};
