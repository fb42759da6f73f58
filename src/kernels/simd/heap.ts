// Lays out arrays behind the static data of a module that has its own memory. Each begins on a cache line.

let top: usize = (__heap_base + 63) & ~63;

/** Returns the address of a new array, for which the memory grows if it must. */
export function reserve(doubles: i32): usize {
  const address = top;
  top += (((doubles as usize) << 3) + 63) & ~63;
  const missingPages = ((top >> 16) as i32) + 1 - memory.size();
  if (missingPages > 0) memory.grow(missingPages);
  return address;
}
