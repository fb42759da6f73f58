// Turns a raw mesh into a mesh of solids. Points, lines and faces survive only in the sets that name them.

import { cornersOf, FACES_PER_ELEMENT, findFaceKey } from '../../mesh/faces.js';
import type { Mesh } from '../../model/mesh.js';
import type { MeshSet, WholeMesh } from '../../model/mesh-data.js';
import { Model } from '../../model/model.js';
import type { ElementType } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import type { CellType } from './cell-types.js';
import { orientCells } from './orientation.js';
import { MeshFileError, type RawCell, type RawFace, type RawMesh, type RawSet } from './raw-mesh.js';

/** Printed tables have seven columns for a number. */
const LARGEST_PRINTED = 9_999_999;

const unlessDense = (numbers: Int32Array): Int32Array | undefined =>
  numbers.at(-1) === numbers.length ? undefined : numbers;
const ascending = (members: Iterable<number>): Int32Array => Int32Array.from(new Set(members)).sort();

function requireNodes(raw: RawMesh): void {
  for (const cell of raw.cells.values()) {
    const missing = cell.nodes.find((node) => !raw.nodes.has(node));
    if (missing !== undefined)
      throw new MeshFileError(cell, `element ${cell.number} has the node ${missing}, which is not defined`);
  }
}

function gatherSolids(raw: RawMesh, file: string, scale: number): WholeMesh {
  const solids = [...raw.cells.values()].filter(({ cellType }) => cellType.element).sort((a, b) => a.number - b.number);
  if (solids.length === 0)
    throw new MeshFileError(
      { file, line: 1 },
      'the mesh has no solid elements; in Gmsh, mesh in 3D and give the volume a physical group',
    );
  const incidences = Int32Array.from(
    solids.flatMap(({ cellType, nodes }) => cellType.element?.nodes.map((place) => nodes[place]) ?? []),
  );
  const nodeNumbers = ascending(incidences);
  const indices = new Map(Array.from(nodeNumbers, (number, index) => [number, index]));
  const coordinates = new Float64Array(3 * nodeNumbers.length);
  for (const [index, number] of nodeNumbers.entries()) coordinates.set(raw.positionOf(number), 3 * index);
  const typeNames = [...new Set(solids.map(({ cellType }) => cellType.element?.type as string))];
  const orientations = new Float64Array(raw.orientations.size > 0 ? 9 * solids.length : 0).fill(Number.NaN);
  if (raw.orientations.size > 0) {
    for (const [index, { number }] of solids.entries()) orientations.set(raw.orientations.get(number) ?? [], 9 * index);
  }
  const rules = new Map<number, string>();
  for (const [index, { cellType }] of solids.entries())
    if (cellType.element?.rule) rules.set(index, cellType.element.rule);
  return {
    nodeNumbers: unlessDense(nodeNumbers),
    elementNumbers: unlessDense(Int32Array.from(solids, ({ number }) => number)),
    coordinates: coordinates.map((value) => scale * value),
    incidences: incidences.map((number) => indices.get(number) as number),
    typeNames,
    types: Uint8Array.from(solids, ({ cellType }) => typeNames.indexOf(cellType.element?.type as string)),
    sets: [],
    orientations,
    rules,
  };
}

class SetAssembly {
  readonly sets: MeshSet[] = [];
  private readonly taken = new Set<string>();
  private readonly key = new Int32Array(3);
  private facesByKey: Map<string, number[]> | undefined;

  constructor(
    private readonly raw: RawMesh,
    private readonly mesh: Mesh,
  ) {
    for (const set of raw.nodeSets.values()) {
      const missing = set.members.find((node) => !raw.nodes.has(node));
      if (missing !== undefined)
        throw new MeshFileError(set.place, `the set ${set.name} has the node ${missing}, which is not defined`);
      this.addNodes(set.name, set.members);
    }
    for (const set of raw.faceSets.values())
      this.add(
        set.name,
        'faces',
        set.members.flatMap((face) => this.facesOf(face, set)),
      );
    for (const set of raw.nodeSurfaces.values()) this.addNodeSurface(set);
    for (const set of raw.cellSets.values()) this.addCells(set);
    const all = [raw.nodeSets, raw.nodeSurfaces, raw.faceSets, raw.cellSets].flatMap((sets) =>
      [...sets.values()].map(({ name }) => name),
    );
    const kept = new Set(this.sets.map(({ name }) => name));
    const lost = [...new Set(all)].filter((name) => !kept.has(name));
    if (lost.length > 0) raw.notes.push(`skipped sets that hold nothing of a solid: ${lost.join(', ')}`);
  }

