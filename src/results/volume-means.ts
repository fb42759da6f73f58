// Means of the results at integration points, weighted by the volumes that those points stand for.

import { gatherNodal } from '../mesh/gather.js';
import { ModelError } from '../model/checks.js';
import type { Mesh } from '../model/mesh.js';
import type { Solution } from '../problem/solution.js';
import { isSolid } from '../space/element-type.js';
import { misesStress, trace } from '../tensor/voigt.js';
import { GEOMETRY_ONLY } from '../terms/elements/working-element.js';
import { type FieldReader, PLASTIC_STRAIN, STRAINS, WIDTH } from './named-fields.js';

/** Each is the integral of a result over some elements, divided by their volume. */
export interface VolumeMeans {
  /** The components xx, yy, zz, xy, yz and xz. Shear strains are engineering shears. */
  readonly stress: readonly number[];
  readonly strain: readonly number[];
  /** The mean of the points' Mises stresses, which is never below the Mises stress of `stress`. */
  readonly mises: number;
  /** A third of the trace of `stress`. */
  readonly meanStress: number;
  /** The equivalent plastic strain. */
  readonly plasticStrain: number;
}

/** Throws a `ModelError` if any of these elements is a bar, a link or an interface. */
export function requireSolids(mesh: Mesh, indices: readonly number[]): void {
  const others = indices.filter((index) => {
    const type = mesh.typeAt(index);
    return type && !isSolid(type);
  });
  if (others.length > 0)
    throw new ModelError(`a mean by volume takes only solids, so leave out ${mesh.elements.describe(others)}`);
}

/** Returns the volume of each point: the present one in finite strain, and otherwise the initial one. */
function pointVolumes({ model, discretization, fields }: Solution, index: number): Float64Array {
  const [section, nodes] = [model.mesh.sectionAt(index), model.mesh.nodesAt(index)];
  const element = discretization.cache.element(section);
  const { coordinates } = element;
  gatherNodal(discretization.coordinates, nodes, 0, coordinates);
  if (section.finiteStrain)
    for (let k = 0; k < coordinates.length; k++)
      coordinates[k] += fields.displacement[3 * nodes[(k / 3) | 0] + (k % 3)];
  element.findStrains(GEOMETRY_ONLY);
  return element.volumes;
}

/** Killed elements do not count. If all are killed, the means are 0, as the results of each are. */
export function volumeMeans(solution: Solution, reader: FieldReader, indices: readonly number[]): VolumeMeans {
  requireSolids(solution.model.mesh, indices);
  const sums = new Float64Array(WIDTH);
  let [volume, mises] = [0, 0];
  for (const index of new Set(indices)) {
    if (!solution.damage.isAlive(index)) continue;
    const rows = reader.atPoints(index);
    for (const [point, share] of pointVolumes(solution, index).entries()) {
      for (let i = 0; i < WIDTH; i++) sums[i] += share * rows[WIDTH * point + i];
      mises += share * misesStress(rows.subarray(WIDTH * point));
      volume += share;
    }
  }
  const means = sums.map((sum) => sum / (volume || 1));
  return {
    stress: [...means.subarray(0, 6)],
    strain: Array.from(means.subarray(STRAINS, STRAINS + 6), (value, i) => (i < 3 ? value : 2 * value)),
    mises: mises / (volume || 1),
    meanStress: trace(means) / 3,
    plasticStrain: means[PLASTIC_STRAIN],
  };
}
