import { deviator, effectiveStrain, trace } from '../../tensor/voigt.js';
import type { MaterialConventions } from '../core/conventions.js';
import { type MaterialModel, type Properties, PropertyError } from '../core/declaration.js';
import type { Material } from '../core/material.js';
import { HARDENING_EXPONENT, POISSON, SOLID_PARAMETERS, YIELD_STRESS } from '../core/parameters.js';
import type { MaterialPoint, UpdateFailure } from '../core/point.js';
import { setHookeTangent, setRadialTangent } from '../core/radial-tangent.js';
import { findRoot, type ScalarEquation } from '../core/scalar-root.js';
import { Thermoelastic } from '../core/thermoelasticity.js';

const STRAIN = 0;
const STRESS_RATIO = 6;
const STRAIN_RATIO = 7;
const WORK = 8;
const PLASTIC_WORK = 9;

const LINEAR_LIMIT = 0.95;

/** K₂ as WARP3D estimates it. Its arc ends a little short of the power law. */
function estimatedArcEnd(n: number): number {
  return 1 + (Math.SQRT2 * (1 - LINEAR_LIMIT)) / n;
}

/**
 * Returns the K₂ at which one circle touches both the elastic line and the power law. The tangents at the two ends of
 * that arc are equally long up to the corner where they meet.
 */
function tangentArcEnd(n: number): number {
  const lengthsDiffer = (s: number): number => {
    const growth = (n - 1) * Math.log(s);
    const slopeExcess = Math.expm1(Math.log(n) + growth);
    const drop = (s * Math.expm1(growth)) / slopeExcess;
    return drop * Math.hypot(1, 1 + slopeExcess) - Math.SQRT2 * (s - drop - LINEAR_LIMIT);
  };
  // Without a derivative, the root is found by bisection.
  return findRoot({ derivative: Number.NaN, evaluate: lengthsDiffer }, 1, 1 + 1 / n, estimatedArcEnd(n), 0);
}

/**
 * Uniaxial strain x = ε/ε_y against stress s = σ/σ_y: x = s up to K₁ = 0.95, x = sⁿ from K₂ on, and a circular arc
 * between them (1994 WARP3D manual, section 3.2.1). Its `ScalarEquation` is x(s) − (1 − 2ν) s/3 = e_e/ε_y.
 */
class PowerCurve implements ScalarEquation {
  derivative = 0;
  wanted = 0;
  private readonly centreStrain: number;
  private readonly centreStress: number;
  private readonly radius: number;
  /** K₂ⁿ, where the power law begins, the constant of the arc's integral, and ∫ x ds up to K₂. */
  private readonly powerStrain: number;
  private readonly arcOffset: number;
  private readonly arcEndIntegral: number;

  constructor(
    private readonly n: number,
    /** (1 − 2ν)/3 */
    readonly volumetricShare: number,
    /** K₂ */
    private readonly powerBegins: number,
  ) {
    const k1 = LINEAR_LIMIT;
    const k2 = powerBegins;
    const l = -n * k2 ** (n - 1);
    this.centreStrain = (2 * k1 + l * k2 ** n - k2) / (l + 1);
    this.centreStress = (2 * l * k1 - l * k2 ** n + k2) / (l + 1);
    this.radius = (Math.SQRT2 * (k1 - l * k1 + l * k2 ** n - k2)) / (l + 1);
    this.powerStrain = k2 ** n;
    this.arcOffset = 0.5 * k1 ** 2 - this.arcIntegral(k1);
    this.arcEndIntegral = this.arcOffset + this.arcIntegral(k2);
  }

  /** Returns the residual of that equation, for s ≥ K₁ only. */
  evaluate(s: number): number {
    const onArc = s < this.powerBegins;
    const strain = onArc ? this.centreStrain - this.arcHeight(s) : s ** this.n;
    const slope = onArc ? (s - this.centreStress) / this.arcHeight(s) : (this.n * strain) / s;
    this.derivative = slope - this.volumetricShare;
    return strain - this.volumetricShare * s - this.wanted;
  }

  /** The stress at which the deviatoric strain is `wanted`, which must lie beyond the linear part. */
  solve(wanted: number): number {
    this.wanted = wanted;
    const high = Math.max(this.powerBegins, (wanted / (1 - this.volumetricShare)) ** (1 / this.n));
    return findRoot(this, LINEAR_LIMIT, high, high, 1e-13 * wanted);
  }

  /** ∫ x ds from 0 to s ≥ K₁, where the strain is x. */
  strainIntegral(s: number, x: number): number {
    const { n, powerBegins } = this;
    if (s < powerBegins) return this.arcOffset + this.arcIntegral(s);
    return this.arcEndIntegral + (s * Math.max(x, this.powerStrain) - powerBegins * this.powerStrain) / (n + 1);
  }

  /** ∫ s dx over the gap between WARP3D's arc and the power law, once x has crossed it. A tangent arc leaves none. */
  gapWork(x: number): number {
    const { powerBegins } = this;
    const gapEnds = this.powerStrain;
    return x < gapEnds ? 0 : powerBegins * (gapEnds - this.centreStrain + this.arcHeight(powerBegins));
  }