  private add(name: string, of: MeshSet['of'], members: readonly number[]): void {
    const key = `${of} ${name.toLowerCase()}`;
    if (members.length === 0 || this.taken.has(key)) return;
    this.taken.add(key);
    // A node set keeps its order, which matters where two lists are paired.
    this.sets.push({ name, of, members: of === 'nodes' ? Int32Array.from(new Set(members)) : ascending(members) });
  }

  private addNodes(name: string, numbers: readonly number[]): void {
    this.add(
      name,
      'nodes',
      numbers.map((number) => this.mesh.nodes.find(number)).filter((index) => index >= 0),
    );
  }

  /** A node set with the name of the surface keeps that name for nodes, and the surface has it for faces. */
  private addNodeSurface({ name, members }: RawSet<number>): void {
    const { mesh, raw } = this;
    const hasNamesake = raw.nodeSets.find(name) !== undefined;
    this.addNodes(hasNamesake ? `${name}.surface` : name, members);
    if (!hasNamesake) return;
    raw.notes.push(`"${name}" is both a set of nodes and a surface; the nodes of the surface are "${name}.surface"`);
    const nodes = members.map((number) => mesh.nodes.find(number)).filter((index) => index >= 0);
    this.add(name, 'faces', mesh.outerFaces.within(nodes));
  }

  private addCells(set: RawSet<number>): void {
    const cells = set.members.map((number) => this.cellOf(number, set));
    const [solids, others] = [true, false].map((isSolid) =>
      cells.filter(({ cellType }) => Boolean(cellType.element) === isSolid),
    );
    this.add(
      set.name,
      'elements',
      solids.map(({ number }) => this.mesh.elements.indexOf(number)),
    );
    const faces = others.map((cell) => this.faceUnder(cell));
    this.add(
      set.name,
      'faces',
      faces.filter((face) => face >= 0),
    );
    const loose = others.filter(
      ({ cellType }, k) => cellType.dimension === 2 && !cellType.isStructural && faces[k] < 0,
    );
    if (loose.length > 0)
      this.raw.warnings.push(
        `dropped ${loose.length} faces of the set ${set.name} that lie on no solid; weft3d has no shells`,
      );
    if (faces.some((face) => face < 0))
      this.addNodes(set.name, [...ascending((solids.length > 0 ? cells : others).flatMap(({ nodes }) => nodes))]);
  }

  private cellOf(number: number, { name, place }: RawSet<unknown>): RawCell {
    const cell = this.raw.cells.get(number);
    if (cell) return cell;
    throw new MeshFileError(place, `the set ${name} has the element ${number}, which is not defined`);
  }

  private keyOf(nodes: ArrayLike<number>, corners: readonly number[]): string {
    return findFaceKey(nodes, corners, this.key, 0) ? this.key.join() : '';
  }

  private keyOfNumbers(numbers: readonly number[]): string {
    const indices = numbers.map((number) => this.mesh.nodes.find(number));
    return indices.includes(-1) ? '' : this.keyOf(indices, [...indices.keys()]);
  }

  private keysAt(element: number): string[] {
    const type = this.mesh.typeAt(element) as ElementType;
    return type.faces.map((_, face) => this.keyOf(this.mesh.nodesAt(element), cornersOf(type, face)));
  }

  private facesOf({ cell: number, corners }: RawFace, set: RawSet<RawFace>): number[] {
    const cell = this.cellOf(number, set);
    if (!cell.cellType.element) return [this.faceUnder(cell)].filter((face) => face >= 0);
    const element = this.mesh.elements.indexOf(number);
    const places = this.keysAt(element).map((key, face) => [key, FACES_PER_ELEMENT * element + face] as const);
    if (!corners) {
      return places.map(([, place]) => place).filter((place) => this.mesh.outerFaces.has(place));
    }
    const wanted = this.keyOfNumbers(corners);
    const found = places.find(([key]) => key !== '' && key === wanted);
    if (found) return [found[1]];
    throw new MeshFileError(set.place, `the set ${set.name} names a face that element ${number} does not have`);
  }

