import { existsSync, readFileSync } from 'node:fs';
import { totalmem } from 'node:os';

/** In bytes, as `ulimit -v` or `-d` has set it. Only Linux tells. */
export function processLimit(of: 'address space' | 'data size'): number {
  const limits = existsSync('/proc/self/limits') ? readFileSync('/proc/self/limits', 'latin1') : '';
  return Number(new RegExp(`^Max ${of} +(\\d+)`, 'm').exec(limits)?.[1] ?? Infinity);
}

/** The bytes of the machine, or fewer if a container, a scheduler or `ulimit` says so. */
export function usableMemory(): number {
  return Math.min(
    totalmem(),
    process.constrainedMemory() || Infinity,
    processLimit('address space'),
    processLimit('data size'),
  );
}
