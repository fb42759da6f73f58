import { bilinear } from './bilinear.js';
import type { MaterialModel } from './declaration.js';
import { deformation } from './deformation.js';
import { gurson } from './gurson/gurson.js';
import { linearElastic } from './linear-elastic.js';
import { mises } from './mises.js';

export const MATERIAL_MODELS: readonly MaterialModel[] = [linearElastic, bilinear, mises, gurson, deformation];

export function findMaterialModel(name: string): MaterialModel | undefined {
  return MATERIAL_MODELS.find((model) => model.name === name);
}
