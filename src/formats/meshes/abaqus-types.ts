// The element types of Abaqus and CalculiX, and the elements that they become.

import { type Card, option } from './abaqus-cards.js';
import { type CellType, cohesive, face, other, solid } from './cell-types.js';
import { MeshFileError } from './raw-mesh.js';

const BRICK = '01 12 23 30 45 56 67 74 04 15 26 37';

/** The solids, by their count of nodes. */
const SOLIDS: Readonly<Record<number, CellType>> = {
  4: solid('tetrahedra'),
  5: solid('pyramids'),
  6: solid('wedges'),
  8: solid('hexahedra'),
  10: solid('tetrahedra', '01 12 02 03 13 23'),
  13: solid('pyramids', '01 12 23 30 04 14 24 34'),
  15: solid('wedges', '01 12 20 34 45 53 03 14 25'),
  20: solid('hexahedra', BRICK),
  27: solid('hexahedra', BRICK, 7),
};

/** The types whose formulation their element keeps. */
const KEPT = /^(C3D(4|5|8|8I|10|13|15|20|20R)|COH3D[68])$/;
/** What sets a type apart from the element that it becomes. The first pattern that matches counts. */
const DIFFERENCES: readonly (readonly [RegExp, string])[] = [
  [/^C3D8R/, 'which has eight points and no hourglass control'],
  [/^C3D6$/, 'which has six integration points in place of two'],
  [/^C3D10M/, 'which is the plain quadratic tetrahedron, and not the modified one'],
  [/^C3D27/, 'which lacks the nodes on the faces and inside'],
  [/^C3D\d+[A-Z]*H/, 'which has no unknowns of pressure'],
  [/^/, 'whose formulation is not the same'],
];
/** Gmsh marks the faces and edges of its groups with these types. They carry load only if a section names them. */
const MARKERS = /^(CPS\d|M3D9|SFM3D\d|T3D[23])$/;

function solidTypeOf(type: string): CellType | undefined {
  if (type.startsWith('COH3D8')) return cohesive('inter_8', 8);
  if (type.startsWith('COH3D6')) return cohesive('trint6', 6);
  const [, count, letters] = /^(?:[DQ]?C|F)3D(\d+)(.*)/.exec(type) ?? [];
  const cellType = SOLIDS[Number(count)];
  if (!cellType?.element) return undefined;
  if (count === '8' && letters.startsWith('I')) return { ...cellType, element: { ...cellType.element, type: 'hex8i' } };
  const isFull = cellType.element.type === 'q3disop' && !letters.startsWith('R');
  return isFull ? { ...cellType, element: { ...cellType.element, rule: '3x3x3' } } : cellType;
}

/** Returns the cell type that a card names. Its count of nodes is NaN if each data line must tell it. */
export function cellTypeOf(card: Card): CellType {
  const type = option(card, 'TYPE').toUpperCase();
  const [name, cellType] = [`of type ${type}`, solidTypeOf(type)];
  if (cellType) {
    const [, difference] = (!KEPT.test(type) && DIFFERENCES.find(([pattern]) => pattern.test(type))) || [];
    return { ...cellType, name, change: difference && `became ${cellType.element?.type}, ${difference}` };
  }
  if (/^(([DQ]?C|F)3D\d|SC|CSS|CCL|CIN3D|AC3D|EC3D|GK3D)/.test(type))
    throw new MeshFileError(card, `weft3d has no element like ${type}`);
  const [, faceNodes] = /^(?:CP[SE]|CAX|S|STRI|M3D|R3D|SFM3D|DC2D|DS)([34689])/.exec(type) ?? [];
  const plain = faceNodes
    ? face(faceNodes === '3' || faceNodes === '6' ? 3 : 4, Number(faceNodes))
    : other(name, Number.NaN);
  return MARKERS.test(type) ? plain : { ...plain, name, isStructural: true };
}
