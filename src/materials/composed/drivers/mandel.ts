// F = Fe Fp with any energy, and a flow rule in the Mandel stress Σ = Ce S. The exponential map keeps det Fp exact.

import { multiply3, transpose3 } from '../../../tensor/dense.js';
import {
  combine3,
  copy3,
  exponential3,
  IDENTITY,
  matrix3,
  multiplyBy,
  multiplyTransposed,
  norm3,
  pullBack,
  pushForward,
} from '../../../tensor/matrix.js';
import type { UpdateFailure } from '../../core/point.js';
import type { Energy } from '../elasticity/energies.js';
import { type FlowRule, GeneralReturn, type Relaxation } from '../integrators/general-return.js';
import type { Slot, Workspace } from '../workspace.js';
import type { FiniteLaw } from './finite.js';
import { PLASTIC_INVERSE } from './logarithmic.js';

interface MandelParts {
  readonly energy: Energy;
  readonly shear: number;
  /** Whether the energy is isotropic, so that Σ is symmetric. */
  readonly isSymmetric: boolean;
  readonly rule: FlowRule;
  /** Whether the step minimises the incremental potential, which makes the tangent symmetric. */
  readonly isVariational?: boolean;
}

export class MandelLaw implements FiniteLaw, Relaxation {
  readonly isSymmetric: boolean;
  private readonly plasticInverse: Slot;
  private readonly general: GeneralReturn;
  private readonly elastic = matrix3();
  private readonly trialMetric = matrix3();
  private readonly metric = matrix3();
  /** exp(−Δ) and S of the last `relax`. */
  private readonly relaxation = matrix3();
  private readonly secondPiola = matrix3();
  private readonly transposed = matrix3();
  private readonly term = matrix3();
  private readonly scratch = matrix3();

  constructor(
    workspace: Workspace,
    private readonly parts: MandelParts,
  ) {
    this.isSymmetric = parts.isSymmetric;
    this.plasticInverse = workspace.slot(PLASTIC_INVERSE, IDENTITY);
    this.general = new GeneralReturn(workspace, this, parts.rule, parts.shear);
  }

  respond(gradient: Float64Array, _previous: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const { elastic, plasticInverse, relaxation } = this;
    multiply3(gradient, plasticInverse.before, elastic);
    multiplyTransposed(elastic, elastic, this.trialMetric);
    const failure = this.general.update();
    multiplyBy(elastic, relaxation);
    multiplyBy(plasticInverse.after, relaxation);
    pushForward(elastic, this.secondPiola, stress);
    return failure;
  }

  relax(increment: Float64Array, stress: Float64Array): void {
    const { relaxation, metric, secondPiola } = this;
    exponential3(-1, increment, relaxation);
    pullBack(relaxation, this.trialMetric, metric);
    this.parts.energy.findStress(metric, secondPiola);
    multiply3(metric, secondPiola, stress);
    if (this.parts.isVariational) this.averageOverFlow(increment, stress);
    if (this.isSymmetric) combine3(0.5, stress, 0.5, transpose3(stress, this.scratch), stress);
  }

  /**
   * −∂Ψ/∂Δ = ∫₀¹ exp(s Δᵀ) Σ exp(−s Δᵀ) ds, as a series of commutators. With it in place of Σ, the return finds the
   * stationary point of equation 74 of Mosler and Bruhns 2009. Its unknowns have none of the null directions of theirs.
   */
  private averageOverFlow(increment: Float64Array, stress: Float64Array): void {
    const { transposed, term, scratch } = this;
    transpose3(increment, transposed);
    copy3(stress, term);
    const negligible = 1e-16 * norm3(stress);
    for (let n = 2; n < 40 && norm3(term) > negligible; n++) {
      multiply3(transposed, term, scratch);
      multiplyBy(term, transposed);
      combine3(1 / n, scratch, -1 / n, term, term);
      combine3(1, stress, 1, term, stress);
    }
  }
}
