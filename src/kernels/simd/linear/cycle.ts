// The passes of a multigrid cycle, in single precision.
//
// A vector has four floats per group. The last is 0 in a solution x, and means nothing in a right side. A row of a
// block is three floats, loaded together with whatever follows it. An inverse of a diagonal block has rows of four.

import { integerAt, multiplyAdd } from '../lanes';

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return multiplyAdd<f32>(sum, a, b);
}

/** The sums of the lanes of a, b and c, and 0. */
function laneSums(a: v128, b: v128, c: v128): v128 {
  const zero = i32x4.splat(0);
  const ab = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cz = f32x4.add(v128.shuffle<f32>(c, zero, 0, 4, 1, 5), v128.shuffle<f32>(c, zero, 2, 6, 3, 7));
  return f32x4.add(v128.shuffle<f64>(ab, cz, 0, 2), v128.shuffle<f64>(ab, cz, 1, 3));
}

/** Returns the sum of three rows, `stride` bytes apart, weighted by x, y and z. */
function combine(rows: usize, stride: usize, x: v128, y: v128, z: v128): v128 {
  return addProduct(
    addProduct(f32x4.mul(v128.load(rows), x), v128.load(rows + stride), y),
    v128.load(rows + 2 * stride),
    z,
  );
}

function groupAt(vector: usize, group: i32): usize {
  return vector + ((group as usize) << 4);
}

/**
 * One step of block Gauss–Seidel: x_row = D⁻¹ (b_row − L x). The mirror images of the row's blocks then pass their
 * share on to the entries of `rest` that belong to earlier rows.
 */
function relax(
  start: usize,
  columns: usize,
  values: usize,
  inverses: usize,
  b: usize,
  x: usize,
  rest: usize,
  row: i32,
  step: i32,
): void {
  const first = integerAt(start, row) as usize;
  const last = (integerAt(start, row + 1) - 1) as usize;
  const end = columns + 4 * last;
  let sum0 = i32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  // The blocks are first read in the direction of the sweep, so that the prefetcher sees one stream.
  const nearest = step > 0 ? first : last - 1;
  const stop = columns + 4 * (step > 0 ? last : first - 1);
  for (
    let column = columns + 4 * nearest, block = values + 36 * nearest;
    column !== stop;
    column += 4 * step, block += 36 * step
  ) {
    const value = v128.load(groupAt(x, load<i32>(column)));
    sum0 = addProduct(sum0, v128.load(block), value);
    sum1 = addProduct(sum1, v128.load(block, 12), value);
    sum2 = addProduct(sum2, v128.load(block, 24), value);
  }
  const r = f32x4.sub(v128.load(groupAt(b, row)), inline.always(laneSums(sum0, sum1, sum2)));
  const solved = inline.always(
    combine(
      inverses + 48 * (row as usize),
      16,
      v128.shuffle<f32>(r, r, 0, 0, 0, 0),
      v128.shuffle<f32>(r, r, 1, 1, 1, 1),
      v128.shuffle<f32>(r, r, 2, 2, 2, 2),
    ),
  );
  v128.store(groupAt(x, row), solved);
  v128.store(groupAt(rest, row), i32x4.splat(0));
  const x0 = v128.shuffle<f32>(solved, solved, 0, 0, 0, 0);
  const x1 = v128.shuffle<f32>(solved, solved, 1, 1, 1, 1);
  const x2 = v128.shuffle<f32>(solved, solved, 2, 2, 2, 2);
  for (let column = columns + 4 * first, block = values + 36 * first; column < end; column += 4, block += 36) {
    const target = groupAt(rest, load<i32>(column));
    const share = addProduct(
      addProduct(f32x4.mul(v128.load(block), x0), v128.load(block, 12), x1),
      v128.load(block, 24),
      x2,
    );
    v128.store(target, f32x4.sub(v128.load(target), share));
  }
}

/**
 * Relaxes the rows from `first` in steps of `step` until `end`. Forward, from x = 0, this leaves the residual in
 * `rest`. Backward, `rest` must start as the right side and be given as `b` too.
 */
