import type { ElementFailure } from '../engine/block-evaluator.js';
import type { ConstraintMap } from '../engine/constraint-map.js';
import type { Engine, EvaluationRequest } from '../engine/engine.js';
import type { LinearSystem } from '../linear/system.js';
import { addScaled, largestEntry, norm } from '../linear/vectors.js';
import type { RigidContact } from './contact.js';
import type { ForceMeasures } from './convergence.js';
import { Newmark } from './newmark.js';

/** Its cube is finite, as the invariants of a tensor need. */
export const LARGEST_RESULT = 1e90;

function isBelow(values: Float64Array, limit: number): boolean {
  for (let i = 0; i < values.length; i++) if (!(Math.abs(values[i]) < limit)) return false;
  return true;
}

/** R(Δq) = Tᵀ (f_ext + f_contact − f_int − m a) for one (sub)step. */
export class Equilibrium {
  /** Its right side is the residual of the last evaluation. */
  readonly system: LinearSystem;
  private readonly newmark: Newmark;
  /** At the nodes: m a, and the sum of all forces. */
  private readonly inertia: Float64Array;
  private readonly unbalance: Float64Array;
  /** The nodes whose mass belongs to the equations of others, so that it is not diagonal. */
  private readonly followers: readonly number[];
  private readonly hasMass: boolean;
  private readonly loadSizes: Float64Array;
  private readonly scratch: Float64Array;
  private isContinued = false;
  private measures: ForceMeasures | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly map: ConstraintMap,
    private readonly externalForce: Float64Array,
    private readonly timeStep: number,
    private readonly contact: RigidContact | undefined,
  ) {
    const { masses, numbering } = engine;
    const { equationCount, nodeOfGroup, groupOfNode, dependencies } = numbering;
    this.newmark = new Newmark(engine.model.parameters.newmarkBeta, timeStep);
    this.inertia = new Float64Array(externalForce.length);
    this.unbalance = new Float64Array(externalForce.length);
    this.hasMass = masses.some(Boolean);
    this.followers = this.hasMass ? [...new Set([...dependencies.keys()].map((entry) => Math.floor(entry / 3)))] : [];
    const [diagonal, rightSide, loadSizes, scratch] = [0, 1, 2, 3].map(() => new Float64Array(equationCount));
    for (let i = 0; i < equationCount && this.hasMass; i++)
      diagonal[i] = masses[nodeOfGroup[(i / 3) | 0]] * this.newmark.accelerationSlope;
    for (const node of this.followers) diagonal.fill(0, 3 * groupOfNode[node], 3 * groupOfNode[node] + 3);
    this.loadSizes = loadSizes;
    this.scratch = scratch;
    this.system = { diagonal, free: map.free, mayBeFree: map.mayBeFree, rightSide, localAxes: map.localAxes };
  }

  async evaluate(
    increment: Float64Array,
    response: EvaluationRequest['response'],
    withStiffness: boolean,
  ): Promise<ElementFailure | undefined> {
    const { engine, map, inertia, unbalance, externalForce, contact, newmark } = this;
    const { masses, internalForce, fields } = engine;
    this.measures = undefined;
    map.expand(increment, engine.increment);
    const withNodalStiffness = this.findNodalStiffness();
    const { timeStep, isContinued } = this;
    const failure = await engine.evaluate({ timeStep, response, withStiffness, withNodalStiffness, isContinued });
    this.isContinued = true;
    if (failure) return failure;
    for (let i = 0; i < inertia.length && this.hasMass; i++)
      inertia[i] =
        masses[(i / 3) | 0] *
        (newmark.baseAcceleration(fields.velocity[i], fields.acceleration[i]) +
          newmark.accelerationSlope * engine.increment[i]);
    for (let i = 0; i < unbalance.length; i++) unbalance[i] = externalForce[i] - internalForce[i] - inertia[i];
    for (let i = 0; contact && i < unbalance.length; i++) unbalance[i] += contact.force[i];
    const residual = map.reduce(unbalance, this.system.rightSide);
    for (let i = 0; i < residual.length; i++) if (!map.free[i]) residual[i] = 0;
    return undefined;
  }

  measure(): ForceMeasures {
    if (this.measures) return this.measures;
    const { loadSizes, scratch, map, engine } = this;
    const { isFixed } = map;
    map.toLocal(this.externalForce, loadSizes);
    map.toLocal(engine.internalForce, scratch);
    for (let i = 0; i < loadSizes.length; i++) loadSizes[i] = Math.abs(isFixed[i] ? scratch[i] : loadSizes[i]);
    for (const force of [this.hasMass ? this.inertia : undefined, this.contact?.force]) {
      if (!force) continue;
      map.toLocal(force, scratch);
      for (let i = 0; i < loadSizes.length; i++) loadSizes[i] += Math.abs(scratch[i]);
    }
    const residual = this.system.rightSide;
    let { magnitude, count } = engine.elementForces();
    for (let i = 0; i < loadSizes.length; i++) {
      magnitude += loadSizes[i];
      if (loadSizes[i] > 0) count++;
    }
    this.measures = {
      residualNorm: norm(residual),
      largestResidual: Math.abs(residual[largestEntry(residual)]),
      loadNorm: norm(loadSizes),
      meanForce: magnitude / count,
    };
    return this.measures;
  }

  /** Whether the last evaluation is of numbers only, and of such that results can be formed from them. */
  isInRange(): boolean {
    const { engine, unbalance, timeStep, newmark } = this;
    const { trialState, trialTemperatures, increment, fields } = engine;
    const arrays = [
      trialState,
      trialTemperatures.nodal,
      trialTemperatures.element,
      unbalance,
      fields.displacement,
      fields.velocity,
    ];
    if (engine.numbering.dependencies.size > 0) arrays.push(this.map.reduce(unbalance, this.scratch));
    const rates = Math.max(1, 1 / timeStep, newmark.accelerationSlope);
    return arrays.every((array) => isBelow(array, LARGEST_RESULT)) && isBelow(increment, LARGEST_RESULT / rates);
  }

  /** Makes the last evaluation the committed state. */
  commit(): void {
    const { engine, unbalance, contact } = this;
    const { velocity, acceleration, reaction, support } = engine.fields;
    engine.commit();
    this.newmark.advance(engine.increment, velocity, acceleration);
    if (engine.numbering.dependencies.size > 0) this.findMultipointReactions();
    else for (let i = 0; i < support.length; i++) reaction[i] = 0 - unbalance[i];
    for (let i = 0; i < support.length; i++) support[i] = 0 - unbalance[i];
    if (contact) this.addContactReactions(contact.force);
  }

  /** As in WARP3D, a free displacement reports minus its contact force, and a fixed one counts it with the support's. */
  private addContactReactions(force: Float64Array): void {
    const { map, scratch, unbalance } = this;
    map.toLocal(force, scratch);
    for (let i = 0; i < scratch.length; i++) if (!map.isFixed[i]) scratch[i] *= -1;
    map.toGlobal(scratch, unbalance.fill(0));
    addScaled(this.engine.fields.reaction, 1, unbalance);
  }

  /**
   * A fixed displacement also takes what multipoint equations bring to it. At the other displacements that they join,
   * WARP3D reports the step's change of their force, with the opposite sign; and so does this.
   */
  private findMultipointReactions(): void {
    const { map, unbalance, scratch } = this;
    const { support, reaction } = this.engine.fields;
    const before = map.toLocal(support);
    const beforeReduced = map.reduce(support, new Float64Array(scratch.length));
    const now = map.toLocal(unbalance);
    map.reduce(unbalance, scratch);
    for (let i = 0; i < scratch.length; i++)
      scratch[i] = (map.isFixed[i] ? 0 : now[i] - scratch[i] + before[i] - beforeReduced[i]) - scratch[i];
    map.toGlobal(scratch, reaction);
  }

  /** Says whether there is any. */
  private findNodalStiffness(): boolean {
    const { engine, contact, followers } = this;
    if (!contact && followers.length === 0) return false;
    const stiffness = engine.nodalStiffness.fill(0);
    for (const node of followers)
      for (let i = 0; i < 9; i += 4) stiffness[9 * node + i] = engine.masses[node] * this.newmark.accelerationSlope;
    contact?.evaluate(engine.coordinates, engine.fields.displacement, engine.increment, stiffness);
    return true;
  }
}
