// The engine's state as named arrays that do not depend on how elements fall into blocks.

import type { StateVariable } from '../materials/core/declaration.js';
import { stateOf } from '../model/materials.js';
import type { Model } from '../model/model.js';
import { ruleOf } from '../model/sections.js';
import { firstRecordOf } from './blocks.js';
import type { Engine } from './engine.js';

export type NamedArrays = Record<string, Float64Array | Uint8Array>;

/** In the order of a point's record; see blocks.ts. */
const COMMON_VARIABLES: readonly StateVariable[] = [
  { name: 'unrotated_stress', size: 6 },
  { name: 'unrotated_strain', size: 6 },
  { name: 'work', size: 1 },
  { name: 'plastic_work', size: 1 },
];

/** One variable of one material, over its elements in ascending order and their points. */
interface PointVariable {
  readonly name: string;
  readonly length: number;
  /** Calls back with each value's index in the named array and in the engine's state. */
  forEach(visit: (index: number, stateIndex: number) => void): void;
}

const nameOf = (material: number, variable: string): string => `material ${material + 1}/${variable}`;

function pointVariables({ layout, model }: Engine): PointVariable[] {
  const { definitions } = model.data.materials;
  const recordsOf: number[][] = definitions.map(() => []);
  for (let element = 0; element < model.mesh.elementCount; element++) {
    const { section, pointCount, recordSize } = layout.blocks[layout.blockOfElement[element]];
    const start = firstRecordOf(layout, element);
    for (let point = 0; point < pointCount; point++) recordsOf[section.material].push(start + point * recordSize);
  }
  return definitions.flatMap((definition, material) => {
    const records = recordsOf[material];
    let end = 0;
    return (records.length === 0 ? [] : [...COMMON_VARIABLES, ...stateOf(definition)]).map(
      ({ name, size }): PointVariable => {
        const offset = end;
        end += size;
        return {
          name: nameOf(material, name),
          length: records.length * size,
          forEach(visit) {
            for (let k = 0; k < records.length; k++)
              for (let i = 0; i < size; i++) visit(k * size + i, records[k] + offset + i);
          },
        };
      },
    );
  });
}

function fieldArrays({ fields, temperatures, damage }: Engine): NamedArrays {
  return {
    ...fields,
    nodal_temperature: temperatures.nodal,
    element_temperature: temperatures.element,
    element_status: damage.status,
    released: damage.released,
    orphaned: damage.orphaned,
    killed_work: damage.work,
  };
}

/** Copies the committed state. The function that it returns puts the copy back. */
export function keepState(engine: Engine): () => void {
  const committed = (): (Float64Array | Uint8Array)[] => [engine.state, ...Object.values(fieldArrays(engine))];
  const copies = committed().map((array) => array.slice());
  return () => {
    for (const [k, array] of committed().entries()) array.set(copies[k]);
  };
}

export function saveState(engine: Engine): NamedArrays {
  const arrays = fieldArrays(engine);
  const { state } = engine;
  for (const variable of pointVariables(engine)) {
    const values = new Float64Array(variable.length);
    variable.forEach((index, stateIndex) => {
      values[index] = state[stateIndex];
    });
    arrays[variable.name] = values;
  }
  return arrays;
}

/** The length of each array that `saveState` has for the points of this model. */
export function pointLengths(model: Model): Map<string, number> {
  const { mesh, data } = model;
  const pointCounts = mesh.data.sections.map((section) => ruleOf(section).points.length);
  const totals = data.materials.definitions.map(() => 0);
  for (const number of mesh.data.sectionNumbers)
    totals[mesh.data.sections[number - 1].material] += pointCounts[number - 1];
  return new Map(
    data.materials.definitions.flatMap((definition, material) =>
      [...COMMON_VARIABLES, ...stateOf(definition)].map(
        ({ name, size }) => [nameOf(material, name), size * totals[material]] as const,
      ),
    ),
  );
}

/** A variable that the arrays lack keeps its initial value, so that files from before it existed still open. */
export function restoreState(engine: Engine, arrays: Readonly<Partial<NamedArrays>>): void {
  const { state } = engine;
  for (const [name, field] of Object.entries(fieldArrays(engine))) field.set(arrays[name] ?? field);
  for (const variable of pointVariables(engine)) {
    const values = arrays[variable.name];
    if (!values) continue;
    variable.forEach((index, stateIndex) => {
      state[stateIndex] = values[index];
    });
  }
}
