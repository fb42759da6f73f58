import type { Listener } from '../analysis/events.js';
import type { History } from '../analysis/load-step.js';
import type { StepAdjustment, StepHook } from '../analysis/step-hook.js';
import type { Engine } from '../engine/engine.js';
import { Topology } from '../mesh/topology.js';
import { ModelError } from '../model/checks.js';
import type { Domain, WholeFront } from '../model/domain.js';
import type { DomainResult } from '../results/fracture-values.js';
import { CrackIntegrals } from './domain/crack-integrals.js';
import { controlByJ, type JMemory, recordJ } from './domain/j-control.js';
import { Growth } from './growth/growth.js';
import { emptyGrowthState, type GrowthState } from './growth/state.js';

/** Part of the restart format. */
export interface FractureMemory {
  readonly growth: GrowthState;
  readonly initialWork: Float64Array;
  readonly j: JMemory;
}

/** All that fracture mechanics adds to an analysis. */
export class Fracture implements StepHook {
  readonly growth: Growth;
  private readonly integrals: CrackIntegrals;
  private readonly j: JMemory = {};

  constructor(
    private readonly engine: Engine,
    private readonly listener: Listener,
  ) {
    const topology = new Topology(engine.model.mesh);
    this.growth = new Growth(engine, topology, emptyGrowthState(), listener);
    this.integrals = new CrackIntegrals(engine, topology);
  }

  get memory(): FractureMemory {
    return { growth: this.growth.state, initialWork: this.integrals.initialWork, j: this.j };
  }

  /** Before anything else is done. */
  restore(memory: FractureMemory): void {
    Object.assign(this.growth.state, structuredClone(memory.growth));
    Object.assign(this.j, memory.j);
    this.integrals.initialWork = memory.initialWork;
    try {
      this.growth.follow();
    } catch (error) {
      // A run may have been saved with its growth half defined. The next step asks for the rest.
      if (!(error instanceof ModelError)) throw error;
    }
  }

  beforeStep(history: History, loadRatio: number): StepAdjustment {
    const { model } = this.engine;
    // The initial state may be named once its step is solved.
    if (this.integrals.initialWork.length === 0) this.keepInitialState(history);
    controlByJ(this.j, model, history.step);
    const adjustment = this.growth.beforeStep(history, loadRatio);
    if (adjustment.loadFactor !== history.loadFactor)
      this.listener({ kind: 'load factor', step: history.step + 1, factor: adjustment.loadFactor });
    return adjustment;
  }

  afterStep(history: History, wasCut: boolean): void {
    this.keepInitialState(history);
    this.growth.afterStep(wasCut);
  }

  domainIntegrals(domain: Domain, history: History): DomainResult {
    const result = this.integrals.single(domain, history);
    recordJ(this.j, result, history, this.engine.fields);
    return result;
  }

  frontIntegrals(front: WholeFront, history: History): DomainResult[] {
    const results = this.integrals.whole(front, history);
    for (const result of results) recordJ(this.j, result, history, this.engine.fields);
    return results;
  }

  private keepInitialState({ step }: History): void {
    if (step > 0 && step === this.engine.model.parameters.initialStateStep) this.integrals.keepInitialState();
  }
}
