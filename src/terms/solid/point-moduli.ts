// The stiffness of solid elements in the form that the GPU's solver takes.

import type { ElementKind } from '../../kernels/gpu/element-stiffness.js';
import { POINT_SIZE } from '../../kernels/point-layout.js';
import type { PointModuli } from '../../linear/gpu/point-moduli.js';
import { ruleOf, typeOf } from '../../model/sections.js';
import { sharedArray, sharedIntegers } from '../../parallel/shared.js';
import type { NodalSpace } from '../../space/nodal-space.js';
import type { Discretization } from '../discretization.js';
import type { Block } from '../elements/layout.js';
import { blockStartsOf } from '../elements/layout.js';

/** Allocates the moduli of all integration points. The model must have only solids, and no multipoint equations. */
export function allocatePointModuli(
  { layout, cache, model }: Discretization,
  { groupOfNode }: NodalSpace,
): PointModuli {
  const { blocks, nodes, elementInSlot } = layout;
  const isExact = model.data.conventions.exactTangent && model.parameters.consistentQ;
  const takesMeans = ({ section, first }: Block): boolean =>
    section.bbar && !isExact && !cache.material(section, elementInSlot[first], 0).takesStretch;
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
    blockStart: blockStartsOf(layout),
    blockConflicts: layout.conflicts,
    groups: { start: nodes.start, entries: sharedIntegers(nodes.entries.map((node) => groupOfNode[node])) },
    offsets,
    values: sharedArray(Float64Array, offsets[offsets.length - 1]),
    meanShare: sharedArray(Float64Array, 1),
  };
}
