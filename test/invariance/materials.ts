// The materials that the suite draws, and how hard each must be loaded to yield.

import { findMaterialModel } from '../../src/materials/registry.js';
import { cp, VOCE } from '../support/crystals.js';
import type { MaterialChoice } from '../support/models.js';
import { drive } from '../support/points.js';
import { SOLIDS } from '../support/units.js';

export const GRADED = 'graded';
export const SOLID_MATERIALS: Record<string, MaterialChoice> = {
  ...SOLIDS,
  'crystal with a gradient term': cp({ ...VOCE, k_0: 5000, b: 1e-4 }, { orientation_input: 'random', n_crystals: 1 }),
  [GRADED]: SOLIDS.mixed,
};

export const modelOf = (material: string) => findMaterialModel(SOLID_MATERIALS[material][0]);
export const ELASTIC_MODELS = ['linear_elastic', 'hyperelastic'];
/** These are only pressed, since they have next to no strength in tension. */
export const SOILS = ['drucker_prager', 'semi_implicit_sand', 'cam_clay', 'granular', 'powder'];

const STRAINS: Record<string, number> = {
  hyperelastic: 0.03,
  cam_clay: 0.02,
  semi_implicit_sand: 0.002,
  drucker_prager: 0.002,
};

/** The strain of one step, and the stress that two of them give. All loads are shares of these. */
export interface Scales {
  readonly strain: number;
  readonly strength: number;
}

const known = new Map<string, Scales>();

export function scalesOf(material: string): Scales {
  if (!known.has(material)) {
    const strain = STRAINS[modelOf(material).name] ?? 0.003;
    const leg = { steps: 2, temperature: 300, strain: { zz: -2 * strain } };
    const history = drive(SOLID_MATERIALS[material], [leg], { initialTemperature: 300 });
    known.set(material, { strain, strength: Math.abs(history.stress_zz.at(-1)) });
  }
  return known.get(material);
}

/** Each law gives way by about the strain of a step under the strength of the solid, and peaks well above that. */
export const COHESIVE_LAWS: Record<string, (scales: Scales) => MaterialChoice[1]> = {
  linear_intf: ({ strain, strength }) => ({
    stifft: (2 * strength) / strain,
    stiffs: (2 * strength) / strain,
    stiffn: (3 * strength) / strain,
  }),
  exp1_intf: ({ strain, strength }) => ({ sig_peak: 3 * strength, delta_peak: 3 * strain, beta: 0.7 }),
  ppr: ({ strain, strength }) => ({
    ...{
      sig_peak: 3 * strength,
      tau_peak: 2 * strength,
      g_normal: 20 * strength * strain,
      g_shear: 25 * strength * strain,
    },
    ...{ shape_normal: 3, shape_shear: 4, ratio_normal: 0.2, ratio_shear: 0.1 },
  }),
};
