import type { CellMesh } from '../mesh/cell.js';
import type { OuterFaces } from '../mesh/outer-faces.js';
import type { NameIndex } from './name-index.js';
import type { Numeration } from './numeration.js';
import type { Section } from './sections.js';

export interface MeshSet {
  readonly name: string;
  readonly of: 'nodes' | 'elements' | 'faces';
  /**
   * The indices of the members. A face's index is `FACES_PER_ELEMENT` times its element's index, plus its position in
   * the element.
   */
  readonly members: Int32Array;
}

/** Nodes and elements are held by index, in the order of their numbers. */
export interface MeshData {
  coordinates: Float64Array;
  /** 1 for a node whose coordinates were given. */
  placed: Uint8Array;
  readonly sections: Section[];
  /** Each element's index in `sections` plus one, or 0 while it has none. */
  sectionNumbers: Int32Array;
  /** Element e has the nodes `incidences[incidenceStart[e] …]`, `incidenceCount[e]` in all. */
  incidences: Int32Array;
  incidenceStart: Int32Array;
  incidenceCount: Int32Array;
  incidencesUsed: number;
  /** Empty, or six expansion coefficients per element; NaN where the material's apply. */
  expansion: Float64Array;
  /** The numbers, types and sets of a mesh that was read or generated. */
  source?: MeshSource;
}

/** What a whole mesh has beside its coordinates and incidences. */
export interface MeshSource {
  /** The numbers of the nodes and of the elements, ascending. Each is absent if its numbers run from 1 without gaps. */
  readonly nodeNumbers?: Int32Array;
  readonly elementNumbers?: Int32Array;
  /** The type that each element has unless it is given another, as an index in `typeNames`. */
  readonly typeNames: readonly string[];
  readonly types: Uint8Array;
  readonly sets: readonly MeshSet[];
  /** Empty, or a matrix from the sample to the crystal for each element; NaN where there is none. */
  readonly orientations: Float64Array;
}

export interface WholeMesh extends MeshSource {
  readonly coordinates: Float64Array;
  /** The indices of the nodes of one element after the other. */
  readonly incidences: Int32Array;
  /** The integration rule that the file asks for, by the index of the element. */
  readonly rules?: ReadonlyMap<number, string>;
}

export function emptyMesh(): MeshData {
  const none = (): Int32Array => new Int32Array(0);
  return {
    coordinates: new Float64Array(0),
    placed: new Uint8Array(0),
    sections: [],
    sectionNumbers: none(),
    incidences: none(),
    incidenceStart: none(),
    incidenceCount: none(),
    incidencesUsed: 0,
    expansion: new Float64Array(0),
  };
}

/** A mesh as its sets and selections read it. */
export interface NumberedMesh extends CellMesh {
  readonly data: MeshData;
  readonly nodes: Numeration;
  readonly elements: Numeration;
  readonly nodeNumbers: Int32Array;
  readonly sets: NameIndex<MeshSet>;
  readonly outerFaces: OuterFaces;
  extents(): number[];
}
