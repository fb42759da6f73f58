// The committed state as named arrays that do not depend on how elements fall into blocks.

import type { StateVariable } from '../materials/core/declaration.js';
import type { MaterialDefinition } from '../model/materials.js';
import { stateOf } from '../model/materials.js';
import type { Model } from '../model/model.js';
import { ruleOf } from '../model/sections.js';
import { SWELLING } from '../terms/elements/element-term.js';
import { firstRecordOf } from '../terms/elements/layout.js';
import { TERM_KINDS } from '../terms/registry.js';
import type { NodalVectors } from '../terms/state.js';
import type { TermVariable } from '../terms/term.js';
import type { Solution } from './solution.js';

export type NamedArrays = Record<string, Float64Array | Uint8Array>;

/** The variables that every point has, in the order of its record; see terms/elements/layout.ts. */
const COMMON_VARIABLES: readonly StateVariable[] = [
  { name: 'unrotated_stress', size: 6 },
  { name: 'unrotated_strain', size: 6 },
  { name: 'work', size: 1 },
  { name: 'plastic_work', size: 1 },
];

/** One state variable of one material. Its values run over the elements in ascending order, and over their points. */
interface PointVariable {
  readonly name: string;
  readonly length: number;
  /** Calls back with each value's index in the named array and in the point records. */
  forEach(visit: (index: number, recordIndex: number) => void): void;
}

const variablesOf = (definition: MaterialDefinition): StateVariable[] => [...COMMON_VARIABLES, ...stateOf(definition)];

const nameOf = (material: number, variable: string): string => `material ${material + 1}/${variable}`;

function pointVariables({ discretization: { layout }, model }: Solution): PointVariable[] {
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
    return (records.length === 0 ? [] : variablesOf(definition)).map(({ name, size }): PointVariable => {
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
    });
  });
}

type FieldArrays = NodalVectors &
  Record<'nodal_temperature' | 'element_temperature' | 'killed_work', Float64Array> &
  Record<'element_status' | 'released' | 'orphaned', Uint8Array>;

function fieldArrays({ fields, temperatures, damage }: Solution): FieldArrays {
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

const TERM_VARIABLES: readonly TermVariable[] = [SWELLING, ...TERM_KINDS.flatMap(({ variables = [] }) => variables)];

/** Copies the committed state. The function that it returns puts the copy back. */
export function keepState(solution: Solution): () => void {
  const committed = (): (Float64Array | Uint8Array)[] => [
    solution.pointRecords,
    ...Object.values(fieldArrays(solution)),
  ];
  const copies = committed().map((array) => array.slice());
  const variables = [...solution.variables];
  return () => {
    for (const [k, array] of committed().entries()) array.set(copies[k]);
    solution.variables.clear();
    for (const [name, values] of variables) solution.variables.set(name, values);
  };
}

export function saveState(solution: Solution): NamedArrays {
  const arrays: NamedArrays = fieldArrays(solution);
  const { pointRecords, variables, model } = solution;
  for (const { name, length } of TERM_VARIABLES) {
    arrays[name] = new Float64Array(length(model));
    arrays[name].set(variables.get(name) ?? []);
  }
  for (const variable of pointVariables(solution)) {
    const values = new Float64Array(variable.length);
    variable.forEach((index, recordIndex) => {
      values[index] = pointRecords[recordIndex];
    });
    arrays[variable.name] = values;
  }
  return arrays;
}

/** An array that the state of a model has. */
export interface DeclaredArray {
  readonly name: string;
  readonly length: number;
  /** Whether released files may lack it, in which case it keeps its initial value. */
  readonly isAddedLater?: boolean;
}

/** Lists the arrays that `saveState` returns for a model. */
export function declaredArrays(model: Model): DeclaredArray[] {
  const { mesh, data } = model;
  const { nodeCount, elementCount } = mesh;
  const vector = 3 * nodeCount;
  const fieldLengths: Record<keyof FieldArrays, number> = {
    displacement: vector,
    velocity: vector,
    acceleration: vector,
    reaction: vector,
    support: vector,
    nodal_temperature: nodeCount,
    element_temperature: elementCount,
    element_status: elementCount,
    released: vector,
    orphaned: nodeCount,
    killed_work: 2,
  };
  const pointCounts = mesh.data.sections.map((section) => ruleOf(section).points.length);
  const totals = data.materials.definitions.map(() => 0);
  for (const number of mesh.data.sectionNumbers)
    totals[mesh.data.sections[number - 1].material] += pointCounts[number - 1];
  return [
    ...Object.entries(fieldLengths).map(([name, length]) => ({ name, length })),
    ...TERM_VARIABLES.map((variable) => ({ ...variable, length: variable.length(model) })),
    ...data.materials.definitions.flatMap((definition, material) =>
      totals[material] === 0
        ? []
        : variablesOf(definition).map(({ name, size, isAddedLater }) => ({
            name: nameOf(material, name),
            length: size * totals[material],
            isAddedLater,
          })),
    ),
  ];
}

/** Loads the committed state from named arrays, which must have been checked against `declaredArrays`. */
export function restoreState(solution: Solution, arrays: Readonly<Partial<NamedArrays>>): void {
  const { pointRecords, variables } = solution;
  for (const [name, field] of Object.entries(fieldArrays(solution))) field.set(arrays[name] ?? field);
  for (const { name } of TERM_VARIABLES) if (arrays[name]) variables.set(name, Float64Array.from(arrays[name]));
  for (const variable of pointVariables(solution)) {
    const values = arrays[variable.name];
    if (!values) continue;
    variable.forEach((index, recordIndex) => {
      pointRecords[recordIndex] = values[index];
    });
  }
}
