// The state before step 1: the model's initial conditions, and what each material starts its points with.

import { materialAxes } from '../model/axes.js';
import { modelOf } from '../model/materials.js';
import type { Discretization } from '../terms/discretization.js';
import { type Block, blockRecords, MATERIAL_STATE, STRESS } from '../terms/elements/layout.js';
import { grainsOf } from '../terms/polycrystal/grain-pass.js';
import type { State } from '../terms/state.js';

const isPlainZero = (value: number): boolean => Object.is(value, 0);

/**
 * Writes the initial records of a block. Points that start alike get copies of one record. A record of zeros is not
 * written, since the state starts as zeros, and memory that is never written takes no room.
 */
function initializeBlock({ model, cache, layout }: Discretization, state: Float64Array, block: Block): void {
  const { mesh, data } = model;
  const { section, first, end, pointCount, recordSize } = block;
  const { stresses } = model.initial.data;
  const records = blockRecords(state, block);
  const record = new Float64Array(recordSize);
  const [stress, variables] = [record.subarray(STRESS, STRESS + 6), record.subarray(MATERIAL_STATE)];
  const isGraded = cache.isGraded(layout.elementInSlot[first]);
  const { takesAxes } = modelOf(data.materials.definitions[section.material]);
  const variesByElement = takesAxes || isGraded || stresses.length > 0 || grainsOf(cache, layout, block) !== undefined;
  const pointsAlike = isGraded ? 1 : variesByElement ? pointCount : pointCount * (end - first);
  for (let point = 0; point < pointCount * (end - first); point += pointsAlike) {
    const element = layout.elementInSlot[first + Math.floor(point / pointCount)];
    const { axes } = mesh.sectionAt(element);
    record.fill(0);
    if (stresses.length > 0) stress.set(stresses.subarray(6 * element, 6 * element + 6));
    cache.material(section, element, point % pointCount).initialize?.(variables, {
      element: mesh.elements.numberOf(element),
      orientation: mesh.orientationAt(element),
      axes: axes && materialAxes(axes),
      stress,
    });
    if (record.every(isPlainZero)) continue;
    for (let k = point; k < point + pointsAlike; k++) records.set(record, k * recordSize);
  }
}

export function initializeState(discretization: Discretization, state: State): void {
  const { model, layout } = discretization;
  const { fields, temperatures } = state;
  const initial = model.initial.data;
  fields.displacement.set(initial.displacements);
  fields.velocity.set(initial.velocities);
  temperatures.nodal.set(initial.temperatures);
  for (const block of layout.blocks) initializeBlock(discretization, state.pointBuffers[state.committedBuffer], block);
}
