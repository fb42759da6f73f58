/** The corrections of WARP3D that a material may ask for. `model/corrections/materials.ts` says what each changes. */
const CORRECTIONS = [
  'exactElasticity',
  'viscousRelaxation',
  'gursonFirstYield',
  'gursonStepSize',
  'scaledBackStress',
  'radialMultiplier',
  'tangentArc',
  'cyclicSubsteps',
  'generalizedReloading',
  'hydrogenYield',
  'objectiveCrystal',
  'crystalWork',
  'crystalUnits',
  'latticeGradient',
  'effectiveOpening',
  'pprShearTraction',
  'pprLargestOpening',
  'pprSmallSliding',
] as const;

export type MaterialCorrection = (typeof CORRECTIONS)[number];

/** Whether each correction is made. The state variables of a material are the same either way. */
export type MaterialConventions = Readonly<Record<MaterialCorrection, boolean>>;

/** The conventions `exact`. They also serve wherever the conventions cannot matter. */
export const ALL_CORRECTED = Object.fromEntries(CORRECTIONS.map((name) => [name, true])) as MaterialConventions;
