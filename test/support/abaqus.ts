import type { Model } from '../../src/index.js';

const TYPES: Record<string, string> = {
  l3disop: 'C3D8',
  q3disop: 'C3D20R',
  tet4: 'C3D4',
  tet10: 'C3D10',
  wedge6: 'C3D6',
  wedge15: 'C3D15',
  pyramid5: 'C3D5',
  pyramid13: 'C3D13',
  inter_8: 'COH3D8',
};

export interface Numbers {
  node: (number: number) => number;
  element: (number: number) => number;
}

export const SAME: Numbers = { node: (number) => number, element: (number) => number };
/** With gaps, and so that no number is also the index of anything. */
export const SPREAD: Numbers = { node: (number) => 7 * number + 50000, element: (number) => 3 * number + 20000 };

/** The mesh of a model as Abaqus input, with the last node and the last element first. */
export function abaqusText({ mesh }: Model, numbers: Numbers, nodeSets = {}, elementSets = {}) {
  const nodes = [...mesh.nodeNumbers].map(
    (node, k) => `${numbers.node(node)}, ${mesh.data.coordinates.subarray(3 * k, 3 * k + 3).join(', ')}`,
  );
  const elements = [...mesh.elementNumbers].map(
    (element, k) =>
      `*ELEMENT, TYPE=${TYPES[mesh.typeAt(k)?.name as string]}\n${numbers.element(element)}, ${Array.from(mesh.nodesAt(k), (node) => numbers.node(node + 1))}`,
  );
  const sets = (keyword: string, given: Record<string, number[]>, renumber: Numbers['node']) =>
    Object.entries(given).map(
      ([name, members]) => `*${keyword}, ${keyword}="${name}"\n${members.map(renumber).join(',\n')}`,
    );
  return [
    '*NODE',
    ...nodes.reverse(),
    ...elements.reverse(),
    ...sets('NSET', nodeSets, numbers.node),
    ...sets('ELSET', elementSets, numbers.element),
    '',
  ].join('\n');
}
