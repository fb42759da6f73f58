// The tensors of a radial return, for materials with an elastic range; see materials/core/elastic-range.ts. The material
// itself finds the amount of flow, between the two calls. Here the lanes hold two components of one point: xx and yy,
// zz and xy, and yz and xz.

import { RADIAL_BULK, RADIAL_DIRECTION, RADIAL_FACTOR, RADIAL_SHEAR, RADIAL_SIZE } from '../../point-layout';
import {
  MATERIAL_STATE,
  PLASTIC_WORK,
  RANGE_BULK,
  RANGE_RADIUS,
  RANGE_SHEAR,
  RANGE_SIZE,
  RANGE_SLOPE,
  RETURN_INCREMENT,
  RETURN_KINEMATIC_MODULUS,
  RETURN_SECANT_SHEAR,
  RETURN_SIZE,
  RETURN_TANGENT_SHEAR,
  RETURN_TRIAL,
  STRAIN,
  STRESS,
  WORK,
} from '../../record-layout';
import { add, addProduct, both, laneSum, multiply, realAddress, subtract, subtractProduct } from '../lanes';
import {
  committedRecords,
  radialModuli,
  ranges,
  returns,
  strains,
  stresses,
  thermalStrains,
  trialRecords,
} from './layout';

let pointCount: i32 = 0;
let recordSize: i32 = 0;
// Places in a record.
let hardeningEntry: i32 = 0;
let radiusEntry: i32 = 0;
let yieldingEntry: i32 = 0;
/** It lies before the state variables if there is no back stress. */
let backStressEntry: i32 = 0;
let yieldFactor: f64 = 1;

export function describeRecords(points: i32, size: i32): void {
  pointCount = points;
  recordSize = size;
}

