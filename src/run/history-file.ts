// The history file, which has a row for each step and a column for each `history` command.

import { csvText } from '../formats/escapes.js';
import { totalsOf } from '../formats/snapshot.js';
import { MEAN_STRESS_COLUMN, MISES_COLUMN } from '../results/derived.js';
import { meanValue, outerRings } from '../results/fracture-values.js';
import type { Simulation } from '../simulation/simulation.js';
import { namesOf } from './file-names.js';
import type { HistoryColumn, Job } from './job.js';
import type { RowFiles } from './row-files.js';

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
  if (column.kind === 'volume') {
    const means = simulation.meansByVolume(column.numbers);
    if (place === 'plastic strain') return means.plasticStrain;
    if (quantity === 'strains') return means.strain[place];
    return place === MISES_COLUMN ? means.mises : place === MEAN_STRESS_COLUMN ? means.meanStress : means.stress[place];
  }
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
  /** The count of requested columns that the file has, or −1 until this run has first written it. */
  private width = -1;
  private lastStep = -1;

  constructor(
    private readonly job: Job,
    private readonly files: RowFiles,
    private readonly isContinued: boolean,
  ) {}

  private get name(): string {
    return namesOf(this.job).history;
  }

  /** Returns the step, the time and the columns of each row. A value from before its column was requested is empty. */
  readRows(): string[][] {
    const text = this.width >= 0 || this.isContinued ? this.files.read(this.name) : '';
    return [...text.matchAll(/^\d+,.*(?=\n)/gm)].map(([row]) => row.split(','));
  }

  /** Adds the row of the last step. Any later rows, from a run that went on after its restart file, are dropped. */
  add(simulation: Simulation, warn: (message: string) => void): void {
    const { history } = this.job.requests;
    const { step, time } = simulation;
    if (history.length === 0 || (step === this.lastStep && history.length === this.width)) return;
    if (history.length !== this.width) this.rewrite(step - 1);
    this.files.add(
      this.name,
      `${[step, time, ...history.map((column) => readColumn(column, simulation, warn))].join()}\n`,
    );
    this.lastStep = step;
  }

  /** Takes the file back to a checkpoint. */
  cutBack(step: number, warn: (message: string) => void): void {
    const { length } = this.job.requests.history;
    if (length === 0) return;
    this.width = length;
    if (this.rewrite(step) !== step)
      warn(`${this.name} is shorter than it was at the checkpoint, so it lacks some of the earlier steps`);
    this.lastStep = step;
  }

  /** Writes the file again with the present columns, up to step `lastKept`. Returns the step of the last row. */
  private rewrite(lastKept: number): number {
    const { history } = this.job.requests;
    const earlier = this.readRows().filter(([number]) => Number(number) <= lastKept);
    const names = ['step', 'time', ...history.map(({ name }) => csvText(name))];
    this.files.write(
      this.name,
      [names, ...earlier].map((row) => `${names.map((_, k) => row[k] ?? '').join()}\n`).join(''),
    );
    this.width = history.length;
    return Number(earlier.at(-1)?.[0]);
  }
}
