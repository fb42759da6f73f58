// The brick of 8 nodes with 2×2×2 points. Its shape functions are products of three linear ones, so each sum over its
// nodes or points can be taken along one axis after the other, with a fifth of the operations.
//
// The order is that of space/hexahedron.ts. The two lanes differ in η, and the four pairs in ξ and then in ζ. The nodes
// that face each other along η are, in the order of the pairs, 1 and 2, 5 and 6, 0 and 3, and 4 and 7.

import { add, addProduct, both, multiply, subtract } from '../lanes';

/** The points lie at ±1/√3. */
export const GAUSS: f64 = 0.5773502691896257;
/** The value of a linear shape function at the point near its node, and at the other one. */
const NEAR: f64 = 0.5 + 0.5 * GAUSS;
const FAR: f64 = 0.5 - 0.5 * GAUSS;

function interpolate(near: v128, far: v128): v128 {
  return addProduct(multiply(both(NEAR), near), both(FAR), far);
}

/** Returns half of the values at the two points along η. The half turns a difference of two nodes into a slope. */
function halfAlongEta(low: v128, high: v128): v128 {
  return addProduct(multiply(f64x2(0.5 * NEAR, 0.5 * FAR), low), f64x2(0.5 * FAR, 0.5 * NEAR), high);
}

/** The value at one node less that at another, in both lanes. */
function edge(component: usize, from: usize, to: usize): v128 {
  return subtract(v128.load64_splat(component + 24 * to), v128.load64_splat(component + 24 * from));
}

/** Writes one row of the gradients of all four pairs, from one component of a nodal field. */
function findRow(component: usize, row: usize): void {
  const lowZeta = inline.always(halfAlongEta(edge(component, 1, 5), edge(component, 2, 6)));
  const highZeta = inline.always(halfAlongEta(edge(component, 0, 4), edge(component, 3, 7)));
  const lowXi = inline.always(halfAlongEta(edge(component, 1, 0), edge(component, 2, 3)));
  const highXi = inline.always(halfAlongEta(edge(component, 5, 4), edge(component, 6, 7)));
  const half = both(0.5);
  const first = multiply(half, edge(component, 1, 2));
  const second = multiply(half, edge(component, 5, 6));
  const third = multiply(half, edge(component, 0, 3));
  const fourth = multiply(half, edge(component, 4, 7));
  v128.store(row, interpolate(lowZeta, highZeta));
  v128.store(row, interpolate(lowZeta, highZeta), 144);
  v128.store(row, interpolate(highZeta, lowZeta), 288);
  v128.store(row, interpolate(highZeta, lowZeta), 432);
  v128.store(row, interpolate(lowXi, highXi), 32);
  v128.store(row, interpolate(highXi, lowXi), 176);
  v128.store(row, interpolate(lowXi, highXi), 320);
  v128.store(row, interpolate(highXi, lowXi), 464);
  v128.store(row, interpolate(interpolate(first, second), interpolate(third, fourth)), 16);
  v128.store(row, interpolate(interpolate(second, first), interpolate(fourth, third)), 160);
  v128.store(row, interpolate(interpolate(third, fourth), interpolate(first, second)), 304);
  v128.store(row, interpolate(interpolate(fourth, third), interpolate(second, first)), 448);
}

/** Does the work of `findGradients`. */
export function findBrickGradients(field: usize, gradients: usize): void {
  for (let i: usize = 0; i < 3; i++) inline.always(findRow(field + 8 * i, gradients + 48 * i));
}

/** Writes the values of two nodes that face each other along η, from the sums for the slopes across η and along it. */
function setEdge(component: usize, low: usize, high: usize, across: v128, along: v128): void {
  const mixed = addProduct(
    multiply(both(0.5 * NEAR), across),
    both(0.5 * FAR),
    v128.shuffle<f64>(across, across, 1, 0),
  );
  const values = addProduct(mixed, f64x2(-0.5, 0.5), add(along, v128.shuffle<f64>(along, along, 1, 0)));
  v128.store64_lane(component + 24 * low, values, 0);
  v128.store64_lane(component + 24 * high, values, 1);
}

/** The transpose of `findRow`. */
function integrateRow(row: usize, component: usize): void {
  const lowZeta = add(v128.load(row), v128.load(row, 144));
  const highZeta = add(v128.load(row, 288), v128.load(row, 432));
  const lowXi = add(v128.load(row, 32), v128.load(row, 320));
  const highXi = add(v128.load(row, 176), v128.load(row, 464));
  const xiBelow = interpolate(lowZeta, highZeta);
  const xiAbove = interpolate(highZeta, lowZeta);
  const zetaLeft = interpolate(lowXi, highXi);
  const zetaRight = interpolate(highXi, lowXi);
  const first = interpolate(v128.load(row, 16), v128.load(row, 160));
  const second = interpolate(v128.load(row, 160), v128.load(row, 16));
  const third = interpolate(v128.load(row, 304), v128.load(row, 448));
  const fourth = interpolate(v128.load(row, 448), v128.load(row, 304));
  inline.always(setEdge(component, 1, 2, f64x2.neg(add(xiBelow, zetaLeft)), interpolate(first, third)));
  inline.always(setEdge(component, 5, 6, subtract(xiBelow, zetaRight), interpolate(second, fourth)));
  inline.always(setEdge(component, 0, 3, subtract(zetaLeft, xiAbove), interpolate(third, first)));
  inline.always(setEdge(component, 4, 7, add(xiAbove, zetaRight), interpolate(fourth, second)));
}

/** Does the work of `integrateFluxes`. */
export function integrateBrickFluxes(fluxes: usize, field: usize): void {
  for (let i: usize = 0; i < 3; i++) inline.always(integrateRow(fluxes + 48 * i, field + 8 * i));
}
