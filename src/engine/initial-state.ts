// The state before step 1: the model's initial conditions, and what each material starts its points with.

import { materialAxes } from '../model/axes.js';
import { modelOf } from '../model/materials.js';
import { type Block, blockRecords, MATERIAL_STATE, STRESS } from './blocks.js';
import type { Engine } from './engine.js';
import { grainsOf } from './grain-pass.js';

/** A point that starts like the one before it is a copy of that. */
function initializeBlock({ model, cache, layout, state }: Engine, block: Block): void {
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

export function initializeState(engine: Engine): void {
  const { model, fields, temperatures, layout } = engine;
  const initial = model.initial.data;
  fields.displacement.set(initial.displacements);
  fields.velocity.set(initial.velocities);
  temperatures.nodal.set(initial.temperatures);
  for (const block of layout.blocks) initializeBlock(engine, block);
}
