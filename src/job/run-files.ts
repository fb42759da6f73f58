import { existsSync, readFileSync } from 'node:fs';
import { ENERGY_HEADING, type Energies, energyRow } from '../formats/energy.js';
import { accessing, addTo, type Content, writeWhole } from '../formats/files.js';
import { FRACTURE_HEADING, mergeFractureRows } from '../formats/fracture-csv.js';
import type { SavedRun } from './saved-run.js';
import type { Workspace } from './workspace.js';

const readText = (path: string): string => accessing('read', path, () => readFileSync(path, 'utf8'));

/** The files that grow as steps are solved. A new run starts them afresh, and a continued one adds to them. */
export class RunFiles {
  private readonly begun = new Set<string>();
  private readonly firstStep: number;
  private readonly isContinued: boolean;
  /** A run that stopped at a limit of growth has already listed the deaths of the step that it did not solve. */
  private readonly firstUntested: number;

  constructor(
    private readonly workspace: Workspace,
    saved: SavedRun | undefined,
  ) {
    this.isContinued = saved !== undefined;
    this.firstStep = workspace.step + 1;
    this.firstUntested = Math.max(this.firstStep, (saved?.fracture?.growth.step ?? 0) + 1);
  }

  addEnergies(step: number, energies: Energies): void {
    this.addRows('energy', ENERGY_HEADING, /^ *(\d+) +-?0\.\d{8}.*\n/gm, step, [energyRow(step, energies)]);
  }

  addFractureRows(step: number, rows: readonly string[]): void {
    const name = `${this.workspace.model.shortName}_fracture.csv`;
    const isRetrievedStep = step < this.firstStep;
    this.addRows(name, FRACTURE_HEADING, /^(\d+),.*\n/gm, this.firstStep, isRetrievedStep ? [] : rows);
    if (!isRetrievedStep) return;
    // The run that saved may have written these rows, and others of the same step that must stay.
    const path = this.workspace.files.outputPath(name);
    writeWhole(path, mergeFractureRows(readText(path), rows));
  }

  addElementRows(name: string, rows: readonly string[]): void {
    this.addRows(name, '    step   element\n', /^ *(\d+) .*\n/gm, this.firstUntested, rows);
  }

  addPacket(packet: Content): void {
    const { state, model } = this.workspace;
    if (state.settings.packets) this.add(state.settings.packetFile ?? `${model.shortName}.bpf`, packet);
  }

  addBatchMessage(message: string): void {
    const { state, model } = this.workspace;
    if (state.settings.batchMessages && message)
      this.add(state.settings.batchFile ?? `${model.shortName}.batch_messages`, [message]);
  }

  /** The run that saved may have gone on. Its rows from `firstNew` on, whose step `row` captures, give way to ours. */
  private addRows(name: string, heading: string, row: RegExp, firstNew: number, rows: readonly string[]): void {
    const path = this.workspace.files.outputPath(name);
    if (!this.begun.has(path)) {
      const earlier = this.isContinued && existsSync(path) ? readText(path) : heading;
      writeWhole(path, [earlier.replace(row, (line, step) => (Number(step) < firstNew ? line : ''))]);
      this.begun.add(path);
    }
    addTo(path, rows);
  }

  private add(name: string, content: Content): void {
    const path = this.workspace.files.outputPath(name);
    addTo(path, content, !this.isContinued && !this.begun.has(path));
    this.begun.add(path);
  }
}
