import { MATERIAL_STATE } from '../../kernels/record-layout.js';
import { Properties } from '../../materials/core/declaration.js';
import { bisect, findCentres } from '../../mesh/partition.js';
import { type MaterialDefinition, modelOf, stateSizeOf } from '../../model/materials.js';
import type { Mesh } from '../../model/mesh.js';
import type { Model } from '../../model/model.js';
import { ruleOf, type Section, typeOf } from '../../model/sections.js';
import { colourOrder, findConflicts } from '../../parallel/colouring.js';
import { composeLists, ListBuilder, type Lists, listCount, packLists } from '../../parallel/lists.js';
import { sharedArray, sharedIntegers } from '../../parallel/shared.js';
import { isSolid } from '../../space/element-type.js';

export { MATERIAL_STATE, PLASTIC_WORK, STRAIN, STRESS, WORK } from '../../kernels/record-layout.js';

/** Neighbouring elements of one type, rule, kinematics and material. */
export interface Block {
  readonly section: Section;
  /** A slot is an element's place in the order of the blocks. The block has slots `first … end − 1`. */
  readonly first: number;
  readonly end: number;
  readonly pointCount: number;
  readonly recordSize: number;
  /** Where the records of the block's points begin in a state array. */
  readonly stateOffset: number;
}

export interface Layout {
  /** The blocks in colour order, so that blocks which share nodes lie far apart in the list. */
  readonly blocks: readonly Block[];
  readonly conflicts: Lists;
  readonly elementInSlot: Int32Array;
  readonly slotOfElement: Int32Array;
  readonly blockOfElement: Int32Array;
  /** The nodes of each slot. */
  readonly nodes: Lists;
  /** The nodes that elements use, with neighbours in space close together. */
  readonly nodeOrder: Int32Array;
  readonly stateLength: number;
}

/** Small models get smaller blocks so that threads can share them. The thread count must play no part in this. */
function blockSize(elementCount: number): number {
  return Math.max(16, Math.min(128, Math.ceil(elementCount / 48)));
}

function cutIntoPieces(mesh: Mesh): Int32Array[] {
  const kindOfSection = mesh.data.sections.map(({ type, rule, finiteStrain, bbar, material, area, surface }) =>
    [type, rule, finiteStrain, bbar, material, area, surface].join(),
  );
  const kinds = new Map<string, number[]>(kindOfSection.map((kind) => [kind, []]));
  const listOfSection = kindOfSection.map((kind) => kinds.get(kind) as number[]);
  for (let element = 0; element < mesh.elementCount; element++)
    listOfSection[mesh.data.sectionNumbers[element] - 1].push(element);
  const centres = findCentres(mesh);
  const pieces: Int32Array[] = [];
  for (const elements of kinds.values()) {
    if (elements.length > 0) bisect(Int32Array.from(elements), centres, blockSize(mesh.elementCount), pieces);
  }
  return pieces;
}

function nodesOfElements(mesh: Mesh, elements: Int32Array): Lists {
  const { incidences, incidenceStart, incidenceCount } = mesh.data;
  const builder = new ListBuilder();
  for (let k = 0; k < elements.length; k++) {
    const first = incidenceStart[elements[k]];
    for (let at = first; at < first + incidenceCount[elements[k]]; at++) builder.add(incidences[at]);
    builder.endList();
  }
  return builder.finish();
}

/** Lists the distinct nodes of each piece, in the order in which its elements name them. */
function nodesOfPieces(mesh: Mesh, pieces: readonly Int32Array[]): Lists {
  const { incidences, incidenceStart, incidenceCount } = mesh.data;
  const builder = new ListBuilder();
  const seenIn = new Int32Array(mesh.nodeCount).fill(-1);
  for (let piece = 0; piece < pieces.length; piece++) {
    const elements = pieces[piece];
    for (let k = 0; k < elements.length; k++) {
      const first = incidenceStart[elements[k]];
      for (let at = first; at < first + incidenceCount[elements[k]]; at++) {
        if (seenIn[incidences[at]] !== piece) builder.add(incidences[at]);
        seenIn[incidences[at]] = piece;
      }
    }
    builder.endList();
  }
  return builder.finish();
}

