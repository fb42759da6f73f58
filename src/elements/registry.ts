import type { ElementType } from './element-type.js';
import { l3disop } from './hexahedron.js';

export const ELEMENT_TYPES: readonly ElementType[] = [l3disop];

export function findElementType(name: string): ElementType | undefined {
  return ELEMENT_TYPES.find((type) => type.name === name);
}
