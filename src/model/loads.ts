import { bisector } from 'd3-array';
import { checkFinite, indicesOf, LIMITS, type ModelContext, ModelError, type Numbers } from './checks.js';
import { LoadPattern, type PatternData } from './load-pattern.js';
import type { Mesh } from './mesh.js';
import { gatherMultipliers, type Multipliers } from './multipliers.js';
import { NameIndex, sameName } from './name-index.js';
import { PatternSummary } from './pattern-summary.js';

/** What one step adds. */
export interface StepLoad {
  readonly multipliers: Multipliers;
  readonly constraints: number;
}

interface StepRun {
  readonly first: number;
  readonly last: number;
  readonly load: StepLoad;
}

export interface LoadsData {
  readonly patterns: PatternData[];
  /** The names under which steps were defined. They all share the one table of steps. */
  readonly histories: string[];
  /** The runs of consecutive steps that add the same load, in ascending order and without overlap. */
  readonly stepRuns: StepRun[];
}

const NAME_LENGTH = 8;
const byLastStep = bisector((run: StepRun) => run.last);

/** Load patterns, and the steps that apply them. Both may be changed between steps. */
export class Loads {
  /** @internal */
  readonly summary: PatternSummary;
  private readonly names: NameIndex<PatternData>;

  /** @internal */
  constructor(
    /** @internal */
    readonly data: LoadsData,
    private readonly mesh: Mesh,
    private readonly context: ModelContext,
  ) {
    this.names = new NameIndex(data.patterns, NAME_LENGTH);
    this.summary = new PatternSummary(data.patterns);
    // In a restart file, a later run may override an earlier one.
    for (const run of data.stepRuns.splice(0)) this.addRun(run);
  }

  /** Starts an empty pattern, in place of any of that name. Only the first eight characters of a name count. */
  definePattern(name: string): LoadPattern {
    if (this.hasStepLoading(name)) throw new ModelError(`loading ${name} holds steps, so it cannot also be a pattern`);
    const { patterns } = this.data;
    const data: PatternData = { name, nodes: [], nodalValues: [], elementLoads: [] };
    const index = this.findPattern(name);
    const ofSolvedSteps = this.context.isLocked()
      ? '; the multipliers of the solved steps now count for the new loads too'
      : '';
    if (index >= 0)
      this.context.warn(`loading ${name} replaces the earlier pattern ${patterns[index].name}${ofSolvedSteps}`);
    const place = index < 0 ? patterns.length : index;
    this.names.put(data);
    if (index < 0) this.summary.noteGrowth(place);
    else this.summary.noteReplacement(place);
    return new LoadPattern(data, this.mesh, this.context, () => this.summary.noteGrowth(place));
  }

  /** Each of the steps adds these multiples of the patterns, and this multiple of the prescribed displacements. */
  defineSteps(steps: Numbers, multipliers: Readonly<Record<string, number>>, constraints = 1): void {
    const entries = Object.entries(multipliers).map(([name, multiplier]) => {
      const pattern = this.findPattern(name);
      if (pattern < 0) throw new ModelError(`there is no load pattern ${name}`);
      return { pattern, multiplier: checkFinite(multiplier, 'a multiplier') };
    });
    const load = {
      multipliers: gatherMultipliers(entries),
      constraints: checkFinite(constraints, 'the constraints multiplier'),
    };
    const indices = indicesOf(steps, LIMITS.steps, 'step');
    for (let first = 0, last = 0; last < indices.length; last++) {
      if (indices[last + 1] === indices[last] + 1) continue;
      this.addRun({ first: indices[first] + 1, last: indices[last] + 1, load });
      first = last + 1;
    }
  }

  /** @internal */
  stepLoad(step: number): StepLoad {
    return this.runOf(step).load;
  }

  /**
   * Returns what a step adds, or nothing if the step is not defined.
   * @internal
   */
  findStepLoad(step: number): StepLoad | undefined {
    const run = this.data.stepRuns[this.placeOf(step)];
    return run?.first <= step ? run.load : undefined;
  }

  /**
   * Throws unless all of these steps are defined.
   * @internal
   */
  requireSteps(first: number, last: number): void {
    for (let next = first; next <= last; ) next = this.runOf(next).last + 1;
  }

  /** @internal */
  defineStepLoading(name: string): void {
    if (this.findPattern(name) >= 0) throw new ModelError(`loading ${name} is a pattern, so it cannot also hold steps`);
    if (!this.hasStepLoading(name)) this.data.histories.push(name);
  }

  /** @internal */
  hasStepLoading(name: string): boolean {
    return this.data.histories.some((loading) => sameName(loading, name, NAME_LENGTH));
  }

  /** Returns the index of the first run that does not end before a step. */
  private placeOf(step: number): number {
    return byLastStep.left(this.data.stepRuns, step);
  }

  private runOf(step: number): StepRun {
    const run = this.data.stepRuns[this.placeOf(step)];
    if (!(run?.first <= step)) throw new ModelError(`step ${step} is not defined in any loading`);
    return run;
  }

  /** Inserts a run, which replaces the definitions of the steps that it overlaps. */
  private addRun(run: StepRun): void {
    const { stepRuns } = this.data;
    const [start, end] = [this.placeOf(run.first), this.placeOf(run.last + 1)];
    const before = stepRuns[start]?.first < run.first ? [{ ...stepRuns[start], last: run.first - 1 }] : [];
    const after = stepRuns[end]?.first <= run.last ? [{ ...stepRuns[end], first: run.last + 1 }] : [];
    stepRuns.splice(start, end - start + after.length, ...before, run, ...after);
  }

  private findPattern(name: string): number {
    return this.names.placeOf(name);
  }
}
