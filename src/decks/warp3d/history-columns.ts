import { sortedJson } from '../../formats/json.js';
import { ModelError, sameName } from '../../model/checks.js';
import type { HistoryColumn } from '../../run/job.js';
import type { HistorySubject } from './commands.js';
import type { DeckState } from './deck-state.js';

/** A continued deck may repeat its requests, so a name that is there already keeps its place. */
export function addHistoryColumn(job: DeckState, name: string, subject: HistorySubject): void {
  const { history } = job.requests;
  const resolve = (): HistoryColumn => {
    if (subject.kind === 'j') return { name, kind: 'j', ...job.domain.finish(false) };
    if (subject.kind === 'energy') return { name, ...subject };
    const { list, ...rest } = subject;
    const numbers = [...new Set(job.numbersOf(list, subject.kind === 'nodal' ? 'node' : 'element'))];
    if (numbers.length === 0) throw new ModelError('the list of this column is empty');
    return { name, ...rest, numbers };
  };
  const column = resolve();
  const earlier = history.find((other) => sameName(other.name, name, Number.POSITIVE_INFINITY));
  if (['step', 'time'].includes(name.toLowerCase()) || (earlier && sortedJson(earlier) !== sortedJson(column)))
    throw new ModelError(`the history already has another column named ${name}`);
  if (!earlier) history.push(column);
}
