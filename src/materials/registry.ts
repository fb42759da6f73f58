import { bilinear } from './bilinear.js';
import { exponentialInterface } from './cohesive/exponential.js';
import { linearInterface } from './cohesive/linear.js';
import { ppr } from './cohesive/ppr.js';
import { creep } from './creep.js';
import { crystalPlasticity } from './crystal/cp.js';
import { finiteCrystal } from './crystal/finite-crystal.js';
import { cyclic } from './cyclic/cyclic.js';
import type { MaterialModel } from './declaration.js';
import { deformation } from './deformation.js';
import { gurson } from './gurson/gurson.js';
import { hydrogen } from './hydrogen.js';
import { camClay } from './library/cam-clay.js';
import { corotationalPlasticity } from './library/corotational.js';
import { druckerPrager } from './library/drucker-prager.js';
import { endochronic } from './library/endochronic.js';
import { granular } from './library/granular.js';
import { hyperelastic } from './library/hyperelastic.js';
import { lodePlasticity } from './library/lode.js';
import { logHill } from './library/log-hill.js';
import { logMises } from './library/log-mises.js';
import { mandelPlasticity, variationalPlasticity } from './library/mandel.js';
import { midpointMises } from './library/midpoint-mises.js';
import { powder } from './library/powder.js';
import { ratePotential } from './library/rate-potential.js';
import { semiImplicitSand } from './library/sand.js';
import { finiteViscoplasticity } from './library/viscoplasticity.js';
import { linearElastic } from './linear-elastic.js';
import { link } from './link.js';
import { mises } from './mises.js';

export const MATERIAL_MODELS: readonly MaterialModel[] = [
  linearElastic,
  bilinear,
  mises,
  gurson,
  deformation,
  cyclic,
  creep,
  hydrogen,
  crystalPlasticity,
  finiteCrystal,
  hyperelastic,
  logMises,
  logHill,
  lodePlasticity,
  midpointMises,
  mandelPlasticity,
  variationalPlasticity,
  corotationalPlasticity,
  ratePotential,
  finiteViscoplasticity,
  endochronic,
  druckerPrager,
  semiImplicitSand,
  camClay,
  granular,
  powder,
  link,
  linearInterface,
  exponentialInterface,
  ppr,
];

export function findMaterialModel(name: string): MaterialModel | undefined {
  return MATERIAL_MODELS.find((model) => model.name === name);
}
