import type { History } from '../../analysis/load-step.js';
import { PatternLoads } from '../../analysis/pattern-loads.js';
import { PLASTIC_WORK } from '../../engine/blocks.js';
import type { Engine } from '../../engine/engine.js';
import type { Topology } from '../../mesh/topology.js';
import type { Domain, WholeFront } from '../../model/domain.js';
import { modelOf } from '../../model/materials.js';
import type { Mesh } from '../../model/mesh.js';
import { ruleOf } from '../../model/sections.js';
import type { DomainResult } from '../../results/fracture-values.js';
import { integrateDomain } from './integrals.js';
import { NodalFields } from './nodal-fields.js';
import { type DomainPlan, DomainPlanner } from './plan.js';

/** Takes domain integrals of an engine's committed state. */
export class CrackIntegrals {
  /** The plastic work of the initial state, in a row of equal length for each element; empty before it. */
  initialWork: Float64Array = new Float64Array(0);
  private readonly planner: DomainPlanner;
  private readonly loads: PatternLoads;
  private current: { readonly history: History; readonly nodal: NodalFields; readonly start: Float64Array } | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly topology: Topology<Mesh>,
  ) {
    this.planner = new DomainPlanner(engine.model, topology, engine.damage);
    this.loads = new PatternLoads(engine);
  }

  /** From now on J leaves out the plastic work that has been done so far. */
  keepInitialState(): void {
    const { engine } = this;
    const { mesh, data } = engine.model;
    const width = Math.max(...mesh.data.sections.map((section) => ruleOf(section).points.length));
    this.initialWork = new Float64Array(width * mesh.elementCount);
    for (let element = 0; element < mesh.elementCount; element++) {
      const { section } = engine.blockOf(element);
      // A nonlinear elastic material gives all its work back.
      if (modelOf(data.materials.definitions[section.material]).isPathIndependent) continue;
      for (const [p, record] of engine.pointsOf(element).entries())
        this.initialWork[width * element + p] = record[PLASTIC_WORK];
    }
  }

  single(domain: Domain, history: History): DomainResult {
    return this.integrate(this.planner.single(domain), history, false);
  }

  whole(front: WholeFront, history: History): DomainResult[] {
    return this.planner.whole(front).map((plan) => this.integrate(plan, history, true));
  }

  private integrate(plan: DomainPlan, history: History, takesFaceLoads: boolean): DomainResult {
    const { engine, initialWork } = this;
    const { step, time, accumulated, lastIncrement } = history;
    const width = initialWork.length / engine.model.mesh.elementCount;
    if (this.current?.history !== history) {
      const nodal = new NodalFields(engine, this.topology, (element) =>
        width > 0 ? initialWork.subarray(width * element) : undefined,
      );
      this.current = { history, nodal, start: engine.fields.displacement.map((value, k) => value - lastIncrement[k]) };
    }
    const { nodal, start } = this.current;
    const fields = {
      nodal,
      takesFaceLoads,
      isInhomogeneous: width > 0 || engine.model.initial.data.stresses.length > 0,
      loadsOn: (element: number) =>
        this.loads.forcesOn(element, accumulated.multipliers, time - engine.model.parameters.timeStep, start),
    };
    return { step, time, ...integrateDomain(fields, plan) };
  }
}
