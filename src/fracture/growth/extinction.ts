// Crack growth by the death of elements.

import type { Listener } from '../../analysis/events.js';
import { ALIVE, FADING } from '../../engine/damage.js';
import { committedResponse, killElement } from '../../engine/element-removal.js';
import type { Engine } from '../../engine/engine.js';
import type { Topology } from '../../mesh/topology.js';
import type { Regularization } from '../../model/growth.js';
import type { Mesh } from '../../model/mesh.js';
import type { StatusTable } from '../../results/fracture-values.js';
import { killableElements } from './check.js';
import { type Criterion, cohesiveCriterion, NO_CRITERION, porosityCriterion } from './criteria.js';
import { distortionRatio } from './distortion.js';
import { ElementMeans } from './element-means.js';
import { advanceRelease, openingOf } from './force-release.js';
import { controlledFactor } from './load-control.js';
import { regularizedDamage } from './regularization.js';
import { SmcsCriterion } from './smcs-criterion.js';
import type { ElementRelease, GrowthState } from './state.js';

/** A regularized element starts with the first damage at least, and is removed at the second. */
const [LEAST_DAMAGE, FINAL_DAMAGE] = [0.001, 0.99];

/** It serves one set of growth parameters. */
export class Extinction {
  private readonly killable: readonly number[];
  private readonly means: ElementMeans;
  private readonly criterion: Criterion;

  constructor(
    private readonly engine: Engine,
    private readonly topology: Topology<Mesh>,
    private readonly state: GrowthState,
    private readonly listener: Listener,
  ) {
    const { type } = engine.model.growth.parameters;
    this.killable = killableElements(engine.model);
    this.means = new ElementMeans(engine);
    this.criterion =
      type === 'gurson'
        ? porosityCriterion(engine, this.means)
        : type === 'smcs'
          ? new SmcsCriterion(engine, this.means, state)
          : type === 'cohesive'
            ? cohesiveCriterion(engine)
            : NO_CRITERION;
  }

  private get living(): number[] {
    return this.killable.filter((element) => this.engine.damage.status[element] === ALIVE);
  }

  /** The lasting factor on the loads that follows this one. */
  controlLoad(factor: number): number {
    const { engine, state, criterion, living } = this;
    const { parameters } = engine.model.growth;
    const before = state.watched;
    state.watched = new Float64Array(parameters.loadControl ? engine.model.mesh.elementCount : 0);
    if (!parameters.loadControl) return factor;
    for (const element of living) state.watched[element] = criterion.watch(element);
    if (before.length === 0) return factor;
    const change = living.reduce((most, element) => Math.max(most, state.watched[element] - before[element]), 0);
    return controlledFactor(parameters, state, factor, change, living.length < this.killable.length);
  }

  /** Kills the elements that are due before a step, and takes all releases one step on. */
  grow(step: number): void {
    const { state, listener } = this;
    for (const [element, cause] of this.findDeaths()) {
      this.beginRelease(element);
      listener({ kind: 'killed', step, element: this.engine.model.mesh.elements.numberOf(element), cause });
    }
    const active = state.elementReleases.filter(({ isActive }) => isActive);
    for (const release of active) {
      const message =
        this.engine.damage.status[release.element] === FADING
          ? this.fade(release)
          : advanceRelease(this.engine, release);
      if (message) listener({ kind: 'warning', message });
    }
    state.elementReleases = state.elementReleases.filter(({ isActive, removed }) => isActive || removed !== 1);
    if (active.length > 0)
      listener({
        kind: 'force release',
        step,
        of: 'element',
        shares: active.map(({ element, progress }) => [this.engine.model.mesh.elements.numberOf(element), progress]),
      });
  }

  afterStep(): void {
    this.criterion.afterStep?.(this.living);
  }

  /** Of the living elements that are damaged, or with `isWhole` of all that an SMCS criterion tests. */
  status(isWhole: boolean): StatusTable {
    const { criterion } = this;
    const rows = this.living.flatMap((element) => {
      const status =
        isWhole && criterion instanceof SmcsCriterion
          ? { damage: 0, values: criterion.row(element) }
          : criterion.status(element);
      return status ? [{ number: this.engine.model.mesh.elements.numberOf(element), ...status }] : [];
    });
    return { title: criterion.title, of: 'element', labels: criterion.labels, rows };
  }

  private findDeaths(): Map<number, string> {
    const { living, engine } = this;
    const { parameters, deletions } = engine.model.growth.data;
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
      parameters.killOrder.length > 0 ? this.engine.model.mesh.elements.indicesOf(parameters.killOrder) : this.killable;
    const isAlive = (element: number): boolean => engine.damage.status[element] === ALIVE && !deaths.has(element);
    for (const element of order.slice(0, 1 + order.findLastIndex((each) => !isAlive(each))))
      if (isAlive(element)) deaths.set(element, 'in sequence');
    return deaths;
  }

  private judgeDistortion(element: number): string | undefined {
    const { distortion } = this.engine.model.growth.parameters;
    if (!distortion) return undefined;
    const ratio = distortionRatio(this.engine, element);
    if (ratio >= distortion.ratio) return `Oddy ratio: ${ratio.toFixed(2)}`;
    const { plasticStrain } = this.means.read(element);
    return plasticStrain >= distortion.strain ? `eps-plastic: ${plasticStrain.toFixed(5)}` : undefined;
  }

  private beginRelease(element: number): void {
    const { engine, means } = this;
    const { regularization, release } = engine.model.growth.parameters;
    const onset = regularization
      ? means.read(element).plasticStrain
      : release === 'traction-separation'
        ? openingOf(engine, element)
        : 0;
    const onsetStress = regularization ? means.largestPrincipalStress() : 0;
    const { force } = committedResponse(engine, element);
    this.state.elementReleases.push({ element, force, removed: 0, progress: 0, isActive: true, onset, onsetStress });
    if (regularization) engine.damage.status[element] = FADING;
    else killElement(engine, element);
    const { status, orphaned } = engine.damage;
    for (const node of engine.model.mesh.nodesAt(element))
      if (this.topology.elementsAt(node).every((each) => status[each] !== ALIVE)) orphaned[node] = 1;
  }

  private fade(release: ElementRelease): undefined {
    const law = this.engine.model.growth.parameters.regularization as Regularization;
    const sliding = law.length * (this.means.read(release.element).plasticStrain - release.onset);
    const damage = this.judgeDistortion(release.element) ? 1 : regularizedDamage(law, sliding, release.onsetStress);
    release.isActive = damage < FINAL_DAMAGE;
    release.progress = release.isActive ? Math.max(damage, LEAST_DAMAGE) : 1;
    release.removed = release.progress;
    if (!release.isActive) killElement(this.engine, release.element);
  }
}
