// A mesh as its file has it: any numbers in any order, and cells of any dimension.

import { LIMITS } from '../../model/checks.js';
import { FileError } from '../files.js';
import { requireHeap } from '../reading.js';
import type { CellType } from './cell-types.js';

export interface Place {
  readonly file: string;
  readonly line: number;
}

export class MeshFileError extends FileError {
  readonly place: Place;

  constructor(
    { file, line }: Place,
    readonly reason: string,
  ) {
    super(`${file}:${line}: ${reason}`);
    this.place = { file, line };
  }
}

export interface RawCell extends Place {
  readonly number: number;
  readonly cellType: CellType;
  readonly nodes: readonly number[];
}

/** The face of a solid that has these corners. Without `corners` it stands for all the solid's outer faces. */
export interface RawFace {
  readonly cell: number;
  readonly corners?: readonly number[];
}

export interface RawSet<Member> {
  readonly name: string;
  readonly place: Place;
  readonly members: Member[];
}

/** Sets by name. Names ignore case, and a set that is named again grows. */
export class RawSets<Member> extends Map<string, RawSet<Member>> {
  open(name: string, place: Place): Member[] {
    const set = this.find(name) ?? { name, place, members: [] };
    this.set(name.toLowerCase(), set);
    return set.members;
  }

  find(name: string): RawSet<Member> | undefined {
    return this.get(name.toLowerCase());
  }
}

/** The largest node or element number that Patran's files and the arrays of a restart file can hold. */
const LARGEST_NUMBER = 99_999_999;

export function checkNumbering(number: number, what: string, place: Place): number {
  if (Number.isInteger(number) && number >= 1 && number <= LARGEST_NUMBER) return number;
  throw new MeshFileError(
    place,
    `the number of ${what} must be a whole number from 1 to ${LARGEST_NUMBER}, not ${number}`,
  );
}

function requireCapacity(count: number, what: 'nodes' | 'elements', place: Place): void {
  if (count >= LIMITS[what]) throw new MeshFileError(place, `a mesh may have at most ${LIMITS[what]} ${what}`);
  if (count % 10_000 === 9999) requireHeap(place.file);
}

export class RawMesh {
  /** Where each node's three values begin in `coordinates`. */
  readonly nodes = new Map<number, number>();
  readonly coordinates: number[] = [];
  readonly cells = new Map<number, RawCell>();
  readonly nodeSets = new RawSets<number>();
  readonly cellSets = new RawSets<number>();
  readonly faceSets = new RawSets<RawFace>();
  /** Surfaces that are given by their nodes. Their names are apart from those of the node sets. */
  readonly nodeSurfaces = new RawSets<number>();
  /** The orientation of each cell that has one, as the matrix from the sample to the crystal. */
  readonly orientations = new Map<number, readonly number[]>();
  readonly notes: string[] = [];
  /** What was dropped or changed, and may change the answer. */
  readonly warnings: string[] = [];

  addNode(number: number, position: readonly number[], place: Place): void {
    if (this.nodes.has(checkNumbering(number, 'a node', place)))
      throw new MeshFileError(place, `node ${number} is defined twice`);
    if (!position.every((value) => Math.abs(value) <= LIMITS.coordinate))
      throw new MeshFileError(
        place,
        `the coordinates of node ${number} must be finite, and ${LIMITS.coordinate} at most`,
      );
    requireCapacity(this.nodes.size, 'nodes', place);
    this.nodes.set(number, this.coordinates.length);
    this.coordinates.push(position[0], position[1], position[2]);
  }

  addCell(cell: RawCell): void {
    if (this.cells.has(checkNumbering(cell.number, 'an element', cell)))
      throw new MeshFileError(cell, `element ${cell.number} is defined twice`);
    requireCapacity(this.cells.size, 'elements', cell);
    this.cells.set(cell.number, cell);
  }

  positionOf(node: number): number[] {
    const at = this.nodes.get(node) as number;
    return this.coordinates.slice(at, at + 3);
  }
}
