import type { FlowStress } from './flow-stress.js';
import { findRoot, type ScalarEquation } from './scalar-root.js';

/** The ends of the cubic that joins the elastic line to the power law, in strain over yield strain. */
const FIRST_YIELD = 0.95;
const POWER_BEGINS = 1.1;
/** The plastic modulus at first yield is infinite; this many times E stands for it. */
const STEEPEST = 9999;
/** Only an exponent within 10⁻⁹ of 1 gets this far, where the corrections are round-off. */
const MAXIMUM_ITERATIONS = 50;
/** A return that takes more is left to the safeguarded method of the material. */
const RETURN_ITERATIONS = 8;

/** In the transition, with t = x − 0.95, the plastic strain is x − s = a t² + b t³. */
class Transition implements ScalarEquation {
  derivative = 0;
  wanted = 0;
  readonly endStrain: number;
  readonly a: number;
  private readonly b: number;

  constructor(exponent: number) {
    const span = POWER_BEGINS - FIRST_YIELD;
    const endStress = POWER_BEGINS ** (1 / exponent);
    const endSlope = 1 - endStress / (exponent * POWER_BEGINS);
    this.endStrain = POWER_BEGINS - endStress;
    this.a = (3 * this.endStrain - span * endSlope) / span ** 2;
    this.b = (span * endSlope - 2 * this.endStrain) / span ** 3;
  }

  evaluate(t: number): number {
    this.derivative = t * (2 * this.a + 3 * this.b * t);
    return t * t * (this.a + this.b * t) - this.wanted;
  }
}

/**
 * Uniaxial stress s = σ/σ_y against total strain x = ε/ε_y: s = x up to 0.95, s = x^(1/n) from 1.1 on, and the
 * cubic Hermite polynomial between them.
 */
export class PowerLaw implements FlowStress {
  stress = 0;
  strainSlope = 0;
  readonly rateSlope = 0;
  private readonly transition: Transition;
  private readonly transitionStress: number;

  constructor(
    private readonly young: number,
    private readonly yieldStress: number,
    private readonly exponent: number,
  ) {
    this.transition = new Transition(exponent);
    this.transitionStress = POWER_BEGINS - this.transition.endStrain;
  }

  evaluate(plasticStrain: number): void {
    const plastic = (plasticStrain * this.young) / this.yieldStress;
    if (plastic <= 0) this.setResult(FIRST_YIELD, 0);
    else if (plastic < this.transition.endStrain) this.solveTransition(plastic);
    else this.solvePower(plastic);
  }

  /**
   * Newton's method on the total strain x, in which s + k (x − s) is nearly linear, since k = 3G/E is near 1. Most
   * returns take two powers.
   */
  findReturn(plasticStrain: number, flowStress: number, trial: number, stiffness: number): number {
    const { transition, yieldStress, young } = this;
    const k = stiffness / young;
    const inverseExponent = 1 / this.exponent;
    const start = (plasticStrain * young) / yieldStress;
    const wanted = trial / yieldStress + k * start;
    let x = start + (flowStress + (trial - flowStress) / k) / yieldStress;
    transition.wanted = 0;
    for (let iteration = 0; iteration < RETURN_ITERATIONS && x > FIRST_YIELD; iteration++) {
      const isPower = x >= POWER_BEGINS;
      const s = isPower ? Math.exp(inverseExponent * Math.log(x)) : x - transition.evaluate(x - FIRST_YIELD);
      const slope = isPower ? (inverseExponent * s) / x : 1 - transition.derivative;
      const correction = (wanted - s - k * (x - s)) / (k + (1 - k) * slope);
      x += correction;
      // The square of this share is round-off, even beside the curvature of the transition.
      if (Math.abs(correction) > 1e-8 * x) continue;
      const stress = s + slope * correction;
      if (!isPower) transition.evaluate(x - FIRST_YIELD);
      this.setResult(stress, isPower ? 1 - (inverseExponent * stress) / x : transition.derivative);
      return trial > this.stress ? (trial - this.stress) / stiffness : Number.NaN;
    }
    return Number.NaN;
  }

  private solveTransition(plastic: number): void {
    const { transition } = this;
    const span = POWER_BEGINS - FIRST_YIELD;
    transition.wanted = plastic;
    const t = findRoot(transition, 0, span, span * Math.sqrt(plastic / transition.endStrain), 1e-14 * plastic);
    this.setResult(FIRST_YIELD + t - plastic, transition.derivative);
  }

  /**
   * Newton's method on s − (s + plastic)^(1/n) = 0. This form is nearly linear, so two or three powers reach
   * round-off: a correction below 10⁻⁷ leaves an error below 10⁻¹⁴.
   */
  private solvePower(plastic: number): void {
    const inverseExponent = 1 / this.exponent;
    let s = this.transitionStress;
    for (let iteration = 0; iteration < MAXIMUM_ITERATIONS; iteration++) {
      const power = Math.exp(inverseExponent * Math.log(s + plastic));
      const correction = (power - s) / (1 - (inverseExponent * power) / (s + plastic));
      s += correction;
      if (Math.abs(correction) <= 1e-7 * (s + plastic)) break;
    }
    this.setResult(s, 1 - (inverseExponent * s) / (s + plastic));
  }

  /** `plasticShare` is d(x − s)/dx. */
  private setResult(s: number, plasticShare: number): void {
    this.stress = s * this.yieldStress;
    this.strainSlope = this.young * (plasticShare > 0 ? Math.min(1 / plasticShare - 1, STEEPEST) : STEEPEST);
  }
}
