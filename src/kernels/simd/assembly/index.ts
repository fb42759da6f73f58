// Runs on the memory of a solver. The element kernels have a memory of their own, and reach the solver's matrix by
// calling this function, which takes a block in its arguments.

/** Adds a 3×3 block, given as four pairs of entries and the last one, to the block at an address. */
export function addBlock(block: usize, first: v128, second: v128, third: v128, fourth: v128, last: f64): void {
  v128.store(block, f64x2.add(v128.load(block), first));
  v128.store(block, f64x2.add(v128.load(block, 16), second), 16);
  v128.store(block, f64x2.add(v128.load(block, 32), third), 32);
  v128.store(block, f64x2.add(v128.load(block, 48), fourth), 48);
  store<f64>(block, load<f64>(block, 64) + last, 64);
}
