import { curveLevel, Interpolator, plasticStrains } from './curves.js';
import type { Curve } from './declaration.js';
import type { FlowStress } from './flow-stress.js';

/**
 * A flow stress that is linear between the points of a curve and between the curves of a family, and constant beyond
 * both.
 */
class PiecewiseLinearFlow implements FlowStress {
  stress = 0;
  strainSlope = 0;
  rateSlope = 0;
  private readonly strains: Interpolator;
  private readonly levels: Interpolator;
  private readonly stresses: Float64Array[];
  private readonly dependsOnRate: boolean;

  constructor(family: readonly Curve[]) {
    this.strains = new Interpolator(plasticStrains(family[0]));
    this.levels = new Interpolator(family.map(curveLevel));
    this.stresses = family.map((curve) => Float64Array.from(curve.stresses));
    this.dependsOnRate = family[0].kind === 'rate';
  }

  evaluate(plasticStrain: number, rate: number, temperature: number): void {
    const { strains, levels } = this;
    strains.locate(plasticStrain);
    levels.locate(this.dependsOnRate ? rate : temperature);
    const lower = this.stresses[levels.lower];
    const upper = this.stresses[levels.upper];
    const gap = strains.value(upper) - strains.value(lower);
    this.stress = strains.value(lower) + levels.fraction * gap;
    this.strainSlope = strains.slope(lower) + levels.fraction * (strains.slope(upper) - strains.slope(lower));
    this.rateSlope = this.dependsOnRate ? levels.fractionSlope * gap : 0;
  }
}

/** Slopes that keep a cubic Hermite curve monotone (Fritsch and Butland 1984). The last is the last secant's. */
function monotoneSlopes(x: readonly number[], y: readonly number[]): number[] {
  const h = x.slice(1).map((value, i) => value - x[i]);
  const secants = h.map((width, i) => (y[i + 1] - y[i]) / width);
  return x.map((_, i) => {
    if (i === h.length || h.length === 1) return secants.at(-1) ?? 0;
    if (i === 0) {
      const slope = ((2 * h[0] + h[1]) * secants[0] - h[0] * secants[1]) / (h[0] + h[1]);
      if (slope * secants[0] <= 0) return 0;
      return secants[0] * secants[1] < 0 && Math.abs(slope) > 3 * Math.abs(secants[0]) ? 3 * secants[0] : slope;
    }
    const [before, after] = [secants[i - 1], secants[i]];
    const weight = (h[i - 1] + 2 * h[i]) / (3 * (h[i - 1] + h[i]));
    return before * after > 0 ? (before * after) / (weight * after + (1 - weight) * before) : 0;
  });
}

/** The `pchip` form of a plain curve. */
class SmoothFlow implements FlowStress {
  stress = 0;
  strainSlope = 0;
  readonly rateSlope = 0;
  private readonly strains: Interpolator;
  private readonly stresses: Float64Array;
  private readonly slopes: Float64Array;

  constructor(curve: Curve) {
    const strains = plasticStrains(curve);
    this.strains = new Interpolator(strains);
    this.stresses = Float64Array.from(curve.stresses);
    this.slopes = Float64Array.from(monotoneSlopes(strains, curve.stresses));
  }

  evaluate(plasticStrain: number): void {
    const { strains, stresses, slopes } = this;
    strains.locate(plasticStrain);
    const { lower, upper, fraction: t, fractionSlope } = strains;
    this.stress = strains.value(stresses);
    this.strainSlope = strains.slope(stresses);
    if (lower === upper) return;
    // The cubic is the secant plus a bubble that corrects the slope at each end.
    const start = slopes[lower] - this.strainSlope;
    const end = slopes[upper] - this.strainSlope;
    this.stress += (t * (1 - t) * (start * (1 - t) - end * t)) / fractionSlope;
    this.strainSlope += start * (1 - t) * (1 - 3 * t) - end * t * (2 - 3 * t);
  }
}

/** The flow stress of a family of one or more curves. */
export function tabulatedFlow(family: readonly Curve[]): FlowStress {
  const [first] = family;
  return first.kind === 'plain' && first.smooth ? new SmoothFlow(first) : new PiecewiseLinearFlow(family);
}