/** Takes the entries of a `MisesSurface`, and the share by which an elastic stress may lie outside it. */
export function describeSurface(hardening: i32, radius: i32, yielding: i32, backStress: i32, tolerance: f64): void {
  yieldFactor = 1 + tolerance;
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

function misesStress(stress: usize): f64 {
  return sqrt(inline.always(misesSquared(v128.load(stress), v128.load(stress, 16), v128.load(stress, 32))));
}

/** Gives the element and the trial record the stress of a point, and adds the work of the trapezoidal rule. */
function setStress(point: i32, first: v128, second: v128, third: v128, old: usize, next: usize): void {
  const stress = realAddress(stresses, 6 * point);
  const strain = realAddress(strains, 6 * point);
  let work = multiply(add(v128.load(old, 8 * STRESS), first), v128.load(strain));
  work = addProduct(work, add(v128.load(old, 8 * STRESS + 16), second), v128.load(strain, 16));
  work = addProduct(work, add(v128.load(old, 8 * STRESS + 32), third), v128.load(strain, 32));
  store<f64>(next, load<f64>(old, 8 * WORK) + 0.5 * laneSum(work), 8 * WORK);
  v128.store(stress, first);
  v128.store(stress, second, 16);
  v128.store(stress, third, 32);
  v128.store(next, first, 8 * STRESS);
  v128.store(next, second, 8 * STRESS + 16);
  v128.store(next, third, 8 * STRESS + 32);
}

/** Adds two components of the strain increment to the record. Takes the thermal part off them, and returns the rest. */
function takeStrains(point: i32, offset: usize, old: usize, next: usize): v128 {
  const strain = realAddress(strains, 6 * point) + offset;
  const whole = v128.load(strain);
  const mechanical = subtract(whole, v128.load(realAddress(thermalStrains, 6 * point) + offset));
  v128.store(next + offset, add(v128.load(old + offset, 8 * STRAIN), whole), 8 * STRAIN);
  v128.store(strain, mechanical);
  return mechanical;
}

/** Returns whether a trial stress lies outside the surface. If so, it keeps ξ = s − α and its Mises stress. */
function checkYield(point: i32, first: v128, second: v128, third: v128, old: usize, next: usize): bool {
  const range = realAddress(ranges, RANGE_SIZE * point);
  const hardening = load<f64>(realAddress(old, hardeningEntry));
  const radius = load<f64>(range, 8 * RANGE_RADIUS) + load<f64>(range, 8 * RANGE_SLOPE) * hardening;
  const back = realAddress(old, backStressEntry);
  const hasBackStress = i64x2.splat(backStressEntry >= MATERIAL_STATE ? -1 : 0);
  const relativeFirst = subtract(first, v128.and(v128.load(back), hasBackStress));
  const relativeSecond = subtract(second, v128.and(v128.load(back, 16), hasBackStress));
  const relativeThird = subtract(third, v128.and(v128.load(back, 32), hasBackStress));
  const squared = inline.always(misesSquared(relativeFirst, relativeSecond, relativeThird));
  const limit = yieldFactor * radius;
  const yields = squared > limit * abs(limit);
  store<f64>(realAddress(next, radiusEntry), radius);
  store<f64>(realAddress(next, yieldingEntry), yields ? 1 : 0);
  if (!yields) return false;
  const mean = (laneSum(first) + f64x2.extract_lane(second, 0)) / 3;
  const direction = realAddress(radialModuli, RADIAL_SIZE * point + RADIAL_DIRECTION);
  v128.store(direction, subtract(relativeFirst, both(mean)));
  v128.store(direction, subtract(relativeSecond, f64x2(mean, 0)), 16);
  v128.store(direction, relativeThird, 32);
  store<f64>(realAddress(returns, RETURN_SIZE * point + RETURN_TRIAL), sqrt(squared));
  return true;
}

/** Updates one point as if it were elastic, and returns whether it yields. */
function stepPoint(point: i32, old: usize, next: usize, isChecked: bool): bool {
  const last = ((recordSize as usize) << 3) - 8;
  for (let k = (8 * PLASTIC_WORK) as usize; k < last; k += 16) v128.store(next + k, v128.load(old + k));
  store<f64>(next + last, load<f64>(old + last));
  const range = realAddress(ranges, RANGE_SIZE * point);
  const bulk = load<f64>(range, 8 * RANGE_BULK);
  const shear = load<f64>(range, 8 * RANGE_SHEAR);
  const moduli = realAddress(radialModuli, RADIAL_SIZE * point);
  store<f64>(moduli, bulk, 8 * RADIAL_BULK);
  store<f64>(moduli, shear, 8 * RADIAL_SHEAR);
  store<f64>(moduli, 0, 8 * RADIAL_FACTOR);

  const firstStrain = inline.always(takeStrains(point, 0, old, next));
  const secondStrain = inline.always(takeStrains(point, 16, old, next));
  const thirdStrain = inline.always(takeStrains(point, 32, old, next));
  const normal = (bulk - (2.0 / 3) * shear) * (laneSum(firstStrain) + f64x2.extract_lane(secondStrain, 0));
  const first = add(v128.load(old, 8 * STRESS), addProduct(both(normal), both(shear + shear), firstStrain));
  const second = add(
    v128.load(old, 8 * STRESS + 16),
    addProduct(f64x2(normal, 0), f64x2(shear + shear, shear), secondStrain),
  );
  const third = addProduct(v128.load(old, 8 * STRESS + 32), both(shear), thirdStrain);
  inline.always(setStress(point, first, second, third, old, next));
  return isChecked && inline.always(checkYield(point, first, second, third, old, next));
}

/**
 * Writes the trial records, `stresses` and `radialModuli` of an element as if it were elastic, after its strains. Its
 * records begin at entry `first`. Returns a bit for each point that yields, of which there are none unless `isChecked`.
 */
export function stepElastically(first: i32, isChecked: bool): i32 {
  let yielding: i32 = 0;
  for (let point: i32 = 0, record = first; point < pointCount; point++, record += recordSize) {
    const old = realAddress(committedRecords, record);
    if (inline.always(stepPoint(point, old, realAddress(trialRecords, record), isChecked))) yielding |= 1 << point;
  }
  return yielding;
}

function returnPoint(point: i32, old: usize, next: usize): void {
  const outcome = realAddress(returns, RETURN_SIZE * point);
  const moduli = realAddress(radialModuli, RADIAL_SIZE * point);
  const increment = load<f64>(outcome, 8 * RETURN_INCREMENT);
  const inverseTrial = 1 / load<f64>(outcome, 8 * RETURN_TRIAL);
  const shrinkage = both(3 * load<f64>(moduli, 8 * RADIAL_SHEAR) * increment * inverseTrial);
  const first = v128.load(moduli, 8 * RADIAL_DIRECTION);
  const second = v128.load(moduli, 8 * RADIAL_DIRECTION + 16);
  const third = v128.load(moduli, 8 * RADIAL_DIRECTION + 32);
  const newFirst = subtractProduct(v128.load(next, 8 * STRESS), shrinkage, first);
  const newSecond = subtractProduct(v128.load(next, 8 * STRESS + 16), shrinkage, second);
  const newThird = subtractProduct(v128.load(next, 8 * STRESS + 32), shrinkage, third);
  inline.always(setStress(point, newFirst, newSecond, newThird, old, next));

  let flowStresses = load<f64>(realAddress(old, radiusEntry)) + load<f64>(realAddress(next, radiusEntry));
  if (backStressEntry >= MATERIAL_STATE) {
    const back = realAddress(next, backStressEntry);
    const shift = both(load<f64>(outcome, 8 * RETURN_KINEMATIC_MODULUS) * increment * inverseTrial);
    v128.store(back, addProduct(v128.load(back), shift, first));
    v128.store(back, addProduct(v128.load(back, 16), shift, second), 16);
    v128.store(back, addProduct(v128.load(back, 32), shift, third), 32);
    flowStresses = misesStress(old + 8 * STRESS) + misesStress(next + 8 * STRESS);
  }
  store<f64>(next, load<f64>(old, 8 * PLASTIC_WORK) + 0.5 * flowStresses * increment, 8 * PLASTIC_WORK);
  const secantShear = load<f64>(outcome, 8 * RETURN_SECANT_SHEAR);
  const softening = load<f64>(outcome, 8 * RETURN_TANGENT_SHEAR) - secantShear;
  store<f64>(moduli, secantShear, 8 * RADIAL_SHEAR);
  store<f64>(moduli, 3 * softening * inverseTrial * inverseTrial, 8 * RADIAL_FACTOR);
}

/** Ends the step of the points that `stepElastically` has named, once their `returns` are filled. */
export function returnToSurface(first: i32, yielding: i32): void {
  for (let left = yielding; left !== 0; left &= left - 1) {
    const record = first + ctz(left) * recordSize;
    inline.always(returnPoint(ctz(left), realAddress(committedRecords, record), realAddress(trialRecords, record)));
  }
}
