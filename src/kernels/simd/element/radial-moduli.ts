// The tangents in the short form of ../../point-layout.ts, for one pair of points.

import { RADIAL_BULK, RADIAL_DIRECTION, RADIAL_FACTOR, RADIAL_SHEAR, RADIAL_SIZE } from '../../point-layout';
import { add, addProduct, both, multiply, realAddress, subtractProduct } from '../lanes';
import { get, set, tensorAt } from '../tensors';
import { radialModuli, rotations } from './layout';
import { rotateSymmetric } from './rotation';

export const RADIAL = memory.data(RADIAL_SIZE * 16, 16);
const DIRECTION = memory.data(6 * 16, 16);

/** Reads two entries of the short tangents of a pair into `RADIAL`, and clears the lanes that `mask` leaves out. */
function gatherRadial(points: usize, entry: i32, mask: v128): void {
  const first = v128.load(realAddress(points, entry));
  const second = v128.load(realAddress(points, RADIAL_SIZE + entry));
  set(RADIAL, entry, v128.and(v128.shuffle<f64>(first, second, 0, 2), mask));
  set(RADIAL, entry + 1, v128.and(v128.shuffle<f64>(first, second, 1, 3), mask));
}

/** Fills `RADIAL`, with no direction at a point that does not flow. Returns whether either point flows. */
export function gatherRadialModuli(pair: i32): bool {
  const points = tensorAt(radialModuli, pair, RADIAL_SIZE);
  inline.always(gatherRadial(points, RADIAL_BULK, i64x2.splat(-1)));
  inline.always(gatherRadial(points, RADIAL_FACTOR, i64x2.splat(-1)));
  const flows = f64x2.ne(get(RADIAL, RADIAL_FACTOR), both(0));
  inline.always(gatherRadial(points, RADIAL_DIRECTION, flows));
  inline.always(gatherRadial(points, RADIAL_DIRECTION + 2, flows));
  inline.always(gatherRadial(points, RADIAL_DIRECTION + 4, flows));
  return v128.any_true(flows);
}

/** Writes row i of c n nᵀ + λ m mᵀ + 2 G I, for engineering shears. */
function setRadialRow(moduli: usize, i: i32, direction: usize, factor: v128, lame: v128, shear: v128): void {
  const scaled = multiply(factor, get(direction, i));
  const normal = add(lame, add(shear, shear));
  const zero = both(0);
  const offDiagonal = i < 3 ? lame : zero;
  set(moduli, 6 * i, addProduct(i === 0 ? normal : offDiagonal, scaled, v128.load(direction)));
  set(moduli, 6 * i + 1, addProduct(i === 1 ? normal : offDiagonal, scaled, v128.load(direction, 16)));
  set(moduli, 6 * i + 2, addProduct(i === 2 ? normal : offDiagonal, scaled, v128.load(direction, 32)));
  set(moduli, 6 * i + 3, addProduct(i === 3 ? shear : zero, scaled, v128.load(direction, 48)));
  set(moduli, 6 * i + 4, addProduct(i === 4 ? shear : zero, scaled, v128.load(direction, 64)));
  set(moduli, 6 * i + 5, addProduct(i === 5 ? shear : zero, scaled, v128.load(direction, 80)));
}

/** Writes the moduli of a tangent in the short form, of which a rotation changes only the direction. */
export function findRadialModuli(pair: i32, finite: bool, volume: v128, moduli: usize): void {
  const flows = gatherRadialModuli(pair);
  const factor = multiply(volume, get(RADIAL, RADIAL_FACTOR));
  let direction = tensorAt(RADIAL, RADIAL_DIRECTION, 1);
  if (finite && flows) {
    rotateSymmetric(tensorAt(rotations, pair, 9), direction, 1, DIRECTION);
    direction = DIRECTION;
  }
  const shear = multiply(volume, get(RADIAL, RADIAL_SHEAR));
  const lame = subtractProduct(multiply(volume, get(RADIAL, RADIAL_BULK)), both(2.0 / 3), shear);
  inline.always(setRadialRow(moduli, 0, direction, factor, lame, shear));
  inline.always(setRadialRow(moduli, 1, direction, factor, lame, shear));
  inline.always(setRadialRow(moduli, 2, direction, factor, lame, shear));
  inline.always(setRadialRow(moduli, 3, direction, factor, lame, shear));
  inline.always(setRadialRow(moduli, 4, direction, factor, lame, shear));
  inline.always(setRadialRow(moduli, 5, direction, factor, lame, shear));
}
