// The nodes, elements and sets of one part, one instance, or a file without parts.

import { type Card, type DataLine, numberIn, refuseDoubtfulCommas } from './abaqus-cards.js';
import { type CellType, cohesive, face, other, solid } from './cell-types.js';
import { checkNumbering, MeshFileError, type Place, RawMesh, type RawSets } from './raw-mesh.js';

const SOLIDS: Readonly<Record<number, CellType>> = {
  4: solid('tetrahedra'),
  5: solid('pyramids'),
  6: solid('wedges'),
  8: solid('hexahedra'),
  10: solid('tetrahedra', '01 12 02 03 13 23'),
  15: solid('wedges', '01 12 20 34 45 53 03 14 25'),
  20: solid('hexahedra', '01 12 23 30 45 56 67 74 04 15 26 37'),
  27: solid('hexahedra', '01 12 23 30 45 56 67 74 04 15 26 37', 7),
};

/** The corners of S1, S2 and so on, by the count of corners. */
const FACES: Readonly<Record<number, readonly string[]>> = {
  4: ['012', '031', '132', '230'],
  5: ['0123', '041', '142', '243', '340'],
  6: ['012', '354', '0341', '1452', '2530'],
  8: ['0123', '4765', '0451', '1562', '2673', '3740'],
};

/** Returns the cell type that a card names. Its count of nodes is NaN if each data line must tell it. */
function cellTypeOf(card: Card): CellType {
  const type = option(card, 'TYPE').toUpperCase();
  const [, solidNodes] = /^(?:[DQ]?C|F)3D(\d+)/.exec(type) ?? [];
  const [, faceNodes] = /^(?:CP[SE]|CAX|S|STRI|M3D|R3D|SFM3D|DC2D|DS)([34689])/.exec(type) ?? [];
  if (type.startsWith('COH3D8')) return cohesive('inter_8', 8);
  if (type.startsWith('COH3D6')) return cohesive('trint6', 6);
  if (faceNodes) return face(faceNodes === '3' || faceNodes === '6' ? 3 : 4, Number(faceNodes));
  if (!solidNodes && !/^(SC|CSS|CCL|CIN3D|AC3D|EC3D|GK3D)/.test(type)) return other(`of type ${type}`, Number.NaN);
  const cellType = SOLIDS[Number(solidNodes)];
  if (cellType) return cellType;
  throw new MeshFileError(card, `weft3d has no element like ${type}`);
}

export function option(card: Card, key: string): string {
  const value = card.options.get(key);
  if (value) return value;
  throw new MeshFileError(card, `*${card.keyword} needs ${key}=`);
}

/** Gives the offset that is added to the numbers in a card. In an assembly, those may belong to an instance. */
export interface Scope {
  offsetOf(instance: string, of: 'nodes' | 'cells', place: Place): number;
}

export class AbaqusPart {
  readonly raw = new RawMesh();

  constructor(private readonly scope: Scope) {}

  /** Reads a card if it describes the mesh, and returns whether it did. */
  take(card: Card): boolean {
    const readers: Record<string, () => void> = {
      NODE: () => this.readNodes(card),
      ELEMENT: () => this.readCells(card),
      NSET: () => this.readSet(card, 'nodes'),
      ELSET: () => this.readSet(card, 'cells'),
      SURFACE: () => this.readSurface(card),
    };
    if (!Object.hasOwn(readers, card.keyword)) return false;
    readers[card.keyword]();
    return true;
  }

  private readNodes(card: Card): void {
    const system = (card.options.get('SYSTEM') ?? 'R').toUpperCase();
    if (system !== 'R') throw new MeshFileError(card, `only rectangular coordinates can be read, not SYSTEM=${system}`);
    const members = card.options.has('NSET') ? this.raw.nodeSets.open(option(card, 'NSET'), card) : [];
    const offset = this.scope.offsetOf('', 'nodes', card);
    for (const line of card.data) {
      const { fields } = line;
      // Three more numbers are the normal of a shell, unless they are what decimal commas have cut off.
      const hasNormal = fields.length === 7 && fields.some((field) => field.includes('.'));
      if (fields.length > 4 && !hasNormal)
        throw new MeshFileError(
          line,
          `a node has a number and three coordinates, but this line has ${fields.length} values; is there a decimal comma?`,
        );
      refuseDoubtfulCommas(line);
      const number = offset + checkNumbering(numberIn(line, fields[0], 'the number of a node'), 'a node', line);
      this.raw.addNode(
        number,
        [1, 2, 3].map((k) => (fields[k] ? numberIn(line, fields[k], 'a coordinate') : 0)),
        line,
      );
      members.push(number);
    }
  }

