import type { LinearSystem, SolveOutcome } from '../system.js';
import type { Method, SolverResources } from './method.js';
import type { Preconditioner } from './preconditioners.js';

/** How a preconditioner has served since it was built. */
interface Service {
  /** In iterations: its building, and all its solves. */
  cost: number;
  /** By which the solves lowered their residuals. */
  digits: number;
  /** Iterations per digit, in the first solve and in the last. */
  readonly firstPace: number;
  pace: number;
}

export interface ReuseMemory {
  /** The matrix that the preconditioner was built from. */
  readonly values: Float64Array;
  readonly service: Service;
}

/** Conjugate gradients with a preconditioner that is kept, across iterations and steps, for as long as that pays. */
export class ReusingMethod implements Method {
  private builtFrom: Float64Array;
  /** While `builtFrom` is part of a memory, the next matrix goes here. */
  private spare: Float64Array | undefined;
  private isRemembered = false;
  private readonly buildIterations: number;
  private service: Service | undefined;

  constructor(
    private readonly bench: SolverResources,
    readonly preconditioner: Preconditioner,
    /** With a new preconditioner. */
    public mostIterations: number,
    memory: ReuseMemory | undefined,
  ) {
    const { values } = bench.matrix.data;
    this.builtFrom = new Float64Array(values.length);
    this.buildIterations = preconditioner.buildCost / preconditioner.iterationCost;
    if (memory?.values.length !== values.length) return;
    this.builtFrom.set(values);
    values.set(memory.values);
    preconditioner.build();
    values.set(this.builtFrom);
    this.builtFrom.set(memory.values);
    this.service = { ...memory.service };
  }

  /** It stays as it is until the next one is taken. */
  remember(): ReuseMemory | undefined {
    this.isRemembered = this.service !== undefined;
    return this.service && { values: this.builtFrom, service: { ...this.service } };
  }

  solve(system: LinearSystem, solution: Float64Array, forcing: number): SolveOutcome {
    const { bench, preconditioner, service } = this;
    const digits = Math.max(1, -Math.log10(forcing));
    let wasted = 0;
    // As with any machine that wears out, it pays to replace it once it runs dearer than its average so far.
    if (service && service.pace * service.digits <= service.cost) {
      preconditioner.refresh();
      const patience = Math.min(
        this.mostIterations + this.buildIterations,
        2 + this.buildIterations + 2 * service.firstPace * digits,
      );
      const outcome = bench.iterate(preconditioner, system, solution, forcing, patience);
      service.cost += outcome.iterations;
      service.digits += digits;
      service.pace = outcome.iterations / digits;
      if (outcome.kind === 'solved') return outcome;
      wasted = outcome.iterations;
    }
    this.service = undefined;
    if (this.isRemembered)
      [this.builtFrom, this.spare] = [this.spare ?? new Float64Array(this.builtFrom.length), this.builtFrom];
    this.isRemembered = false;
    this.builtFrom.set(bench.matrix.data.values);
    const { negativeCount = 0, vanishedEquation } = preconditioner.build() ?? {};
    const singular =
      vanishedEquation === undefined ? undefined : ({ kind: 'singular', equation: vanishedEquation } as const);
    if (singular && negativeCount === 0) return singular;
    const outcome = bench.iterate(preconditioner, system, solution, forcing, this.mostIterations);
    if (outcome.kind !== 'solved') return singular ?? outcome;
    const pace = outcome.iterations / digits;
    this.service = { cost: this.buildIterations + outcome.iterations, digits, firstPace: pace, pace };
    return { ...outcome, iterations: wasted + outcome.iterations, negativePivots: negativeCount };
  }

  release(): void {
    this.preconditioner.release();
  }
}
