// Linear elements on triangles have about one constraint of volume for each of their unknowns. Where the material keeps its
// volume, they are then far too stiff, and a limit load is never reached.

import { PLASTIC_WORK, WORK } from '../terms/elements/layout.js';
import type { Solution } from './solution.js';

export const LOCKING_TYPES: readonly string[] = ['tet4', 'wedge6'];
/** Flow counts once this share of the work on such elements is plastic. Locking itself raises the elastic part. */
const PLASTIC_SHARE = 0.2;
/** The ratio of the bulk modulus to the shear modulus at ν = 0.48. */
const INCOMPRESSIBLE = 24;

/** Returns a warning if elements that lock keep their volume, by plastic flow or by their elasticity. */
export function findLockingWarning(solution: Solution): string | undefined {
  const { discretization, damage } = solution;
  const { blocks, elementInSlot } = discretization.layout;
  for (const type of LOCKING_TYPES) {
    let [work, plasticWork, isRubber] = [0, 0, false];
    for (const { section, first, end, recordSize } of blocks.filter((block) => block.section.type === type)) {
      const [normal, lateral] = discretization.cache.material(section, elementInSlot[first], 0).elasticStiffness(0);
      isRubber ||= (normal + 2 * lateral) / 3 > (INCOMPRESSIBLE * (normal - lateral)) / 2;
      for (const element of elementInSlot.subarray(first, end)) {
        if (!damage.isAlive(element)) continue;
        const records = solution.recordsOf(element);
        for (let record = 0; record < records.length; record += recordSize) {
          work += records[record + WORK];
          plasticWork += records[record + PLASTIC_WORK];
        }
      }
    }
    if (!(isRubber || (work > 0 && plasticWork > PLASTIC_SHARE * work))) continue;
    const cause = isRubber ? 'are nearly incompressible' : 'flow plastically';
    return `elements of the type ${type} lock where they ${cause}: unless their strain is uniform, they are too stiff and carry too much load; use tet10, wedge15 or bricks`;
  }
  return undefined;
}