/** Sorts the elements of a complete model into blocks. */
export function layOutBlocks(model: Model): Layout {
  const { mesh, data } = model;
  const pieces = cutIntoPieces(mesh);
  const pieceNodes = nodesOfPieces(mesh, pieces);
  const order = colourOrder(findConflicts(pieceNodes, mesh.nodeCount));

  const elementInSlot = sharedArray(Int32Array, mesh.elementCount);
  const slotOfElement = sharedArray(Int32Array, mesh.elementCount);
  const blockOfElement = sharedArray(Int32Array, mesh.elementCount);
  let slot = 0;
  let stateLength = 0;
  const blocks = order.map((piece, index): Block => {
    const section = mesh.sectionAt(pieces[piece][0]);
    const pointCount = ruleOf(section).points.length;
    const recordSize = MATERIAL_STATE + stateSizeOf(data.materials.definitions[section.material]);
    const block = {
      section,
      first: slot,
      end: slot + pieces[piece].length,
      pointCount,
      recordSize,
      stateOffset: stateLength,
    };
    elementInSlot.set(pieces[piece], slot);
    for (; slot < block.end; slot++) {
      slotOfElement[elementInSlot[slot]] = slot;
      blockOfElement[elementInSlot[slot]] = index;
    }
    stateLength += pieces[piece].length * pointCount * recordSize;
    return block;
  });
  const blockNodes = composeLists(packLists(order.map((piece) => [piece])), pieceNodes, mesh.nodeCount);
  return {
    blocks,
    conflicts: findConflicts(blockNodes, mesh.nodeCount),
    elementInSlot,
    slotOfElement,
    blockOfElement,
    nodes: nodesOfElements(mesh, elementInSlot),
    nodeOrder: sharedIntegers(composeLists(packLists([pieces.keys()]), pieceNodes, mesh.nodeCount).entries),
    stateLength,
  };
}

/** Returns where the records of an element's points begin in a state array. */
export function firstRecordOf({ blocks, blockOfElement, slotOfElement }: Layout, element: number): number {
  const { stateOffset, first, pointCount, recordSize } = blocks[blockOfElement[element]];
  return stateOffset + (slotOfElement[element] - first) * pointCount * recordSize;
}

/** Returns a view of the records of a block's points, element by element. */
export function blockRecords(
  state: Float64Array,
  { stateOffset, first, end, pointCount, recordSize }: Block,
): Float64Array {
  return state.subarray(stateOffset, stateOffset + (end - first) * pointCount * recordSize);
}

/** Returns whether the stiffness of a section's elements has a skew part. */
export function isUnsymmetric(section: Section, definitions: readonly MaterialDefinition[]): boolean {
  const definition = definitions[section.material];
  return (
    modelOf(definition).hasUnsymmetricTangent?.(new Properties(definition.properties)) === true &&
    isSolid(typeOf(section))
  );
}

/** Returns whether a block has solids whose points sample fewer strains than their nodes have modes of deformation. */
export function canHourglass({ section, pointCount }: Block): boolean {
  return isSolid(typeOf(section)) && 6 * pointCount < 3 * typeOf(section).shape.nodes.length - 6;
}

/** Returns the first slot of each block, and then the count of slots. */
export function blockStartsOf({ blocks }: Layout): Int32Array {
  return sharedIntegers([0, ...blocks.map(({ end }) => end)]);
}

/** Returns for each block of consecutive cells the blocks with which it shares a group of equations. */
export function findBlockConflicts(blockStart: Int32Array, groupsOfCell: Lists, groupCount: number): Lists {
  const cells = { start: blockStart, entries: Int32Array.from({ length: listCount(groupsOfCell) }, (_, cell) => cell) };
  return findConflicts(composeLists(cells, groupsOfCell, groupCount), groupCount);
}