  private arcHeight(s: number): number {
    return Math.sqrt(Math.max(0, this.radius ** 2 - (s - this.centreStress) ** 2));
  }

  private arcIntegral(s: number): number {
    const offset = s - this.centreStress;
    return (
      this.centreStrain * s -
      0.5 * (offset * this.arcHeight(s) + this.radius ** 2 * Math.asin(Math.min(1, offset / this.radius)))
    );
  }
}

/** Deformation plasticity: nonlinear elasticity in the total strain, so unloading retraces the curve. */
class Deformation extends Thermoelastic implements Material {
  readonly hasRadialTangent = true;
  private readonly yieldStress: number;
  private readonly curve: PowerCurve;
  private readonly strain = new Float64Array(6);
  private readonly direction = new Float64Array(6);

  constructor(properties: Properties, { tangentArc }: MaterialConventions) {
    super(properties);
    this.yieldStress = properties.number(YIELD_STRESS);
    const exponent = properties.number(HARDENING_EXPONENT);
    if (this.yieldStress === 0 || exponent === 0) throw new PropertyError('it needs a positive yld_pt and n_power');
    const arcEnd = tangentArc ? tangentArcEnd(exponent) : estimatedArcEnd(exponent);
    this.curve = new PowerCurve(exponent, (1 - 2 * properties.number(POISSON)) / 3, arcEnd);
  }

  update(point: MaterialPoint): UpdateFailure | undefined {
    const { curve, strain, direction, yieldStress, bulk } = this;
    const { state, stress } = point;
    for (let i = 0; i < 6; i++) {
      state[STRAIN + i] += point.strainIncrement[i];
      strain[i] = state[STRAIN + i];
    }
    const yieldStrain = yieldStress / this.young;
    const effective = effectiveStrain(strain);
    const ratio = effective / yieldStrain;
    const linearStress = ratio / (1 - curve.volumetricShare);
    const isLinear = linearStress <= LINEAR_LIMIT;
    const s = isLinear ? linearStress : curve.solve(ratio);
    if (Number.isNaN(s)) return 'the stress of the deformation model did not converge';

    // σ = K tr ε I + 2 G_secant e
    const secantShear = isLinear ? this.shear : (s * yieldStress) / (3 * effective);
    const dilatation = trace(strain);
    deviator(strain, direction);
    for (let i = 3; i < 6; i++) direction[i] /= 2;
    for (let i = 0; i < 6; i++) stress[i] = 2 * secantShear * direction[i] + (i < 3 ? bulk * dilatation : 0);

    // ∫ s d(x − s), by parts. As in WARP3D, a point beyond a gap in the curve leaves out the work done in it.
    const plasticStrain = ratio - (1 - curve.volumetricShare) * s;
    const plasticWork = isLinear
      ? 0
      : yieldStress *
        yieldStrain *
        (s * plasticStrain +
          0.5 * s * s -
          curve.strainIntegral(s, plasticStrain + s) -
          curve.gapWork(plasticStrain + s));
    const work = 0.5 * bulk * dilatation ** 2 + (s * yieldStress) ** 2 / (6 * this.shear) + plasticWork;
    point.work = work - state[WORK];
    point.plasticWork = plasticWork - state[PLASTIC_WORK];
    state[STRESS_RATIO] = s;
    state[STRAIN_RATIO] = ratio;
    state[WORK] = work;
    state[PLASTIC_WORK] = plasticWork;
    if (!point.wantsTangent) return undefined;
    if (isLinear) setHookeTangent(bulk, this.shear, point);
    else
      setRadialTangent(bulk, secantShear, this.young / (3 * curve.derivative), direction, 1.5 * effective ** 2, point);
    return undefined;
  }

  report(state: Float64Array, values: Float64Array): void {
    const s = state[STRESS_RATIO];
    const isNonlinear = s > LINEAR_LIMIT;
    const plasticRatio = state[STRAIN_RATIO] - (1 - this.curve.volumetricShare) * s;
    values[0] = isNonlinear ? (plasticRatio * this.yieldStress) / this.young : 0;
    values[1] = 0;
    values[2] = 0;
    values[3] = isNonlinear ? 1 : 0;
    values[4] = s;
    values[5] = state[STRAIN_RATIO];
  }
}

export const deformation: MaterialModel = {
  name: 'deformation',
  keyword: 'DEFORMATion',
  parameters: [...SOLID_PARAMETERS, YIELD_STRESS, HARDENING_EXPONENT],
  state: () => [
    { name: 'mechanical_strain', size: 6 },
    { name: 'stress_ratio', size: 1 },
    { name: 'strain_ratio', size: 1 },
    { name: 'strain_energy', size: 1 },
    { name: 'nonlinear_energy', size: 1 },
  ],
  statesFile: {
    name: 'deformation',
    notes: ['nonlin: 1 beyond the linear part of the curve, else 0; the mean over the integration points'],
    columns: [
      ['nonlin', 'See states_header file'],
      ['sig_bar', 'Mises stress / yield stress'],
      ['eps_bar', 'Effective strain / yield strain'],
    ],
  },
  allowsFiniteStrain: false,
  isPathIndependent: true,
  create: (properties, conventions) => new Deformation(properties, conventions),
  corrections: () => ['tangentArc'],
};
