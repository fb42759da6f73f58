import { addScaled } from '../../linear/vectors.js';
import type { Topology } from '../../mesh/topology.js';
import type { Correction } from '../../model/conventions.js';
import type { Domain, WholeFront } from '../../model/domain.js';
import { modelOf } from '../../model/materials.js';
import type { Mesh } from '../../model/mesh.js';
import { ruleOf } from '../../model/sections.js';
import type { Problem } from '../../problem/problem.js';
import type { Progress } from '../../procedures/progress.js';
import type { DomainResult } from '../../results/fracture-values.js';
import { PLASTIC_WORK } from '../../terms/elements/layout.js';
import { ElementFits } from './element-fits.js';
import { ElementLoads } from './element-loads.js';
import { FaceRules } from './face-points.js';
import { integrateDomain } from './integrals.js';
import { NodalAverages } from './nodal-averages.js';
import { type DomainPlan, DomainPlanner } from './plan.js';
import { PointStates } from './point-states.js';
import type { StepFields } from './step-fields.js';

/** Takes domain integrals of the committed state. */
export class CrackIntegrals {
  /**
   * The plastic work at the points in the initial state, with a row of equal length for each element. It is empty until
   * that state has been kept.
   */
  initialWork: Float64Array = new Float64Array(0);
  /** The time step of the last solved step, which the model's parameter need no longer be. */
  timeStep: number;
  private readonly planner: DomainPlanner;
  /** The fields of the last step for which an integral was taken. */
  private current:
    | {
        readonly step: number;
        readonly nodal: NodalAverages;
        readonly fits: ElementFits;
        readonly startDisplacement: Float64Array;
      }
    | undefined;
  private readonly faces: FaceRules;
  private readonly loads: ElementLoads;

  constructor(
    private readonly problem: Problem,
    private readonly topology: Topology<Mesh>,
    private readonly note: (correction: Correction) => void,
  ) {
    const { solution } = problem;
    this.planner = new DomainPlanner(solution.model, topology, solution.damage);
    this.faces = new FaceRules(topology);
    this.loads = new ElementLoads(solution);
    this.timeStep = solution.model.parameters.timeStep;
  }

  /** Makes the committed state the initial one, so that J leaves out the plastic work that has been done so far. */
  keepInitialState(): void {
    const { solution } = this.problem;
    const { mesh, data } = solution.model;
    const width = Math.max(...mesh.data.sections.map((section) => ruleOf(section).points.length));
    this.initialWork = new Float64Array(width * mesh.elementCount);
    this.current = undefined;
    for (let element = 0; element < mesh.elementCount; element++) {
      const { section } = solution.blockOf(element);
      // A nonlinear elastic material gives all its work back.
      if (modelOf(data.materials.definitions[section.material]).isPathIndependent) continue;
      for (const [p, record] of solution.pointsOf(element).entries())
        this.initialWork[width * element + p] = record[PLASTIC_WORK];
    }
  }

  single(domain: Domain, progress: Progress): DomainResult {
    return this.integrate(this.planner.single(domain), progress, false);
  }

  whole(front: WholeFront, progress: Progress): DomainResult[] {
    return this.planner.whole(front).map((plan) => this.integrate(plan, progress, true));
  }

  private integrate(plan: DomainPlan, progress: Progress, takesFaceLoads: boolean): DomainResult {
    const { initialWork } = this;
    const { solution } = this.problem;
    const { step, time, accumulated, lastIncrement } = progress;
    const width = initialWork.length / solution.model.mesh.elementCount;
    if (this.current?.step !== step) {
      const states = new PointStates(solution, (element) =>
        width > 0 ? initialWork.subarray(width * element) : undefined,
      );
      const nodal = new NodalAverages(states, this.topology);
      const startDisplacement = solution.fields.displacement.slice();
      addScaled(startDisplacement, -1, lastIncrement);
      this.current = { step, nodal, fits: new ElementFits(nodal), startDisplacement };
    }
    const { nodal, fits, startDisplacement } = this.current;
    const isInhomogeneous = width > 0 || solution.model.initial.data.stresses.length > 0;
    const flowTime = this.problem.solution.model.data.conventions.presentFlow ? time : time - this.timeStep;
    const fields: StepFields = {
      nodal,
      fits,
      topology: this.topology,
      faces: this.faces,
      takesFaceLoads,
      isInhomogeneous,
      isAlive: (element) => solution.damage.isAlive(element),
      isGeneral: (element) =>
        isInhomogeneous ||
        solution.discretization.graded !== undefined ||
        (nodal.hasTemperatures && nodal.dependsOnTemperature(element)),
      loadsOn: (element) => this.loads.on(element, accumulated.multipliers, flowTime),
      forcesOn: this.problem.elementForces({ flowTime, startDisplacement, loadAtEnd: accumulated }),
    };
    return { step, time, ...integrateDomain(fields, plan, this.note) };
  }
}
