// The update of a point that stays within its material's elastic range. It works on the records themselves, and keeps
// its tensors in plain numbers, since it is the innermost loop of most analyses.

import type { ElasticRange } from '../../materials/core/elastic-range.js';
import type { MaterialPoint } from '../../materials/core/point.js';
import { setHookeTangent } from '../../materials/core/radial-tangent.js';
import { MATERIAL_STATE, PLASTIC_WORK, STRAIN, STRESS, WORK } from './layout.js';

/**
 * Writes the trial record of a point, and the point's stress and tangent. If `mayYield` and the trial stress is not
 * inside the surface, it writes nothing and returns false, and the material must update the point.
 */
export function stepElastically(
  { bulk, shear, surface }: ElasticRange,
  mayYield: boolean,
  point: MaterialPoint,
  committed: Float64Array,
  trial: Float64Array,
  record: number,
): boolean {
  const { strainIncrement, thermalIncrement, stress } = point;
  const old = record + STRESS;
  const state = record + MATERIAL_STATE;
  const ex = strainIncrement[0] - thermalIncrement[0];
  const ey = strainIncrement[1] - thermalIncrement[1];
  const ez = strainIncrement[2] - thermalIncrement[2];
  const exy = strainIncrement[3] - thermalIncrement[3];
  const eyz = strainIncrement[4] - thermalIncrement[4];
  const exz = strainIncrement[5] - thermalIncrement[5];
  const normal = (bulk - (2 / 3) * shear) * (ex + ey + ez);
  const xx = committed[old] + (normal + 2 * shear * ex);
  const yy = committed[old + 1] + (normal + 2 * shear * ey);
  const zz = committed[old + 2] + (normal + 2 * shear * ez);
  const xy = committed[old + 3] + shear * exy;
  const yz = committed[old + 4] + shear * eyz;
  const xz = committed[old + 5] + shear * exz;
  const work =
    (committed[old] + xx) * ex +
    (committed[old + 1] + yy) * ey +
    (committed[old + 2] + zz) * ez +
    ((committed[old + 3] + xy) * exy + (committed[old + 4] + yz) * eyz + (committed[old + 5] + xz) * exz);

  const isChecked = mayYield && surface !== undefined;
  let radius = 0;
  if (isChecked) {
    radius = surface.initialRadius + surface.slope * committed[state + surface.hardeningEntry];
    const back = state + surface.backStressEntry;
    const squared =
      back < state
        ? misesSquared(xx, yy, zz, xy, yz, xz)
        : misesSquared(
            xx - committed[back],
            yy - committed[back + 1],
            zz - committed[back + 2],
            xy - committed[back + 3],
            yz - committed[back + 4],
            xz - committed[back + 5],
          );
    if (!(squared < radius * Math.abs(radius))) return false;
  }

  stress[0] = trial[old] = xx;
  stress[1] = trial[old + 1] = yy;
  stress[2] = trial[old + 2] = zz;
  stress[3] = trial[old + 3] = xy;
  stress[4] = trial[old + 4] = yz;
  stress[5] = trial[old + 5] = xz;
  const strain = record + STRAIN;
  trial[strain] = committed[strain] + strainIncrement[0];
  trial[strain + 1] = committed[strain + 1] + strainIncrement[1];
  trial[strain + 2] = committed[strain + 2] + strainIncrement[2];
  trial[strain + 3] = committed[strain + 3] + strainIncrement[3];
  trial[strain + 4] = committed[strain + 4] + strainIncrement[4];
  trial[strain + 5] = committed[strain + 5] + strainIncrement[5];
  trial[record + WORK] = committed[record + WORK] + 0.5 * work;
  for (let k = record + PLASTIC_WORK, end = state + point.state.length; k < end; k++) trial[k] = committed[k];
  if (isChecked) {
    trial[state + surface.radiusEntry] = radius;
    trial[state + surface.yieldingEntry] = 0;
  }
  if (point.wantsTangent) setHookeTangent(bulk, shear, point);
  return true;
}

function misesSquared(xx: number, yy: number, zz: number, xy: number, yz: number, xz: number): number {
  return (
    0.5 * ((xx - yy) * (xx - yy) + (yy - zz) * (yy - zz) + (xx - zz) * (xx - zz)) + 3 * (xy * xy + yz * yz + xz * xz)
  );
}
