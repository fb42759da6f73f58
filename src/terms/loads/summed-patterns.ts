// Sums multiples of load patterns before the geometry comes in, so that each loaded face is integrated only once.

import type { Model } from '../../model/model.js';
import type { Multipliers } from '../../model/multipliers.js';
import { sharedLength } from '../../model/multipliers.js';
import { loadKey } from '../../model/pattern-summary.js';
import type { DistributedLoad } from './resolved-patterns.js';
import { ResolvedPatterns } from './resolved-patterns.js';

export interface PatternSum {
  /** The nodal forces, by entry. */
  readonly forces: Float64Array;
  readonly nodalTemperatures: Float64Array;
  readonly elementTemperatures: Float64Array;
  /** The pressure and the traction or body force under each `loadKey`, without pistons. */
  readonly distributed: Map<number, DistributedLoad>;
  /** Pistons alone. Their pressures depend on the motion, so they cannot be summed beforehand. */
  readonly pistons: { readonly load: DistributedLoad; readonly multiplier: number }[];
}

function copyOf(sum: PatternSum): PatternSum {
  return {
    forces: sum.forces.slice(),
    nodalTemperatures: sum.nodalTemperatures.slice(),
    elementTemperatures: sum.elementTemperatures.slice(),
    distributed: new Map(sum.distributed),
    pistons: [...sum.pistons],
  };
}

/**
 * Patterns are always added in ascending order, and the sum of those that lead two lists in a row is kept. So a step that
 * adds one more pattern costs only that one, and yet the result has the bits of a fresh sum, as a restart needs.
 */
export class SummedPatterns {
  private readonly patterns: ResolvedPatterns;
  private last: Multipliers = [];
  /** The sum of the first `count` entries of `last`. */
  private kept: { count: number; readonly sum: PatternSum } | undefined;
  private changesSeen = 0;

  constructor(private readonly model: Model) {
    this.patterns = new ResolvedPatterns(model);
  }

  /** Returns a sum that the caller may change. */
  of(multipliers: Multipliers): PatternSum {
    const shared = sharedLength(this.last, multipliers);
    this.dropIfChanged();
    if (!this.kept || this.kept.count > shared) this.kept = { count: 0, sum: this.zero() };
    this.add(multipliers.slice(this.kept.count, shared), this.kept.sum);
    this.kept.count = shared;
    this.last = multipliers;
    const sum = shared > 0 ? copyOf(this.kept.sum) : this.zero();
    this.add(multipliers.slice(shared), sum);
    return sum;
  }

  private dropIfChanged(): void {
    const { changes } = this.model.loads.summary;
    const lastKept = this.kept?.count ? this.last[this.kept.count - 1].pattern : -1;
    for (; this.changesSeen < changes.length; this.changesSeen++)
      if (changes[this.changesSeen] <= lastKept) this.kept = undefined;
  }

  private zero(): PatternSum {
    const { nodeCount, elementCount } = this.model.mesh;
    return {
      forces: new Float64Array(3 * nodeCount),
      nodalTemperatures: new Float64Array(nodeCount),
      elementTemperatures: new Float64Array(elementCount),
      distributed: new Map(),
      pistons: [],
    };
  }

  private add(multipliers: Multipliers, sum: PatternSum): void {
    this.patterns.forEach(multipliers, ({ nodes, nodalValues }, { distributed, temperatures }, multiplier) => {
      for (let k = 0; k < nodes.length; k++) {
        for (let i = 0; i < 3; i++) sum.forces[3 * nodes[k] + i] += multiplier * nodalValues[4 * k + i];
        sum.nodalTemperatures[nodes[k]] += multiplier * nodalValues[4 * k + 3];
      }
      for (const [element, change] of temperatures) sum.elementTemperatures[element] += multiplier * change;
      for (const loads of distributed.values()) for (const load of loads) addDistributed(load, multiplier, sum);
    });
  }
}

/** An entry is replaced and not changed, since copies of a sum share their entries. */
function addDistributed(load: DistributedLoad, multiplier: number, { distributed, pistons }: PatternSum): void {
  const { element, face, vector } = load;
  if (load.piston) pistons.push({ load: { ...load, pressure: 0, vector: [0, 0, 0] }, multiplier });
  const key = loadKey(element, face);
  const {
    pressure,
    vector: [x, y, z],
  } = distributed.get(key) ?? { pressure: 0, vector: [0, 0, 0] };
  distributed.set(key, {
    element,
    face,
    pressure: pressure + multiplier * load.pressure,
    vector: [x + multiplier * vector[0], y + multiplier * vector[1], z + multiplier * vector[2]],
  });
}
