// `weft3d check`: all that can be found of a deck without solving it.

import { describeSets } from '../model/sets.js';
import { describeBytes, estimateBytes } from '../problem/memory.js';
import { requireSupport } from '../problem/support-check.js';
import { Discretization } from '../terms/discretization.js';
import { readDeck } from './read-deck.js';
import type { Deck, DeckOptions, DeckOutcome } from './run-deck.js';
import type { Workspace } from './workspace.js';

const counted = (count: number, what: string): string =>
  `${count.toLocaleString('en')} ${what}${count === 1 ? '' : 's'}`;

function describe(
  { model, step, meshNotes }: Workspace,
  discretization: Discretization | undefined,
  firstStep: number,
): string[] {
  const { mesh, parameters } = model;
  const types = [...new Set(mesh.data.sections.map(({ type }) => type))].join(', ');
  const lines = [
    ...meshNotes,
    `mesh: ${counted(mesh.nodeCount, 'node')}, ${counted(mesh.elementCount, 'element')}${types && ` (${types})`}${describeSets(mesh).replace('the mesh has', 'sets')}`,
  ];
  if (!discretization) return [...lines, 'steps: none are computed'];
  const mass = discretization.masses.reduce((sum, each) => sum + each, 0);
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
  let discretization: Discretization | undefined;
  let heldBy = '';
  const { checked, diagnostics } = readDeck(deck, options, (model) => {
    const { fixed, transformations, equations, ties } = model.constraints.data;
    // A deck may compute thousands of times under the same constraints.
    const constraints =
      Buffer.from(fixed).toString('latin1') + JSON.stringify([transformations, equations, ties.length]);
    discretization ??= new Discretization(model);
    if (constraints === heldBy) return;
    heldBy = constraints;
    requireSupport(discretization);
  });
  const { hasErrors } = diagnostics;
  if (!hasErrors && checked.workspace)
    options.print?.(
      `${[...describe(checked.workspace, discretization, (checked.saved?.history.step ?? 0) + 1), 'no errors'].join('\n')}\n`,
    );
  return { status: hasErrors ? 'bad input' : 'done', diagnostics: diagnostics.all, simulation: undefined, files: [] };
}
