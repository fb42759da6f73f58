// Tractions on finite-strain elements. They keep their directions, and act on the area of the trial geometry.

import type { StepLoad } from '../../model/loads.js';
import type { Lists } from '../../parallel/lists.js';
import type { MatrixSink } from '../matrix-sink.js';
import type { SolvedStep, Step, Term, TermContext, TermKind, Trial } from '../term.js';
import { isPredictor } from '../term.js';
import { followingKeys } from './following.js';
import { LoadedFaces } from './loaded-faces.js';
import { StepVectors, vectorsOf } from './step-vectors.js';
import { SummedPatterns } from './summed-patterns.js';
import { TractionFace } from './traction-face.js';

/** Without the skew part, each iteration leaves about the ratio of the traction to the tangent modulus of the residual. */
const NOTABLE_STRAIN = 0.01;

class FollowerTractions implements Term {
  readonly role = 'applied';
  private readonly sums: SummedPatterns;
  private changesSeen = -1;
  private surface: LoadedFaces<TractionFace>;
  private tractions = new StepVectors();

  constructor(private readonly context: TermContext) {
    this.sums = new SummedPatterns(context.discretization.model);
    this.surface = new LoadedFaces(context.discretization, [], TractionFace);
  }

  couplings(): Lists {
    return this.surface.nodes;
  }

  /** An unsymmetric system costs up to twice as much, so the skew part is left out while the faces are little strained. */
  isUnsymmetric(): boolean {
    const { surface, tractions } = this;
    const { discretization, state } = this.context;
    const unit = Float64Array.of(1, 0, 0);
    const areaOf = (cell: number, motions: readonly Float64Array[]): number => {
      const integrals = surface.place(cell, motions);
      integrals.findForce(unit);
      return integrals.force.reduce((sum, share) => sum + share);
    };
    return surface.faces.some(({ element }, cell) => {
      if (tractions.isZero(cell)) return false;
      const strain = Math.hypot(...tractions.at(cell, 1)) / discretization.shearModulusOf(element);
      const swelling = areaOf(cell, [state.fields.displacement]) / areaOf(cell, []) - 1;
      return Math.max(strain, Math.abs(swelling)) > NOTABLE_STRAIN;
    });
  }

  beginStep({ loadAtStart, loadAtEnd }: Step): void {
    this.tractions = new StepVectors(this.tractionsFor(loadAtStart), this.tractionsFor(loadAtEnd));
  }

  evaluate(
    { increment: { from, to }, response, withTangent }: Trial,
    force: Float64Array,
    tangent: MatrixSink,
  ): undefined {
    const { surface, tractions } = this;
    const { fields, increment } = this.context.state;
    const motions = response === 'linear' ? [] : [fields.displacement, increment];
    for (let cell = 0; cell < surface.faces.length; cell++) {
      if (tractions.isZero(cell)) continue;
      const integrals = surface.place(cell, motions);
      integrals.findForce(tractions.at(cell, to));
      surface.addForce(cell, force);
      if (!withTangent) continue;
      integrals.findStiffness(tractions.at(cell, isPredictor(response) ? from : to));
      surface.addStiffness(cell, tangent);
    }
  }

  elementForces({ loadAtEnd }: SolvedStep): (element: number) => Float64Array | undefined {
    const tractions = new StepVectors(this.tractionsFor(loadAtEnd));
    const { surface } = this;
    return (element) =>
      surface.forcesOn(element, (cell) => {
        surface.place(cell, [this.context.state.fields.displacement]).findForce(tractions.at(cell, 1));
        return !tractions.isZero(cell);
      });
  }

  /** It first finds the loaded surface again, if a pattern has been added or changed. */
  private tractionsFor(load: StepLoad): Float64Array {
    const { discretization } = this.context;
    const { length } = discretization.model.loads.summary.changes;
    if (this.changesSeen !== length)
      this.surface = new LoadedFaces(discretization, followingKeys(discretization.model, 'traction'), TractionFace);
    this.changesSeen = length;
    return vectorsOf(
      this.sums,
      this.surface.faces.map(({ key }) => key),
      load,
    );
  }
}

export const followerTractions: TermKind = {
  isNeeded: ({ model }) => followingKeys(model, 'traction').length > 0,
  corrections: () => ['followerForces'],
  create: (context) => new FollowerTractions(context),
};
