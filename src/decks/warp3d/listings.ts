// What `dump`, `display` and `verify` print.

import { exponential, integer, wrap } from '../../formats/fortran.js';
import type { Model } from '../../model/model.js';
import { describeEntry } from '../../model/multipoint.js';
import { expand } from '../../model/ranges.js';
import { nodesOnPlane } from '../../model/selection.js';
import { dependenciesOf } from '../../problem/dependencies.js';
import type { ListingCommand, ModelCommand } from './commands.js';
import type { DeckState } from './deck-state.js';

const row = (number: number, values: Iterable<number>): string =>
  `${integer(number, 10)}${Array.from(values, (value) => exponential(value, 17, 8)).join('')}\n`;

const plain = (value: unknown): string => JSON.stringify(value ?? null).replaceAll('"', '');

const numberLines = (title: string, numbers: readonly number[]): string =>
  `\n ${title}: ${numbers.length} in all\n${wrap(
    numbers.map((number) => integer(number, 10)),
    8,
  )}`;

function* coordinateRows({ mesh }: Model, nodes: Iterable<number>): Generator<string> {
  const { coordinates, placed } = mesh.data;
  for (const node of nodes) {
    const index = mesh.nodes.find(node);
    if (placed[index]) yield row(node, coordinates.subarray(3 * index, 3 * index + 3));
  }
}

function* dump(model: Model, of: (ListingCommand & { kind: 'dump' })['of']): Generator<string> {
  const { mesh, parameters } = model;
  const { fixed, increments } = model.constraints.data;
  yield `\n ${of}:\n`;
  if (of === 'coordinates') yield* coordinateRows(model, mesh.nodeNumbers);
  else if (of === 'constraints') {
    for (const [k, isFixed] of fixed.entries())
      if (isFixed)
        yield `${integer(mesh.nodes.numberOf(Math.floor(k / 3)), 10)} ${'uvw'[k % 3]}${exponential(increments[k], 17, 8)}\n`;
    for (const [entry, factors] of dependenciesOf(model))
      yield `   ${describeEntry(entry, mesh.nodes)} = ${[...factors].map(([master, factor]) => `${factor.toPrecision(8)} ${describeEntry(master, mesh.nodes)}`).join(' + ')}\n`;
  } else if (of === 'contact') {
    for (const { number, shape } of model.data.contact.shapes) yield `${integer(number, 10)} ${plain(shape)}\n`;
  } else if (of === 'grading') {
    const fields = Object.entries(model.data.grading);
    yield `      node${fields.map(([name]) => name.padStart(17)).join('')}\n`;
    for (let node = 0; node < mesh.nodeCount; node++)
      yield row(
        mesh.nodes.numberOf(node),
        fields.map(([, values]) => values[node]),
      );
  } else if (of === 'initial stresses') {
    const { stresses } = model.initial.data;
    for (let k = 0; k < stresses.length; k += 6)
      if (stresses.subarray(k, k + 6).some(Boolean))
        yield row(mesh.elements.numberOf(k / 6), stresses.subarray(k, k + 6));
  } else if (of === 'expansion') {
    const { expansion } = mesh.data;
    for (let k = 0; k < expansion.length; k += 6)
      if (!Number.isNaN(expansion[k])) yield row(mesh.elements.numberOf(k / 6), expansion.subarray(k, k + 6));
  } else {
    const { lineSearch, lineSearchRho, lineSearchMinimum, lineSearchMaximum, lineSearchSlack } = parameters;
    yield `   ${lineSearch ? 'on' : 'off'} rho ${lineSearchRho} min_step ${lineSearchMinimum} max_step ${lineSearchMaximum} slack_toler ${lineSearchSlack}\n`;
  }
}

export function listing(deck: DeckState, command: ListingCommand): Iterable<string> {
  if (command.kind === 'dump') {
    const { model } = deck;
    const settings =
      command.of === 'domain' ? deck.domain.data.options : command.of === 'crack growth' && model.growth.parameters;
    return settings
      ? [`\n ${command.of}:\n`, ...Object.entries(settings).map(([key, value]) => `   ${key}: ${plain(value)}\n`)]
      : dump(model, command.of);
  }
  const numbers = expand(deck.namedRanges(command.name));
  return [
    numberLines(`list "${command.name}"`, numbers),
    ...(command.coordinates ? coordinateRows(deck.model, numbers) : []),
  ];
}

export function planeListing(
  { mesh }: Model,
  { axis, coordinate, proximity }: ModelCommand & { kind: 'plane' },
): string {
  return numberLines(
    `nodes on the plane ${'xyz'[axis]} = ${coordinate}`,
    nodesOnPlane(mesh, axis, coordinate, proximity),
  );
}
