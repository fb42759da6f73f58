// Where the blocks of a stiffness go: to `stiffness`, or straight to a solver's matrix in another memory. Either is reached
// through a function in the table, which takes a block in its arguments as `addBlock` of ../assembly does.

import { addProduct } from '../lanes';
import { nodeMeans, ownTargets, stiffness, targets } from './layout';

/** What `nodeMeans` holds of a node: b̄, w, ±w and (∫ σ dv) b̄, in bytes. See stiffness.ts. */
export const MEAN_GRADIENT = 0;
export const MEAN_RESPONSE = 24;
export const MIRRORED_RESPONSE = 48;
export const MEAN_TRACTION = 72;
export const MEANS_BYTES = 96;

// Which terms of the means `deliver` adds.
export const NO_MEANS = 0;
export const DILATATION_MEANS = 1;
export const ALL_MEANS = 2;

let receiver: u32 = 0;
let values: usize = 0;
/** For each pair of nodes a ≥ b, the index of block ab among the values, or ~index if its mirror image ba is stored. */
export let blockTargets: usize = 0;

function storeBlock(block: usize, xs: v128, xz: f64, ys: v128, yz: f64, zs: v128, zz: f64): void {
  v128.store(block, xs);
  store<f64>(block, xz, 16);
  v128.store(block, ys, 24);
  store<f64>(block, yz, 40);
  v128.store(block, zs, 48);
  store<f64>(block, zz, 64);
}

export function deliverToStiffness(): void {
  receiver = storeBlock.index;
  values = stiffness;
  blockTargets = ownTargets;
}

/**
 * Sends the blocks to a symmetric matrix whose values begin at `address`. `adder` is the place of its `addBlock` in the
 * table, and the element's `targets` begin at `firstTarget`.
 */
export function deliverToMatrix(adder: u32, address: usize, firstTarget: i32): void {
  receiver = adder;
  values = address;
  blockTargets = targets + ((firstTarget as usize) << 2);
}

/** Adds the terms of the means to the block of two nodes, and sends it to the place with this index. */
export function deliver(
  row: i32,
  column: i32,
  index: i32,
  means: i32,
  xs: v128,
  xz: f64,
  ys: v128,
  yz: f64,
  zs: v128,
  zz: f64,
): void {
  let first = xs;
  let firstEnd = xz;
  let second = ys;
  let secondEnd = yz;
  let third = zs;
  let thirdEnd = zz;
  if (means !== NO_MEANS) {
    const own = nodeMeans + (row as usize) * MEANS_BYTES;
    const other = nodeMeans + (column as usize) * MEANS_BYTES;
    const response = v128.load(other, MEAN_RESPONSE);
    const lastResponse = load<f64>(other, MEAN_RESPONSE + 16);
    const gradient = v128.load(other, MEAN_GRADIENT);
    const lastGradient = load<f64>(other, MEAN_GRADIENT + 16);
    const x = v128.load64_splat(own, MEAN_GRADIENT);
    const y = v128.load64_splat(own, MEAN_GRADIENT + 8);
    const z = v128.load64_splat(own, MEAN_GRADIENT + 16);
    const u = v128.load64_splat(own, MIRRORED_RESPONSE);
    const v = v128.load64_splat(own, MIRRORED_RESPONSE + 8);
    const w = v128.load64_splat(own, MIRRORED_RESPONSE + 16);
    first = addProduct(addProduct(first, x, response), u, gradient);
    second = addProduct(addProduct(second, y, response), v, gradient);
    third = addProduct(addProduct(third, z, response), w, gradient);
    firstEnd += firstLane(x) * lastResponse + firstLane(u) * lastGradient;
    secondEnd += firstLane(y) * lastResponse + firstLane(v) * lastGradient;
    thirdEnd += firstLane(z) * lastResponse + firstLane(w) * lastGradient;
    if (means === ALL_MEANS) {
      const geometric =
        firstLane(x) * load<f64>(other, MEAN_TRACTION) +
        firstLane(y) * load<f64>(other, MEAN_TRACTION + 8) +
        firstLane(z) * load<f64>(other, MEAN_TRACTION + 16);
      first = f64x2.add(first, f64x2(geometric, 0));
      second = f64x2.add(second, f64x2(0, geometric));
      thirdEnd += geometric;
    }
  }
  call_indirect<void>(receiver, values + (index as usize) * 72, first, firstEnd, second, secondEnd, third, thirdEnd);
}

function firstLane(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}
