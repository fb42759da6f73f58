// Pressure on the faces of finite-strain elements, taken on their trial geometry in every iteration.

import type { StepLoad } from '../../model/loads.js';
import type { Lists } from '../../parallel/lists.js';
import { followingKeys, follows } from '../loads/following.js';
import { LoadedFaces } from '../loads/loaded-faces.js';
import { ResolvedPatterns } from '../loads/resolved-patterns.js';
import { SummedPatterns } from '../loads/summed-patterns.js';
import type { MatrixSink } from '../matrix-sink.js';
import type { SolvedStep, Step, Term, TermContext, TermKind, Trial } from '../term.js';
import { isPredictor } from '../term.js';
import { PressureFace } from './pressure-face.js';
import { findRim, isRimHeld } from './rims.js';

class FollowerPressure implements Term {
  readonly role = 'applied';
  private readonly resolved: ResolvedPatterns;
  private readonly sums: SummedPatterns;
  /** The count of changes to the patterns when the surface was found. */
  private changesSeen = -1;
  private surface: LoadedFaces<PressureFace>;
  private rim: readonly number[][] = [];
  /** The pressure in each cell at the two ends of the step. */
  private atStart: Float64Array = new Float64Array(0);
  private atEnd: Float64Array = new Float64Array(0);

  constructor(private readonly context: TermContext) {
    this.resolved = new ResolvedPatterns(context.discretization.model);
    this.sums = new SummedPatterns(context.discretization.model);
    this.surface = new LoadedFaces(context.discretization, [], PressureFace);
  }

  couplings(): Lists {
    return this.surface.nodes;
  }

  isUnsymmetric(): boolean {
    return !isRimHeld(this.context, this.rim);
  }

  beginStep({ loadAtStart, loadAtEnd }: Step): void {
    this.followPatterns();
    this.atStart = this.pressuresFor(loadAtStart);
    this.atEnd = this.pressuresFor(loadAtEnd);
  }

  evaluate(
    { increment: { from, to }, response, withTangent }: Trial,
    force: Float64Array,
    tangent: MatrixSink,
  ): undefined {
    const { atStart, atEnd, surface } = this;
    const { fields, increment } = this.context.state;
    const motions = response === 'linear' ? [] : [fields.displacement, increment];
    // A predictor has the stresses of the increment's start. Only the pressure that those balance gives a stable tangent.
    const stiffnessAt = isPredictor(response) ? from : to;
    for (let cell = 0; cell < atEnd.length; cell++) {
      if (atStart[cell] === 0 && atEnd[cell] === 0) continue;
      const change = atEnd[cell] - atStart[cell];
      const integrals = surface.place(cell, motions);
      integrals.findForce(atStart[cell] + to * change);
      surface.addForce(cell, force);
      if (!withTangent) continue;
      integrals.findStiffness(atStart[cell] + stiffnessAt * change);
      surface.addStiffness(cell, tangent);
    }
  }

  elementForces({ loadAtEnd }: SolvedStep): (element: number) => Float64Array | undefined {
    this.followPatterns();
    const { surface } = this;
    const pressures = this.pressuresFor(loadAtEnd);
    return (element) =>
      surface.forcesOn(element, (cell) => {
        surface.place(cell, [this.context.state.fields.displacement]).findForce(pressures[cell]);
        return pressures[cell] !== 0;
      });
  }

  private pressuresFor({ multipliers }: StepLoad): Float64Array {
    const { distributed } = this.sums.of(multipliers);
    return Float64Array.from(this.surface.faces, ({ key }) => distributed.get(key)?.pressure ?? 0);
  }

  /** Finds the loaded surface again if a pattern has been added or changed since the last step. */
  private followPatterns(): void {
    const { discretization } = this.context;
    const { model } = discretization;
    const { data, summary } = model.loads;
    if (this.changesSeen === summary.changes.length) return;
    this.changesSeen = summary.changes.length;
    this.surface = new LoadedFaces(discretization, followingKeys(model, 'pressure'), PressureFace);
    const edges = data.patterns.flatMap((pattern) => {
      const loads = [...this.resolved.loadsOf(pattern).distributed.values()].flat();
      return findRim(
        model.mesh,
        loads.filter(({ element, pressure }) => pressure !== 0 && follows(model, 'pressure', element)),
      );
    });
    this.rim = [...new Map(edges.map((edge) => [edge.join(), edge])).values()];
  }
}

export const followerPressure: TermKind = {
  isNeeded: ({ model }) => followingKeys(model, 'pressure').length > 0,
  corrections: () => ['followerPressure'],
  create: (context) => new FollowerPressure(context),
};
