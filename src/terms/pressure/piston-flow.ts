// Piston loads that answer to the trial motion, with the flow of the end of the increment. A pressure that lagged by a
// step would feed energy into a panel, and lower its speed of flutter.

import type { Multipliers } from '../../model/multipliers.js';
import { addMultipliers, scaleMultipliers } from '../../model/multipliers.js';
import { loadKey } from '../../model/pattern-summary.js';
import type { PistonRow } from '../../model/piston.js';
import { flowAt, pistonPressure, pistonStiffness } from '../../model/piston.js';
import { cached } from '../../parallel/cached.js';
import type { Lists } from '../../parallel/lists.js';
import { LoadedFaces } from '../loads/loaded-faces.js';
import { ResolvedPatterns } from '../loads/resolved-patterns.js';
import type { MatrixSink } from '../matrix-sink.js';
import type { Increment, SolvedStep, Term, TermContext, TermKind, Trial } from '../term.js';
import { isPredictor } from '../term.js';
import type { SlopeWeights } from './piston-pressure.js';
import { slopeOf, slopeWeights } from './piston-pressure.js';
import { PressureFace } from './pressure-face.js';

/** One piston load in one increment. */
interface Piston {
  readonly flow: PistonRow;
  readonly weights: SlopeWeights;
  readonly multiplier: number;
}

class PistonFlow implements Term {
  readonly role = 'applied';
  private readonly resolved: ResolvedPatterns;
  private changesSeen = -1;
  private surface: LoadedFaces<PressureFace>;
  /** The pistons on each cell that has any. */
  private pistons = new Map<number, Piston[]>();

  constructor(private readonly context: TermContext) {
    this.resolved = new ResolvedPatterns(context.discretization.model);
    this.surface = new LoadedFaces(context.discretization, [], PressureFace);
  }

  couplings(): Lists {
    return this.surface.nodes;
  }

  isUnsymmetric(): boolean {
    return true;
  }

  beginStep(): void {
    const { discretization } = this.context;
    const { summary } = discretization.model.loads;
    if (this.changesSeen === summary.changes.length) return;
    this.changesSeen = summary.changes.length;
    this.surface = new LoadedFaces(discretization, summary.keysOf('piston'), PressureFace);
  }

  beginIncrement({ step, to }: Increment): void {
    const multipliers = addMultipliers(
      scaleMultipliers(step.loadAtStart.multipliers, 1 - to),
      scaleMultipliers(step.loadAtEnd.multipliers, to),
    );
    this.pistons = this.findPistons(multipliers, step.startTime + to * step.duration);
  }

  evaluate(
    { increment: { integrator }, response, withTangent }: Trial,
    force: Float64Array,
    tangent: MatrixSink,
  ): undefined {
    const { surface } = this;
    const { fields, increment } = this.context.state;
    const velocityAt = (entry: number): number =>
      integrator.baseVelocity(fields.velocity[entry], fields.acceleration[entry]) +
      integrator.velocitySlope * increment[entry];
    const displacementAt = (entry: number): number => fields.displacement[entry] + increment[entry];
    for (const [cell, pistons] of this.pistons) {
      const moves = response !== 'linear' && this.isFiniteStrain(cell);
      const integrals = surface.place(cell, moves ? [fields.displacement, increment] : []);
      const slopes = pistons.map(({ weights }) => slopeOf(weights, velocityAt, displacementAt));
      const pressure = pistons.reduce(
        (sum, { flow, multiplier }, k) => sum + multiplier * pistonPressure(flow, slopes[k]),
        0,
      );
      if (withTangent) {
        integrals.findStiffness(moves && !isPredictor(response) ? pressure : 0);
        integrals.findForce(1);
        for (const [k, piston] of pistons.entries())
          addFlowStiffness(integrals, piston, slopes[k], integrator.velocitySlope);
        surface.addStiffness(cell, tangent);
      }
      integrals.findForce(pressure);
      surface.addForce(cell, force);
    }
  }

  elementForces({ loadAtEnd, flowTime }: SolvedStep): (element: number) => Float64Array | undefined {
    this.beginStep();
    const { surface } = this;
    const { velocity, displacement } = this.context.state.fields;
    const pistons = this.findPistons(loadAtEnd.multipliers, flowTime);
    const pressureOf = ({ flow, weights, multiplier }: Piston): number =>
      multiplier *
      pistonPressure(
        flow,
        slopeOf(
          weights,
          (entry) => velocity[entry],
          (entry) => displacement[entry],
        ),
      );
    return (element) =>
      surface.forcesOn(element, (cell) => {
        const pressure = (pistons.get(cell) ?? []).reduce((sum, piston) => sum + pressureOf(piston), 0);
        surface.place(cell, this.isFiniteStrain(cell) ? [displacement] : []).findForce(pressure);
        return pressure !== 0;
      });
  }

  private isFiniteStrain(cell: number): boolean {
    return this.context.discretization.model.mesh.sectionAt(this.surface.faces[cell].element).finiteStrain;
  }

  private findPistons(multipliers: Multipliers, time: number): Map<number, Piston[]> {
    const pistons = new Map<number, Piston[]>();
    this.resolved.forEach(multipliers, (_pattern, { distributed }, multiplier) => {
      for (const load of [...distributed.values()].flat()) {
        if (!load.piston) continue;
        const flow = flowAt(load.piston, time);
        const cell = this.surface.cellOfKey.get(loadKey(load.element, load.face)) as number;
        cached(pistons, cell, () => []).push({
          flow,
          multiplier,
          weights: slopeWeights(this.context.discretization, load, flow),
        });
      }
    });
    return pistons;
  }
}

/** Adds −f ⊗ ∂p/∂u, where the integrals hold the forces f of a unit pressure. */
function addFlowStiffness(
  integrals: PressureFace,
  { flow, weights, multiplier }: Piston,
  slope: number,
  velocitySlope: number,
): void {
  const { force } = integrals;
  const stiffness = multiplier * pistonStiffness(flow, slope);
  for (let b = 0; b < weights.nodes.length; b++) {
    const change = stiffness * (weights.ofDisplacement[b] + velocitySlope * weights.ofVelocity[b]);
    for (let k = 0; k < force.length; k++)
      for (let j = 0; j < 3; j++)
        integrals.addToStiffness(Math.floor(k / 3), k % 3, b, j, -force[k] * change * weights.outward[j]);
  }
}

export const pistonFlow: TermKind = {
  isNeeded: ({ model }) => model.data.conventions.presentFlow && model.loads.summary.keysOf('piston').length > 0,
  corrections: () => ['presentFlow'],
  create: (context) => new PistonFlow(context),
};