export function relaxRows(
  start: usize,
  columns: usize,
  values: usize,
  inverses: usize,
  b: usize,
  x: usize,
  rest: usize,
  first: i32,
  end: i32,
  step: i32,
): void {
  if (step > 0)
    for (let row = first; row < end; row++) inline.always(relax(start, columns, values, inverses, b, x, rest, row, 1));
  else
    for (let row = first; row > end; row--) inline.always(relax(start, columns, values, inverses, b, x, rest, row, -1));
}

/** coarse += Pᵀ fine. A block of P is three rows of six, and its column is a pair of coarse groups. */
export function restrictRows(
  start: usize,
  columns: usize,
  values: usize,
  fine: usize,
  coarse: usize,
  first: i32,
  end: i32,
): void {
  for (let row = first; row < end; row++) {
    const x = v128.load32_splat(groupAt(fine, row));
    const y = v128.load32_splat(groupAt(fine, row), 4);
    const z = v128.load32_splat(groupAt(fine, row), 8);
    for (let k = integerAt(start, row), last = integerAt(start, row + 1); k < last; k++) {
      const block = values + 72 * (k as usize);
      const target = groupAt(coarse, 2 * integerAt(columns, k));
      v128.store(target, f32x4.add(v128.load(target), inline.always(combine(block, 24, x, y, z))));
      v128.store(target, f32x4.add(v128.load(target, 16), inline.always(combine(block + 12, 24, x, y, z))), 16);
    }
  }
}

/** fine += P coarse */
export function prolongRows(
  start: usize,
  columns: usize,
  values: usize,
  fine: usize,
  coarse: usize,
  first: i32,
  end: i32,
): void {
  for (let row = first; row < end; row++) {
    let sum0 = i32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    for (let k = integerAt(start, row), last = integerAt(start, row + 1); k < last; k++) {
      const block = values + 72 * (k as usize);
      const source = groupAt(coarse, 2 * integerAt(columns, k));
      const shift = v128.load(source);
      const turn = v128.load(source, 16);
      sum0 = f32x4.add(sum0, addProduct(f32x4.mul(v128.load(block), shift), v128.load(block, 12), turn));
      sum1 = f32x4.add(sum1, addProduct(f32x4.mul(v128.load(block, 24), shift), v128.load(block, 36), turn));
      sum2 = f32x4.add(sum2, addProduct(f32x4.mul(v128.load(block, 48), shift), v128.load(block, 60), turn));
    }
    const target = groupAt(fine, row);
    v128.store(target, f32x4.add(v128.load(target), inline.always(laneSums(sum0, sum1, sum2))));
  }
}

/** Scales groups of three doubles and writes them in single precision, in the layout of a cycle's vectors. */
export function narrowGroups(doubles: usize, floats: usize, scale: f64, first: i32, end: i32): void {
  for (let group = first; group < end; group++) {
    const source = doubles + 24 * (group as usize);
    const xy = f32x4.demote_f64x2_zero(f64x2.mul(v128.load(source), f64x2.splat(scale)));
    const z = f32x4.demote_f64x2_zero(f64x2.mul(v128.load64_zero(source, 16), f64x2.splat(scale)));
    v128.store(groupAt(floats, group), v128.shuffle<f64>(xy, z, 0, 2));
  }
}

export function widenGroups(doubles: usize, floats: usize, scale: f64, first: i32, end: i32): void {
  for (let group = first; group < end; group++) {
    const target = doubles + 24 * (group as usize);
    v128.store(target, f64x2.mul(f64x2.promote_low_f32x4(v128.load(groupAt(floats, group))), f64x2.splat(scale)));
    store<f64>(target, scale * (load<f32>(groupAt(floats, group), 8) as f64), 16);
  }
}

/** Scales `count` doubles and writes them in single precision. */
export function narrowValues(doubles: usize, floats: usize, scale: f64, count: i32): void {
  const factor = f64x2.splat(scale);
  let k: usize = 0;
  for (const whole = (count & ~3) as usize; k < whole; k += 4) {
    const low = f32x4.demote_f64x2_zero(f64x2.mul(v128.load(doubles + 8 * k), factor));
    const high = f32x4.demote_f64x2_zero(f64x2.mul(v128.load(doubles + 8 * k, 16), factor));
    v128.store(floats + 4 * k, v128.shuffle<f64>(low, high, 0, 2));
  }
  for (; k < (count as usize); k++) store<f32>(floats + 4 * k, (scale * load<f64>(doubles + 8 * k)) as f32);
}
