// Runs on the memory of a solver. The element kernels have a memory of their own, and reach the solver's matrix by
// calling this function, which takes a block in its arguments.

/** Adds a 3×3 block to the one at an address. Each row comes as a pair of entries and a last one. */
export function addBlock(block: usize, xs: v128, xz: f64, ys: v128, yz: f64, zs: v128, zz: f64): void {
  v128.store(block, f64x2.add(v128.load(block), xs));
  store<f64>(block, load<f64>(block, 16) + xz, 16);
  v128.store(block, f64x2.add(v128.load(block, 24), ys), 24);
  store<f64>(block, load<f64>(block, 40) + yz, 40);
  v128.store(block, f64x2.add(v128.load(block, 48), zs), 48);
  store<f64>(block, load<f64>(block, 64) + zz, 64);
}
