import type { Inverse } from '../linear/solver.js';
import type { LocalAxes } from '../linear/system.js';
import { addScaled, distance, norm } from '../linear/vectors.js';
import type { Space } from '../space/space.js';
import type { Failure } from '../terms/failure.js';
import type { ForceRole, Increment, MaterialResponse, Trial } from '../terms/term.js';
import type { Hold } from './free-motions.js';
import { drivenMotion, isLoaded, notHeld } from './free-motions.js';
import type { ForceMeasures, NonlinearProblem } from './nonlinear-problem.js';
import type { PhaseClock } from './phase-clock.js';
import type { Connection, Problem } from './problem.js';
import { updateReactions } from './reactions.js';

/** No result may reach this magnitude. Its cube is still finite, which the invariants of a tensor need. */
export const LARGEST_RESULT = 1e90;

/** The sign of each sum of forces in the residual, in the order in which they are added. */
const SIGNS: readonly (readonly [ForceRole, number])[] = [
  ['applied', 1],
  ['internal', -1],
  ['inertial', -1],
  ['contact', 1],
];

/** The arithmetic of an element loses some bits more than its input has. */
const ROUND_OFF_MARGIN = 8;
/** The local iterations of materials find stresses to about this share. */
const STRESS_ACCURACY = 1e-10;

/** A motion that contact only grazes is set free once its hold has this often been what keeps the residual up. */
const MOST_STALLS = 2;

function isBelow(values: Float64Array, limit: number): boolean {
  for (let i = 0; i < values.length; i++) if (!(Math.abs(values[i]) < limit)) return false;
  return true;
}

/** One attempt at an increment: R(Δq) = Tᵀ (applied + contact − internal − inertial forces), summed over the terms. */
export class IncrementProblem implements NonlinearProblem {
  readonly space: Space;
  readonly residual: Float64Array;
  /** The sum of all forces at the nodes, before the constraints act on it. */
  private readonly unbalance: Float64Array;
  private readonly roles: ReadonlySet<ForceRole>;
  private readonly loadSizes: Float64Array;
  private readonly scratch: Float64Array;
  private readonly localAxes: LocalAxes | undefined;
  private isContinued = false;
  private beginsIncrement = true;
  /** The free motions that the last tangent has had to hold. */
  holds: readonly Hold[] = [];
  /** The equations at which the last tangent that looked for mechanisms has held them. */
  mechanisms: readonly number[] = [];
  approach: Float64Array | undefined;
  /** How many tangents have found the largest residual at a hold. */
  private stalls = 0;
  private lastResponse: MaterialResponse = 'full';
  private measures: ForceMeasures | undefined;

  /** `nodalForce` acts beside the applied loads. It stands in for supports and elements that are gone. */
  constructor(
    private readonly problem: Problem,
    private readonly connection: Connection,
    private readonly increment: Increment,
    private readonly nodalForce: Float64Array | undefined,
    private readonly clock: PhaseClock,
  ) {
    this.space = connection.equations.space;
    this.residual = new Float64Array(this.space.equationCount);
    this.loadSizes = new Float64Array(this.space.equationCount);
    this.scratch = new Float64Array(this.space.equationCount);
    this.unbalance = new Float64Array(problem.forces.applied.length);
    this.localAxes = connection.map.localAxes;
    this.roles = new Set(problem.terms.map(({ role }) => role));
    for (const term of problem.terms) term.beginIncrement?.(increment);
  }

  evaluate(x: Float64Array, response: MaterialResponse, withTangent: boolean): Promise<Failure | undefined> {
    const trial = { increment: this.increment, response, withTangent, isContinued: this.isContinued };
    this.isContinued = true;
    this.lastResponse = response;
    this.measures = undefined;
    this.connection.map.expand(x, this.problem.solution.increment);
    return this.clock.measureUntilDone('elements', () => this.sumTerms(trial));
  }

  /** Finds the forces for a change of the nodal displacements that need not obey the constraints. */
  evaluateAtNodes(change: Float64Array): Promise<Failure | undefined> {
    this.problem.solution.increment.set(change);
    return this.sumTerms({ increment: this.increment, response: 'full', withTangent: false, isContinued: false });
  }

