// The stiffness of the brick of brick.ts, by Walsh–Hadamard transforms.
//
// With the moduli C_αβ in parametric axes, which are 3×3 blocks, K_ab = Σ_p Σ_αβ ∂Nₐ/∂ξ_α C_αβ ∂N_b/∂ξ_β. A mode m is a
// set of axes, and Nₐ = ⅛ Σ_m sₐ(m) ξ(m), where ξ(m) is the product of the coordinates along those axes and sₐ(m) that
// of the node's signs. The slope of ξ(m) along α is ξ(m − α), which is ± a power of γ = 1/√3 at each point. So
//
//     K_ab = Σ_mn sₐ(m) s_b(n) K̂_mn,   K̂_mn = γ^(|m| + |n| − 2) / 64 · Σ_α∈m Σ_β∈n Ĉ_αβ((m − α) xor (n − β)),
//
// where Ĉ(m) = Σ_p s_p(m) C is the transform over the points. A mode has the bits 1, 2 and 4 for ξ, η and ζ, and a
// corner has those of its negative coordinates. In the transforms, the lanes hold the entries ii and i, i + 1 of a block.

import { add, addProduct, both, multiply, subtract } from '../lanes';
import { applySymmetric, get, tensorAt } from '../tensors';
import { GAUSS } from './brick';
import { deliver } from './delivery';
import { inverseJacobians } from './layout';
import { findColumns } from './moduli';

const PAIR_BYTES = 6 * 9 * 16;
/** For each pair, the six blocks C_βα with β ≥ α. */
const PARAMETRIC = memory.data(4 * PAIR_BYTES, 16);
const COLUMNS = memory.data(21 * 16, 16);
/** Ĉ, as [α][β][mode]. */
const MOMENTS = memory.data(9 * 8 * 16, 16);
/** Σ_m sₐ(m) K̂_mn, as [n][corner a]. */
const HALF_NODAL = memory.data(64 * 16, 16);
/** K_ab, as [i][corner a][corner b]. */
const NODAL = memory.data(3 * 64 * 16, 16);
/** 16 times the corner of each node. */
const CORNER_OF_NODE = memory.data<u8>([48, 112, 80, 16, 32, 96, 64, 0]);

/** The address of C_βα, with β ≥ α. */
export function parametricBlock(pair: i32, beta: i32, alpha: i32): usize {
  return tensorAt(PARAMETRIC, 6 * pair + ((beta * (beta + 1)) >> 1) + alpha, 9);
}

/** Writes C_βα from the columns of β, and from the row ∂ξ_α/∂x. */
function findBlock(row: usize, withGeometry: bool, block: usize): void {
  const x = v128.load(row);
  const y = v128.load(row, 16);
  const z = v128.load(row, 32);
  inline.always(applySymmetric(COLUMNS, x, y, z, block, 16));
  inline.always(applySymmetric(COLUMNS + 96, x, y, z, block + 48, 16));
  inline.always(applySymmetric(COLUMNS + 192, x, y, z, block + 96, 16));
  if (!withGeometry) return;
  const geometric = addProduct(addProduct(multiply(x, get(COLUMNS, 18)), y, get(COLUMNS, 19)), z, get(COLUMNS, 20));
  v128.store(block, add(v128.load(block), geometric));
  v128.store(block, add(v128.load(block, 64), geometric), 64);
  v128.store(block, add(v128.load(block, 128), geometric), 128);
}

/** Takes the present moduli, which are those of this pair, to the parametric axes. */
export function findParametricModuli(pair: i32, withGeometry: bool): void {
  const inverse = tensorAt(inverseJacobians, pair, 9);
  for (let beta: i32 = 0; beta < 3; beta++) {
    findColumns(tensorAt(inverse, beta, 3), withGeometry, COLUMNS);
    for (let alpha: i32 = 0; alpha <= beta; alpha++)
      inline.always(findBlock(tensorAt(inverse, alpha, 3), withGeometry, parametricBlock(pair, beta, alpha)));
  }
}

