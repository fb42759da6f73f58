import { SMCS_DEFAULTS, type Smcs } from '../../model/growth.js';
import type { Solution } from '../../problem/solution.js';
import { misesStress, trace } from '../../tensor/voigt.js';
import type { Criterion } from './criteria.js';
import { criticalStrain, LEAST_MISES_STRESS, type StressState, stressState } from './critical-strain.js';
import type { ElementMeans } from './element-means.js';
import type { GrowthState } from './state.js';

// The entries of an element's sums. The first is the plastic strain that they have reached, and the others are
// integrals over that strain.
const [STRAIN, TRIAXIALITY, LODE, ANGLE, TEARING] = [0, 1, 2, 3, 4];
const SUM_COUNT = 5;
const LEAST_STRAIN = 1e-7;
/** What the table shows as the critical strain of type 5, which has none. */
const NO_CRITICAL_STRAIN = 10;

interface Assessment extends StressState {
  readonly strain: number;
  readonly critical: number;
  readonly tearing: number;
  readonly damage: number;
}

export class SmcsCriterion implements Criterion {
  readonly title = 'Killable element status';
  readonly labels = [
    'eps-pls',
    'eps-crit',
    'damage',
    'sig-mean',
    'sig-mises',
    'T',
    'xi',
    'omega',
    'theta',
    'tear_param',
  ];
  private readonly constants: Required<Smcs>;
  private readonly isWeighted: boolean;
  private readonly exchangesShears: boolean;

  constructor(
    { model }: Solution,
    private readonly means: ElementMeans,
    private readonly state: GrowthState,
  ) {
    this.constants = { ...SMCS_DEFAULTS, ...(model.growth.parameters.smcs as Smcs) };
    this.isWeighted = model.growth.parameters.smcsWeighted;
    this.exchangesShears = !model.data.conventions.smcsThirdInvariant;
    if (state.smcsSums.length === 0) state.smcsSums = new Float64Array(SUM_COUNT * model.mesh.elementCount);
  }

  judge(element: number): string | undefined {
    const { damage, strain, tearing } = this.assess(element);
    if (damage >= 1 && this.constants.type === 5) return `tearing parameter: ${tearing.toFixed(3)}`;
    return damage >= 1 || (damage > 0 && strain >= this.constants.max_eps_critical)
      ? `eps-plastic: ${strain.toFixed(5)}`
      : undefined;
  }

  watch(element: number): number {
    return this.means.read(element).plasticStrain;
  }

  status(element: number): ReturnType<Criterion['status']> {
    const row = this.row(element);
    return row[2] >= 0.05 ? { damage: row[2], values: row } : undefined;
  }

  /** Returns the values of an element in the order of `labels`. */
  row(element: number): number[] {
    const { strain, critical, damage, triaxiality, lode, angle, tearing } = this.assess(element);
    const { stress } = this.means;
    return [
      strain,
      critical,
      damage,
      trace(stress) / 3,
      misesStress(stress),
      triaxiality,
      lode,
      1 - lode ** 2,
      angle,
      tearing,
    ];
  }

  afterStep(elements: readonly number[]): void {
    const { means, constants } = this;
    for (const element of elements) {
      const sums = this.state.smcsSums.subarray(SUM_COUNT * element);
      const change = means.read(element).plasticStrain - sums[STRAIN];
      sums[STRAIN] = means.plasticStrain;
      if (change === 0 || misesStress(means.stress) <= LEAST_MISES_STRESS) continue;
      const { triaxiality, lode, angle } = stressState(means.stress, this.exchangesShears);
      const largest = means.largestPrincipalStress();
      sums[TEARING] += change * Math.max(0, (2 * largest) / (3 * largest - trace(means.stress))) ** constants.power;
      if (triaxiality < constants.cutoff_triaxiality) continue;
      sums[TRIAXIALITY] += change * triaxiality;
      sums[LODE] += change * lode;
      sums[ANGLE] += change * angle;
    }
  }

  private assess(element: number): Assessment {
    const { constants } = this;
    const { plasticStrain: strain, stress } = this.means.read(element);
    const sums = this.state.smcsSums.subarray(SUM_COUNT * element);
    const state =
      this.isWeighted && strain >= LEAST_STRAIN
        ? { triaxiality: sums[TRIAXIALITY] / strain, lode: sums[LODE] / strain, angle: sums[ANGLE] / strain }
        : stressState(stress, this.exchangesShears);
    const tearing = sums[TEARING];
    if (constants.type === 5)
      return { ...state, strain, tearing, critical: NO_CRITICAL_STRAIN, damage: tearing / constants.tp_critical };
    const critical = criticalStrain(constants, state);
    const isTested = strain >= LEAST_STRAIN && state.triaxiality > constants.cutoff_triaxiality;
    return { ...state, strain, tearing, critical, damage: isTested ? strain / Math.max(critical, LEAST_STRAIN) : 0 };
  }
}
