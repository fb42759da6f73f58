// The sections that Neper adds to a Gmsh file. They are always text.

import { cached } from '../../parallel/cached.js';
import type { GmshScanner } from './gmsh-scanner.js';
import type { RawMesh } from './raw-mesh.js';

type Matrix = readonly number[];

const transposed = (g: Matrix): number[] => g.map((_, k) => g[3 * (k % 3) + Math.floor(k / 3)]);

/** The matrix from the sample to the crystal, whose axes are the sample's turned by this quaternion. */
function ofQuaternion(quaternion: readonly number[]): number[] {
  const [w, x, y, z] = quaternion.map((value) => value / Math.hypot(...quaternion));
  return [
    ...[1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)],
    ...[2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)],
    ...[2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)],
  ];
}

function ofBunge(first: number, tilt: number, last: number): number[] {
  const [half, sum, difference] = [tilt, first + last, first - last].map((degrees) => (degrees * Math.PI) / 360);
  const [cosine, sine] = [Math.cos(half), Math.sin(half)];
  return ofQuaternion([
    cosine * Math.cos(sum),
    sine * Math.cos(difference),
    sine * Math.sin(difference),
    cosine * Math.sin(sum),
  ]);
}

function ofAxis([x, y, z, degrees]: readonly number[]): number[] {
  const half = (degrees * Math.PI) / 360;
  return ofQuaternion([
    Math.cos(half),
    ...[x, y, z].map((value) => (value * Math.sin(half)) / (Math.hypot(x, y, z) || 1)),
  ]);
}

const DESCRIPTORS: Readonly<Record<string, readonly [count: number, matrixOf: (values: number[]) => number[]]>> = {
  rodrigues: [3, (values) => ofQuaternion([1, ...values])],
  'euler-bunge': [3, ([a, b, c]) => ofBunge(a, b, c)],
  'euler-kocks': [3, ([a, b, c]) => ofBunge(a + 90, b, 90 - c)],
  'euler-roe': [3, ([a, b, c]) => ofBunge(a + 90, b, c - 90)],
  'axis-angle': [4, ofAxis],
  quaternion: [4, ofQuaternion],
  rotmat: [9, (values) => values],
};

function isRotation(g: Matrix): boolean {
  const rows = [0, 3, 6].map((first) => g.slice(first, first + 3));
  const dot = (a: Matrix, b: Matrix): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  return rows.every((a, i) => rows.every((b, j) => Math.abs(dot(a, b) - Number(i === j)) < 1e-4));
}

export class NeperSections {
  readonly sections: Readonly<Record<string, () => void>> = {
    MeshVersion: () => {
      this.version = Number.parseFloat(this.scanner.word());
    },
    NSets: () => this.readNodeSets(),
    Fasets: () => this.readFaceSets(),
    ElsetOrientations: () => this.readOrientations(this.ofElsets),
    ElementOrientations: () => this.readOrientations(this.raw.orientations),
    Groups: () => this.readGroups(),
  };
  private version = 0;
  private readonly elsets = new Map<number, number[]>();
  private readonly ofElsets = new Map<number, Matrix>();

  constructor(
    private readonly scanner: GmshScanner,
    private readonly raw: RawMesh,
  ) {}

  noteElset(cell: number, elset: number): void {
    cached(this.elsets, elset, () => []).push(cell);
  }

  /** Gives each element the orientation of its grain, unless it has one of its own. */
  finish(): void {
    const { orientations } = this.raw;
    for (const [elset, matrix] of this.ofElsets)
      for (const cell of this.elsets.get(elset) ?? []) if (!orientations.has(cell)) orientations.set(cell, matrix);
  }

  private readNodeSets(): void {
    const { scanner } = this;
    for (let left = scanner.textCount('node sets'); left > 0; left--) {
      const members = this.raw.nodeSets.open(scanner.word(), scanner.place);
      for (let count = scanner.textCount('nodes'); count > 0; count--) members.push(scanner.textNumber('a node'));
    }
  }

  /** Each line has an element and the nodes of its face, in an order of Neper's own. */
  private readFaceSets(): void {
    const { scanner, raw } = this;
    for (let left = scanner.textCount('face sets'); left > 0; left--) {
      const members = raw.faceSets.open(scanner.word(), scanner.place);
      for (let count = scanner.textCount('faces'); count > 0; count--) {
        const number = scanner.textNumber('an element');
        const { nodes, cellType } = raw.cells.get(number) ?? scanner.fail(`element ${number} is not defined`);
        const onFace = scanner.restOfLine().split(/\s+/).map(Number);
        members.push({
          cell: number,
          corners: nodes.slice(0, cellType.cornerCount).filter((node) => onFace.includes(node)),
        });
      }
    }
  }

  /** Version 2.3 of Neper's format swapped the words "active" and "passive". */
  private readOrientations(matrices: Map<number, Matrix>): void {
    const { scanner } = this;
    const count = scanner.textCount('orientations');
    const label = scanner.word().toLowerCase();
    const usual = this.version >= 2.3 ? 'passive' : 'active';
    const [name, convention = usual] = label.split(':');
    if (!Object.hasOwn(DESCRIPTORS, name) || !['active', 'passive'].includes(convention))
      scanner.fail(
        `there are no orientations of the kind "${label}"; the kinds are ${Object.keys(DESCRIPTORS).join(', ')}`,
      );
    const [size, matrixOf] = DESCRIPTORS[name];
    for (let k = 0; k < count; k++) {
      const number = scanner.textNumber('the number of an orientation');
      const matrix = matrixOf(Array.from({ length: size }, () => scanner.textNumber('an orientation')));
      if (!isRotation(matrix)) scanner.fail(`orientation ${number} is not a rotation`);
      matrices.set(number, convention === usual ? matrix : transposed(matrix));
    }
    const sense = convention === usual ? 'sample axes to the crystal axes' : 'crystal axes to the sample axes';
    this.raw.notes.push(`read ${count} orientations "${label}" as turning the ${sense}`);
  }

  private readGroups(): void {
    const { scanner } = this;
    if (scanner.word().toLowerCase() !== 'elset') scanner.fail('only groups of elsets can be read');
    for (let count = scanner.textCount('elsets'); count > 0; count--) {
      const cells = this.elsets.get(scanner.textNumber('an elset')) ?? [];
      const members = this.raw.cellSets.open(`group${scanner.textNumber('a group')}`, scanner.place);
      for (const cell of cells) members.push(cell);
    }
  }
}
