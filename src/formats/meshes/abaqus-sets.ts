// The sets and surfaces of an Abaqus part. They are read after its nodes and elements, and a set that another names is
// read first, so the order of the cards does not matter.

import { cached } from '../../parallel/cached.js';
import { type Card, type DataLine, numberIn, option } from './abaqus-cards.js';
import { MeshFileError, type Place, type RawMesh, type RawSets } from './raw-mesh.js';

type Kind = 'nodes' | 'cells';

/** Gives the offset that is added to the numbers in a card. In an assembly, those may belong to an instance. */
export interface Scope {
  offsetOf(instance: string, of: Kind, place: Place, card: Card): number;
}

/** The corners of S1, S2 and so on, by the count of corners. */
const FACES: Readonly<Record<number, readonly string[]>> = {
  4: ['012', '031', '132', '230'],
  5: ['0123', '041', '142', '243', '340'],
  6: ['012', '354', '0341', '1452', '2530'],
  8: ['0123', '4765', '0451', '1562', '2673', '3740'],
};

const NOUNS = { nodes: 'node', cells: 'element' };
/** Ranges and sets of sets may stand for this many numbers in all, and for so many more for each node and element. */
const [MOST_MEMBERS, MEMBERS_PER_ITEM] = [5_000_000, 200];
const DEEPEST_SET = 200;

/** The parts of a mesh share the members that they may have beyond those for their own nodes and elements. */
export class SpareMembers {
  left = MOST_MEMBERS;
}

const keyOf = (of: Kind, name: string): string => `${of} ${name.toLowerCase()}`;

export class AbaqusSets {
  /** The cards of each set that is still to be read, by its key. */
  private readonly unread = new Map<string, Card[]>();
  private readonly surfaces: Card[] = [];
  /** The keys of the sets that are being read. Each waits for the next. */
  private readonly open: string[] = [];
  private memberCount = 0;

  constructor(
    private readonly raw: RawMesh,
    private readonly scope: Scope,
    private readonly spare: SpareMembers,
  ) {}

  /** Keeps a card of *NSET, *ELSET or *SURFACE for `finish`. */
  add(card: Card): void {
    if (card.keyword === 'SURFACE') this.surfaces.push(card);
    else {
      const [of, name] = [card.keyword === 'NSET' ? 'nodes' : 'cells', option(card, card.keyword)] as const;
      this.setsOf(of).open(name, card);
      cached(this.unread, keyOf(of, name), () => []).push(card);
    }
  }

  finish(): void {
    for (const key of this.unread.keys()) this.readSet(key);
    for (const card of this.surfaces) this.readSurface(card);
    this.spare.left -= Math.max(0, this.memberCount - this.ownMembers);
  }

  /**
   * Returns the numbers that a field of a card stands for. It is a number or the name of a set, perhaps behind the name
   * of an instance and a dot.
   */
  resolve(field: string, of: Kind, place: Place, card: Card): readonly number[] {
    const instance = card.options.get('INSTANCE') ?? '';
    const [, prefix = instance, digits] = /^(?:(.*[a-z].*)\.)?(\d+)$/i.exec(field) ?? [];
    if (digits) return [this.scope.offsetOf(prefix, of, place, card) + Number(digits)];
    const set = this.setsOf(of).find(instance ? `${instance}.${field}` : field) ?? this.setsOf(of).find(field);
    if (!set) throw new MeshFileError(place, `"${field}" is neither a number nor a set of ${NOUNS[of]}s`);
    const key = keyOf(of, set.name);
    if (this.open.slice(0, -1).includes(key))
      throw new MeshFileError(place, `the set ${set.name} is defined through itself`);
    if (this.open.length > DEEPEST_SET) throw new MeshFileError(place, `sets may be nested ${DEEPEST_SET} deep`);
    this.readSet(key);
    this.count(set.members.length, place);
    return [...new Set(set.members)];
  }

  private get ownMembers(): number {
    return MEMBERS_PER_ITEM * (this.raw.nodes.size + this.raw.cells.size);
  }

  private setsOf(of: Kind): RawSets<number> {
    return of === 'nodes' ? this.raw.nodeSets : this.raw.cellSets;
  }

