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
  link,
  linearInterface,
  exponentialInterface,
  ppr,
];

export function findMaterialModel(name: string): MaterialModel | undefined {
  return MATERIAL_MODELS.find((model) => model.name === name);
}
