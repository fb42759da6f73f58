// `weft3d check`: all that can be found of a deck without solving it.

import { describeBytes, estimateBytes } from '../analysis/memory.js';
import { Survey } from '../analysis/survey.js';
import { describeSets } from '../model/sets.js';
import { readDeck } from './read-deck.js';
import type { Deck, DeckOptions, DeckOutcome } from './run-deck.js';
import type { Workspace } from './workspace.js';

const counted = (count: number, what: string): string =>
  `${count.toLocaleString('en')} ${what}${count === 1 ? '' : 's'}`;

function describe({ model, step, meshNotes }: Workspace, survey: Survey | undefined, firstStep: number): string[] {
  const { mesh, parameters } = model;
  const types = [...new Set(mesh.data.sections.map(({ type }) => type))].join(', ');
  const lines = [
    ...meshNotes,
    `mesh: ${counted(mesh.nodeCount, 'node')}, ${counted(mesh.elementCount, 'element')}${types && ` (${types})`}${describeSets(mesh).replace('the mesh has', 'sets')}`,
  ];
  if (!survey) return [...lines, 'steps: none are computed'];
  const mass = survey.masses.reduce((sum, each) => sum + each, 0);
  const inertia =
    mass > 0
      ? `on, with a mass of ${Number(mass.toPrecision(4))} and a time step of ${parameters.timeStep}`
      : 'off, since no material has a density';
  return [
    ...lines,
    `steps: ${step < firstStep ? 'none are new' : `${firstStep} to ${step}`}`,
    `inertia: ${inertia}`,
    `memory: about ${describeBytes(estimateBytes(model))}`,
  ];
}

/** Writes no file. Throws a `FileError` if the deck itself cannot be read. */
export function surveyDeck(deck: Deck, options: DeckOptions): DeckOutcome {
  let survey: Survey | undefined;
  let heldBy = '';
  const { checked, diagnostics } = readDeck(deck, options, (model) => {
    const { fixed, transformations, equations, ties } = model.constraints.data;
    // A deck may compute thousands of times under the same constraints.
    const constraints =
      Buffer.from(fixed).toString('latin1') + JSON.stringify([transformations, equations, ties.length]);
    survey ??= new Survey(model);
    if (constraints === heldBy) return;
    heldBy = constraints;
    survey.requireSupport();
  });
  const { hasErrors } = diagnostics;
  if (!hasErrors && checked.workspace)
    options.print?.(
      `${[...describe(checked.workspace, survey, (checked.saved?.history.step ?? 0) + 1), 'no errors'].join('\n')}\n`,
    );
  return { status: hasErrors ? 'bad input' : 'done', diagnostics: diagnostics.all, simulation: undefined, files: [] };
}