  /**
   * Returns the face of a solid on which a cell lies, or −1. Between two solids it takes the solid that the cell's
   * normal points away from.
   */
  private faceUnder(cell: RawCell): number {
    if (cell.cellType.dimension !== 2) return -1;
    this.facesByKey ??= this.indexFaces();
    const corners = cell.nodes.slice(0, cell.cellType.cornerCount);
    const [first = -1, second] = this.facesByKey.get(this.keyOfNumbers(corners)) ?? [];
    if (second === undefined) return first;
    const [origin, a, b] = corners.map((node) => this.raw.positionOf(node));
    const nodes = this.mesh.nodesAt(Math.floor(first / FACES_PER_ELEMENT));
    const centre = [0, 1, 2].map(
      (i) =>
        nodes.reduce((sum, node) => sum + this.raw.positionOf(this.mesh.nodes.numberOf(node))[i], 0) / nodes.length,
    );
    const [u, v, w] = [a, b, centre].map((point) => point.map((value, i) => value - origin[i]));
    return [0, 1, 2].reduce(
      (sum, i) => sum + w[i] * (u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]),
      0,
    ) < 0
      ? first
      : second;
  }

  /** Indexes faces by their keys, but only for the elements that touch a two-dimensional cell. */
  private indexFaces(): Map<string, number[]> {
    const { mesh } = this;
    const isTouched = new Uint8Array(mesh.nodeCount);
    for (const { cellType, nodes } of this.raw.cells.values())
      if (cellType.dimension === 2) for (const node of nodes) isTouched[mesh.nodes.find(node)] = 1;
    const faces = new Map<string, number[]>();
    for (let element = 0; element < mesh.elementCount; element++) {
      if (mesh.nodesAt(element).reduce((count, node) => count + isTouched[node], 0) < 3) continue;
      for (const [face, key] of this.keysAt(element).entries())
        if (key) cached(faces, key, () => []).push(FACES_PER_ELEMENT * element + face);
    }
    return faces;
  }
}

/** What the user is told of a mesh file. A warning is of something that may change the answer. */
export interface MeshRemarks {
  readonly notes: string[];
  readonly warnings: string[];
}

/** Counts the cells that `describe` has words for, and returns each count with its words. */
function tally(raw: RawMesh, describe: (cellType: CellType) => string | false | undefined): string[] {
  const counts = new Map<string, number>();
  for (const { cellType } of raw.cells.values()) {
    const what = describe(cellType);
    if (what) counts.set(what, (counts.get(what) ?? 0) + 1);
  }
  return [...counts].map(([what, count]) => `${count} ${what}`);
}

function describeChanges(raw: RawMesh, mesh: Mesh): MeshRemarks {
  const dropped = tally(raw, ({ name, isStructural }) => isStructural && name);
  const skipped = tally(raw, ({ name, element, isStructural }) => !element && !isStructural && name);
  const unused = raw.nodes.size - mesh.nodeCount;
  const largest = Math.max(mesh.nodes.numberOf(mesh.nodeCount - 1), mesh.elements.numberOf(mesh.elementCount - 1));
  const [notes, warnings] = [[] as string[], tally(raw, ({ name, change }) => change && `${name} ${change}`)];
  if (dropped.length > 0)
    warnings.push(`dropped the elements that are not solids, with their stiffness and mass: ${dropped.join(', ')}`);
  if (skipped.length > 0) notes.push(`skipped as elements, but kept in their sets: ${skipped.join(', ')}`);
  if (unused > 0) notes.push(`skipped ${unused} node${unused > 1 ? 's' : ''} that no solid uses`);
  if (largest > LARGEST_PRINTED)
    notes.push(`numbers above ${LARGEST_PRINTED} do not fit printed tables, but do fit result files`);
  return { notes: [...notes, ...raw.notes], warnings: [...warnings, ...raw.warnings] };
}

/** Returns the mesh of solids with its sets, and remarks that say what was skipped or changed. */
export function assembleMesh(raw: RawMesh, file: string, scale: number): { mesh: WholeMesh } & MeshRemarks {
  requireNodes(raw);
  orientCells(raw);
  const solids = gatherSolids(raw, file, scale);
  const { mesh } = new Model();
  mesh.load(solids);
  const { sets } = new SetAssembly(raw, mesh);
  return { mesh: { ...solids, sets }, ...describeChanges(raw, mesh) };
}
