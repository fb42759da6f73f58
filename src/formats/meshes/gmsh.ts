// Gmsh's formats 2.2 and 4.1, as text or binary.

import { cached } from '../../parallel/cached.js';
import { type CellType, face, other, solid } from './cell-types.js';
import { GmshScanner } from './gmsh-scanner.js';
import { NeperSections } from './neper.js';
import { type Place, type RawCell, RawMesh } from './raw-mesh.js';

const BRICK = '01 03 04 12 15 23 26 37 45 47 56 67';
const WEDGE = '01 02 03 12 14 25 34 35 45';
const PYRAMID = '01 03 04 12 14 23 24 34';

const CELL_TYPES: Readonly<Record<number, CellType>> = {
  1: other('lines', 2),
  2: face(3, 3),
  3: face(4, 4),
  4: solid('tetrahedra'),
  5: solid('hexahedra'),
  6: solid('wedges'),
  7: solid('pyramids'),
  8: other('lines', 3),
  9: face(3, 6),
  10: face(4, 9),
  11: solid('tetrahedra', '01 12 02 03 23 13'),
  12: solid('hexahedra', BRICK, 7),
  13: solid('wedges', WEDGE, 3),
  14: solid('pyramids', PYRAMID, 1),
  15: { ...other('points', 1), dimension: 0 },
  16: face(4, 8),
  17: solid('hexahedra', BRICK),
  18: solid('wedges', WEDGE),
  19: solid('pyramids', PYRAMID),
};

const DIMENSIONS = ['point', 'curve', 'surface', 'volume'];

function times<T>(count: number, read: () => T): T[] {
  const values: T[] = [];
  for (let k = 0; k < count; k++) values.push(read());
  return values;
}

class GmshReader {
  readonly raw = new RawMesh();
  private isVersion4 = false;
  /** By dimension and tag: the names of physical groups, their cells, and the groups of each entity. */
  private readonly names = new Map<string, string>();
  private readonly groups = new Map<string, { readonly place: Place; readonly cells: number[] }>();
  private readonly groupsOfEntity = new Map<string, number[]>();
  private readonly neper: NeperSections;
  private last: RawCell | undefined;
  private copies = 0;

  constructor(private readonly scanner: GmshScanner) {
    this.neper = new NeperSections(scanner, this.raw);
  }

  read(): RawMesh {
    const { scanner, raw } = this;
    const skipped = new Set<string>();
    const sections: Record<string, () => void> = {
      MeshFormat: () => this.readFormat(),
      PhysicalNames: () => this.readNames(),
      Entities: () => this.readEntities(),
      PartitionedEntities: () => scanner.fail('the mesh is partitioned; save it without partitions'),
      Nodes: () => (this.isVersion4 ? this.readNodeBlocks() : this.readNodes()),
      Elements: () => (this.isVersion4 ? this.readCellBlocks() : this.readCells()),
      ...this.neper.sections,
    };
    for (let word = scanner.word(); word; word = scanner.word()) {
      if (!word.startsWith('$')) scanner.fail(`expected a section such as $Nodes, but found "${word.slice(0, 40)}"`);
      const name = word.slice(1);
      const known = Object.keys(sections).find((each) => each.toLowerCase() === name.toLowerCase());
      scanner.restOfLine();
      if (known) sections[known]();
      else skipped.add(word);
      if (!known) scanner.skipSection(name);
      scanner.endSection(name);
    }
    for (const [key, { place, cells }] of this.groups) {
      const [dimension, tag] = key.split(' ').map(Number);
      const members = raw.cellSets.open(this.names.get(key) ?? `${DIMENSIONS[dimension]}_${tag}`, place);
      for (const cell of cells) members.push(cell);
    }
    this.neper.finish();
    if (this.copies > 0)
      raw.notes.push(`skipped ${this.copies} copies of elements that are in several physical groups`);
    if (skipped.size > 0) raw.notes.push(`skipped the sections ${[...skipped].join(', ')}`);
    return raw;
  }

  private readFormat(): void {
    const { scanner } = this;
    const version = scanner.textNumber('the version');
    if (version !== 4.1 && !(version >= 2 && version < 3))
      scanner.fail(`this is Gmsh's format ${version}; save the mesh in format 4.1 or 2.2`);
    this.isVersion4 = version === 4.1;
    const isBinary = scanner.textNumber('the kind of file') === 1;
    scanner.sizeBytes = scanner.textNumber('the size of a number');
    if (!isBinary) return;
    if (scanner.sizeBytes !== 8 && !(this.isVersion4 && scanner.sizeBytes === 4))
      scanner.fail(`numbers of ${scanner.sizeBytes} bytes are not Gmsh's`);
    scanner.restOfLine();
    scanner.isBinary = true;
    const one = scanner.integer('the mark of the byte order');
    if (one !== 1 && one !== 1 << 24) scanner.fail('the binary data are damaged, perhaps by a transfer as text');
    scanner.isLittleEndian = one === 1;
  }

