// The state before step 1: the model's initial conditions, and what each material starts its points with.

import { materialAxes } from '../model/axes.js';
import { modelOf } from '../model/materials.js';
import type { Discretization } from '../terms/discretization.js';
import { type Block, blockRecords, MATERIAL_STATE, STRESS } from '../terms/elements/layout.js';
import { grainsOf } from '../terms/polycrystal/grain-pass.js';
import type { State } from '../terms/state.js';

/** Writes the initial records of a block. A point that starts like the one before it gets a copy of that record. */
function initializeBlock({ model, cache, layout }: Discretization, state: Float64Array, block: Block): void {
  const { mesh, data } = model;
  const { section, first, end, pointCount, recordSize } = block;
  const { stresses } = model.initial.data;
  const records = blockRecords(state, block);
  const isGraded = cache.isGraded(layout.elementInSlot[first]);
  const { takesAxes } = modelOf(data.materials.definitions[section.material]);
  const variesByElement = takesAxes || isGraded || stresses.length > 0 || grainsOf(cache, layout, block) !== undefined;
  for (let slot = first, record = 0; slot < end; slot++) {
    const element = layout.elementInSlot[slot];
    const { axes } = mesh.sectionAt(element);
    for (let point = 0; point < pointCount; point++, record += recordSize) {
      if (record > 0 && !isGraded && (point > 0 || !variesByElement)) {
        records.copyWithin(record, record - recordSize, record);
        continue;
      }
      records.set(stresses.subarray(6 * element, 6 * element + 6), record + STRESS);
      cache
        .material(section, element, point)
        .initialize?.(records.subarray(record + MATERIAL_STATE, record + recordSize), {
          element: mesh.elements.numberOf(element),
          orientation: mesh.orientationAt(element),
          axes: axes && materialAxes(axes),
          stress: records.subarray(record + STRESS, record + STRESS + 6),
        });
    }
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
