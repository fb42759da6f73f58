// The mesh of an Abaqus or CalculiX input file, with its parts and instances.

import { LIMITS } from '../../model/checks.js';
import {
  type Card,
  type Include,
  numberIn,
  option,
  readCards,
  refuseDoubtfulCommas,
  type TextFile,
} from './abaqus-cards.js';
import { AbaqusPart } from './abaqus-part.js';
import { type Scope, SpareMembers } from './abaqus-sets.js';
import { MeshFileError, type Place, type RawMesh, type RawSets } from './raw-mesh.js';

/** These keywords make or move nodes and elements, so skipping them would give a different mesh. */
const UNSUPPORTED = ['NGEN', 'NFILL', 'NCOPY', 'NMAP', 'ELGEN', 'ELCOPY', 'SYSTEM', 'IMPORT', 'IMPERFECTION'];
const IDLE = ['HEADING', 'PREPRINT', 'ASSEMBLY', 'ENDASSEMBLY'];
/** These keywords join nodes or bodies, which come apart without them. */
const JOINING = /^(EQUATION|MPC|TIE|.*COUPLING|RIGIDBODY|EMBEDDEDELEMENT|CONTACT|CONTACTPAIR|CYCLICSYMMETRYMODEL)$/;

type Offsets = Readonly<Record<'nodes' | 'cells', number>>;

/** Returns the map that places an instance: a translation, and then a rotation about the line through two points. */
function placement({ data }: Card): (position: number[]) => number[] {
  const valuesOf = (index: number, count: number): number[] =>
    Array.from({ length: count }, (_, k) =>
      data[index]?.fields[k] ? numberIn(data[index], data[index].fields[k], 'a number') : 0,
    );
  data.forEach(refuseDoubtfulCommas);
  const [shift, turn] = [valuesOf(0, 3), valuesOf(1, 7)];
  if (data.length > 2 || (data[0]?.fields.length ?? 0) > 3)
    throw new MeshFileError(data[0], 'an instance takes a line of three numbers, and then one of seven');
  const span = [0, 1, 2].map((i) => turn[3 + i] - turn[i]);
  if (turn[6] !== 0 && Math.hypot(...span) === 0)
    throw new MeshFileError(data[1], 'the axis of the rotation has no length');
  const axis = span.map((value) => value / (Math.hypot(...span) || 1));
  const [cosine, sine] = [Math.cos, Math.sin].map((part) => part((turn[6] * Math.PI) / 180));
  return (position) => {
    const moved = position.map((value, i) => value + shift[i]);
    if (turn[6] === 0) return moved;
    const arm = moved.map((value, i) => value - turn[i]);
    const along = arm[0] * axis[0] + arm[1] * axis[1] + arm[2] * axis[2];
    return arm.map(
      (value, i) =>
        turn[i] +
        cosine * value +
        (1 - cosine) * along * axis[i] +
        sine * (axis[(i + 1) % 3] * arm[(i + 2) % 3] - axis[(i + 2) % 3] * arm[(i + 1) % 3]),
    );
  };
}

/** Returns the least round number that is not below a number. */
function roundedUp(largest: number): number {
  const unit = 10 ** Math.floor(Math.log10(largest || 1));
  return Math.ceil(largest / unit) * unit;
}

/** A few lines can place a part any number of times, so the nodes are counted before any instance is made. */
function checkInstanceSizes(cards: readonly Card[]): void {
  const nodesOfPart = new Map<string, number>();
  let part: string | undefined;
  let total = 0;
  for (const card of cards) {
    const { keyword, options, data } = card;
    if (keyword === 'PART' || keyword === 'ENDPART') part = options.get('NAME')?.toLowerCase();
    if (keyword === 'NODE' && part) nodesOfPart.set(part, (nodesOfPart.get(part) ?? 0) + data.length);
    if (keyword === 'INSTANCE') total += nodesOfPart.get(options.get('PART')?.toLowerCase() ?? '') ?? 0;
    if (total > LIMITS.nodes) throw new MeshFileError(card, `the instances have more than ${LIMITS.nodes} nodes`);
  }
}

