// The values that `history` asks for, as a row for each step.

import { existsSync } from 'node:fs';
import type { HistorySubject } from '../decks/warp3d/commands.js';
import { csvText } from '../formats/escapes.js';
import { addTo, writeWhole } from '../formats/files.js';
import { sortedJson } from '../formats/json.js';
import { readText } from '../formats/reading.js';
import { totalsOf } from '../formats/snapshot.js';
import { ModelError, sameName } from '../model/checks.js';
import type { Domain, WholeFront } from '../model/domain.js';
import { meanValue, outerRings } from '../results/fracture-values.js';
import { namesOf } from './file-names.js';
import type { Simulation } from './simulation.js';
import type { Workspace } from './workspace.js';

type Resolved<Subject> = Subject extends { list: unknown } ? Omit<Subject, 'list'> & { numbers: number[] } : Subject;

export type HistoryColumn = { readonly name: string } & (
  | Resolved<Exclude<HistorySubject, { kind: 'j' }>>
  | { kind: 'j'; isWhole: false; domain: Domain }
  | { kind: 'j'; isWhole: true; domain: WholeFront }
);

/** A continued deck may repeat its requests, so a name that is there already keeps its place. */
export function addHistoryColumn(workspace: Workspace, name: string, subject: HistorySubject): void {
  const { history } = workspace.state;
  const resolve = (): HistoryColumn => {
    if (subject.kind === 'j') return { name, kind: 'j', ...workspace.domain.finish(false) };
    if (subject.kind === 'energy') return { name, ...subject };
    const { list, ...rest } = subject;
    const numbers = [...new Set(workspace.numbersOf(list, subject.kind === 'nodal' ? 'node' : 'element'))];
    if (numbers.length === 0) throw new ModelError('the list of this column is empty');
    return { name, ...rest, numbers };
  };
  const column = resolve();
  const earlier = history.find((other) => sameName(other.name, name, Number.POSITIVE_INFINITY));
  if (['step', 'time'].includes(name.toLowerCase()) || (earlier && sortedJson(earlier) !== sortedJson(column)))
    throw new ModelError(`the history already has another column named ${name}`);
  if (!earlier) history.push(column);
}

function readColumn(column: HistoryColumn, simulation: Simulation, warn: (message: string) => void): number {
  const { results } = simulation.snapshot;
  const { nodes, elements } = simulation.model.mesh;
  if (column.kind === 'energy') return simulation.energies[column.part];
  if (column.kind === 'j') {
    if (simulation.step === 0) return 0;
    const found = column.isWhole
      ? simulation.frontIntegrals(column.domain)
      : [simulation.domainIntegrals(column.domain)];
    for (const warning of found.flatMap(({ warnings }) => warnings))
      warn(`step ${simulation.step}, history ${column.name}: ${warning}`);
    return Math.max(...found.map(({ values }) => meanValue(outerRings(values.J))));
  }
  if (column.kind === 'nodal') {
    const total = totalsOf(results.atNodes(column.quantity), nodes.indicesOf(column.numbers))[column.column];
    return column.quantity === 'reactions' ? total : total / column.numbers.length;
  }
  const { quantity, column: place } = column;
  const values = elements
    .indicesOf(column.numbers)
    .map((index) =>
      place === 'plastic strain'
        ? results.named.plasticStrain(index)
        : results.inElement(index, quantity, 'centre').values[place],
    );
  return values.reduce((sum, value) => sum + value) / values.length;
}

export class HistoryFile {
  /** The columns that the file has; −1 until this run has first written it. */
  private width = -1;
  private lastStep = -1;

  constructor(
    private readonly workspace: Workspace,
    private readonly isContinued: boolean,
  ) {}

  private get path(): string {
    return this.workspace.files.outputPath(namesOf(this.workspace).history);
  }

  /** Step, time and the columns. A value from before its column was asked for is empty. */
  readRows(): string[][] {
    const { path } = this;
    const text = (this.width >= 0 || this.isContinued) && existsSync(path) ? readText(path) : '';
    return [...text.matchAll(/^\d+,.*(?=\n)/gm)].map(([row]) => row.split(','));
  }

  /** The run that saved may have gone on, and its later rows give way to ours. */
  add(simulation: Simulation, warn: (message: string) => void): void {
    const { history } = this.workspace.state;
    const { step, time } = simulation;
    if (history.length === 0 || (step === this.lastStep && history.length === this.width)) return;
    if (history.length !== this.width) this.rewrite(step - 1);
    addTo(this.path, [`${[step, time, ...history.map((column) => readColumn(column, simulation, warn))].join()}\n`]);
    this.lastStep = step;
  }

  /** Takes the file back to a checkpoint. */
  cutBack(step: number, warn: (message: string) => void): void {
    const { length } = this.workspace.state.history;
    if (length === 0) return;
    this.width = length;
    if (this.rewrite(step) !== step)
      warn(
        `${namesOf(this.workspace).history} is shorter than it was at the checkpoint, so it lacks some of the earlier steps`,
      );
    this.lastStep = step;
  }

  /** With the present columns. Returns the step of the last row. */
  private rewrite(lastKept: number): number {
    const { history } = this.workspace.state;
    const earlier = this.readRows().filter(([number]) => Number(number) <= lastKept);
    const names = ['step', 'time', ...history.map(({ name }) => csvText(name))];
    writeWhole(
      this.path,
      [names, ...earlier].map((row) => `${names.map((_, k) => row[k] ?? '').join()}\n`),
    );
    this.width = history.length;
    return Number(earlier.at(-1)?.[0]);
  }
}
