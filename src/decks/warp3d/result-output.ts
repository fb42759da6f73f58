import { elementTable } from '../../formats/element-table.js';
import { writeWhole } from '../../formats/files.js';
import { type NodeGroup, nodalTable } from '../../formats/nodal-table.js';
import { elementPacket, nodalPacket } from '../../formats/packets.js';
import { poleFigure } from '../../formats/pole-figure.js';
import { writeResultFiles } from '../../formats/result-files.js';
import { expand } from '../../model/ranges.js';
import type { PoleFigureRequest } from '../../results/pole-request.js';
import { isTensor } from '../../results/results.js';
import type { RunContext } from '../../run/plan.js';
import type { OutputCommand, Selection } from './commands.js';
import type { DeckState } from './deck-state.js';

function nodeGroups(deck: DeckState, { of, list }: Selection): NodeGroup[] {
  if (of === 'nodes') return [{ nodes: deck.numbersOf(list, 'node') }];
  const { mesh } = deck.model;
  return deck.numbersOf(list, 'element').map((element) => ({
    element,
    nodes: Array.from(mesh.nodesAt(mesh.elements.indexOf(element)), (node) => mesh.nodes.numberOf(node)),
  }));
}

export function poleRequestOf(deck: DeckState, command: OutputCommand & { kind: 'pole figure' }): PoleFigureRequest {
  return { ...command, elements: command.elements && deck.numbersOf(command.elements, 'element') };
}

/** Carries out an `output` command for the results of a step. */
export function writeOutput(command: OutputCommand, deck: DeckState, run: RunContext): void {
  if (!run.simulation) return;
  const { printer, growingFiles } = run;
  const { snapshot } = run.simulation;
  const { patranNames } = run.options;
  if (command.kind === 'result file') {
    const elementOrder = deck.definitions.blockOrder ? expand(deck.definitions.blockOrder) : undefined;
    writeResultFiles(snapshot, { ...command, patranNames, elementOrder }, (name) => deck.files.outputPath(name));
    return;
  }
  if (command.kind === 'pole figure') {
    const name = command.file ?? `pole_${command.plane.join('')}_${String(snapshot.step).padStart(7, '0')}.svg`;
    const figure = [...poleFigure(snapshot, poleRequestOf(deck, command))].join('');
    writeWhole(deck.files.outputPath(name), [figure]);
    run.recorders.report?.addPoleFigure(figure);
    printer.print(`\n >> pole figure written: ${name}\n`);
    return;
  }
  const { quantity, selection } = command;
  if (isTensor(quantity)) {
    const elements = deck.numbersOf(selection.list, 'element');
    if (command.kind === 'table') printer.printAll(elementTable(snapshot, quantity, elements, command.style));
    else growingFiles.addPacket(elementPacket(snapshot, quantity, elements));
  } else {
    const groups = nodeGroups(deck, selection);
    if (command.kind === 'table') printer.printAll(nodalTable(snapshot, quantity, groups, command.style));
    else growingFiles.addPacket(nodalPacket(snapshot, quantity, groups));
  }
}
