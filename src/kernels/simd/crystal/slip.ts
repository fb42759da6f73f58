// Sums over the slip systems. A system's geometry, and the flow Σ Δγ × geometry, are a strain and then a spin.

import { EQUIVALENT_STRAIN, EXPONENT, PLASTIC_INCREMENT, PLASTIC_STRAIN } from '../../grain-layout';
import { add, addProduct, both, multiply } from '../lanes';
import { dot3, get, set, tensorAt } from '../tensors';
import { power } from './functions';
import { constant, leastRatio, mostRatio, next, RESULT, systemCount } from './work-space';

/** |τ/G|ⁿ⁻¹ */
export function ratioPower(ratio: v128): v128 {
  const size = f64x2.pmin(f64x2.pmax(f64x2.abs(ratio), both(leastRatio)), both(mostRatio));
  return inline.always(power(size, constant(EXPONENT) - 1));
}

/** Σ weight × geometry; with a `component` from 0 up, each term is also multiplied by that entry of its geometry. */
function weigh(geometry: usize, weights: usize, component: i32, flow: usize): void {
  let xx = both(0);
  let yy = xx;
  let zz = xx;
  let xy = xx;
  let yz = xx;
  let xz = xx;
  let x = xx;
  let y = xx;
  let z = xx;
  let system = geometry;
  for (let at = weights, end = tensorAt(weights, systemCount, 1); at < end; at += 16, system += 144) {
    const weight = component < 0 ? v128.load(at) : multiply(v128.load(at), get(system, component));
    xx = addProduct(xx, weight, v128.load(system));
    yy = addProduct(yy, weight, v128.load(system, 16));
    zz = addProduct(zz, weight, v128.load(system, 32));
    xy = addProduct(xy, weight, v128.load(system, 48));
    yz = addProduct(yz, weight, v128.load(system, 64));
    xz = addProduct(xz, weight, v128.load(system, 80));
    x = addProduct(x, weight, v128.load(system, 96));
    y = addProduct(y, weight, v128.load(system, 112));
    z = addProduct(z, weight, v128.load(system, 128));
  }
  v128.store(flow, xx);
  v128.store(flow, yy, 16);
  v128.store(flow, zz, 32);
  v128.store(flow, xy, 48);
  v128.store(flow, yz, 64);
  v128.store(flow, xz, 80);
  v128.store(flow, x, 96);
  v128.store(flow, y, 112);
  v128.store(flow, z, 128);
}

export function findFlow(geometry: usize, slips: usize, flow: usize): void {
  inline.always(weigh(geometry, slips, -1, flow));
}

/** The derivatives of the flow by the six stresses, from each system's ∂Δγ/∂τ. */
export function findFlowSlopes(geometry: usize, slopes: usize, flows: usize): void {
  for (let j: i32 = 0; j < 6; j++) inline.always(weigh(geometry, slopes, j, tensorAt(flows, j, 9)));
}

/** Copies the plastic strain increment of the new record to `RESULT`, with its equivalent strain. */
export function reportPlasticStrain(): void {
  const strain = tensorAt(next, PLASTIC_INCREMENT, 1);
  for (let i: i32 = 0; i < 6; i++) set(RESULT, PLASTIC_STRAIN + i, get(strain, i));
  const normal = dot3(strain, get(strain, 0), get(strain, 1), get(strain, 2));
  const shear = dot3(strain + 48, get(strain, 3), get(strain, 4), get(strain, 5));
  set(RESULT, EQUIVALENT_STRAIN, f64x2.sqrt(multiply(both(1.0 / 3), add(add(normal, normal), shear))));
}
