import { existsSync, readFileSync } from 'node:fs';
import { totalmem } from 'node:os';

/** Returns the limit in bytes that `ulimit -v` or `-d` has set, or Infinity. Only Linux reports these limits. */
export function processLimit(of: 'address space' | 'data size'): number {
  const limits = existsSync('/proc/self/limits') ? readFileSync('/proc/self/limits', 'latin1') : '';
  return Number(new RegExp(`^Max ${of} +(\\d+)`, 'm').exec(limits)?.[1] ?? Infinity);
}

/** Returns the machine's memory in bytes, or less if a container, a scheduler or `ulimit` limits the process. */
export function usableMemory(): number {
  return Math.min(
    totalmem(),
    process.constrainedMemory() || Infinity,
    processLimit('address space'),
    processLimit('data size'),
  );
}
