// The command `weft3d check`, which reports all that can be found of a deck without solving it.

import { describeCorrection } from '../../model/conventions.js';
import { describeSets } from '../../model/sets.js';
import { correctionsMetBy } from '../../problem/corrections-met.js';
import { describeBytes, estimateBytes } from '../../problem/memory.js';
import { checkSupport } from '../../problem/support-check.js';
import type { DeckOutcome } from '../../run/outcome.js';
import { describeInertia } from '../../run/printout.js';
import { Discretization } from '../../terms/discretization.js';
import type { Deck, DeckOptions } from './deck-options.js';
import type { DeckState } from './deck-state.js';
import { readDeck } from './read-deck.js';

const counted = (count: number, what: string): string =>
  `${count.toLocaleString('en')} ${what}${count === 1 ? '' : 's'}`;

function describe(
  { model, step, meshNotes }: DeckState,
  discretization: Discretization | undefined,
  firstStep: number,
): string[] {
  const { mesh } = model;
  const types = [...new Set(mesh.data.sections.map(({ type }) => type))].join(', ');
  const lines = [
    ...meshNotes,
    `mesh: ${counted(mesh.nodeCount, 'node')}, ${counted(mesh.elementCount, 'element')}${types && ` (${types})`}${describeSets(mesh).replace('the mesh has', 'sets')}`,
  ];
  if (!discretization) return [...lines, 'steps: none are computed'];
  return [
    ...lines,
    `steps: ${step < firstStep ? 'none are new' : `${firstStep} to ${step}`}`,
    `inertia: ${describeInertia(discretization)}`,
    ...(model.conventions === 'warp3d' ? ['conventions: warp3d'] : []),
    ...correctionsMetBy(discretization).map((correction) => `note: ${describeCorrection(correction)}`),
    `memory: about ${describeBytes(estimateBytes(model))}`,
  ];
}

/** Checks a deck and prints a summary, but writes no file. Throws a `FileError` if the deck itself cannot be read. */
export function surveyDeck(input: Deck, options: DeckOptions): DeckOutcome {
  let discretization: Discretization | undefined;
  let heldBy = '';
  const { checked, diagnostics } = readDeck(input, options, (model, firstStep) => {
    const { fixed, transformations, equations, ties } = model.constraints.data;
    // A deck may compute thousands of times under the same constraints.
    const constraints =
      Buffer.from(fixed).toString('latin1') + JSON.stringify([transformations, equations, ties.length]);
    discretization ??= new Discretization(model);
    if (constraints === heldBy) return;
    heldBy = constraints;
    checkSupport(discretization, firstStep);
  });
  const { hasErrors } = diagnostics;
  if (!hasErrors && checked.deck)
    options.print?.(
      `${[...describe(checked.deck, discretization, (checked.saved?.progress.step ?? 0) + 1), 'no errors'].join('\n')}\n`,
    );
  return { status: hasErrors ? 'bad input' : 'done', diagnostics: diagnostics.all, simulation: undefined, files: [] };
}
