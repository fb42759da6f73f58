import { addScaled } from '../../linear/vectors.js';
import type { Model } from '../../model/model.js';
import { type Multipliers, sharedLength } from '../../model/multipliers.js';
import type { Temperatures } from '../state.js';
import type { Increment, SolvedStep, Step, Term, TermContext, TermKind, TermVariable, Trial } from '../term.js';
import { pressesCurvedFace } from './face-loads.js';
import { PatternLoads } from './pattern-loads.js';
import { addRoutineLoads } from './routine-loads.js';
import { SummedPatterns } from './summed-patterns.js';

const perEntry = (model: Model): number => 3 * model.mesh.nodeCount;

/** The nodal forces at the end of the last step, and the part of them that user routines have given. */
const EXTERNAL_FORCE: TermVariable = { name: 'external_force', length: perEntry };
const ROUTINE_FORCE: TermVariable = { name: 'routine_force', length: perEntry };

/**
 * The loads that do not depend on the trial displacements. They are found once for the end of a step, and interpolated
 * for its increments. The term also sets the trial temperatures, which the same patterns give.
 */
class AppliedLoads implements Term {
  readonly role = 'applied';
  private readonly loads: PatternLoads;
  /** They sum the patterns of one step, and those of all steps so far. */
  private readonly stepSums: SummedPatterns;
  private readonly totals: SummedPatterns;
  private forceAtEnd: Float64Array = new Float64Array(0);
  private routineForce: Float64Array | undefined;
  private temperatureChanges: Temperatures = { nodal: new Float64Array(0), element: new Float64Array(0) };
  private force: Float64Array = new Float64Array(0);
  /** The names of the patterns whose element temperatures the user has been warned about. */
  private readonly warnedOf = new Set<string>();
  /** The multipliers that were last searched for such patterns, and the count of changes to patterns until then. */
  private searched: { readonly multipliers: Multipliers; readonly changes: number } = { multipliers: [], changes: 0 };

  constructor(private readonly context: TermContext) {
    this.loads = new PatternLoads(context);
    this.stepSums = new SummedPatterns(context.discretization.model);
    this.totals = new SummedPatterns(context.discretization.model);
  }

  beginStep(step: Step): void {
    const { discretization, state } = this.context;
    const { parameters, loads } = discretization.model;
    const [added, total] = [this.stepSums.of(step.load.multipliers), this.totals.of(step.loadAtEnd.multipliers)];
    this.forceAtEnd = this.loads.force(total, step.startTime);
    // By default every step adds again, as in WARP3D, the element temperatures of all steps so far.
    const { elementTemperatures } = parameters.incrementalElementTemperatures ? added : total;
    if (!parameters.incrementalElementTemperatures) this.warnOfAccumulation(step.loadAtStart.multipliers);
    this.temperatureChanges = { nodal: added.nodalTemperatures, element: elementTemperatures };
    this.routineForce = state.variables.get(ROUTINE_FORCE.name)?.slice();
    if (loads.summary.hasRoutine) {
      this.routineForce ??= new Float64Array(this.forceAtEnd.length);
      addRoutineLoads(discretization, step, this.routineForce, this.temperatureChanges.nodal);
    }
    if (this.routineForce) addScaled(this.forceAtEnd, 1, this.routineForce);
  }

  beginIncrement({ from, to }: Increment): void {
    const { temperatures, trialTemperatures, variables } = this.context.state;
    for (const place of ['nodal', 'element'] as const) {
      trialTemperatures[place].set(temperatures[place]);
      addScaled(trialTemperatures[place], to - from, this.temperatureChanges[place]);
    }
    this.force = this.forceAtEnd;
    if (to === 1) return;
    const start = variables.get(EXTERNAL_FORCE.name) ?? new Float64Array(this.forceAtEnd.length);
    this.force = this.forceAtEnd.map((end, i) => start[i] + to * (end - start[i]));
  }

  evaluate(_trial: Trial, force: Float64Array): undefined {
    addScaled(force, 1, this.force);
  }

  commit({ to }: Increment): void {
    if (to < 1) return;
    const { variables } = this.context.state;
    variables.set(EXTERNAL_FORCE.name, this.forceAtEnd);
    if (this.routineForce) variables.set(ROUTINE_FORCE.name, this.routineForce);
  }

  elementForces({ loadAtEnd, flowTime, startDisplacement }: SolvedStep): (element: number) => Float64Array | undefined {
    return (element) => this.loads.forcesOn(element, loadAtEnd.multipliers, flowTime, startDisplacement);
  }

  /** Warns of each pattern that has a multiplier from earlier steps and changes the temperature of elements. */
  private warnOfAccumulation(multipliers: Multipliers): void {
    const { changes } = this.context.discretization.model.loads.summary;
    const shared = sharedLength(this.searched.multipliers, multipliers);
    const lastShared = shared > 0 ? multipliers[shared - 1].pattern : -1;
    const hasChanged = changes.slice(this.searched.changes).some((pattern) => pattern <= lastShared);
    this.searched = { multipliers, changes: changes.length };
    for (const name of this.loads.patternsWithElementTemperatures(multipliers.slice(hasChanged ? 0 : shared))) {
      if (this.warnedOf.has(name)) continue;
      this.warnedOf.add(name);
      this.context.warn(
        `as in WARP3D, every step adds the element temperatures of ${name} times its accumulated multiplier, not the step's own; for the latter, give the solution parameter "incremental element temperatures on"`,
      );
    }
  }
}

export const appliedLoads: TermKind = {
  variables: [EXTERNAL_FORCE, ROUTINE_FORCE],
  isNeeded: () => true,
  corrections: (model) => (pressesCurvedFace(model) ? ['trueNormals'] : []),
  create: (context) => new AppliedLoads(context),
};