  private readCells(card: Card): void {
    const cellType = cellTypeOf(card);
    const members = card.options.has('ELSET') ? this.raw.cellSets.open(option(card, 'ELSET'), card) : [];
    const offset = this.scope.offsetOf('', 'cells', card);
    for (let k = 0; k < card.data.length; k++) {
      const line = card.data[k];
      const fields = [...line.fields];
      const goesOn = (): boolean =>
        Number.isNaN(cellType.nodeCount)
          ? card.data[k].isContinued && fields.length % 16 === 0
          : fields.length <= cellType.nodeCount;
      while (k + 1 < card.data.length && goesOn()) fields.push(...card.data[++k].fields);
      const number = offset + checkNumbering(numberIn(line, fields[0], 'the number of an element'), 'an element', line);
      if (fields.length - 1 !== (cellType.nodeCount || fields.length - 1))
        throw new MeshFileError(
          line,
          `element ${fields[0]} has ${fields.length - 1} nodes, but ${option(card, 'TYPE')} takes ${cellType.nodeCount}`,
        );
      const named = fields.slice(1).filter((field) => cellType.element || (field !== '' && field !== '0'));
      const nodes = named.flatMap((field) =>
        /^\d+$/.test(field) || !cellType.element
          ? this.resolve(field, 'nodes', '', line)
          : numberIn(line, field, 'a node'),
      );
      this.raw.addCell({ file: line.file, line: line.line, number, cellType, nodes });
      members.push(number);
    }
  }

  private setsOf(of: 'nodes' | 'cells'): RawSets<number> {
    return of === 'nodes' ? this.raw.nodeSets : this.raw.cellSets;
  }

  /**
   * Returns the numbers that a field stands for. It is a number or the name of a set, perhaps behind the name of an
   * instance and a dot.
   */
  private resolve(field: string, of: 'nodes' | 'cells', instance: string, place: Place): readonly number[] {
    const [, prefix = instance, digits] = /^(?:(.*[a-z].*)\.)?(\d+)$/i.exec(field) ?? [];
    if (digits) return [this.scope.offsetOf(prefix, of, place) + Number(digits)];
    const set = this.setsOf(of).find(instance ? `${instance}.${field}` : field) ?? this.setsOf(of).find(field);
    if (set) return [...new Set(set.members)];
    throw new MeshFileError(
      place,
      `"${field}" is neither a number nor a set of ${of === 'nodes' ? 'nodes' : 'elements'} that is defined above`,
    );
  }

  /** Expands a line of GENERATE. The range may span gaps, so only the numbers that are defined are kept. */
  private generate(line: DataLine, of: 'nodes' | 'cells', instance: string): number[] {
    const [first, last, stride] = [0, 1, 2].map((k) =>
      k === 2 && !line.fields[k] ? 1 : numberIn(line, line.fields[k], 'a number of a range'),
    );
    if (![first, last, stride].every((value) => Number.isInteger(value) && value >= 1) || last < first)
      throw new MeshFileError(line, `steps of ${stride} do not lead from ${first} to ${last}`);
    const [offset, known] = [this.scope.offsetOf(instance, of, line), this.raw[of]];
    const count = Math.floor((last - first) / stride) + 1;
    const candidates =
      count <= known.size
        ? Array.from({ length: count }, (_, k) => offset + first + k * stride)
        : [...known.keys()].sort((a, b) => a - b);
    return candidates.filter(
      (number) =>
        known.has(number) &&
        number - offset >= first &&
        number - offset <= last &&
        (number - offset - first) % stride === 0,
    );
  }

  private readSet(card: Card, of: 'nodes' | 'cells'): void {
    const instance = card.options.get('INSTANCE') ?? '';
    const listed = card.data.flatMap((line) =>
      card.options.has('GENERATE')
        ? this.generate(line, of, instance)
        : line.fields.filter(Boolean).flatMap((field) => this.resolve(field, of, instance, line)),
    );
    const ofCells =
      of === 'nodes' && card.options.has('ELSET') ? this.resolve(option(card, 'ELSET'), 'cells', instance, card) : [];
    const members = this.setsOf(of).open(option(card, card.keyword), card);
    for (const number of [...listed, ...ofCells.flatMap((cell) => this.raw.cells.get(cell)?.nodes ?? [])])
      members.push(number);
  }

  private readSurface(card: Card): void {
    const [name, type] = [option(card, 'NAME'), (card.options.get('TYPE') ?? 'ELEMENT').toUpperCase()];
    if (card.options.has('COMBINE') || card.options.has('CROP') || (type !== 'NODE' && type !== 'ELEMENT')) {
      this.raw.notes.push(`skipped the surface ${name}, which is not a list of faces or nodes`);
      return;
    }
    for (const line of card.data) {
      const [field, side = ''] = line.fields;
      if (type === 'NODE')
        for (const node of this.resolve(field, 'nodes', '', line)) this.raw.nodeSets.open(name, card).push(node);
      else
        for (const cell of this.resolve(field, 'cells', '', line))
          this.raw.faceSets.open(name, card).push({ cell, corners: this.cornersOf(cell, side, line) });
    }
  }

  private cornersOf(number: number, side: string, line: Place): number[] | undefined {
    const cell = this.raw.cells.get(number);
    if (!cell?.cellType.element || side === '') return undefined;
    const corners = /^S\d$/i.test(side) ? FACES[cell.cellType.cornerCount][Number(side[1]) - 1] : undefined;
    if (corners) return [...corners].map((corner) => cell.nodes[Number(corner)]);
    throw new MeshFileError(line, `element ${number} has no face ${side}`);
  }
}