/** Returns the scope inside a part, whose cards may call it by any of these names. */
const localScope = (...names: readonly string[]): Scope => ({
  offsetOf(instance, _, place) {
    if (!instance || names.some((name) => name.toLowerCase() === instance.toLowerCase())) return 0;
    throw new MeshFileError(place, `there is no instance ${instance} here`);
  },
});

class AbaqusReader implements Scope {
  private readonly spare = new SpareMembers();
  private readonly whole = new AbaqusPart(this, this.spare);
  /** The largest numbers in the whole mesh, and the counts of its nodes and elements when those were found. */
  private readonly largest = { nodes: { number: 0, count: 0 }, cells: { number: 0, count: 0 } };
  private readonly parts = new Map<string, Card[]>();
  private readonly instances = new Map<string, Offsets>();
  /** The offsets of the assembly's own nodes and elements, whose numbers start again at 1. */
  private own: Offsets | undefined;
  private readonly placed: { readonly raw: RawMesh; readonly offsets: Offsets }[] = [];
  private readonly skipped = new Set<string>();
  private readonly joins = new Set<string>();
  /** The cards before the first instance, whose numbers are never offset. */
  private readonly early = new Set<Card>();

  offsetOf(instance: string, of: 'nodes' | 'cells', place: Place, card: Card): number {
    if (this.instances.size === 0 && (!instance || this.parts.has(instance.toLowerCase()))) return 0;
    if (!instance && this.early.has(card)) return 0;
    if (!instance) this.own ??= { nodes: this.offsetAbove('nodes'), cells: this.offsetAbove('cells') };
    const offsets = instance ? this.instances.get(instance.toLowerCase()) : this.own;
    if (offsets) return offsets[of];
    throw new MeshFileError(place, `there is no instance ${instance}`);
  }

  read(cards: readonly Card[]): RawMesh {
    checkInstanceSizes(cards);
    for (let k = 0; k < cards.length; k++) {
      const card = cards[k];
      if (card.keyword !== 'PART' && card.keyword !== 'INSTANCE') {
        if (this.instances.size === 0) this.early.add(card);
        this.take(this.whole, card);
        continue;
      }
      let end = k + 1;
      while (end < cards.length && cards[end].keyword !== `END${card.keyword}`) end++;
      if (end === cards.length) throw new MeshFileError(card, `this *${card.keyword} has no *END ${card.keyword}`);
      if (card.keyword === 'PART') this.parts.set(option(card, 'NAME').toLowerCase(), cards.slice(k + 1, end));
      else this.addInstance(card, cards.slice(k + 1, end));
      k = end;
    }
    // Gmsh and others write a part, and no assembly.
    if (this.instances.size === 0 && this.parts.size === 1)
      for (const card of [...this.parts.values()][0]) this.take(this.whole, card);
    return this.finish();
  }

  /** Returns a round number that is at least as large as every number taken. */
  private offsetAbove(of: 'nodes' | 'cells'): number {
    const [taken, largest] = [this.whole.raw[of], this.largest[of]];
    if (largest.count !== taken.size)
      for (const number of taken.keys()) largest.number = Math.max(largest.number, number);
    largest.count = taken.size;
    return roundedUp(largest.number);
  }

  private take(part: AbaqusPart, card: Card): void {
    const isIdle = IDLE.includes(card.keyword) || (card.keyword === 'SYSTEM' && card.data.length === 0);
    if (isIdle || part.take(card)) return;
    if (UNSUPPORTED.includes(card.keyword))
      throw new MeshFileError(
        card,
        `weft3d does not support *${card.keyword}; write the mesh with all its nodes and elements`,
      );
    (JOINING.test(card.keyword) ? this.joins : this.skipped).add(`*${card.keyword}`);
  }