  /** A few lines can stand for any number of members, so they are counted before they are listed. */
  private count(members: number, place: Place): void {
    const most = this.spare.left + this.ownMembers;
    this.memberCount += members;
    if (this.memberCount > most)
      throw new MeshFileError(
        place,
        `the sets of this mesh list more than ${most} members; is a range or a set repeated?`,
      );
  }

  /** Expands a line of GENERATE. The range may span gaps, so only the numbers that are defined are kept. */
  private generate(line: DataLine, of: Kind, card: Card): number[] {
    const [first, last, stride] = [0, 1, 2].map((k) =>
      k === 2 && !line.fields[k] ? 1 : numberIn(line, line.fields[k], 'a number of a range'),
    );
    if (![first, last, stride].every((value) => Number.isInteger(value) && value >= 1) || last < first)
      throw new MeshFileError(line, `steps of ${stride} do not lead from ${first} to ${last}`);
    const [offset, known] = [this.scope.offsetOf(card.options.get('INSTANCE') ?? '', of, line, card), this.raw[of]];
    const [start, end, count] = [offset + first, offset + last, Math.floor((last - first) / stride) + 1];
    this.count(Math.min(count, known.size), line);
    if (count > known.size)
      return [...known.keys()]
        .filter((number) => number >= start && number <= end && (number - start) % stride === 0)
        .sort((a, b) => a - b);
    const numbers: number[] = [];
    for (let number = start; number <= end; number += stride) if (known.has(number)) numbers.push(number);
    return numbers;
  }

  /** Yields the numbers of a card of *NSET or *ELSET, in pieces. */
  private *listed(card: Card, of: Kind): Generator<readonly number[]> {
    for (const line of card.data) {
      if (card.options.has('GENERATE')) yield this.generate(line, of, card);
      else for (const field of line.fields) if (field) yield this.resolve(field, of, line, card);
    }
    if (of === 'nodes' && card.options.has('ELSET'))
      for (const cell of this.resolve(option(card, 'ELSET'), 'cells', card, card))
        yield this.raw.cells.get(cell)?.nodes ?? [];
  }

  private readSet(key: string): void {
    const cards = this.unread.get(key);
    if (!cards) return;
    this.unread.delete(key);
    this.open.push(key);
    const [of, name] = [cards[0].keyword === 'NSET' ? 'nodes' : 'cells', option(cards[0], cards[0].keyword)] as const;
    const numbers = new Set<number>();
    for (const card of cards)
      for (const piece of this.listed(card, of)) for (const number of piece) numbers.add(number);
    const members = this.setsOf(of).open(name, cards[0]);
    for (const number of this.defined([...numbers], of, `the set ${name}`, cards[0])) members.push(number);
    this.open.pop();
  }

  /**
   * Returns those of some numbers that are defined, and warns of absent nodes. An absent element is an error, since it
   * may be a hole in the mesh: Gmsh leaves its pyramids out of this format, but lists them in its sets.
   */
  private defined(numbers: readonly number[], of: Kind, owner: string, place: Place): number[] {
    const absent = numbers.filter((number) => !this.raw[of].has(number));
    const rest = absent.length > 1 ? `, and ${absent.length - 1} more such` : '';
    if (absent.length > 0 && of === 'cells')
      throw new MeshFileError(place, `${owner} has the element ${absent[0]}, which is not defined${rest}`);
    if (absent.length > 0) this.raw.warnings.push(`${owner} loses the node ${absent[0]}, which is not defined${rest}`);
    return numbers.filter((number) => this.raw[of].has(number));
  }

  private readSurface(card: Card): void {
    const [name, type] = [option(card, 'NAME'), (card.options.get('TYPE') ?? 'ELEMENT').toUpperCase()];
    if (card.options.has('COMBINE') || card.options.has('CROP') || (type !== 'NODE' && type !== 'ELEMENT')) {
      this.raw.notes.push(`skipped the surface ${name}, which is not a list of faces or nodes`);
      return;
    }
    if (type === 'NODE') {
      const nodes = card.data.flatMap((line) => this.resolve(line.fields[0], 'nodes', line, card));
      const members = this.raw.nodeSurfaces.open(name, card);
      for (const node of this.defined(nodes, 'nodes', `the surface ${name}`, card)) members.push(node);
      return;
    }
    for (const line of card.data) {
      const [field, side = ''] = line.fields;
      for (const cell of this.resolve(field, 'cells', line, card))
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
