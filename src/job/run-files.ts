import { existsSync, readFileSync } from 'node:fs';
import { ENERGY_HEADING, type Energies, energyRow } from '../formats/energy.js';
import { accessing, addTo, type Content, writeWhole } from '../formats/files.js';
import { FRACTURE_HEADING } from '../formats/fracture-csv.js';
import type { Workspace } from './workspace.js';

/** The files that grow as steps are solved. A new run starts them afresh, and a continued one adds to them. */
export class RunFiles {
  private readonly begun = new Set<string>();
  private readonly firstStep: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly isContinued: boolean,
  ) {
    this.firstStep = workspace.step + 1;
  }

  addEnergies(step: number, energies: Energies): void {
    this.addRows('energy', ENERGY_HEADING, /^ *(\d+) +-?0\.\d{8}.*\n/gm, step, [energyRow(step, energies)]);
  }

  addFractureRows(step: number, rows: readonly string[]): void {
    // The rows of the step that was retrieved stay, unless they are computed again.
    const firstNew = Math.min(step, this.firstStep);
    this.addRows(`${this.workspace.model.shortName}_fracture.csv`, FRACTURE_HEADING, /^(\d+),.*\n/gm, firstNew, rows);
  }

  addElementRows(name: string, rows: readonly string[]): void {
    this.addRows(name, '    step   element\n', /^ *(\d+) .*\n/gm, this.firstStep, rows);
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
      const earlier =
        this.isContinued && existsSync(path) ? accessing('read', path, () => readFileSync(path, 'utf8')) : heading;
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
