import { Topology } from '../mesh/topology.js';
import { ModelError } from '../model/checks.js';
import type { Correction } from '../model/conventions.js';
import type { Domain, WholeFront } from '../model/domain.js';
import type { Problem } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import type { Listener } from '../procedures/events.js';
import type { Progress } from '../procedures/progress.js';
import type { StepAdjustment, StepHook } from '../procedures/step-hook.js';
import type { DomainResult } from '../results/fracture-values.js';
import { CrackIntegrals } from './domain/crack-integrals.js';
import { controlByJ, type JMemory, recordJ } from './domain/j-control.js';
import { Growth } from './growth/growth.js';
import { emptyGrowthState, type GrowthState } from './growth/state.js';

/** What fracture mechanics keeps in a restart file. */
export interface FractureMemory {
  readonly growth: GrowthState;
  readonly initialWork: Float64Array;
  readonly j: JMemory;
}

/** All that fracture mechanics adds to an analysis. */
export class Fracture implements StepHook {
  readonly growth: Growth;
  private readonly solution: Solution;
  private readonly integrals: CrackIntegrals;
  private readonly j: JMemory = {};

  constructor(
    problem: Problem,
    private readonly listener: Listener,
    note: (correction: Correction) => void,
  ) {
    const { solution } = problem;
    this.solution = solution;
    const topology = new Topology(solution.model.mesh);
    this.growth = new Growth(solution, topology, emptyGrowthState(), listener);
    this.integrals = new CrackIntegrals(problem, topology, note);
  }

  get memory(): FractureMemory {
    return { growth: this.growth.state, initialWork: this.integrals.initialWork, j: this.j };
  }

  /** Restores what a restart file holds. It must be called before any other method. */
  restore(memory: FractureMemory): void {
    Object.assign(this.growth.state, structuredClone(memory.growth));
    Object.assign(this.j, memory.j);
    this.integrals.initialWork = memory.initialWork;
    try {
      this.growth.follow();
    } catch (error) {
      // A run may have been saved with its growth parameters half defined. The next step then asks for the rest.
      if (!(error instanceof ModelError)) throw error;
    }
  }

  beforeStep(progress: Progress, loadRatio: number): StepAdjustment {
    const { model } = this.solution;
    // A deck may name a step as the initial state after that step has been solved.
    if (this.integrals.initialWork.length === 0) this.keepInitialState(progress);
    controlByJ(this.j, model, progress.step);
    const adjustment = this.growth.beforeStep(progress, loadRatio);
    if (adjustment.loadFactor !== progress.loadFactor)
      this.listener({ kind: 'load factor', step: progress.step + 1, factor: adjustment.loadFactor });
    return adjustment;
  }

  afterStep(progress: Progress, wasCut: boolean): void {
    this.integrals.timeStep = this.solution.model.parameters.timeStep;
    this.keepInitialState(progress);
    this.growth.afterStep(wasCut);
  }

  domainIntegrals(domain: Domain, progress: Progress): DomainResult {
    const result = this.integrals.single(domain, progress);
    recordJ(this.j, result, progress, this.solution.fields);
    return result;
  }

  frontIntegrals(front: WholeFront, progress: Progress): DomainResult[] {
    const results = this.integrals.whole(front, progress);
    for (const result of results) recordJ(this.j, result, progress, this.solution.fields);
    return results;
  }

  private keepInitialState({ step }: Progress): void {
    if (step > 0 && step === this.solution.model.parameters.initialStateStep) this.integrals.keepInitialState();
  }
}
