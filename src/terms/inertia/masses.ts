import { gatherNodal } from '../../mesh/gather.js';
import type { Model } from '../../model/model.js';
import { typeOf } from '../../model/sections.js';
import type { ElementCache } from '../elements/element-cache.js';
import { GradedValues } from '../elements/grading.js';
import type { Layout } from '../elements/layout.js';

/** Returns the lumped mass of each node, from the initial geometry. */
export function lumpMasses(model: Model, { blocks, nodes, elementInSlot }: Layout, cache: ElementCache): Float64Array {
  const { definitions, thicknessRatio } = model.data.materials;
  const masses = new Float64Array(model.mesh.nodeCount);
  const graded = new GradedValues(model, (section) => typeOf(section).massQuadrature);
  for (const { section, first, end } of blocks) {
    const isGraded = definitions[section.material].properties.rho === 'fgm';
    const { density } = cache.material(section, elementInSlot[first], 0);
    if (density === 0 && !isGraded) continue;
    const integrals = cache.volumeIntegrals(section, 'massQuadrature');
    const densities = new Float64Array(typeOf(section).massQuadrature.points.length).fill(density);
    const shares = new Float64Array(integrals.positions.length / 3);
    for (let slot = first; slot < end; slot++) {
      if (isGraded) densities.set(graded.at(elementInSlot[slot], 'rho'));
      gatherNodal(model.mesh.data.coordinates, nodes.entries, nodes.start[slot], integrals.positions);
      integrals.measure();
      integrals.lumpMass(densities, shares);
      for (let a = 0; a < shares.length; a++)
        masses[nodes.entries[nodes.start[slot] + a]] += thicknessRatio * shares[a];
    }
  }
  return masses;
}
