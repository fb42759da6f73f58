import { isDeepStrictEqual } from 'node:util';
import type { Topology } from '../../mesh/topology.js';
import { ModelError } from '../../model/checks.js';
import type { GrowthParameters } from '../../model/growth.js';
import type { Mesh } from '../../model/mesh.js';
import type { Solution } from '../../problem/solution.js';
import { type Listener, StopCondition } from '../../procedures/events.js';
import type { Progress } from '../../procedures/progress.js';
import type { StepAdjustment } from '../../procedures/step-hook.js';
import type { StatusTable } from '../../results/fracture-values.js';
import { ALIVE } from '../../terms/damage.js';
import { checkGrowth, FROZEN } from './check.js';
import { Extinction } from './extinction.js';
import { NodeReleases } from './node-release.js';
import type { GrowthState } from './state.js';

/** Runs the model's kind of crack growth between steps. */
export class Growth {
  private parameters: GrowthParameters | undefined;
  private deletionCount = 0;
  private mechanism: Extinction | NodeReleases | undefined;

  constructor(
    private readonly solution: Solution,
    private readonly topology: Topology<Mesh>,
    readonly state: GrowthState,
    private readonly listener: Listener,
  ) {}

  /**
   * Grows the crack, and returns the adjustment of the next step. A step that is tried again, or continued after a
   * stop, is not tested twice.
   */
  beforeStep({ step: last, loadFactor: lastFactor }: Progress, loadRatio: number): StepAdjustment {
    const { state } = this;
    const { model } = this.solution;
    const mechanism = this.follow();
    const step = last + 1;
    const lasting = 1 / model.parameters.loadReduction;
    if (!mechanism) return { loadFactor: lasting };
    if (state.step < step) {
      const controlled = mechanism.controlLoad(lasting, step);
      if (controlled !== lasting) model.setParameters({ loadReduction: 1 / controlled });
      state.overshootFactor =
        mechanism instanceof NodeReleases && last > 0
          ? mechanism.limitOvershoot((loadRatio * controlled) / lastFactor)
          : 1;
      if (last > 0 || mechanism instanceof Extinction) mechanism.grow(step);
      state.step = step;
    }
    const reason = this.findStop();
    if (reason) throw new StopCondition(`${reason}, so step ${step} is not solved`, step, 'kill_limit_restart.db');
    const loadFactor = Math.max(
      state.overshootFactor / model.parameters.loadReduction,
      model.growth.parameters.minimumPercent / 100,
    );
    return { loadFactor, force: this.leftForces() };
  }

  afterStep(wasCut: boolean): void {
    this.state.wasCut = wasCut;
    if (this.mechanism instanceof Extinction) this.mechanism.afterStep();
  }

  status(isWhole: boolean): StatusTable | undefined {
    return this.follow()?.status(isWhole);
  }

  /** Returns the mechanism of growth, which is made anew if the parameters or the deletions have changed. */
  follow(): Extinction | NodeReleases | undefined {
    const { solution, topology, state, listener } = this;
    const { parameters, deletions } = solution.model.growth.data;
    if (parameters === this.parameters && deletions.length === this.deletionCount) return this.mechanism;
    const hasGrown = state.nodeReleases.length > 0 || solution.damage.status.some(Boolean);
    const changed = FROZEN.find((key) => this.parameters && !isDeepStrictEqual(parameters[key], this.parameters[key]));
    if (hasGrown && changed)
      throw new ModelError(`the crack growth parameter ${changed} cannot change once the crack has grown`);
    checkGrowth(solution.model);
    this.parameters = parameters;
    this.deletionCount = deletions.length;
    const Mechanism = parameters.type === 'node release' ? NodeReleases : Extinction;
    this.mechanism =
      !parameters.type || parameters.type === 'none' ? undefined : new Mechanism(solution, topology, state, listener);
    return this.mechanism;
  }

  private findStop(): string | undefined {
    const { damage, model } = this.solution;
    const { killLimit, regularization, stopElements, stopNodes } = model.growth.parameters;
    const element = stopElements.find((number) => damage.status[model.mesh.elements.indexOf(number)] !== ALIVE);
    const node = stopNodes.find((number) =>
      this.state.nodeReleases.some((release) => release.node === model.mesh.nodes.indexOf(number)),
    );
    if (element) return `element ${element} is killed`;
    if (node) return `node ${node} is released`;
    const count =
      killLimit && !regularization ? damage.status.reduce((sum, status) => sum + Number(status !== ALIVE), 0) : 0;
    return killLimit && count >= killLimit
      ? `${count} element${count > 1 ? 's are' : ' is'} killed, and the limit is ${killLimit}`
      : undefined;
  }

  private leftForces(): Float64Array {
    const { model } = this.solution;
    const { coordinates } = this.solution.discretization;
    const forces = new Float64Array(coordinates.length);
    for (const { element, force, removed } of this.state.elementReleases)
      for (const [a, node] of model.mesh.nodesAt(element).entries())
        for (let i = 0; i < 3; i++) forces[3 * node + i] -= (1 - removed) * force[3 * a + i];
    for (const { node, force, removed } of this.state.nodeReleases)
      for (let i = 0; i < 3; i++) forces[3 * node + i] += (1 - removed) * force[i];
    return forces;
  }
}
