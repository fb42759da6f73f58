import { existsSync, readFileSync } from 'node:fs';
import { ENERGY_HEADING, type Energies, energyRow } from '../formats/energy.js';
import { accessing, addTo, type Content, writeWhole } from '../formats/files.js';
import type { Workspace } from './workspace.js';

/** The files that grow as steps are solved. A new run starts them afresh, and a continued one adds to them. */
export class RunFiles {
  private readonly begun = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly isContinued: boolean,
  ) {}

  addEnergies(step: number, energies: Energies): void {
    const path = this.workspace.files.outputPath('energy');
    if (!this.begun.has(path)) {
      // The run that saved may have gone on; its rows from here would otherwise stand beside ours.
      const earlier =
        this.isContinued && existsSync(path)
          ? accessing('read', path, () => readFileSync(path, 'utf8'))
          : ENERGY_HEADING;
      writeWhole(path, [
        earlier.replace(/^ *(\d+) +-?0\.\d{8}.*\n/gm, (row, rowStep) => (Number(rowStep) < step ? row : '')),
      ]);
      this.begun.add(path);
    }
    addTo(path, [energyRow(step, energies)]);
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

  private add(name: string, content: Content): void {
    const path = this.workspace.files.outputPath(name);
    addTo(path, content, !this.isContinued && !this.begun.has(path));
    this.begun.add(path);
  }
}
