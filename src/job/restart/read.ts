// Opens a restart file. Its checksum shows that it is as it was written, and the rest of this that it holds a run.

import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import { FileError } from '../../formats/files.js';
import { damaged, readRestartFile } from '../../formats/restart.js';
import { ModelError } from '../../model/checks.js';
import { Contact } from '../../model/contact.js';
import { checkDefinition } from '../../model/materials.js';
import { emptyModel, Model, type ModelOptions } from '../../model/model.js';
import { checkParameters } from '../../model/parameters.js';
import { checkPistonTable } from '../../model/piston.js';
import { countOf } from '../../model/ranges.js';
import { checkPairing, faceOf, resolveSection } from '../../model/sections.js';
import { findInvertedElements } from '../../problem/model-check.js';
import { declaredArrays } from '../../problem/state-arrays.js';
import { deckShape, runShape } from './deck-shape.js';
import { modelShape } from './model-shape.js';
import { emptyDeckState, type SavedRun } from './saved-run.js';
import { fractureShape, historyShape, solverShape, stateShape } from './state-shape.js';

/** Whatever is newer than the file takes its default. */
function withDefaults(saved: SavedRun): SavedRun {
  const [empty, emptyDeck, { model, deck }] = [emptyModel(''), emptyDeckState(), saved];
  const sections = model.mesh.sections.map((section) => ({
    ...section,
    area: section.area ?? 0,
    surface: section.surface ?? 'middle',
  }));
  return {
    ...saved,
    model: {
      ...empty,
      ...model,
      materials: { ...empty.materials, ...model.materials },
      mesh: { ...model.mesh, sections },
      constraints: { ...empty.constraints, ...model.constraints },
      growth: {
        ...empty.growth,
        ...model.growth,
        parameters: { ...empty.growth.parameters, ...model.growth?.parameters },
      },
      initial: { ...empty.initial, ...model.initial },
      parameters: { ...empty.parameters, ...model.parameters },
    },
    deck: deck && { ...emptyDeck, ...deck, settings: { ...emptyDeck.settings, ...deck.settings } },
  };
}

/** The path of the first value that has the wrong type, length or range. */
function findMisshapen(saved: SavedRun): string | undefined {
  const { placed, sectionNumbers } = saved.model.mesh;
  const counts = { nodes: placed?.length, elements: sectionNumbers?.length };
  const shape = v.object({
    model: modelShape(counts, saved.model),
    history: historyShape(counts),
    state: stateShape(counts),
    solver: v.optional(solverShape()),
    fracture: v.optional(fractureShape(counts)),
    deck: v.optional(deckShape()),
    run: v.optional(runShape(counts)),
  });
  const { issues } = v.safeParse(shape, saved, { abortEarly: true });
  return issues && (v.getDotPath(issues[0]) ?? 'contents');
}

function insist(condition: boolean, what: string): void {
  if (!condition) throw new ModelError(`${what} cannot be right`);
}

/** The checks that its parts passed when they were defined. */
function checkModel(model: Model): void {
  const { mesh, data } = model;
  for (const definition of data.materials.definitions) checkDefinition(definition, `material ${definition.name}`);
  for (const section of mesh.data.sections) {
    const { name } = data.materials.definitions[section.material];
    insist(isDeepStrictEqual(section, resolveSection({ ...section, material: name }, section.material)), 'a section');
    checkPairing(section, data.materials.definitions[section.material]);
  }
  for (const gap of mesh.findGaps()) throw gap;
  const { incidenceStart, incidenceCount, incidencesUsed } = mesh.data;
  insist(
    incidenceStart.every((start, element) => start + incidenceCount[element] <= incidencesUsed),
    'the incidences',
  );
  for (const fault of findInvertedElements(model)) throw fault;
  for (const { elements, load } of data.loads.patterns.flatMap(({ elementLoads }) => elementLoads)) {
    if (load.kind === 'piston') checkPistonTable(load.table);
    if ('face' in load) for (const element of elements) faceOf(mesh.sectionAt(element), load.face);
  }
  for (const { number, shape } of data.contact.shapes)
    new Contact({ shapes: [], definedCount: 0 }).define(number, shape);
  checkParameters(model.parameters);
  model.growth.set(model.growth.parameters);
}

function checkState(model: Model, { state, fracture, deck, history }: SavedRun): void {
  const { mesh, data } = model;
  for (const { name, length } of declaredArrays(model))
    if ((state[name]?.length ?? length) !== length)
      throw new ModelError(`${name} has ${state[name].length} values, and the material takes ${length}`);
  for (const { multipliers } of [history.accumulated, history.lastLoad, ...data.loads.stepRuns.map(({ load }) => load)])
    insist(multipliers.length <= data.loads.patterns.length, 'the count of load patterns');
  for (const { element, force } of fracture?.growth.elementReleases ?? [])
    insist(force.length === 3 * mesh.data.incidenceCount[element], 'the force of a killed element');
  for (const column of deck?.history ?? [])
    if ('numbers' in column) mesh[column.kind === 'nodal' ? 'nodes' : 'elements'].indicesOf(column.numbers);
  if (deck?.blockOrder)
    insist(
      countOf(deck.blockOrder) === mesh.elementCount &&
        deck.blockOrder.every(({ first, last }) => first >= 1 && last <= mesh.elementCount),
      'the blocking',
    );
}

/** What it holds, of which only the shape is checked. */
export function readContents(file: string): SavedRun {
  const contents = readRestartFile(file);
  const hasMesh = v.is(
    v.object({ model: v.object({ mesh: v.object({ sections: v.array(v.object({})) }) }) }),
    contents,
  );
  if (!hasMesh) throw damaged(file, 'it holds no mesh');
  const saved = withDefaults(contents as unknown as SavedRun);
  const misshapen = findMisshapen(saved);
  if (misshapen) throw damaged(file, `its ${misshapen} cannot be right`);
  return saved;
}

/** Throws a `FileError` that names the file, also if a plug-in that it needs is not there. */
export function requireUsable(file: string, saved: SavedRun, options: ModelOptions): void {
  try {
    const model = new Model(saved.model, options);
    model.onWarning = () => undefined;
    checkModel(model);
    checkState(model, saved);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new FileError(`cannot use the restart file ${file}: ${error.message}`);
  }
}

export function readSavedRun(file: string, options: ModelOptions): SavedRun {
  const saved = readContents(file);
  requireUsable(file, saved, options);
  return saved;
}
