// The nodes, elements and named components of a Patran 2.5 neutral file.

import { numberIn, type TextFile } from './abaqus-cards.js';
import { type CellType, face, other, solid } from './cell-types.js';
import { MeshFileError, type Place, RawMesh } from './raw-mesh.js';

/** The cell types of solids, by Patran's shape code and the count of nodes. */
const SOLIDS: Readonly<Record<string, CellType>> = {
  '5 4': solid('tetrahedra'),
  '5 10': solid('tetrahedra', '01 12 02 03 13 23'),
  '6 5': solid('pyramids'),
  '6 13': solid('pyramids', '01 12 23 30 04 14 24 34'),
  '7 6': solid('wedges'),
  '7 15': solid('wedges', '01 12 20 03 14 25 34 45 53'),
  '8 8': solid('hexahedra'),
  '8 20': solid('hexahedra', '01 12 23 30 04 15 26 37 45 56 67 74'),
  '8 27': solid('hexahedra', '01 12 23 30 04 15 26 37 45 56 67 74', 7),
};

const PACKETS = { node: 1, element: 2, component: 21, title: 25, summary: 26, equation: 14, end: 99 };
const PACKET_NAMES: Readonly<Record<number, string>> = {
  3: 'materials',
  4: 'element properties',
  5: 'frames',
  6: 'distributed loads',
  7: 'nodal forces',
  8: 'constraints',
  10: 'temperatures',
};
/**
 * The codes of a component's members, less any hundreds: a node has the first, and elements those above it up to the
 * second.
 */
const [NODE_KIND, LAST_ELEMENT_KIND] = [5, 12];

interface Line extends Place {
  readonly text: string;
}

/** Reads numbers from fields of fixed width, which need no blanks between them. */
function fields(line: Line, first: number, width: number, count: number, what: string): number[] {
  return Array.from({ length: count }, (_, k) =>
    numberIn(line, line.text.slice(first + k * width, first + (k + 1) * width).trim(), what),
  );
}

/** Reads `count` whole numbers that are written ten to a line. */
function integers(lines: readonly Line[], count: number, heading: Place): number[] {
  if (!(count >= 0 && count <= 10 * lines.length))
    throw new MeshFileError(heading, `this packet has too few lines for ${count} numbers`);
  return lines
    .slice(0, Math.ceil(count / 10))
    .flatMap((line, k) => fields(line, 0, 8, Math.min(10, count - 10 * k), 'a whole number'));
}

function readElement(
  raw: RawMesh,
  heading: Line,
  number: number,
  code: number,
  [first, ...rest]: readonly Line[],
): void {
  const [count, configuration, property] = fields(first, 0, 8, 3, 'a whole number');
  const nodes = integers(rest, count, heading);
  const cellType =
    code > 4
      ? SOLIDS[`${code} ${count}`]
      : { ...(code > 2 ? face(code, count) : other('bars', count)), isStructural: true };
  if (!cellType)
    throw new MeshFileError(heading, `weft3d has no element like Patran's shape ${code} with ${count} nodes`);
  raw.addCell({ file: heading.file, line: heading.line, number, cellType, nodes });
  if (property > 0) raw.cellSets.open(`property_${property}`, heading).push(number);
  if (configuration > 0) raw.cellSets.open(`configuration_${configuration}`, heading).push(number);
}

function readComponent(raw: RawMesh, heading: Line, count: number, [name, ...rest]: readonly Line[]): void {
  const pairs = integers(rest, count, heading);
  for (let k = 0; k + 1 < pairs.length; k += 2) {
    const kind = pairs[k] % 100;
    if (kind >= NODE_KIND && kind <= LAST_ELEMENT_KIND)
      raw[kind === NODE_KIND ? 'nodeSets' : 'cellSets'].open(name.text.trim(), heading).push(pairs[k + 1]);
  }
}

export function readPatranNeutral({ name: file, lines }: TextFile): RawMesh {
  const raw = new RawMesh();
  const all = Array.from(lines, (text, index): Line => ({ file, line: index + 1, text }));
  const skipped = new Set<string>();
  let equationCount = 0;
  for (let at = 0; at < all.length; ) {
    const heading = all[at++];
    if (heading.text.trim() === '') continue;
    const [type] = fields(heading, 0, 2, 1, 'the type of a packet');
    if (type === PACKETS.end) {
      if (skipped.size > 0) raw.notes.push(`skipped all that is not mesh: ${[...skipped].join(', ')}`);
      if (equationCount > 0) raw.warnings.push(`dropped ${equationCount} multipoint equations; give them in the deck`);
      return raw;
    }
    const [number, value, count] = fields(heading, 2, 8, 3, 'a whole number');
    const data = all.slice(at, at + count);
    const isRead = [PACKETS.node, PACKETS.element, PACKETS.component].includes(type);
    if (data.length !== count || (isRead && count === 0))
      throw new MeshFileError(heading, `this packet cannot have ${count} lines`);
    at += count;
    if (type === PACKETS.node) raw.addNode(number, fields(data[0], 0, 16, 3, 'a coordinate'), heading);
    else if (type === PACKETS.element) readElement(raw, heading, number, value, data);
    else if (type === PACKETS.component) readComponent(raw, heading, value, data);
    else if (type === PACKETS.equation) equationCount++;
    else if (type !== PACKETS.title && type !== PACKETS.summary) skipped.add(PACKET_NAMES[type] ?? `packet ${type}`);
  }
  throw new MeshFileError({ file, line: all.length }, 'the file ends before packet 99, so it may be cut short');
}