function transformFour(a: v128, b: v128, c: v128, d: v128, result: usize): void {
  v128.store(result, add(add(a, b), add(c, d)));
  v128.store(result, add(subtract(a, b), subtract(c, d)), 16);
  v128.store(result, subtract(add(a, b), add(c, d)), 32);
  v128.store(result, subtract(subtract(a, b), subtract(c, d)), 48);
}

/** Writes the eight sums Σⱼ ±vⱼ, in which the sign for sum k is negative if j and k share an odd count of bits. */
function transform(
  v0: v128,
  v1: v128,
  v2: v128,
  v3: v128,
  v4: v128,
  v5: v128,
  v6: v128,
  v7: v128,
  result: usize,
): void {
  inline.always(transformFour(add(v0, v4), add(v1, v5), add(v2, v6), add(v3, v7), result));
  inline.always(transformFour(subtract(v0, v4), subtract(v1, v5), subtract(v2, v6), subtract(v3, v7), result + 64));
}

/** The two entries at the point that has η < 0, from their values at both points of a pair. */
function atLowPoint(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 0, 2);
}

function atHighPoint(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 1, 3);
}

/** Writes the moments with and without η, from two entries that are already transformed along ξ and ζ. */
function setMoments(first: v128, second: v128, moments: usize): void {
  v128.store(moments, add(atHighPoint(first, second), atLowPoint(first, second)));
  v128.store(moments, subtract(atHighPoint(first, second), atLowPoint(first, second)), 32);
}

/** Writes Ĉ_αβ for two entries, which are given by their offsets in the stored one of C_αβ and its transpose. */
function findMoments(alpha: i32, beta: i32, firstEntry: usize, secondEntry: usize): void {
  const first = parametricBlock(0, max(alpha, beta), min(alpha, beta)) + firstEntry;
  const second = parametricBlock(0, max(alpha, beta), min(alpha, beta)) + secondEntry;
  const moments = tensorAt(MOMENTS, 3 * alpha + beta, 8);
  const a0 = v128.load(first, 3 * PAIR_BYTES);
  const a1 = v128.load(first, 2 * PAIR_BYTES);
  const a2 = v128.load(first, PAIR_BYTES);
  const a3 = v128.load(first);
  const b0 = v128.load(second, 3 * PAIR_BYTES);
  const b1 = v128.load(second, 2 * PAIR_BYTES);
  const b2 = v128.load(second, PAIR_BYTES);
  const b3 = v128.load(second);
  inline.always(setMoments(add(add(a0, a1), add(a2, a3)), add(add(b0, b1), add(b2, b3)), moments));
  inline.always(setMoments(subtract(add(a0, a1), add(a2, a3)), subtract(add(b0, b1), add(b2, b3)), moments + 64));
  // No term of K̂ takes a moment of C_αα that holds α.
  if (alpha === 0 && beta === 0) return;
  const aHigh = subtract(a0, a1);
  const aLow = subtract(a2, a3);
  const bHigh = subtract(b0, b1);
  const bLow = subtract(b2, b3);
  inline.always(setMoments(add(aHigh, aLow), add(bHigh, bLow), moments + 16));
  inline.always(setMoments(subtract(aHigh, aLow), subtract(bHigh, bLow), moments + 80));
}

/** One term of K̂_mn, for the axes with the bits α and β. */
function moment(m: i32, n: i32, alpha: i32, beta: i32): v128 {
  return get(MOMENTS, 24 * (alpha >> 1) + 8 * (beta >> 1) + (m ^ alpha ^ n ^ beta));
}

/** The terms of K̂_mn for one α. The arguments are constants, so the compiler leaves only the loads and the sums. */
function momentsAlong(m: i32, n: i32, alpha: i32): v128 {
  const second = n & (n - 1);
  const third = second & (second - 1);
  let sum = inline.always(moment(m, n, alpha, n ^ second));
  if (second !== 0) sum = add(sum, inline.always(moment(m, n, alpha, second ^ third)));
  if (third !== 0) sum = add(sum, inline.always(moment(m, n, alpha, third)));
  return sum;
}

