import { combine3, deviator3, matrix3, toVoigt } from '../../../tensor/matrix.js';
import { VOIGT_OF_ENTRY } from '../../../tensor/voigt.js';
import { numbersParameter, type Parameter, type Properties, PropertyError } from '../../core/declaration.js';
import { isConvex } from './directions.js';
import { type Gauge, HILL, hillForm, hillGauge } from './gauges.js';

const SECOND = numbersParameter('cazacu_a', 6);
const THIRD = numbersParameter('cazacu_b', 11);
export const GAUGE_PARAMETERS: readonly Parameter[] = [HILL, SECOND, THIRD];

const [XX, YY, ZZ, XY, YZ, XZ] = [0, 1, 2, 3, 4, 5];

/** J₃° as coefficients, each with its three components (Mosler and Bruhns 2009, equation 100). */
function thirdInvariantTerms([b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11]: Iterable<number>): number[][] {
  return [
    [(b1 + b2) / 27, XX, XX, XX],
    [(b3 + b4) / 27, YY, YY, YY],
    [(2 * (b1 + b4) - b2 - b3) / 27, ZZ, ZZ, ZZ],
    [-b1 / 9, YY, XX, XX],
    [-b2 / 9, ZZ, XX, XX],
    [-b3 / 9, ZZ, YY, YY],
    [-b4 / 9, XX, YY, YY],
    [-(b1 - b2 + b4) / 9, XX, ZZ, ZZ],
    [-(b1 - b3 + b4) / 9, YY, ZZ, ZZ],
    [(2 * (b1 + b4)) / 9, XX, YY, ZZ],
    [2 * b11, XY, XZ, YZ],
    [(-2 * b9) / 3, YY, XZ, XZ],
    [b8 / 3, ZZ, XZ, XZ],
    [(2 * b9 - b8) / 3, XX, XZ, XZ],
    [(-2 * b10) / 3, ZZ, XY, XY],
    [b5 / 3, YY, XY, XY],
    [(2 * b10 - b5) / 3, XX, XY, XY],
    [-(b6 + b7) / 3, XX, YZ, YZ],
    [b6 / 3, YY, YZ, YZ],
    [b7 / 3, ZZ, YZ, YZ],
  ];
}

/** (J₂°^(3/2) − J₃°)^(1/3), equation 101. */
class CazacuBarlatGauge implements Gauge {
  private readonly coefficients: Float64Array;
  private readonly components: Int32Array;
  private readonly scratch = matrix3();
  private readonly deviator = new Float64Array(6);
  private readonly slopes = new Float64Array(6);

  constructor(
    private readonly rootOfSecond: Gauge,
    terms: readonly number[][],
  ) {
    this.coefficients = Float64Array.from(terms, ([coefficient]) => coefficient);
    this.components = Int32Array.from(terms.flatMap((term) => term.slice(1)));
  }

  evaluate(tensor: Float64Array, gradient: Float64Array): number {
    const { coefficients, components, scratch, deviator, slopes } = this;
    const root = this.rootOfSecond.evaluate(tensor, gradient);
    if (root === 0) return 0;
    deviator3(tensor, scratch);
    toVoigt(1, scratch, deviator);
    slopes.fill(0);
    let third = 0;
    for (let term = 0; term < coefficients.length; term++) {
      const i = components[3 * term];
      const j = components[3 * term + 1];
      const k = components[3 * term + 2];
      third += coefficients[term] * deviator[i] * deviator[j] * deviator[k];
      slopes[i] += coefficients[term] * deviator[j] * deviator[k];
      slopes[j] += coefficients[term] * deviator[i] * deviator[k];
      slopes[k] += coefficients[term] * deviator[i] * deviator[j];
    }
    const value = Math.cbrt(root ** 3 - third);
    for (let k = 0; k < 9; k++) scratch[k] = slopes[VOIGT_OF_ENTRY[k]] * (k % 4 === 0 ? 1 : 0.5);
    combine3((root / value) ** 2, gradient, -1 / (3 * value * value), scratch, gradient);
    return value;
  }
}

/** Returns the gauge of Cazacu and Barlat, of Hill, or of von Mises, according to the constants that are given. */
export function chooseGauge(properties: Properties): Gauge {
  if (!properties.has(SECOND) && !properties.has(THIRD)) return hillGauge(properties);
  if (!properties.has(SECOND) || !properties.has(THIRD) || properties.has(HILL))
    throw new PropertyError('give either hill, or both cazacu_a and cazacu_b');
  const [a1, a2, a3, a4, a5, a6] = properties.numbers(SECOND);
  const second = hillForm([a2 / 6, a3 / 6, a1 / 6, a6 / 2, a5 / 2, a4 / 2]);
  const gauge = second && new CazacuBarlatGauge(second, thirdInvariantTerms(properties.numbers(THIRD)));
  if (gauge && isConvex(gauge)) return gauge;
  throw new PropertyError('the yield surface of cazacu_a and cazacu_b is not convex and closed');
}
