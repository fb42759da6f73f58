import { ModelError } from '../../../model/checks.js';
import { COMPONENT_NAMES } from '../../../model/constraints.js';
import { NameIndex } from '../../../model/name-index.js';
import { nodesOnPlane } from '../../../model/selection.js';
import { setsNamed } from '../../../model/sets.js';
import type { Surface } from '../../../model/ties.js';
import type { ConstraintCommand, Located } from '../commands.js';
import type { DeckState } from '../deck-state.js';
import type { List } from '../lists.js';

type Of<Kind> = Located<Extract<ConstraintCommand, { kind: Kind }>>;

export type Handlers<Command extends { kind: string }> = {
  readonly [Kind in Command['kind']]: (command: Located<Extract<Command, { kind: Kind }>>) => void;
};

function fixPlane({ model }: DeckState, { axis, coordinate, proximity, values }: Of<'plane'>): void {
  if (proximity !== undefined && proximity < 0) throw new ModelError('the proximity must not be negative');
  const nodes = nodesOnPlane(model.mesh, axis, coordinate, proximity);
  if (nodes.length === 0)
    model.onWarning(`no node lies on the plane ${'xyz'[axis]} = ${coordinate}, so this line fixes nothing`);
  const clashes = model.constraints.prescribe(nodes, values, true);
  if (clashes.length > 0) model.onWarning(`this plane replaces another value on ${model.mesh.nodes.describe(clashes)}`);
}

/** Returns the handlers of the commands for constraints, contact and initial conditions. */
export function constraintHandlers(deck: DeckState): Handlers<ConstraintCommand> {
  const { model, definitions } = deck;
  const { constraints, initial } = model;
  const nodesOf = (list: List): number[] => deck.numbersOf(list, 'node');
  const pairsOf = (first: List, second: List): number[][] => {
    const [a, b] = [nodesOf(first), nodesOf(second)];
    if (a.length !== b.length)
      throw new ModelError(`the two lists must be equally long, but have ${a.length} and ${b.length} nodes`);
    return a.map((node, k) => [node, b[k]]);
  };
  const surfaces = new NameIndex(definitions.surfaces);
  const surfaceOf = (name: string): Surface => {
    const surface = surfaces.find(name);
    if (!surface && setsNamed(model.mesh, name).length > 0) return model.mesh.faceSet(name);
    if (!surface) throw new ModelError(`there is no surface named ${name}`);
    return surface.faces;
  };
  return {
    constraints: () => constraints.clear(),
    fix: ({ nodes, values }) => {
      const clashes = constraints.prescribe(nodesOf(nodes), values, false);
      if (clashes.length > 0)
        model.onWarning(`an earlier constraint on ${model.mesh.nodes.describe(clashes)} has another value, and holds`);
    },
    plane: (command) => fixPlane(deck, command),
    axes: ({ nodes, axes }) => constraints.setAxes(nodesOf(nodes), axes),
    equation: ({ terms }) => constraints.addEquation(terms),
    rigid: ({ first, second }) => {
      for (const pair of pairsOf(first, second))
        for (const component of COMPONENT_NAMES)
          constraints.addEquation(pair.map((node, k) => ({ node, component, coefficient: k === 0 ? 1 : -1 })));
    },
    release: ({ nodes, components, steps, partners }) => {
      if (partners)
        for (const [node, partner] of pairsOf(nodes, partners))
          constraints.releaseEquations(node, partner, components, steps);
      else constraints.release(nodesOf(nodes), components, steps);
    },
    surface: ({ name }) => surfaces.add({ name, faces: [] }),
    'surface faces': ({ elements, face }) => definitions.surfaces.at(-1)?.faces.push(...deck.facesOf(elements, face)),
    tie: ({ primary, secondary, tolerance, exact }) =>
      constraints.tie(surfaceOf(primary), surfaceOf(secondary), tolerance, { exact }),
    'contact shape': ({ number, shape }) => model.contact.define(number, shape),
    'clear contact': () => model.contact.clear(),
    'initial motion': ({ of, nodes, values }) =>
      initial[of === 'velocity' ? 'setVelocity' : 'setDisplacement'](nodesOf(nodes), values),
    'initial temperature': ({ nodes, temperature }) => initial.setTemperature(nodesOf(nodes), temperature),
    'initial stress': ({ elements, stress }) => initial.setStress(deck.numbersOf(elements, 'element'), stress),
    'initial stress routine': ({ file }) => model.setStressByRoutine(file),
  };
}
