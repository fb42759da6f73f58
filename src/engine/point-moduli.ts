// The stiffness of an engine in the form that the GPU's solver takes.

import type { ElementKind } from '../kernels/gpu/element-stiffness.js';
import { POINT_SIZE } from '../kernels/point-layout.js';
import type { PointModuli } from '../linear/gpu/point-moduli.js';
import { MOST_EQUATIONS } from '../linear/gpu/solver.js';
import { ruleOf, typeOf } from '../model/sections.js';
import { sharedArray, sharedIntegers } from '../parallel/shared.js';
import { isSolid } from '../space/element-type.js';
import type { Block } from './blocks.js';
import type { Engine } from './engine.js';

/** What the model now has that this form cannot hold, if anything. */
export function findObstacle({ model, layout, numbering }: Engine): string | undefined {
  if (!layout.blocks.every(({ section }) => isSolid(typeOf(section)))) return 'elements that are not solids';
  if (numbering.dependencies.size > 0) return 'multipoint equations or ties';
  if (model.constraints.data.transformations.length > 0) return 'local axes at nodes';
  if (model.data.contact.shapes.length > 0) return 'contact';
  return numbering.equationCount > MOST_EQUATIONS ? `more than ${MOST_EQUATIONS} unknowns` : undefined;
}

export function allocatePointModuli({
  layout: { blocks, nodes, elementInSlot },
  numbering,
  cache,
}: Engine): PointModuli {
  const takesMeans = ({ section, first }: Block): boolean =>
    section.bbar && !cache.material(section, elementInSlot[first], 0).takesStretch;
  const keys = blocks.map((block) =>
    [block.section.type, block.section.rule, block.section.bbar, takesMeans(block)].join(),
  );
  const distinct = [...new Set(keys)];
  const kinds = distinct.map((key): ElementKind => {
    const block = blocks[keys.indexOf(key)];
    const { section, pointCount } = block;
    const { shape } = typeOf(section);
    const derivatives = Float64Array.from(ruleOf(section).points.flatMap((point) => shape.derivatives(point).flat()));
    return {
      nodeCount: shape.nodes.length,
      pointCount,
      derivatives,
      isBbar: section.bbar,
      takesMeans: takesMeans(block),
    };
  });
  const offsets = sharedArray(Float64Array, nodes.start.length);
  for (const { first, end, pointCount } of blocks)
    for (let slot = first; slot < end; slot++) offsets[slot + 1] = offsets[slot] + pointCount * POINT_SIZE;
  return {
    kinds,
    kindOfBlock: sharedIntegers(keys.map((key) => distinct.indexOf(key))),
    blockStart: numbering.structure.blockStart,
    blockConflicts: numbering.structure.blockConflicts,
    groups: { start: nodes.start, entries: sharedIntegers(nodes.entries.map((node) => numbering.groupOfNode[node])) },
    offsets,
    values: sharedArray(Float64Array, offsets[offsets.length - 1]),
    meanShare: sharedArray(Float64Array, 1),
  };
}
