import { type Curve, PropertyError } from './declaration.js';
import { POISSON_RANGE } from './parameters.js';

/** The temperature or rate at which a curve holds. */
export function curveLevel(curve: Curve): number {
  return curve.kind === 'temperature' ? curve.temperature : curve.kind === 'rate' ? curve.rate : 0;
}

/**
 * Returns the plastic strain at each point of a curve. A plain curve's elastic strain is taken out with the slope to
 * its own first point, not with the material's E.
 */
export function plasticStrains({ kind, strains, stresses }: Curve): number[] {
  if (kind !== 'plain') return [...strains];
  return strains.map((strain, i) => (i === 0 ? 0 : strain - (stresses[i] * strains[0]) / stresses[0]));
}

/** The share by which the slope to a curve's first point may differ from E, as typed numbers are rounded. */
const SLOPE_TOLERANCE = 0.02;

/** Warns if the first point of a plain curve does not lie on the elastic line of Young's modulus. */
export function elasticLineWarnings([curve]: readonly Curve[], young: number): string[] {
  if (curve?.kind !== 'plain') return [];
  const [slope, shown] = [
    curve.stresses[0] / curve.strains[0],
    (value: number): number => Number(value.toPrecision(4)),
  ];
  // A graded modulus is not a number, and gets no warning.
  if (!(Math.abs(slope / young - 1) > SLOPE_TOLERANCE)) return [];
  return [
    `the first point of its curve is not on the elastic line: the slope to it is ${shown(slope)}, and e is ${shown(young)}. Yield begins at a strain of ${shown(curve.stresses[0] / young)}, and the stress does not pass through the points of the curve`,
  ];
}

/** Throws a `PropertyError` if a curve cannot be used. */
export function checkCurve(curve: Curve): void {
  const { strains, stresses } = curve;
  const require = (condition: boolean, message: string): void => {
    if (!condition) throw new PropertyError(message);
  };
  const isGeneralized = curve.kind === 'temperature' && curve.generalized !== undefined;
  if (isGeneralized) require(strains.length === 0, 'a curve for generalized plasticity takes no points');
  else require(strains.length > 0 && strains.length === stresses.length, 'a curve needs pairs of strain and stress');
  require([...strains, ...stresses, curveLevel(curve)].every(Number.isFinite), 'the values of a curve must be finite');
  require(stresses.every((stress) => stress > 0), 'the stresses of a curve must be positive');
  if (curve.kind === 'plain')
    require(strains[0] > 0, 'the first point is the yield point, so its total strain must be positive');
  else
    require(isGeneralized ||
      strains[0] === 0, `a ${curve.kind} curve holds plastic strains, so its first strain must be 0`);
  const plastic = plasticStrains(curve);
  for (let i = 1; i < strains.length; i++) {
    require(strains[i] >
      strains[i - 1], `the strains of a curve must increase, but ${strains[i]} follows ${strains[i - 1]}`);
    require(plastic[i] >
      plastic[i - 1], `the curve rises to strain ${strains[i]} at least as steeply as its elastic part`);
  }
  if (curve.kind === 'rate') require(curve.rate >= 0, 'the strain rate of a curve must not be negative');
  if (curve.kind !== 'temperature') return;
  require(curve.e > 0 && Number.isFinite(curve.e + curve.alpha), `e must be positive and finite, not ${curve.e}`);
  require(POISSON_RANGE.contains(curve.nu), `nu must ${POISSON_RANGE.requirement}, not ${curve.nu}`);
}

/** Checks that the curves of one material belong together, and returns them by ascending temperature or rate. */
export function curveFamily(curves: readonly Curve[]): Curve[] {
  const family = [...curves].sort((a, b) => curveLevel(a) - curveLevel(b));
  const [first] = family;
  for (const [i, curve] of family.entries()) {
    checkCurve(curve);
    if (i === 0) continue;
    if (curve.kind !== first.kind) throw new PropertyError(`${first.kind} and ${curve.kind} curves cannot be mixed`);
    if (curve.kind === 'plain') throw new PropertyError('several curves must each have a temperature or a strain rate');
    if (curveLevel(curve) === curveLevel(family[i - 1]))
      throw new PropertyError(`two curves have the ${curve.kind} ${curveLevel(curve)}`);
    const sameStrains = curve.strains.every((strain, k) => Math.abs(strain - first.strains[k]) <= 1e-5 * strain);
    if (!sameStrains || curve.strains.length !== first.strains.length) {
      throw new PropertyError('the curves of one material must have the same strain values');
    }
  }
  return family;
}

/** Returns the checked and sorted curves of a model that needs their points, and refuses curves without any. */
export function flowCurves(curves: readonly Curve[]): Curve[] {
  if (curves.some(({ strains }) => strains.length === 0))
    throw new PropertyError('curves without points need the cyclic model');
  return curveFamily(curves);
}

/** Finds where a value lies among ascending knots, for interpolation that is constant beyond the ends. */
export class Interpolator {
  lower = 0;
  upper = 0;
  /** The weight of the upper knot, and its derivative. */
  fraction = 0;
  fractionSlope = 0;
  private readonly knots: Float64Array;

  constructor(knots: readonly number[]) {
    this.knots = Float64Array.from(knots);
  }

  locate(value: number): void {
    const { knots } = this;
    let lower = 0;
    let upper = knots.length - 1;
    if (value < knots[0]) upper = 0;
    else if (value >= knots[upper]) lower = upper;
    while (upper - lower > 1) {
      const middle = (lower + upper) >> 1;
      if (value < knots[middle]) upper = middle;
      else lower = middle;
    }
    this.lower = lower;
    this.upper = upper;
    this.fractionSlope = lower === upper ? 0 : 1 / (knots[upper] - knots[lower]);
    this.fraction = (value - knots[lower]) * this.fractionSlope;
  }

  value(values: Float64Array): number {
    return values[this.lower] + this.fraction * (values[this.upper] - values[this.lower]);
  }

  slope(values: Float64Array): number {
    return this.fractionSlope * (values[this.upper] - values[this.lower]);
  }
}
