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

import { add, addProduct, both, multiply, realAddress, subtract } from '../lanes';
import { applySymmetric, get, tensorAt } from '../tensors';
import { GAUSS } from './brick';
import { inverseJacobians, stiffness } from './layout';
import { findColumns } from './moduli';

/** For each pair, C_βα with β ≥ α, as [β][α][3][3]. */
const PARAMETRIC = memory.data(4 * 81 * 16, 16);
const COLUMNS = memory.data(21 * 16, 16);
/** Ĉ, as [α][β][mode]. */
const MOMENTS = memory.data(9 * 8 * 16, 16);
/** Σ_m sₐ(m) K̂_mn, as [n][corner a]. */
const HALF_NODAL = memory.data(64 * 16, 16);
/** K_ab, as [i][corner a][corner b]. */
const NODAL = memory.data(3 * 64 * 16, 16);
const CORNER_OF_NODE = memory.data<u8>([3, 7, 5, 1, 2, 6, 4, 0]);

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
      inline.always(
        findBlock(tensorAt(inverse, alpha, 3), withGeometry, tensorAt(PARAMETRIC, 9 * pair + 3 * beta + alpha, 9)),
      );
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

/** The address of entry ij of C_αβ at the first pair. */
function entryOf(alpha: i32, beta: i32, i: i32, j: i32): usize {
  return tensorAt(PARAMETRIC, alpha >= beta ? 27 * alpha + 9 * beta + 3 * i + j : 27 * beta + 9 * alpha + 3 * j + i, 1);
}

/** Two entries of `PARAMETRIC` at the point of a pair that has η < 0. */
function atLowPoint(first: usize, second: usize, pair: usize): v128 {
  return v128.shuffle<f64>(v128.load(first + 1296 * pair), v128.load(second + 1296 * pair), 0, 2);
}

function atHighPoint(first: usize, second: usize, pair: usize): v128 {
  return v128.shuffle<f64>(v128.load(first + 1296 * pair), v128.load(second + 1296 * pair), 1, 3);
}

function findMoments(first: usize, second: usize, moments: usize): void {
  inline.always(
    transform(
      atHighPoint(first, second, 3),
      atHighPoint(first, second, 2),
      atLowPoint(first, second, 3),
      atLowPoint(first, second, 2),
      atHighPoint(first, second, 1),
      atHighPoint(first, second, 0),
      atLowPoint(first, second, 1),
      atLowPoint(first, second, 0),
      moments,
    ),
  );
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

/** Fills `stiffness`, once `findParametricModuli` has had all four pairs. */
export function integrateBrick(): void {
  for (let i: i32 = 0; i < 3; i++) {
    const j = i === 2 ? 0 : i + 1;
    for (let alpha: i32 = 0; alpha < 3; alpha++) {
      for (let beta: i32 = 0; beta < 3; beta++)
        findMoments(entryOf(alpha, beta, i, i), entryOf(alpha, beta, i, j), tensorAt(MOMENTS, 3 * alpha + beta, 8));
    }
    transformMoments(tensorAt(NODAL, i, 64));
  }
  for (let a: i32 = 0; a < 8; a++) {
    const rowCorner = load<u8>(CORNER_OF_NODE + a) as i32;
    for (let b: i32 = 0, block = realAddress(stiffness, 72 * a); b <= a; b++, block += 72) {
      const columnCorner = load<u8>(CORNER_OF_NODE + b) as i32;
      const own = tensorAt(NODAL, 8 * rowCorner + columnCorner, 1);
      const mirror = tensorAt(NODAL, 8 * columnCorner + rowCorner, 1);
      v128.store(block, v128.load(own));
      store<f64>(block, load<f64>(mirror, 2056), 16);
      store<f64>(block, load<f64>(mirror, 8), 24);
      v128.store(block, v128.load(own, 1024), 32);
      store<f64>(block, load<f64>(own, 2056), 48);
      store<f64>(block, load<f64>(mirror, 1032), 56);
      store<f64>(block, load<f64>(own, 2048), 64);
    }
  }
}