  admissibleShare(correction: Float64Array): number {
    const limiting = this.problem.terms.filter((term) => term.admissibleShare);
    if (limiting.length === 0) return 1;
    const change = new Float64Array(this.unbalance.length);
    this.connection.map.expand(correction, change);
    return Math.min(
      ...limiting.map((term) => term.admissibleShare?.(change, !this.connection.freeMotions.isEmpty) ?? 1),
    );
  }

  solutionNorm(): number {
    const { fields, increment } = this.problem.solution;
    return norm(fields.displacement) + norm(increment);
  }

  /** It moves each node by the last bit of its position, and sees what that does to the residual. */
  async roundOff(): Promise<number> {
    const { fields, increment, discretization } = this.problem.solution;
    const { meanForce } = this.measure();
    const [residual, exact] = [this.residual.slice(), increment.slice()];
    // Small-strain elements never add their coordinates to their displacements.
    const readsPositions = this.roles.has('contact') || discretization.hasFiniteStrain;
    for (let i = 0; i < increment.length; i++) {
      const size =
        Math.abs(fields.displacement[i]) +
        Math.abs(exact[i]) +
        (readsPositions ? Math.abs(discretization.coordinates[i]) : 0);
      increment[i] += Math.sign(Math.sin(i * i + 1)) * Number.EPSILON * size;
    }
    const trial = { increment: this.increment, response: this.lastResponse, withTangent: false, isContinued: true };
    const change = (await this.sumTerms(trial)) ? 0 : distance(this.residual, residual);
    increment.set(exact);
    await this.sumTerms(trial);
    return ROUND_OFF_MARGIN * change + STRESS_ACCURACY * meanForce * Math.sqrt(residual.length);
  }

  linearize(): Inverse {
    const { clock, localAxes, beginsIncrement } = this;
    const { solver, diagonal, map } = this.connection;
    const conditions = { diagonal, free: map.free, mayBeFree: map.mayBeFree, localAxes, beginsIncrement };
    this.beginsIncrement = false;
    const inverse = clock.measure('linear solver', () => solver.setUp(conditions));
    return {
      solve: (...given) => clock.measureUntilDone('linear solver', () => inverse.solve(...given)),
      findNegativeCurvature: inverse.findNegativeCurvature,
    };
  }

  measure(): ForceMeasures {
    if (this.measures) return this.measures;
    const { space, residual, loadSizes, scratch } = this;
    const { forces, elements } = this.problem;
    const { map } = this.connection;
    map.toLocal(forces.applied, loadSizes);
    // A support that acts only through equations has no internal force of its own.
    if (this.problem.solution.model.data.conventions.jointReactions) map.reduce(forces.internal, scratch);
    else map.toLocal(forces.internal, scratch);
    for (let i = 0; i < loadSizes.length; i++) loadSizes[i] = Math.abs(map.isFixed[i] ? scratch[i] : loadSizes[i]);
    for (const role of ['inertial', 'contact'] as const) {
      if (!this.roles.has(role)) continue;
      map.toLocal(forces[role], scratch);
      for (let i = 0; i < loadSizes.length; i++) loadSizes[i] += Math.abs(scratch[i]);
    }
    let { magnitude, count } = elements.forceSum;
    for (let i = 0; i < loadSizes.length; i++) {
      magnitude += loadSizes[i];
      if (loadSizes[i] > 0) count++;
    }
    this.measures = {
      residualNorm: Math.sqrt(space.dot(residual, residual)),
      largestResidual: Math.abs(residual[space.largestEntry(residual)]),
      loadNorm: Math.sqrt(space.dot(loadSizes, loadSizes)),
      meanForce: magnitude / count,
    };
    return this.measures;
  }

  /**
   * Returns whether the last evaluation gave only finite numbers, small enough that results can be formed from them.
   */
  isInRange(): boolean {
    const { unbalance } = this;
    const { map } = this.connection;
    const { step, from, to, integrator } = this.increment;
    const { pointBuffers, committedBuffer, trialTemperatures, increment, fields } = this.problem.solution;
    const arrays = [
      pointBuffers[1 - committedBuffer],
      trialTemperatures.nodal,
      trialTemperatures.element,
      unbalance,
      fields.displacement,
      fields.velocity,
    ];
    if (map.hasDependents) arrays.push(map.reduce(unbalance, this.scratch));
    const rates = Math.max(1, 1 / ((to - from) * step.duration), integrator.accelerationSlope);
    return arrays.every((array) => isBelow(array, LARGEST_RESULT)) && isBelow(increment, LARGEST_RESULT / rates);
  }

