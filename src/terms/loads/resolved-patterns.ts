import type { PatternData } from '../../model/load-pattern.js';
import type { Model } from '../../model/model.js';
import type { Multipliers } from '../../model/multipliers.js';
import type { PistonRow } from '../../model/piston.js';
import { cached } from '../../parallel/cached.js';

/** The load on a face of an element, or in its body if `face` is 0. */
export interface DistributedLoad {
  readonly element: number;
  readonly face: number;
  readonly vector: [number, number, number];
  pressure: number;
  piston?: readonly PistonRow[];
}

/** A pattern's element loads once later values have replaced earlier ones. */
export interface ResolvedLoads {
  /** How many of the pattern's entries have been read. */
  readonly entryCount: number;
  /** The keys of both maps are the indices of elements. */
  readonly distributed: ReadonlyMap<number, readonly DistributedLoad[]>;
  readonly temperatures: ReadonlyMap<number, number>;
}

function resolve({ elementLoads }: PatternData): ResolvedLoads {
  const distributed = new Map<number, DistributedLoad[]>();
  const temperatures = new Map<number, number>();
  for (const { elements, load } of elementLoads) {
    for (const element of elements) {
      if (load.kind === 'temperature') {
        temperatures.set(element, load.change);
        continue;
      }
      const face = 'face' in load ? load.face : 0;
      const entries = cached(distributed, element, () => []);
      const entry = entries.find((each) => each.face === face) ?? { element, face, vector: [0, 0, 0], pressure: 0 };
      if (!entries.includes(entry)) entries.push(entry);
      if (load.kind === 'piston') {
        entry.piston = load.table;
        continue;
      }
      for (const [i, value] of [load.x, load.y, load.z].entries()) entry.vector[i] = value ?? entry.vector[i];
      if (load.kind === 'face') entry.pressure = load.pressure ?? entry.pressure;
    }
  }
  return { entryCount: elementLoads.length, distributed, temperatures };
}

/** Resolves the element loads of a model's patterns, and resolves a pattern again whenever it has grown. */
export class ResolvedPatterns {
  private readonly resolved = new WeakMap<PatternData, ResolvedLoads>();

  constructor(private readonly model: Model) {}

  /** Returns the loads of a pattern. They are the same object for as long as the pattern has not changed. */
  loadsOf(pattern: PatternData): ResolvedLoads {
    let loads = this.resolved.get(pattern);
    if (loads?.entryCount !== pattern.elementLoads.length) {
      loads = resolve(pattern);
      this.resolved.set(pattern, loads);
    }
    return loads;
  }

  /** Visits the patterns whose multipliers are not zero. */
  forEach(
    multipliers: Multipliers,
    visit: (pattern: PatternData, loads: ResolvedLoads, multiplier: number) => void,
  ): void {
    const { patterns } = this.model.loads.data;
    for (const { pattern, multiplier } of multipliers)
      visit(patterns[pattern], this.loadsOf(patterns[pattern]), multiplier);
  }
}