  private readNames(): void {
    const { scanner } = this;
    times(scanner.textCount('names'), () => {
      const key = `${scanner.textNumber('a dimension')} ${scanner.textNumber('the tag of a group')}`;
      const name = scanner.restOfLine().replace(/^"|"$/g, '').trim();
      if (name) this.names.set(key, name);
    });
  }

  private readEntities(): void {
    const { scanner } = this;
    const tags = (what: string): number[] => times(scanner.count(what), () => scanner.integer('a tag'));
    for (const [dimension, count] of times(4, () => scanner.count('entities')).entries()) {
      times(count, () => {
        const tag = scanner.integer('the tag of an entity');
        // The bounding box of an empty entity lies beyond the largest number, so the text is skipped without parsing.
        times(dimension === 0 ? 3 : 6, () => (scanner.isBinary ? scanner.real('a coordinate') : scanner.word()));
        this.groupsOfEntity.set(`${dimension} ${tag}`, tags('physical groups'));
        if (dimension > 0) tags('bounding entities');
      });
    }
  }

  private readPosition(): number[] {
    return times(3, () => this.scanner.real('a coordinate'));
  }

  private readNodes(): void {
    const { scanner } = this;
    const count = scanner.textCount('nodes');
    scanner.restOfLine();
    for (let k = 0; k < count; k++)
      this.raw.addNode(scanner.integer('the number of a node'), this.readPosition(), scanner.place);
  }

  private readNodeBlocks(): void {
    const { scanner } = this;
    const blocks = scanner.count('blocks');
    times(3, () => scanner.size('a count'));
    for (let block = 0; block < blocks; block++) {
      const [dimension, , isParametric] = times(3, () => scanner.integer('the heading of a block'));
      for (const number of times(scanner.count('nodes'), () => scanner.size('the number of a node'))) {
        this.raw.addNode(number, this.readPosition(), scanner.place);
        times(isParametric ? Math.min(3, dimension) : 0, () => scanner.real('a parameter'));
      }
    }
  }

  private readCellType(): CellType {
    const type = this.scanner.integer('the type of an element');
    return CELL_TYPES[type] ?? this.scanner.fail(`Gmsh's element type ${type} is not of the first or second order`);
  }

  private readCells(): void {
    const { scanner } = this;
    let left = scanner.textCount('elements');
    scanner.restOfLine();
    const integers = (count: number, what: string): number[] => times(count, () => scanner.integer(what));
    const readCount = (what: string): number => scanner.checkCount(scanner.integer(`the count of ${what}`), what);
    while (left > 0) {
      const first = scanner.isBinary ? undefined : scanner.integer('the number of an element');
      const [cellType, count, tagCount] = [
        this.readCellType(),
        scanner.isBinary ? readCount('elements') : 1,
        readCount('tags'),
      ];
      for (let k = 0; k < count; k++, left--) {
        const number = first ?? scanner.integer('the number of an element');
        const [group = 0, entity] = integers(tagCount, 'a tag');
        const kept = this.addCell(number, cellType, integers(cellType.nodeCount, 'a node'), group === 0 ? [] : [group]);
        if (cellType.element) this.neper.noteElset(kept, entity ?? group);
      }
    }
  }

  private readCellBlocks(): void {
    const { scanner } = this;
    const blocks = scanner.count('blocks');
    times(3, () => scanner.size('a count'));
    for (let block = 0; block < blocks; block++) {
      const [dimension, entity] = times(2, () => scanner.integer('the heading of a block'));
      const [cellType, count] = [this.readCellType(), scanner.count('elements')];
      const groups = this.groupsOfEntity.get(`${dimension} ${entity}`) ?? [];
      for (let k = 0; k < count; k++) {
        const number = scanner.size('the number of an element');
        const kept = this.addCell(
          number,
          cellType,
          times(cellType.nodeCount, () => scanner.size('a node')),
          groups,
        );
        if (cellType.element) this.neper.noteElset(kept, entity);
      }
    }
  }

  /**
   * Adds a cell and returns its number. Format 2.2 writes a cell once for each of its groups, and only the first copy
   * is kept.
   */
  private addCell(number: number, cellType: CellType, nodes: number[], groups: readonly number[]): number {
    const { place } = this.scanner;
    const isCopy =
      !this.isVersion4 && this.last?.cellType === cellType && this.last.nodes.every((node, k) => node === nodes[k]);
    const cell = isCopy && this.last ? this.last : { file: place.file, line: place.line, number, cellType, nodes };
    if (!isCopy) this.raw.addCell(cell);
    else if (cellType.element) this.copies++;
    this.last = cell;
    for (const group of groups) {
      const key = `${cellType.dimension} ${Math.abs(group)}`;
      cached(this.groups, key, () => ({ place, cells: [] })).cells.push(cell.number);
    }
    return cell.number;
  }
}

export function readGmsh(bytes: Buffer, file: string): RawMesh {
  return new GmshReader(new GmshScanner(bytes, file)).read();
}
