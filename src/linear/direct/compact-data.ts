import type { Arena } from '../../parallel/arena.js';
import type { Pool } from '../../parallel/pool.js';
import { type CompactPlan, planCompactFactor } from './compact-plan.js';
import { PANEL_WIDTH, type SymbolicFactor } from './symbolic.js';

/** The type of the entries of a compact factor: integers of 16 bits, or floats. */
export type Storage = 'short' | 'float';

export interface CompactData extends CompactPlan {
  readonly isShort: boolean;
  /** For each column, the sign of its pivot over the root of its size. */
  readonly inverseRoots: Float32Array;
  /** The right side and then the solution, by column. */
  readonly vector: Float32Array;
  /** Each thread has its own scratch space for packing, and for solving. */
  readonly packing: readonly Float64Array[];
  readonly solving: readonly Float32Array[];
}

/** `symbolic.rows` must lie in the arena. */
export function allocateCompact(symbolic: SymbolicFactor, storage: Storage, arena: Arena, pool: Pool): CompactData {
  const isShort = storage === 'short';
  const perThread = <T>(allocate: () => T): T[] => Array.from({ length: pool.threadCount }, allocate);
  return {
    ...planCompactFactor(symbolic, isShort ? 2 : 4, arena),
    isShort,
    inverseRoots: arena.allocate(Float32Array, symbolic.equationOf.length),
    vector: arena.allocate(Float32Array, symbolic.equationOf.length),
    packing: perThread(() => arena.allocate(Float64Array, (PANEL_WIDTH + 17) * PANEL_WIDTH)),
    solving: perThread(() => arena.allocate(Float32Array, 5 * PANEL_WIDTH)),
  };
}
