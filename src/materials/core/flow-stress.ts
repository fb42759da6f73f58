/** The flow stress σ̄ of a metal. `evaluate` sets the three fields. */
export interface FlowStress {
  readonly stress: number;
  /** ∂σ̄/∂ε̄ at a fixed rate. */
  readonly strainSlope: number;
  /** ∂σ̄/∂(dε̄/dt) at a fixed strain. */
  readonly rateSlope: number;
  evaluate(plasticStrain: number, rate: number, temperature: number): void;
  /**
   * A law whose `evaluate` iterates may solve σ̄(ε̄ + Δε̄) + `stiffness` Δε̄ = `trial` in one iteration, and not in two nested
   * ones. It returns Δε̄ and sets the fields, or returns NaN if it cannot. `flowStress` is σ̄(ε̄).
   */
  findReturn?(plasticStrain: number, flowStress: number, trial: number, stiffness: number): number;
}

/** σ̄ = σ_y + H′ ε̄ */
export class LinearHardening implements FlowStress {
  stress = 0;
  readonly rateSlope = 0;

  constructor(
    private readonly yieldStress: number,
    readonly strainSlope: number,
  ) {}

  evaluate(plasticStrain: number): void {
    this.stress = this.yieldStress + this.strainSlope * plasticStrain;
  }
}

/** σ̄ = σ̄_inviscid · (1 + rate/D)^(1/m) */
export class PowerViscosity implements FlowStress {
  stress = 0;
  strainSlope = 0;
  rateSlope = 0;

  constructor(
    private readonly inviscid: FlowStress,
    private readonly exponent: number,
    private readonly referenceRate: number,
  ) {}

  evaluate(plasticStrain: number, rate: number, temperature: number): void {
    const { inviscid, exponent, referenceRate } = this;
    inviscid.evaluate(plasticStrain, rate, temperature);
    const factor = rate === 0 ? 1 : Math.exp(Math.log1p(rate / referenceRate) / exponent);
    this.stress = factor * inviscid.stress;
    this.strainSlope = factor * inviscid.strainSlope;
    this.rateSlope = factor * inviscid.rateSlope + this.stress / (exponent * (referenceRate + rate));
  }
}