  /** Returns a better account of a failure, if what is left of the residual is the work of loads on a free motion. */
  explain(failure: Failure): Failure {
    const worst = this.space.largestEntry(this.residual);
    if (failure.remedy !== 'accept' || !this.isHeldAt(worst)) return failure;
    return { ...notHeld(this.space, worst), remedy: this.roles.has('contact') ? 'cut' : 'none' };
  }

  /** Makes the last evaluation the committed state. */
  commit(): void {
    const { solution, terms, forces } = this.problem;
    solution.commit(this.increment.integrator);
    for (const term of terms) term.commit?.(this.increment);
    updateReactions(
      solution,
      this.connection.map,
      this.unbalance,
      this.roles.has('contact') ? forces.contact : undefined,
    );
  }

  private isHeldAt(equation: number): boolean {
    return this.holds.some((hold) => hold.equation === equation);
  }

  private async sumTerms(trial: Trial): Promise<Failure | undefined> {
    const { unbalance, residual, roles, nodalForce } = this;
    const { terms, forces } = this.problem;
    const { solver, sinks, diagonal, map } = this.connection;
    for (const role of roles) forces[role].fill(0);
    if (trial.withTangent) {
      solver.clear();
      diagonal.fill(0);
    }
    for (const [k, term] of terms.entries()) {
      const failure = await term.evaluate(trial, forces[term.role], sinks[k]);
      if (failure) return failure;
    }
    if (nodalForce) addScaled(forces.applied, 1, nodalForce);
    unbalance.fill(0);
    for (const [role, sign] of SIGNS) if (roles.has(role)) addScaled(unbalance, sign, forces[role]);
    map.reduce(unbalance, residual);
    map.clearPrescribed(residual);
    return trial.withTangent ? this.holdFreeMotions(trial) : undefined;
  }

  /** Returns a failure if loads surely work on one. */
  private holdFreeMotions({ response }: Trial): Failure | undefined {
    const { freeMotions, diagonal, map } = this.connection;
    const { terms, forces, solution } = this.problem;
    if (freeMotions.isEmpty) return undefined;
    // In finite strain a stress may stiffen a mechanism, as in a cable, so after the first iterate only a solver can tell.
    const isLinear = response === 'linear' || !solution.discretization.hasFiniteStrain;
    const supports = terms.flatMap((term) => term.supports?.() ?? []);
    const loads = map.reduce(forces.applied, this.scratch);
    if (this.isHeldAt(this.space.largestEntry(this.residual))) this.stalls++;
    const findLoaded = (): Hold | undefined => this.holds.find((hold) => isLoaded(hold, loads));
    this.holds = freeMotions.holds(supports, isLinear, isLinear && this.stalls < MOST_STALLS);
    if (supports.length > 0 && findLoaded()) this.holds = freeMotions.holds(supports, isLinear);
    if (isLinear) this.mechanisms = this.holds.filter(({ isMechanism }) => isMechanism).map(({ equation }) => equation);
    const stiffness = freeMotions.springStiffness;
    for (const { equation } of this.holds) diagonal[equation] += stiffness;
    const loaded = findLoaded();
    this.approach = loaded && this.findApproach(loads);
    // The motions are those of the initial geometry, and an iterate may lose a contact that the next one finds again.
    const isSure = response === 'linear' || (isLinear && !this.roles.has('contact'));
    return loaded && isSure && !this.approach ? notHeld(this.space, loaded.equation) : undefined;
  }

  /** Returns the free motion, by equation, with which the loads bring a body onto a shape, if there is one in its way. */
  private findApproach(loads: Float64Array): Float64Array | undefined {
    const motion = drivenMotion(this.holds, loads);
    const change = new Float64Array(this.unbalance.length);
    this.connection.map.expand(motion, change);
    const factor = Math.min(...this.problem.terms.map((term) => term.factorToTouch?.(change) ?? Infinity));
    return Number.isFinite(factor) ? motion.map((value) => factor * value) : undefined;
  }
}
