import { isDeepStrictEqual } from 'node:util';
import type { Solver } from '../linear/solver.js';
import type { SkewPart, SystemStructure } from '../linear/system.js';
import { addScaled } from '../linear/vectors.js';
import { cached } from '../parallel/cached.js';
import type { Lists } from '../parallel/lists.js';
import { packLists } from '../parallel/lists.js';
import { Pool } from '../parallel/pool.js';
import { sharedArray } from '../parallel/shared.js';
import { ConstraintMap, findFrames } from '../space/constraint-map.js';
import type { NodalSpace } from '../space/nodal-space.js';
import { ElementTerm } from '../terms/elements/element-term.js';
import { MatrixSink } from '../terms/matrix-sink.js';
import { planGrains } from '../terms/polycrystal/grain-pass.js';
import { TERM_KINDS } from '../terms/registry.js';
import type { ForceRole, SolvedStep, Step, Term, TermContext, TermKind } from '../terms/term.js';
import { KeptDependencies } from './dependencies.js';
import { FreeMotions } from './free-motions.js';
import type { Solution } from './solution.js';
import type { TermCells } from './structure.js';
import { joinCells } from './structure.js';

/**
 * A model with fewer incidences (those of 200 bricks) and fewer batches of grains than these runs on one thread, since
 * starting a worker would cost more than it saves.
 */
const LEAST_THREADED_INCIDENCES = 1600;
const LEAST_THREADED_BATCHES = 6;
/** Going through the package root finds the built script from src/ and from dist/ alike. */
const WORKER_SCRIPT: URL = new URL('../../dist/cli/worker.js', import.meta.url);

const NO_CELLS: Lists = packLists([]);

/** The equations that a solver is built for. A problem keeps this object for as long as the solver can be kept. */
export interface Equations {
  readonly space: NodalSpace;
  readonly structure: SystemStructure;
  /** The cells of each term, in the order of `Problem.terms`. */
  readonly cells: readonly TermCells[];
  readonly skew: SkewPart;
}

/** The terms, joined to one solver under the present constraints. */
export interface Connection {
  readonly equations: Equations;
  readonly map: ConstraintMap;
  readonly solver: Solver;
  /** A sink for each term. They share the diagonal. */
  readonly sinks: readonly MatrixSink[];
  readonly diagonal: Float64Array;
  readonly freeMotions: FreeMotions;
}

/** The terms that a model needs and the threads that evaluate them, kept in step with the model. */
export class Problem {
  readonly pool: Pool;
  readonly elements: ElementTerm;
  /** The elements come first, since they are the term that can fail. */
  terms: readonly Term[];
  /** The sums of the terms' nodal forces in the last evaluation. */
  readonly forces: Readonly<Record<ForceRole, Float64Array>>;
  private readonly context: TermContext;
  private readonly created = new Map<TermKind, Term>();
  private readonly dependencies: KeptDependencies;
  private space: NodalSpace;
  private equations: Equations | undefined;
  private connection: Connection | undefined;

  constructor(
    readonly solution: Solution,
    threads: number,
    warn: (message: string) => void,
  ) {
    const { discretization, model } = solution;
    const grainPlan = planGrains(discretization.layout, discretization.cache);
    const isSmall =
      model.mesh.data.incidencesUsed < LEAST_THREADED_INCIDENCES &&
      (grainPlan?.batches.length ?? 0) < 4 * LEAST_THREADED_BATCHES;
    this.dependencies = new KeptDependencies(model, solution.damage.orphaned);
    this.space = discretization.createSpace(this.dependencies.update());
    this.pool = new Pool(
      isSmall ? 1 : threads,
      WORKER_SCRIPT,
      model.plugins.map(({ url }) => url),
    );
    this.context = { discretization, state: solution, warn };
    this.elements = new ElementTerm(this.context, grainPlan, this.pool);
    this.terms = [this.elements];
    const vector = (): Float64Array => sharedArray(Float64Array, solution.increment.length);
    this.forces = { applied: vector(), internal: vector(), inertial: vector(), contact: vector() };
  }

  /** Creates the terms that the model now needs, and prepares them for the step. */
  beginStep(step: Step): void {
    this.terms = this.neededTerms();
    for (const term of this.terms) term.beginStep?.(step);
  }

  /**
   * Returns the equations for the model's present multipoint equations and the terms' couplings. They are the same
   * object as before if nothing has changed.
   */
  updateEquations(): Equations {
    const { discretization } = this.solution;
    const { equations: last, terms } = this;
    const dependencies = this.dependencies.update();
    if (!isDeepStrictEqual(dependencies, this.space.dependencies))
      this.space = discretization.createSpace(dependencies);
    const { space } = this;
    const couplings = terms.map((term) => term.couplings?.(space) ?? NO_CELLS);
    const skew = this.elements.isUnsymmetric()
      ? 'large'
      : terms.some((term) => term.isUnsymmetric?.())
        ? 'small'
        : 'none';
    const lastCouplings = last?.cells.map(({ nodes }) => nodes);
    if (last?.space === space && last.skew === skew && isDeepStrictEqual(lastCouplings, couplings)) return last;
    this.equations = { space, skew, ...joinCells(discretization.layout, space, couplings) };
    return this.equations;
  }

  /** Reads the model's present constraints, and sends the tangents of the terms to a solver for these equations. */
  connect(equations: Equations, solver: Solver): Connection {
    const { model, damage } = this.solution;
    const { connection: last } = this;
    const { space, cells } = equations;
    const frames = findFrames(model.constraints.data, model.mesh.nodeCount);
    const map = new ConstraintMap(space, frames, model.constraints.data, damage, model.data.conventions.deadNodes);
    const hasSameAxes = last?.equations === equations && isDeepStrictEqual(last.map.frames, frames);
    const freeMotions =
      hasSameAxes && isDeepStrictEqual(last.map.free, map.free)
        ? last.freeMotions
        : new FreeMotions(this.solution.discretization, space, cells[0].groupsOfCell, map);
    if (hasSameAxes && last.solver === solver) this.connection = { ...last, map, freeMotions };
    else {
      const { groupOfNode, dependencies } = space;
      const diagonal = sharedArray(Float64Array, space.equationCount);
      const common = { target: solver.target, groupOfNode, dependencies, frames, diagonal };
      const sinks = cells.map((each) => new MatrixSink({ ...common, ...each }));
      this.connection = { equations, map, solver, sinks, diagonal, freeMotions };
    }
    return this.connection;
  }

  /** Returns a function that gives the nodal forces of all the loads on an element, or undefined if it has none. */
  elementForces(lastStep: SolvedStep): (element: number) => Float64Array | undefined {
    const sources = this.neededTerms().flatMap((term) => term.elementForces?.(lastStep) ?? []);
    return (element) => {
      const [sum, ...others] = sources.map((forcesOn) => forcesOn(element)).filter((forces) => forces !== undefined);
      for (const forces of others) addScaled(sum, 1, forces);
      return sum;
    };
  }

  private neededTerms(): Term[] {
    const kinds = TERM_KINDS.filter((kind) => kind.isNeeded(this.solution.discretization));
    return [this.elements, ...kinds.map((kind) => cached(this.created, kind, () => kind.create(this.context)))];
  }
}