  private addInstance(card: Card, cards: readonly Card[]): void {
    const [name, partName] = [option(card, 'NAME'), option(card, 'PART')];
    const ofPart = this.parts.get(partName.toLowerCase());
    if (!ofPart) throw new MeshFileError(card, `there is no part ${partName}`);
    if (this.instances.has(name.toLowerCase())) throw new MeshFileError(card, `instance ${name} is defined twice`);
    const part = new AbaqusPart(localScope(name, partName), this.spare);
    for (const each of [...ofPart, ...cards]) this.take(part, each);
    part.finish();
    const [{ raw }, whole, place] = [part, this.whole.raw, placement(card)];
    const offsetFor = (of: 'nodes' | 'cells'): number =>
      [...raw[of].keys()].some((number) => whole[of].has(number)) ? this.offsetAbove(of) : 0;
    const offsets = { nodes: offsetFor('nodes'), cells: offsetFor('cells') };
    this.instances.set(name.toLowerCase(), offsets);
    for (const node of raw.nodes.keys()) whole.addNode(node + offsets.nodes, place(raw.positionOf(node)), card);
    for (const cell of raw.cells.values()) {
      const missing = cell.nodes.find((node) => !raw.nodes.has(node));
      if (missing !== undefined)
        throw new MeshFileError(cell, `element ${cell.number} has the node ${missing}, which is not defined`);
      whole.addCell({
        ...cell,
        number: cell.number + offsets.cells,
        nodes: cell.nodes.map((node) => node + offsets.nodes),
      });
      whole.cellSets.open(name, card).push(cell.number + offsets.cells);
    }
    for (const of of ['nodes', 'cells'] as const) {
      const largest = this.largest[of];
      for (const number of raw[of].keys()) largest.number = Math.max(largest.number, number + offsets[of]);
      largest.count += raw[of].size;
    }
    this.copySets(raw, offsets, (set) => `${name}.${set}`);
    this.placed.push({ raw, offsets });
    whole.notes.push(...raw.notes);
    whole.warnings.push(...raw.warnings.map((warning) => `instance ${name}: ${warning}`));
    if (offsets.nodes > 0 || offsets.cells > 0)
      whole.notes.push(
        `instance ${name} repeats numbers, so ${offsets.nodes} is added to its nodes and ${offsets.cells} to its elements`,
      );
  }

  private copySets(
    from: RawMesh,
    offsets: Offsets,
    rename: (set: string, kind: RawSets<unknown>) => string | undefined,
  ): void {
    const to = this.whole.raw;
    const copy = <Member>(source: RawSets<Member>, target: RawSets<Member>, move: (member: Member) => Member): void => {
      for (const { name, place, members } of source.values()) {
        const renamed = rename(name, target);
        const list = renamed === undefined ? [] : target.open(renamed, place);
        for (const member of members) list.push(move(member));
      }
    };
    copy(from.nodeSets, to.nodeSets, (node) => node + offsets.nodes);
    copy(from.nodeSurfaces, to.nodeSurfaces, (node) => node + offsets.nodes);
    copy(from.cellSets, to.cellSets, (cell) => cell + offsets.cells);
    copy(from.faceSets, to.faceSets, ({ cell, corners }) => ({
      cell: cell + offsets.cells,
      corners: corners?.map((node) => node + offsets.nodes),
    }));
  }

  /**
   * Completes the mesh. The plain name of a part's set stands for that set in all instances, unless the assembly has
   * the name itself.
   */
  private finish(): RawMesh {
    this.whole.finish();
    const { raw } = this.whole;
    const taken = new Map<RawSets<unknown>, Set<string>>(
      [raw.nodeSets, raw.nodeSurfaces, raw.cellSets, raw.faceSets].map((sets) => [sets, new Set(sets.keys())]),
    );
    for (const instance of this.placed)
      this.copySets(instance.raw, instance.offsets, (set, kind) =>
        taken.get(kind)?.has(set.toLowerCase()) ? undefined : set,
      );
    if (this.skipped.size > 0) raw.notes.push(`skipped all that is not mesh: ${[...this.skipped].join(', ')}`);
    if (this.joins.size > 0)
      raw.warnings.push(
        `dropped ${[...this.joins].join(', ')}, so what the file joins in that way is apart; give the equations or ties in the deck`,
      );
    return raw;
  }
}

export function readAbaqus(file: TextFile, include: Include): RawMesh {
  return new AbaqusReader().read(readCards(file, include));
}
