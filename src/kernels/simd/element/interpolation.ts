// The two ways between nodes and points: the gradient of a nodal field, and its transpose.

import { addProduct, both, laneSum, laneSums, realAddress } from '../lanes';
import { applySymmetric, dot3, scaleColumn, tensorAt } from '../tensors';
import { findBrickGradients, integrateBrickFluxes } from './brick';
import { derivatives, fluxes, inverseJacobians, isBrick, nodeCount, pairCount } from './layout';

function parametricGradient(field: usize, pair: i32, result: usize): void {
  let xXi = both(0);
  let xEta = xXi;
  let xZeta = xXi;
  let yXi = xXi;
  let yEta = xXi;
  let yZeta = xXi;
  let zXi = xXi;
  let zEta = xXi;
  let zZeta = xXi;
  let derivative = tensorAt(derivatives, pair * nodeCount, 3);
  let node = field;
  const end = realAddress(field, 3 * nodeCount);
  do {
    const xi = v128.load(derivative);
    const eta = v128.load(derivative, 16);
    const zeta = v128.load(derivative, 32);
    const x = v128.load64_splat(node);
    const y = v128.load64_splat(node, 8);
    const z = v128.load64_splat(node, 16);
    xXi = addProduct(xXi, x, xi);
    xEta = addProduct(xEta, x, eta);
    xZeta = addProduct(xZeta, x, zeta);
    yXi = addProduct(yXi, y, xi);
    yEta = addProduct(yEta, y, eta);
    yZeta = addProduct(yZeta, y, zeta);
    zXi = addProduct(zXi, z, xi);
    zEta = addProduct(zEta, z, eta);
    zZeta = addProduct(zZeta, z, zeta);
    derivative += 48;
    node += 24;
  } while (node < end);
  v128.store(result, xXi);
  v128.store(result, xEta, 16);
  v128.store(result, xZeta, 32);
  v128.store(result, yXi, 48);
  v128.store(result, yEta, 64);
  v128.store(result, yZeta, 80);
  v128.store(result, zXi, 96);
  v128.store(result, zEta, 112);
  v128.store(result, zZeta, 128);
}

/** Writes ∂vᵢ/∂ξⱼ of a nodal vector field, for each pair of points. */
export function findGradients(field: usize, gradients: usize): void {
  if (isBrick) findBrickGradients(field, gradients);
  else for (let pair: i32 = 0; pair < pairCount; pair++) parametricGradient(field, pair, tensorAt(gradients, pair, 9));
}

/** Writes t · (∂ξ/∂x)ᵀ to the `fluxes` of a pair, for a symmetric tensor t that holds the factor dv. */
export function findFlux(pair: i32, t: usize): void {
  const inverse = tensorAt(inverseJacobians, pair, 9);
  const flux = tensorAt(fluxes, pair, 9);
  for (let row = inverse, column = flux; column < flux + 48; row += 48, column += 16)
    inline.always(applySymmetric(t, v128.load(row), v128.load(row, 16), v128.load(row, 32), column, 48));
}

/** Does what `findFlux` does, for a multiple of the identity. */
export function findHydrostaticFlux(pair: i32, amount: v128): void {
  const flux = tensorAt(fluxes, pair, 9);
  const inverse = tensorAt(inverseJacobians, pair, 9);
  inline.always(scaleColumn(inverse, amount, flux));
  inline.always(scaleColumn(inverse + 16, amount, flux + 48));
  inline.always(scaleColumn(inverse + 32, amount, flux + 96));
}

/** Writes the nodal vectors Σ flux · ∂N/∂ξ, where the sum is over the points. */
export function integrateFluxes(field: usize): void {
  if (isBrick) {
    integrateBrickFluxes(fluxes, field);
    return;
  }
  const first = fluxes;
  const end = tensorAt(first, pairCount, 9);
  const stride = (nodeCount as usize) * 48;
  for (let node: i32 = 0; node < nodeCount; node++) {
    let x = both(0);
    let y = x;
    let z = x;
    for (let flux = first, derivative = tensorAt(derivatives, node, 3); flux < end; flux += 144, derivative += stride) {
      const xi = v128.load(derivative);
      const eta = v128.load(derivative, 16);
      const zeta = v128.load(derivative, 32);
      x = f64x2.add(x, inline.always(dot3(flux, xi, eta, zeta)));
      y = f64x2.add(y, inline.always(dot3(flux + 48, xi, eta, zeta)));
      z = f64x2.add(z, inline.always(dot3(flux + 96, xi, eta, zeta)));
    }
    v128.store(realAddress(field, 3 * node), laneSums(x, y));
    store<f64>(realAddress(field, 3 * node), laneSum(z), 16);
  }
}
