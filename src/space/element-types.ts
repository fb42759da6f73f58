import type { ElementType } from './element-type.js';
import { HEXAHEDRA } from './hexahedron.js';
import { INTERFACES } from './interface-types.js';
import { LINES } from './line-types.js';
import { PYRAMIDS } from './pyramid.js';
import { TETRAHEDRA } from './tetrahedron.js';
import { WEDGES } from './wedge.js';

export const ELEMENT_TYPES: readonly ElementType[] = [
  ...HEXAHEDRA,
  ...TETRAHEDRA,
  ...WEDGES,
  ...PYRAMIDS,
  ...LINES,
  ...INTERFACES,
];

const TYPES_BY_NAME: ReadonlyMap<string, ElementType> = new Map(ELEMENT_TYPES.map((type) => [type.name, type]));

export function findElementType(name: string): ElementType | undefined {
  return TYPES_BY_NAME.get(name);
}
