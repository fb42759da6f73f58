import { sortedJson } from '../../formats/json.js';
import { ModelError } from '../../model/checks.js';
import { sameName } from '../../model/name-index.js';
import { requireSolids } from '../../results/volume-means.js';
import type { HistoryColumn } from '../../run/job.js';
import type { HistorySubject } from './commands.js';
import type { DeckState } from './deck-state.js';

/**
 * Adds a column to the history file. A continued deck may repeat its requests, so a column that is there already keeps
 * its place.
 */
export function addHistoryColumn(deck: DeckState, name: string, subject: HistorySubject): void {
  const { history } = deck.requests;
  const resolve = (): HistoryColumn => {
    if (subject.kind === 'j') return { name, kind: 'j', ...deck.domain.finish(false) };
    if (subject.kind === 'energy') return { name, ...subject };
    const { list, ...rest } = subject;
    const numbers = [...new Set(deck.numbersOf(list, subject.kind === 'nodal' ? 'node' : 'element'))];
    if (numbers.length === 0) throw new ModelError('the list of this column is empty');
    return { name, ...rest, numbers };
  };
  const column = resolve();
  const earlier = history.find((other) => sameName(other.name, name, Number.POSITIVE_INFINITY));
  if (['step', 'time'].includes(name.toLowerCase()) || (earlier && sortedJson(earlier) !== sortedJson(column)))
    throw new ModelError(`the history already has another column named ${name}`);
  if (deck.model.data.locked) checkColumn(deck, column);
  if (!earlier) history.push(column);
}

/** Checks what only the finished mesh shows. Until the first `compute`, an element may get another type. */
export function checkColumn({ model: { mesh } }: DeckState, column: HistoryColumn): void {
  if (column.kind === 'volume') requireSolids(mesh, mesh.elements.indicesOf(column.numbers));
}
