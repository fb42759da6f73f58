import type { OutputCommand, Selection } from '../decks/warp3d/commands.js';
import { elementTable } from '../formats/element-table.js';
import { writeWhole } from '../formats/files.js';
import { type NodeGroup, nodalTable } from '../formats/nodal-table.js';
import { elementPacket, nodalPacket } from '../formats/packets.js';
import { poleFigure } from '../formats/pole-figure.js';
import { type PatranNames, writeResultFiles } from '../formats/result-files.js';
import type { Snapshot } from '../formats/snapshot.js';
import { expand } from '../model/ranges.js';
import type { PoleFigureRequest } from '../results/pole-request.js';
import { isTensor } from '../results/results.js';
import type { Printer } from './printer.js';
import type { ReportRecorder } from './report-recorder.js';
import type { RunFiles } from './run-files.js';
import type { Workspace } from './workspace.js';

export interface OutputContext {
  readonly workspace: Workspace;
  readonly printer: Printer;
  readonly runFiles: RunFiles;
  readonly patranNames: PatranNames | undefined;
  readonly report: ReportRecorder | undefined;
}

function nodeGroups(workspace: Workspace, { of, list }: Selection): NodeGroup[] {
  if (of === 'nodes') return [{ nodes: workspace.numbersOf(list, 'node') }];
  const { mesh } = workspace.model;
  return workspace.numbersOf(list, 'element').map((element) => ({
    element,
    nodes: Array.from(mesh.nodesAt(mesh.elements.indexOf(element)), (node) => mesh.nodes.numberOf(node)),
  }));
}

export function poleRequestOf(
  workspace: Workspace,
  command: OutputCommand & { kind: 'pole figure' },
): PoleFigureRequest {
  return { ...command, elements: command.elements && workspace.numbersOf(command.elements, 'element') };
}

/** Carries out an `output` command for the results of a step. */
export function writeOutput(command: OutputCommand, snapshot: Snapshot, context: OutputContext): void {
  const { workspace, printer, runFiles, patranNames } = context;
  if (command.kind === 'result file') {
    const elementOrder = workspace.state.blockOrder ? expand(workspace.state.blockOrder) : undefined;
    writeResultFiles(snapshot, { ...command, patranNames, elementOrder }, (name) => workspace.files.outputPath(name));
    return;
  }
  if (command.kind === 'pole figure') {
    const name = command.file ?? `pole_${command.plane.join('')}_${String(snapshot.step).padStart(7, '0')}.svg`;
    const figure = [...poleFigure(snapshot, poleRequestOf(workspace, command))].join('');
    writeWhole(workspace.files.outputPath(name), [figure]);
    context.report?.addPoleFigure(figure);
    printer.print(`\n >> pole figure written: ${name}\n`);
    return;
  }
  const { quantity, selection } = command;
  if (isTensor(quantity)) {
    const elements = workspace.numbersOf(selection.list, 'element');
    if (command.kind === 'table') printer.printAll(elementTable(snapshot, quantity, elements, command.style));
    else runFiles.addPacket(elementPacket(snapshot, quantity, elements));
  } else {
    const groups = nodeGroups(workspace, selection);
    if (command.kind === 'table') printer.printAll(nodalTable(snapshot, quantity, groups, command.style));
    else runFiles.addPacket(nodalPacket(snapshot, quantity, groups));
  }
}
