import * as packing from './compact-packing';
import * as compact from './compact-substitution';
import * as panel from './panel';
import * as update from './panel-update';
import * as substitution from './substitution';

export { blockProduct, skewProduct } from './block-product';
export { subtractSegments } from './compact-substitution';
export { narrowGroups, narrowValues, prolongRows, relaxRows, restrictRows, widenGroups } from './cycle';
export { backwardSweep, elementProducts, factorElements, forwardSweep } from './element-by-element';
export { galerkinRows } from './galerkin';
export { factorPanelPair } from './panel-pair';
export { clearBytes, dotProduct, takeStep, turnDirection } from './vectors';

// A module cannot export generic functions, so each of these takes the precision as its first argument.

export function updatePanel(
  single: bool,
  source: usize,
  partner: usize,
  sourceWidth: i32,
  pivots: usize,
  rows: usize,
  rowCount: i32,
  columnCount: i32,
  target: usize,
  width: i32,
  first: i32,
  positions: usize,
  scratch: usize,
): void {
  if (single)
    update.updatePanel<f32>(
      source,
      partner,
      sourceWidth,
      pivots,
      rows,
      rowCount,
      columnCount,
      target,
      width,
      first,
      positions,
      scratch,
    );
  else
    update.updatePanel<f64>(
      source,
      partner,
      sourceWidth,
      pivots,
      rows,
      rowCount,
      columnCount,
      target,
      width,
      first,
      positions,
      scratch,
    );
}

export function factorPanel(
  single: bool,
  values: usize,
  width: i32,
  rowCount: i32,
  pivots: usize,
  leastPivot: f64,
  substitute: f64,
  scratch: usize,
): i32 {
  return single
    ? panel.factorPanel<f32>(values, width, rowCount, pivots, leastPivot, substitute, scratch)
    : panel.factorPanel<f64>(values, width, rowCount, pivots, leastPivot, substitute, scratch);
}

export function forwardRows(
  single: bool,
  block: usize,
  width: i32,
  rows: usize,
  count: i32,
  own: usize,
  x: usize,
): void {
  if (single) substitution.forwardRows<f32>(block, width, rows, count, own, x);
  else substitution.forwardRows<f64>(block, width, rows, count, own, x);
}

export function backwardRows(
  single: bool,
  block: usize,
  width: i32,
  rows: usize,
  count: i32,
  own: usize,
  x: usize,
): void {
  if (single) substitution.backwardRows<f32>(block, width, rows, count, own, x);
  else substitution.backwardRows<f64>(block, width, rows, count, own, x);
}

export function forwardDiagonal(single: bool, values: usize, width: i32, own: usize): void {
  if (single) substitution.forwardDiagonal<f32>(values, width, own);
  else substitution.forwardDiagonal<f64>(values, width, own);
}

export function dividePivots(single: bool, pivots: usize, width: i32, own: usize): void {
  if (single) substitution.dividePivots<f32>(pivots, width, own);
  else substitution.dividePivots<f64>(pivots, width, own);
}

export function backwardDiagonal(single: bool, values: usize, width: i32, own: usize): void {
  if (single) substitution.backwardDiagonal<f32>(values, width, own);
  else substitution.backwardDiagonal<f64>(values, width, own);
}

export function packPanel(
  single: bool,
  values: usize,
  width: i32,
  rowCount: i32,
  pivots: usize,
  isShort: bool,
  target: usize,
  inverseRoots: usize,
  scratch: usize,
): void {
  if (single) packing.packPanel<f32>(values, width, rowCount, pivots, isShort, target, inverseRoots, scratch);
  else packing.packPanel<f64>(values, width, rowCount, pivots, isShort, target, inverseRoots, scratch);
}

export function forwardPieces(isShort: bool, pieces: usize, count: i32, roots: usize, x: usize, scratch: usize): void {
  if (isShort) compact.forwardPieces<i16>(pieces, count, roots, x, scratch);
  else compact.forwardPieces<f32>(pieces, count, roots, x, scratch);
}

export function backwardPieces(isShort: bool, pieces: usize, count: i32, roots: usize, x: usize, scratch: usize): void {
  if (isShort) compact.backwardPieces<i16>(pieces, count, roots, x, scratch);
  else compact.backwardPieces<f32>(pieces, count, roots, x, scratch);
}
