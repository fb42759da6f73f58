import { checkFinite, indicesOf, LIMITS, type ModelContext, ModelError, type Numbers, sameName } from './checks.js';
import { LoadPattern, type PatternData } from './load-pattern.js';
import type { Mesh } from './mesh.js';

/** What one step adds. */
export interface StepLoad {
  /** A multiplier for each pattern by index; those beyond the end are 0. */
  readonly multipliers: readonly number[];
  readonly constraints: number;
}

export interface LoadsData {
  readonly patterns: PatternData[];
  /** The names under which steps were defined. They all share the one table of steps. */
  readonly histories: string[];
  /** Runs of consecutive steps. A later run overrides an earlier one. */
  readonly stepRuns: { readonly first: number; readonly last: number; readonly load: StepLoad }[];
}

const NAME_LENGTH = 8;

/** Load patterns, and the steps that apply them. Both may be changed between steps. */
export class Loads {
  /** @internal */
  constructor(
    /** @internal */
    readonly data: LoadsData,
    private readonly mesh: Mesh,
    private readonly context: ModelContext,
  ) {}

  /** Starts an empty pattern, in place of any of that name. The first eight characters of a name count. */
  definePattern(name: string): LoadPattern {
    if (this.hasHistory(name)) throw new ModelError(`loading ${name} holds steps, so it cannot also be a pattern`);
    const { patterns } = this.data;
    const data: PatternData = { name, nodes: [], nodalValues: [], elementLoads: [] };
    const index = this.findPattern(name);
    if (index >= 0) this.context.warn(`loading ${name} replaces the earlier pattern ${patterns[index].name}`);
    patterns[index < 0 ? patterns.length : index] = data;
    return new LoadPattern(data, this.mesh);
  }

  /** Each of the steps adds these multiples of the patterns, and this multiple of the prescribed displacements. */
  defineSteps(steps: Numbers, multipliers: Readonly<Record<string, number>>, constraints = 1): void {
    const byIndex = this.data.patterns.map(() => 0);
    for (const [name, multiplier] of Object.entries(multipliers)) {
      const index = this.findPattern(name);
      if (index < 0) throw new ModelError(`there is no load pattern ${name}`);
      byIndex[index] += checkFinite(multiplier, 'a multiplier');
    }
    const load = { multipliers: byIndex, constraints: checkFinite(constraints, 'the constraints multiplier') };
    const indices = indicesOf(steps, LIMITS.steps, 'step');
    for (let first = 0, last = 0; last < indices.length; last++) {
      if (indices[last + 1] === indices[last] + 1) continue;
      this.data.stepRuns.push({ first: indices[first] + 1, last: indices[last] + 1, load });
      first = last + 1;
    }
  }

  /** @internal */
  stepLoad(step: number): StepLoad {
    const run = this.data.stepRuns.findLast(({ first, last }) => first <= step && step <= last);
    if (!run) throw new ModelError(`step ${step} is not defined in any loading`);
    return run.load;
  }

  /**
   * Throws unless all of these steps are defined.
   * @internal
   */
  requireSteps(first: number, last: number): void {
    let next = first;
    for (const run of this.data.stepRuns.toSorted((a, b) => a.first - b.first)) {
      if (run.first <= next) next = Math.max(next, run.last + 1);
    }
    if (next <= last) this.stepLoad(next);
  }

  /** @internal */
  defineHistory(name: string): void {
    if (this.findPattern(name) >= 0) throw new ModelError(`loading ${name} is a pattern, so it cannot also hold steps`);
    if (!this.hasHistory(name)) this.data.histories.push(name);
  }

  /** @internal */
  hasHistory(name: string): boolean {
    return this.data.histories.some((history) => sameName(history, name, NAME_LENGTH));
  }

  private findPattern(name: string): number {
    return this.data.patterns.findIndex((pattern) => sameName(pattern.name, name, NAME_LENGTH));
  }
}