function modalStiffness(m: i32, n: i32): v128 {
  const second = m & (m - 1);
  const third = second & (second - 1);
  let sum = inline.always(momentsAlong(m, n, m ^ second));
  if (second !== 0) sum = add(sum, inline.always(momentsAlong(m, n, second ^ third)));
  if (third !== 0) sum = add(sum, inline.always(momentsAlong(m, n, third)));
  const power = popcnt(m) + popcnt(n) - 2;
  return multiply(sum, both(((power & 1 ? GAUSS : 1) * (power > 3 ? 1.0 / 9 : power > 1 ? 1.0 / 3 : 1)) / 64));
}

function transformColumn(n: i32): void {
  inline.always(
    transform(
      both(0),
      inline.always(modalStiffness(1, n)),
      inline.always(modalStiffness(2, n)),
      inline.always(modalStiffness(3, n)),
      inline.always(modalStiffness(4, n)),
      inline.always(modalStiffness(5, n)),
      inline.always(modalStiffness(6, n)),
      inline.always(modalStiffness(7, n)),
      tensorAt(HALF_NODAL, n, 8),
    ),
  );
}

/** Writes K_ab for one pair of entries, from their `MOMENTS`. */
function transformMoments(nodal: usize): void {
  inline.always(transformColumn(1));
  inline.always(transformColumn(2));
  inline.always(transformColumn(3));
  inline.always(transformColumn(4));
  inline.always(transformColumn(5));
  inline.always(transformColumn(6));
  inline.always(transformColumn(7));
  for (let a: i32 = 0; a < 8; a++) {
    const row = tensorAt(HALF_NODAL, a, 1);
    inline.always(
      transform(
        both(0),
        v128.load(row, 128),
        v128.load(row, 256),
        v128.load(row, 384),
        v128.load(row, 512),
        v128.load(row, 640),
        v128.load(row, 768),
        v128.load(row, 896),
        tensorAt(nodal, a, 8),
      ),
    );
  }
}

/** Finds all blocks K_ab, once all blocks C_βα are there. */
export function integrateBrick(): void {
  for (let i: i32 = 0; i < 3; i++) {
    const j = i === 2 ? 0 : i + 1;
    const diagonal = (64 * i) as usize;
    const entry = (48 * i + 16 * j) as usize;
    const mirror = (48 * j + 16 * i) as usize;
    inline.always(findMoments(0, 0, diagonal, entry));
    inline.always(findMoments(0, 1, diagonal, mirror));
    inline.always(findMoments(0, 2, diagonal, mirror));
    inline.always(findMoments(1, 0, diagonal, entry));
    inline.always(findMoments(1, 1, diagonal, entry));
    inline.always(findMoments(1, 2, diagonal, mirror));
    inline.always(findMoments(2, 0, diagonal, entry));
    inline.always(findMoments(2, 1, diagonal, entry));
    inline.always(findMoments(2, 2, diagonal, entry));
    transformMoments(tensorAt(NODAL, i, 64));
  }
}

/** Delivers one block, after `integrateBrick`. */
export function deliverBrickBlock(row: i32, column: i32, index: i32, means: i32): void {
  const rowCorner = load<u8>(row, CORNER_OF_NODE) as usize;
  const columnCorner = load<u8>(column, CORNER_OF_NODE) as usize;
  const own = rowCorner * 8 + columnCorner;
  const mirror = columnCorner * 8 + rowCorner;
  const xs = v128.load(own, NODAL);
  const xz = load<f64>(mirror, NODAL + 2056);
  const ys = f64x2(load<f64>(mirror, NODAL + 8), load<f64>(own, NODAL + 1024));
  const yz = load<f64>(own, NODAL + 1032);
  const zs = f64x2(load<f64>(own, NODAL + 2056), load<f64>(mirror, NODAL + 1032));
  inline.always(deliver(row, column, index, means, xs, xz, ys, yz, zs, load<f64>(own, NODAL + 2048)));
}
