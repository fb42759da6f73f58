// Solves a specimen, and brings its results back to the axes, units and numbers of the barrel.

import { Simulation, type SimulationEvent } from '../../src/index.js';
import { COMPONENT_NAMES } from '../../src/model/constraints.js';
import { typeOf } from '../../src/model/sections.js';
import { range, rowOf } from '../support/models.js';
import { apply, relativeError, transpose } from '../support/numbers.js';
import { type Drawing, turnedTensor } from './drawing.js';
import { modelOf } from './materials.js';
import { buildSpecimen, type Recipe, STEP_COUNT } from './specimen.js';
import { PLAIN_VIEW, type View } from './view.js';

type Fields = Record<string, number[]>;

function readFields(recipe: Recipe, drawing: Drawing, simulation: Simulation): Fields {
  const { view, model, barrel, force } = drawing;
  const back = transpose(view.turn);
  const fields: Fields = {};
  const add = (name: string, values: number[], unit: number) => {
    fields[name] ??= [];
    fields[name].push(...values.map((value) => value / unit));
  };
  const rows = drawing.nodeNumbers.map((node) => model.mesh.rowOfNode(node));
  const motions = recipe.hasMass ? (['velocities', 'accelerations'] as const) : [];
  for (const quantity of ['displacements', 'reactions', ...motions] as const) {
    const values = simulation.atNodes(quantity);
    for (const row of rows)
      add(quantity, apply(back, rowOf(values, row)), quantity === 'reactions' ? force : view.length);
  }
  const nodal = simulation.atNodes('stresses');
  for (const row of rows) add('nodal stresses', turnedTensor(back, rowOf(nodal, row, 6)), view.stress);
  const [stresses, strains] = [simulation.atPoints('stresses'), simulation.atPoints('strains')];
  const plasticColumn = 8 + (modelOf(recipe.material).plasticStrainColumn ?? 0);
  for (const [index, element] of drawing.elements.entries()) {
    const row = model.mesh.rowOfElement(drawing.elementNumbers[index]);
    const { kind } = typeOf(element);
    for (const point of element.pointOrder) {
      const [stress, strain] = [stresses, strains].map((values) => range(0, 10).map((k) => values.get(row, point, k)));
      const sense = element.corners[0] === barrel.elements[index].corners[0] ? 1 : -1;
      if (kind === 'bar') add('forces of bars', [stress[1]], force);
      if (kind === 'link') add('forces of links', apply(back, stress), sense * force);
      if (kind === 'interface') add('tractions', stress.slice(2, 4), view.stress);
      if (kind !== 'solid') continue;
      add('stresses', turnedTensor(back, stress.slice(0, 6)), view.stress);
      add('strains', turnedTensor(back, strain.slice(0, 6), 2), 1);
      add('work densities', [stress[6]], view.stress);
      add('plastic strains', [stress[plasticColumn]], 1);
    }
  }
  add('energies', Object.values(simulation.energies), force * view.length);
  return fields;
}

/** Rejects if a step fails. `fields` holds the results of the last step. */
export async function solve(recipe: Recipe, change: Partial<View> = {}, conventions: 'exact' | 'warp3d' = 'exact') {
  const view = { ...PLAIN_VIEW, ...change };
  const { drawing, supports } = buildSpecimen(recipe, view, conventions);
  const { model, nodeNumbers } = drawing;
  const events: SimulationEvent[] = [];
  const simulation = new Simulation(model, { threads: 1, solver: view.solver, onEvent: (event) => events.push(event) });
  try {
    await simulation.solve(1);
    for (const [node, axis] of supports.released)
      model.constraints.release([nodeNumbers[node]], [COMPONENT_NAMES[axis]], 2);
    await simulation.solve(STEP_COUNT);
    return { model, events, fields: readFields(recipe, drawing, simulation) };
  } finally {
    await simulation.close();
  }
}

export type Answer = Awaited<ReturnType<typeof solve>>;

/** Returns the field that differs most, and its largest difference over its largest value. */
export function difference(actual: Answer, expected: Answer) {
  const errors = Object.entries(expected.fields).map(([field, values]) => {
    const error = relativeError(actual.fields[field], values);
    return { field, error: Number.isNaN(error) ? Number.POSITIVE_INFINITY : error };
  });
  return errors.reduce((worst, each) => (each.error > worst.error ? each : worst));
}
