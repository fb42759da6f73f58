// Crack growth by the death of elements.

import type { Topology } from '../../mesh/topology.js';
import type { Regularization } from '../../model/growth.js';
import type { Mesh } from '../../model/mesh.js';
import { committedResponse, killElement } from '../../problem/element-removal.js';
import type { Solution } from '../../problem/solution.js';
import type { Listener } from '../../procedures/events.js';
import type { StatusTable } from '../../results/fracture-values.js';
import { ALIVE, FADING } from '../../terms/damage.js';
import { killableElements } from './check.js';
import { type Criterion, cohesiveCriterion, NO_CRITERION, porosityCriterion } from './criteria.js';
import { distortionRatio } from './distortion.js';
import { ElementMeans } from './element-means.js';
import { advanceRelease, openingOf } from './force-release.js';
import { controlledFactor } from './load-control.js';
import { regularizedDamage } from './regularization.js';
import { SmcsCriterion } from './smcs-criterion.js';
import type { ElementRelease, GrowthState } from './state.js';

/** A regularized element has at least `LEAST_DAMAGE` once it fades, and is removed at `FINAL_DAMAGE`. */
const [LEAST_DAMAGE, FINAL_DAMAGE] = [0.001, 0.99];

/** Kills elements and releases their forces, under one set of growth parameters. */
export class Extinction {
  private readonly killable: readonly number[];
  private readonly means: ElementMeans;
  private readonly criterion: Criterion;

  constructor(
    private readonly solution: Solution,
    private readonly topology: Topology<Mesh>,
    private readonly state: GrowthState,
    private readonly listener: Listener,
  ) {
    const { type } = solution.model.growth.parameters;
    this.killable = killableElements(solution.model);
    this.means = new ElementMeans(solution);
    this.criterion =
      type === 'gurson'
        ? porosityCriterion(solution, this.means)
        : type === 'smcs'
          ? new SmcsCriterion(solution, this.means, state)
          : type === 'cohesive'
            ? cohesiveCriterion(solution)
            : NO_CRITERION;
  }

  private get living(): number[] {
    return this.killable.filter((element) => this.solution.damage.status[element] === ALIVE);
  }

  /** Takes the lasting factor on the loads, and returns the factor that load control puts in its place. */
  controlLoad(factor: number): number {
    const { solution, state, criterion, living } = this;
    const { parameters } = solution.model.growth;
    const before = state.watched;
    state.watched = new Float64Array(parameters.loadControl ? solution.model.mesh.elementCount : 0);
    if (!parameters.loadControl) return factor;
    for (const element of living) state.watched[element] = criterion.watch(element);
    if (before.length === 0) return factor;
    const change = living.reduce((most, element) => Math.max(most, state.watched[element] - before[element]), 0);
    return controlledFactor(parameters, state, factor, change, living.length < this.killable.length);
  }

  /** Kills the elements that are due before a step, and advances all releases by one step. */
  grow(step: number): void {
    const { state, listener } = this;
    const deaths = this.findDeaths();
    for (const [element, cause] of deaths) {
      this.beginRelease(element);
      listener({ kind: 'killed', step, element: this.solution.model.mesh.elements.numberOf(element), cause });
    }
    const active = state.elementReleases.filter(({ isActive }) => isActive);
    for (const release of active) {
      const message =
        this.solution.damage.status[release.element] === FADING
          ? this.fade(release, deaths.has(release.element))
          : advanceRelease(this.solution, release);
      if (message) listener({ kind: 'warning', message });
    }
    state.elementReleases = state.elementReleases.filter(({ isActive, removed }) => isActive || removed !== 1);
    if (active.length > 0)
      listener({
        kind: 'force release',
        step,
        of: 'element',
        shares: active.map(({ element, progress }) => [this.solution.model.mesh.elements.numberOf(element), progress]),
      });
  }

  afterStep(): void {
    this.criterion.afterStep?.(this.living);
  }

