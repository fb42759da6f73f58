import { exponentialInterface } from './cohesive/exponential.js';
import { linearInterface } from './cohesive/linear.js';
import { ppr } from './cohesive/ppr.js';
import { camClay } from './composed/models/cam-clay.js';
import { corotationalPlasticity } from './composed/models/corotational.js';
import { druckerPrager } from './composed/models/drucker-prager.js';
import { endochronic } from './composed/models/endochronic.js';
import { granular } from './composed/models/granular.js';
import { hyperelastic } from './composed/models/hyperelastic.js';
import { lodePlasticity } from './composed/models/lode.js';
import { logHill } from './composed/models/log-hill.js';
import { logMises } from './composed/models/log-mises.js';
import { mandelPlasticity, variationalPlasticity } from './composed/models/mandel.js';
import { midpointMises } from './composed/models/midpoint-mises.js';
import { powder } from './composed/models/powder.js';
import { ratePotential } from './composed/models/rate-potential.js';
import { semiImplicitSand } from './composed/models/sand.js';
import { finiteViscoplasticity } from './composed/models/viscoplasticity.js';
import type { MaterialModel } from './core/declaration.js';
import { crystalPlasticity } from './crystal/cp.js';
import { finiteCrystal } from './crystal/finite-crystal.js';
import { bilinear } from './warp3d/bilinear.js';
import { creep } from './warp3d/creep.js';
import { cyclic } from './warp3d/cyclic/cyclic.js';
import { deformation } from './warp3d/deformation.js';
import { gurson } from './warp3d/gurson/gurson.js';
import { hydrogen } from './warp3d/hydrogen.js';
import { linearElastic } from './warp3d/linear-elastic.js';
import { link } from './warp3d/link.js';
import { mises } from './warp3d/mises.js';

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
