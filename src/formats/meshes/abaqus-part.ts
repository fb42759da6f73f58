// The nodes and elements of one part, one instance, or a file without parts.

import { type Card, type DataLine, numberIn, option, refuseDoubtfulCommas } from './abaqus-cards.js';
import { AbaqusSets, type Scope, type SpareMembers } from './abaqus-sets.js';
import { cellTypeOf } from './abaqus-types.js';
import type { CellType } from './cell-types.js';
import { checkNumbering, MeshFileError, type RawCell, RawMesh } from './raw-mesh.js';

const areEqual = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((value, k) => value === b[k]);

const hasPoint = ({ fields }: DataLine): boolean => fields.some((field) => field.includes('.'));

const wrongCount = (cell: Pick<RawCell, 'file' | 'line' | 'number'>, count: number, card: Card): MeshFileError =>
  new MeshFileError(
    cell,
    `element ${cell.number} has ${count} nodes, but ${option(card, 'TYPE')} takes ${cellTypeOf(card).nodeCount}`,
  );

export class AbaqusPart {
  readonly raw = new RawMesh();
  private readonly sets: AbaqusSets;
  /** The names of the sets of elements that a section gives properties. */
  private readonly withSection: string[] = [];
  /** The elements that list more nodes than their type takes. */
  private readonly overfull: { readonly cell: RawCell; readonly spare: readonly number[]; readonly card: Card }[] = [];
  /** The first node whose commas were taken to part three coordinates, though one may be a decimal comma. */
  private doubtful: DataLine | undefined;

  constructor(
    private readonly scope: Scope,
    spare: SpareMembers,
  ) {
    this.sets = new AbaqusSets(this.raw, scope, spare);
  }

  /** Takes a card if it describes the mesh, and returns whether it did. */
  take(card: Card): boolean {
    const { keyword, options } = card;
    if (keyword.endsWith('SECTION')) this.withSection.push(options.get('ELSET') ?? '');
    if (keyword === 'NODE') this.readNodes(card);
    else if (keyword === 'ELEMENT') this.readCells(card);
    else if (keyword === 'NSET' || keyword === 'ELSET' || keyword === 'SURFACE') this.sets.add(card);
    else return false;
    return true;
  }

  /** Completes the part, once it has taken all its cards. */
  finish(): void {
    const { cells, cellSets } = this.raw;
    this.sets.finish();
    this.checkSpareNodes();
    if (this.doubtful)
      this.raw.warnings.push(
        `${this.doubtful.file}:${this.doubtful.line} has uneven blanks, and is read as three coordinates; if it has a decimal comma, write a point`,
      );
    for (const number of this.withSection.flatMap((name) => cellSets.find(name)?.members ?? [])) {
      const cell = cells.get(number);
      if (cell && !cell.cellType.element)
        cells.set(number, { ...cell, cellType: { ...cell.cellType, isStructural: true } });
    }
  }

  private readNodes(card: Card): void {
    const { raw } = this;
    const system = (card.options.get('SYSTEM') ?? 'R').toUpperCase();
    if (system !== 'R') throw new MeshFileError(card, `only rectangular coordinates can be read, not SYSTEM=${system}`);
    const members = card.options.has('NSET') ? raw.nodeSets.open(option(card, 'NSET'), card) : [];
    const offset = this.scope.offsetOf('', 'nodes', card, card);
    // A line with uneven blanks can be read among lines that have decimal points, or that all have three values.
    const isPlain =
      card.data.some(hasPoint) || (card.data.length > 1 && card.data.every(({ fields }) => fields.length === 4));
    for (const line of card.data) {
      const { fields } = line;
      // Up to three more numbers are the normal of a shell, unless they are what decimal commas have cut off.
      if (fields.length > (hasPoint(line) ? 7 : 4))
        throw new MeshFileError(
          line,
          `a node has a number and three coordinates, but this line has ${fields.length} values; is there a decimal comma?`,
        );
      if (!isPlain || fields.length < 4) refuseDoubtfulCommas(line);
      if (line.hasDoubtfulCommas) this.doubtful ??= line;
      const number = offset + checkNumbering(numberIn(line, fields[0], 'the number of a node'), 'a node', line);
      const position = [1, 2, 3].map((k) => (fields[k] ? numberIn(line, fields[k], 'a coordinate') : 0));
      if (!raw.nodes.has(number) || !areEqual(raw.positionOf(number), position)) raw.addNode(number, position, line);
      members.push(number);
    }
  }

  private readCells(card: Card): void {
    const { data } = card;
    const cellType = cellTypeOf(card);
    const members = card.options.has('ELSET') ? this.raw.cellSets.open(option(card, 'ELSET'), card) : [];
    const offset = this.scope.offsetOf('', 'cells', card, card);
    for (let k = 0; k < data.length; k++) {
      const line = data[k];
      const fields = [...line.fields];
      const goesOn = (): boolean =>
        Number.isNaN(cellType.nodeCount)
          ? data[k].isContinued && fields.length % 16 === 0
          : fields.length <= cellType.nodeCount;
      while (k + 1 < data.length && goesOn()) fields.push(...data[++k].fields);
      const number = checkNumbering(numberIn(line, fields[0], 'the number of an element'), 'an element', line);
      const spareCount = fields.length - 1 - (cellType.nodeCount || fields.length - 1);
      // Spare nodes are no slip if they end on the element's one line, which the next line shows by being as long.
      const endsInLine =
        line === data[k] && (!line.isContinued || (data[k + 1] ?? line).fields.length === fields.length);
      if (spareCount < 0 || (spareCount > 0 && !endsInLine))
        throw wrongCount({ ...line, number }, fields.length - 1, card);
      const nodes = this.nodesIn(fields.slice(1), cellType, line, card);
      const spare = spareCount > 0 ? nodes.splice(cellType.nodeCount) : [];
      const cell = { file: line.file, line: line.line, number: offset + number, cellType, nodes };
      const earlier = this.raw.cells.get(cell.number);
      if (earlier?.cellType.name !== cellType.name || !areEqual(earlier.nodes, nodes)) this.raw.addCell(cell);
      if (spare.length > 0) this.overfull.push({ cell, spare, card });
      members.push(cell.number);
    }
  }

  private nodesIn(fields: readonly string[], { element }: CellType, line: DataLine, card: Card): number[] {
    return fields
      .filter((field) => element || (field !== '' && field !== '0'))
      .flatMap((field) =>
        /^\d+$/.test(field) || !element
          ? this.sets.resolve(field, 'nodes', line, card)
          : numberIn(line, field, 'a node'),
      );
  }

  /** Spare nodes are dropped, as CalculiX drops them, unless that would part an element from another solid. */
  private checkSpareNodes(): void {
    const { raw, overfull } = this;
    if (overfull.length === 0) return;
    const used = new Set([...raw.cells.values()].flatMap(({ cellType, nodes }) => (cellType.element ? nodes : [])));
    for (const { cell, spare, card } of overfull)
      if (spare.some((node) => used.has(node))) throw wrongCount(cell, cell.nodes.length + spare.length, card);
    const others = overfull.length > 1 ? `, and those of ${overfull.length - 1} more` : '';
    raw.warnings.push(
      `dropped the nodes that element ${overfull[0].cell.number} has beyond those of its type${others}`,
    );
  }
}
