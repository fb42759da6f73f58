// The update of points that stay within their material's elastic range; see materials/core/elastic-range.ts. Here the
// lanes hold two components of one point: xx and yy, zz and xy, and yz and xz.

import { RADIAL_BULK, RADIAL_FACTOR, RADIAL_SHEAR, RADIAL_SIZE } from '../../point-layout';
import {
  MATERIAL_STATE,
  PLASTIC_WORK,
  RANGE_BULK,
  RANGE_RADIUS,
  RANGE_SHEAR,
  RANGE_SIZE,
  RANGE_SLOPE,
  STRAIN,
  STRESS,
  WORK,
} from '../../record-layout';
import { add, addProduct, both, laneSum, multiply, realAddress, subtract } from '../lanes';
import { committedRecords, radialModuli, ranges, strains, stresses, thermalStrains, trialRecords } from './layout';

let pointCount: i32 = 0;
let recordSize: i32 = 0;
// Places in a record.
let hardeningEntry: i32 = 0;
let radiusEntry: i32 = 0;
let yieldingEntry: i32 = 0;
/** It lies before the state variables if there is no back stress. */
let backStressEntry: i32 = 0;

export function describeRecords(points: i32, size: i32): void {
  pointCount = points;
  recordSize = size;
}

/** Takes the entries of a `MisesSurface`. */
export function describeSurface(hardening: i32, radius: i32, yielding: i32, backStress: i32): void {
  hardeningEntry = MATERIAL_STATE + hardening;
  radiusEntry = MATERIAL_STATE + radius;
  yieldingEntry = MATERIAL_STATE + yielding;
  backStressEntry = MATERIAL_STATE + backStress;
}

/** 3/2 s : s */
function misesSquared(first: v128, second: v128, third: v128): f64 {
  const across = subtract(first, v128.shuffle<f64>(second, second, 0, 0));
  const mixed = subtract(v128.shuffle<f64>(first, second, 0, 3), v128.shuffle<f64>(first, both(0), 1, 2));
  const squares = addProduct(multiply(multiply(both(0.5), across), across), multiply(both(3), third), third);
  return laneSum(addProduct(squares, multiply(f64x2(0.5, 3), mixed), mixed));
}

/** Updates one point and returns true, or returns false and writes nothing if it is checked and not inside the surface. */
function stepPoint(point: i32, old: usize, next: usize, isChecked: bool): bool {
  const range = realAddress(ranges, RANGE_SIZE * point);
  const strain = realAddress(strains, 6 * point);
  const thermal = realAddress(thermalStrains, 6 * point);
  const bulk = load<f64>(range, 8 * RANGE_BULK);
  const shear = load<f64>(range, 8 * RANGE_SHEAR);
  const first = subtract(v128.load(strain), v128.load(thermal));
  const second = subtract(v128.load(strain, 16), v128.load(thermal, 16));
  const third = subtract(v128.load(strain, 32), v128.load(thermal, 32));
  const normal = (bulk - (2.0 / 3) * shear) * (laneSum(first) + f64x2.extract_lane(second, 0));
  const oldFirst = v128.load(old, 8 * STRESS);
  const oldSecond = v128.load(old, 8 * STRESS + 16);
  const oldThird = v128.load(old, 8 * STRESS + 32);
  const newFirst = add(oldFirst, addProduct(both(normal), both(shear + shear), first));
  const newSecond = add(oldSecond, addProduct(f64x2(normal, 0), f64x2(shear + shear, shear), second));
  const newThird = addProduct(oldThird, both(shear), third);

  let radius: f64 = 0;
  if (isChecked) {
    const hardening = load<f64>(realAddress(old, hardeningEntry));
    radius = load<f64>(range, 8 * RANGE_RADIUS) + load<f64>(range, 8 * RANGE_SLOPE) * hardening;
    const back = realAddress(old, backStressEntry);
    const hasBackStress = i64x2.splat(backStressEntry >= MATERIAL_STATE ? -1 : 0);
    const squared = inline.always(
      misesSquared(
        subtract(newFirst, v128.and(v128.load(back), hasBackStress)),
        subtract(newSecond, v128.and(v128.load(back, 16), hasBackStress)),
        subtract(newThird, v128.and(v128.load(back, 32), hasBackStress)),
      ),
    );
    if (!(squared < radius * abs(radius))) return false;
  }

  const stress = realAddress(stresses, 6 * point);
  v128.store(stress, newFirst);
  v128.store(stress, newSecond, 16);
  v128.store(stress, newThird, 32);
  v128.store(next, newFirst, 8 * STRESS);
  v128.store(next, newSecond, 8 * STRESS + 16);
  v128.store(next, newThird, 8 * STRESS + 32);
  const work = addProduct(multiply(add(oldFirst, newFirst), first), add(oldSecond, newSecond), second);
  const wholeWork = 0.5 * laneSum(addProduct(work, add(oldThird, newThird), third));
  store<f64>(next, load<f64>(old, 8 * WORK) + wholeWork, 8 * WORK);
  v128.store(next, add(v128.load(old, 8 * STRAIN), v128.load(strain)), 8 * STRAIN);
  v128.store(next, add(v128.load(old, 8 * STRAIN + 16), v128.load(strain, 16)), 8 * STRAIN + 16);
  v128.store(next, add(v128.load(old, 8 * STRAIN + 32), v128.load(strain, 32)), 8 * STRAIN + 32);
  const last = ((recordSize as usize) << 3) - 8;
  for (let k = (8 * PLASTIC_WORK) as usize; k < last; k += 16) v128.store(next + k, v128.load(old + k));
  store<f64>(next + last, load<f64>(old + last));
  if (isChecked) {
    store<f64>(realAddress(next, radiusEntry), radius);
    store<f64>(realAddress(next, yieldingEntry), 0);
  }
  const moduli = realAddress(radialModuli, RADIAL_SIZE * point);
  store<f64>(moduli, bulk, 8 * RADIAL_BULK);
  store<f64>(moduli, shear, 8 * RADIAL_SHEAR);
  store<f64>(moduli, 0, 8 * RADIAL_FACTOR);
  return true;
}

/**
 * Writes the trial records, `stresses` and `radialModuli` of the elastic points of an element, after its strains. Its
 * records begin at entry `first`. Returns a bit for each point that is left to the material, of which there are none
 * unless `isChecked`.
 */
export function stepElastically(first: i32, isChecked: bool): i32 {
  let yielding: i32 = 0;
  for (let point: i32 = 0, record = first; point < pointCount; point++, record += recordSize) {
    const old = realAddress(committedRecords, record);
    if (!inline.always(stepPoint(point, old, realAddress(trialRecords, record), isChecked))) yielding |= 1 << point;
  }
  return yielding;
}
