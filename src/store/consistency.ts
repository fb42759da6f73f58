// The checks of a saved run that need today's materials and elements, and so cannot be part of a frozen schema.

import { isDeepStrictEqual } from 'node:util';
import { ModelError } from '../model/checks.js';
import { Contact } from '../model/contact.js';
import { checkDefinition } from '../model/materials.js';
import type { ModelOptions } from '../model/model.js';
import { Model } from '../model/model.js';
import { checkPistonTable } from '../model/piston.js';
import { countOf } from '../model/ranges.js';
import type { Section } from '../model/sections.js';
import { checkPairing, faceOf, resolveSection } from '../model/sections.js';
import { findInvertedElements } from '../problem/model-check.js';
import type { DeclaredArray, NamedArrays } from '../problem/state-arrays.js';
import { declaredArrays } from '../problem/state-arrays.js';
import { requireSolids } from '../results/volume-means.js';
import type { OpenedRun } from './saved-run.js';

function insist(condition: boolean, what: string): void {
  if (!condition) throw new ModelError(`${what} cannot be right`);
}

/** Repeats the checks that the parts of the model passed when they were defined. */
function checkModel(model: Model): void {
  const { mesh, data } = model;
  for (const definition of data.materials.definitions) checkDefinition(definition, `material ${definition.name}`);
  for (const section of mesh.data.sections) {
    const definition = data.materials.definitions[section.material];
    insist(definition !== undefined, 'the material of a section');
    const resolved = resolveSection({ ...section, material: definition.name }, section.material);
    insist(
      Object.entries(section).every(([key, value]) => isDeepStrictEqual(value, resolved[key as keyof Section])),
      'a section',
    );
    checkPairing(section, definition);
  }
  for (const gap of mesh.findGaps()) throw gap;
  for (const fault of findInvertedElements(model)) throw fault;
  for (const { elements, load } of data.loads.patterns.flatMap(({ elementLoads }) => elementLoads)) {
    if (load.kind === 'piston') checkPistonTable(load.table);
    if ('face' in load) for (const element of elements) faceOf(mesh.sectionAt(element), load.face);
  }
  for (const { number, shape } of data.contact.shapes)
    new Contact({ shapes: [], definedCount: 0 }).define(number, shape);
  model.growth.set(model.growth.parameters);
}

/** An array that took its initial value, or that was passed over, would change the answer without a word. */
export function checkArrays(declared: readonly DeclaredArray[], arrays: Readonly<Partial<NamedArrays>>): void {
  const names = new Set(declared.map(({ name }) => name));
  const unclaimed = Object.keys(arrays).find((name) => !names.has(name));
  if (unclaimed !== undefined) throw new ModelError(`it has the array ${unclaimed}, which nothing in its model claims`);
  for (const { name, length, isAddedLater } of declared) {
    const array = arrays[name];
    if (!array && !isAddedLater) throw new ModelError(`it lacks the array ${name}`);
    if (array && array.length !== length)
      throw new ModelError(`${name} has ${array.length} values, and the model takes ${length}`);
  }
}

function checkState(model: Model, { fracture, deck, progress }: OpenedRun): void {
  const { mesh, data } = model;
  for (const { multipliers } of [
    progress.accumulated,
    progress.lastLoad,
    ...data.loads.stepRuns.map(({ load }) => load),
  ])
    insist((multipliers.at(-1)?.pattern ?? -1) < data.loads.patterns.length, 'the count of load patterns');
  for (const { element, force } of fracture.growth.elementReleases)
    insist(force.length === 3 * mesh.data.incidenceCount[element], 'the force of a killed element');
  for (const column of deck?.requests.history ?? []) {
    if (!('numbers' in column)) continue;
    const indices = mesh[column.kind === 'nodal' ? 'nodes' : 'elements'].indicesOf(column.numbers);
    if (column.kind === 'volume') requireSolids(mesh, indices);
  }
  const blockOrder = deck?.definitions.blockOrder;
  if (blockOrder)
    insist(
      countOf(blockOrder) === mesh.elementCount &&
        blockOrder.every(({ first, last }) => first >= 1 && last <= mesh.elementCount),
      'the blocking',
    );
}

/** Throws a `ModelError` unless the run can be continued, which it cannot without a plug-in that it needs. */
export function checkConsistency(run: OpenedRun, options: ModelOptions): void {
  const model = new Model(run.model, options);
  model.onWarning = () => undefined;
  checkModel(model);
  checkArrays(declaredArrays(model), run.state);
  checkState(model, run);
}