  /**
   * Returns the table of the living elements that are damaged. With `isWhole`, an SMCS criterion lists all the elements
   * that it tests.
   */
  status(isWhole: boolean): StatusTable {
    const { criterion } = this;
    const rows = this.living.flatMap((element) => {
      const status =
        isWhole && criterion instanceof SmcsCriterion
          ? { damage: 0, values: criterion.row(element) }
          : criterion.status(element);
      return status ? [{ number: this.solution.model.mesh.elements.numberOf(element), ...status }] : [];
    });
    return { title: criterion.title, of: 'element', labels: criterion.labels, rows };
  }

  private findDeaths(): Map<number, string> {
    const { living, solution } = this;
    const { parameters, deletions } = solution.model.growth.data;
    const deaths = new Map<number, string>();
    const deleted = new Set(deletions);
    for (const element of living) {
      const cause = deleted.has(element)
        ? 'on request'
        : (this.criterion.judge(element) ?? this.judgeDistortion(element));
      if (cause) deaths.set(element, cause);
    }
    if (!parameters.sequential || deaths.size === 0) return deaths;
    const order =
      parameters.killOrder.length > 0
        ? this.solution.model.mesh.elements.indicesOf(parameters.killOrder)
        : this.killable;
    const isAlive = (element: number): boolean => solution.damage.status[element] === ALIVE && !deaths.has(element);
    for (const element of order.slice(0, 1 + order.findLastIndex((each) => !isAlive(each))))
      if (isAlive(element)) deaths.set(element, 'in sequence');
    return deaths;
  }

  private judgeDistortion(element: number): string | undefined {
    const { distortion } = this.solution.model.growth.parameters;
    if (!distortion) return undefined;
    const ratio = distortionRatio(this.solution, element);
    if (ratio >= distortion.ratio) return `Oddy ratio: ${ratio.toFixed(2)}`;
    const { plasticStrain } = this.means.read(element);
    return plasticStrain >= distortion.strain ? `eps-plastic: ${plasticStrain.toFixed(5)}` : undefined;
  }

  private beginRelease(element: number): void {
    const { solution, means } = this;
    const { regularization, release } = solution.model.growth.parameters;
    const onset = regularization
      ? means.read(element).plasticStrain
      : release === 'traction-separation'
        ? openingOf(solution, element)
        : 0;
    const onsetStress = regularization ? means.largestPrincipalStress() : 0;
    const { force } = committedResponse(solution, element);
    this.state.elementReleases.push({ element, force, removed: 0, progress: 0, isActive: true, onset, onsetStress });
    if (regularization) solution.damage.status[element] = FADING;
    else killElement(solution, element);
    const { status, orphaned } = solution.damage;
    for (const node of solution.model.mesh.nodesAt(element))
      if (this.topology.elementsAt(node).every((each) => status[each] !== ALIVE)) orphaned[node] = 1;
  }

  /** The tests for removal begin in the step after the onset. They take the largest plastic strain, and not the mean. */
  private fade(release: ElementRelease, isOnset: boolean): undefined {
    const { growth, data } = this.solution.model;
    const { distortion } = growth.parameters;
    const law = growth.parameters.regularization as Regularization;
    const { plasticStrain, largestPlasticStrain } = this.means.read(release.element);
    const sliding = law.length * (plasticStrain - release.onset);
    const damage = regularizedDamage(law, sliding, release.onsetStress, data.conventions.regularizationFromZero);
    const isSpent =
      damage >= FINAL_DAMAGE ||
      (distortion &&
        (largestPlasticStrain >= distortion.strain ||
          distortionRatio(this.solution, release.element) >= distortion.ratio));
    release.isActive = isOnset || !isSpent;
    release.progress = release.isActive ? Math.max(damage, LEAST_DAMAGE) : 1;
    release.removed = release.progress;
    if (!release.isActive) killElement(this.solution, release.element);
  }
}
