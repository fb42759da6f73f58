import { nodeCount, stiffness, targets } from './layout';

function pairOf(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/**
 * Adds the symmetric `stiffness` to a matrix in another memory, whose values begin at the address `values`. `adder` is
 * the place in the table of `addBlock` of ../assembly. The element's `targets` begin at `firstTarget`.
 */
export function assemble(adder: u32, values: usize, firstTarget: i32): void {
  const rowBytes = (nodeCount as usize) * 72;
  const end = stiffness + rowBytes * (nodeCount as usize);
  let target = targets + ((firstTarget as usize) << 2);
  for (let row = stiffness, diagonal = row; row < end; row += rowBytes, diagonal += rowBytes + 72) {
    for (let block = row; block <= diagonal; block += 72, target += 4) {
      const index = load<i32>(target);
      // Where the mirror image is stored, the entries off the diagonal change places. A branch would be mispredicted.
      const mirrored = index >> 31;
      const swap = (mirrored & 16) as usize;
      call_indirect<void>(
        adder,
        values + ((index ^ mirrored) as usize) * 72,
        pairOf(block, block + swap + 8),
        pairOf(block + swap * 2 + 16, block + 24 - swap),
        pairOf(block + 32, block + swap + 40),
        pairOf(block + 48 - swap * 2, block + 56 - swap),
        load<f64>(block, 64),
      );
    }
  }
}
