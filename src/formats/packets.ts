// A packet is a record of its type, its count of records, the step and a zero; and then those records.

import type { TensorQuantity } from '../results/derived.js';
import type { NodalQuantity } from '../results/results.js';
import type { Content } from './files.js';
import { text } from './fortran.js';
import type { NodeGroup } from './nodal-table.js';
import { ByteWriter } from './records.js';
import { rowOf, type Snapshot, totalsOf } from './snapshot.js';

const NODAL_TYPES: Readonly<Record<NodalQuantity, readonly [byNode: number, byElement: number]>> = {
  displacements: [1, 11],
  velocities: [2, 12],
  accelerations: [3, 13],
  reactions: [4, 14],
  temperatures: [29, 30],
};
const TENSOR_TYPES = { stresses: 15, strains: 16 };
const FACTORS_TYPE = 24;

interface Entry {
  readonly name?: string;
  readonly numbers?: readonly number[];
  readonly values: Iterable<number>;
}

function* packet(type: number, step: number, entries: readonly Entry[]): Content {
  const writer = new ByteWriter();
  const header: Entry = { numbers: [type, entries.length, step, 0], values: [] };
  for (const { name = '', numbers = [], values } of [header, ...entries]) {
    writer.record(() => {
      writer.text(name);
      for (const number of numbers) writer.int32(number);
      for (const value of values) writer.float64(value);
    });
    if (writer.isFull) yield writer.take();
  }
  yield writer.take();
}

export function nodalPacket(
  { results, step }: Snapshot,
  quantity: NodalQuantity,
  groups: readonly NodeGroup[],
): Content {
  const field = results.atNodes(quantity);
  const isByElement = groups[0]?.element !== undefined;
  const entries = groups.flatMap(({ element, nodes }) =>
    nodes.map(
      (node): Entry => ({
        numbers: element === undefined ? [node] : [element, node],
        values: rowOf(field, results.model.mesh.nodes.indexOf(node)),
      }),
    ),
  );
  if (quantity === 'reactions')
    entries.push({
      values: totalsOf(
        field,
        groups.flatMap(({ nodes }) => results.model.mesh.nodes.indicesOf(nodes)),
      ),
    });
  return packet(NODAL_TYPES[quantity][isByElement ? 1 : 0], step, entries);
}

export function elementPacket(
  { results, step }: Snapshot,
  quantity: TensorQuantity,
  elements: readonly number[],
): Content {
  const entries = elements.flatMap((element) => {
    const index = results.model.mesh.elements.indexOf(element);
    const { outputLocation } = results.model.mesh.sectionAt(index);
    const field = results.inElement(index, quantity, outputLocation);
    return Array.from({ length: field.values.length / field.width }, (_, row): Entry => {
      return { numbers: [element, outputLocation === 'centre' ? 0 : row + 1], values: rowOf(field, row) };
    });
  });
  return packet(TENSOR_TYPES[quantity], step, entries);
}

/** The accumulated multiplier of each pattern and of the constraints. */
export function factorsPacket(step: number, factors: readonly (readonly [name: string, factor: number])[]): Content {
  return packet(
    FACTORS_TYPE,
    step,
    factors.map(([name, factor]) => ({ name: text(name, 12), values: [factor] })),
  );
}
