// A crystal of the `cp` model. Its equations are in kernels/simd/crystal/rate-form.ts.

import * as at from '../../kernels/grain-layout.js';
import { invertDefinite, multiply3, multiplyVector } from '../../tensor/dense.js';
import { IDENTITY } from '../../tensor/matrix.js';
import { stressRotation } from '../../tensor/voigt.js';
import type { MaterialConventions } from '../core/conventions.js';
import { type Crystal, Properties, PropertyError } from '../core/declaration.js';
import { numbersOf } from '../plugins/exchange.js';
import { findHardeningLaw } from '../plugins/loaded.js';
import * as crystal from './crystal.js';
import { LATTICES, schmidTable } from './lattices.js';
import * as own from './phase.js';
import { HardeningAdapter } from './plugin-hardening.js';
import { constantResistance, mechanicalThreshold, type Resistance, voce } from './resistance.js';

function adaptLaw({ plugin }: Crystal, properties: Properties, systemCount: number): HardeningAdapter | undefined {
  const name = properties.choice(crystal.HARDENING_LAW);
  if (crystal.HARDENING_LAW.choices.includes(name)) return undefined;
  const declaration = plugin && findHardeningLaw(plugin, name);
  if (!declaration)
    throw new PropertyError(
      `weft3d does not have the hardening law ${name}; it has voce and mts, and a plug-in can supply others`,
    );
  return new HardeningAdapter(declaration, numbersOf(properties, crystal.CRYSTAL_PARAMETERS), systemCount);
}

export class RatePhase implements own.Phase {
  readonly method = at.RATE_FORM;
  readonly constants = new Float64Array(at.CONSTANT_COUNT);
  readonly lattice: Float64Array;
  readonly compliance: Float64Array;
  readonly slipType: string;
  readonly young: number;
  readonly poisson: number;
  readonly isClosed: boolean;
  readonly hasGradientTerm: boolean;
  readonly hasPluginLaw: boolean;
  private readonly law: HardeningAdapter | undefined;
  private readonly resistance: Resistance;
  private readonly flags: number;
  private readonly isObjective: boolean;
  /** γ̄, if the slips follow the time and not the strain. */
  private readonly referenceRate: number | undefined;
  private readonly diffusion: number;
  /** k₀ b/(18 θ₀) */
  private readonly gradientFactor: number;
  private readonly stiffness: Float64Array;
  private readonly matrices = [0, 1, 2].map(() => new Float64Array(9));
  private readonly voigt = new Float64Array(36);

  /** `isAlone` says that a point has a single grain. Only such a grain has the gradient term. */
  constructor(
    definition: Crystal,
    private readonly isAlone: boolean,
    conventions: MaterialConventions,
  ) {
    this.isObjective = conventions.objectiveCrystal;
    const properties = new Properties({ eps_dot_0_y: definition.properties.gamma_bar, ...definition.properties });
    const isThreshold = properties.choice(crystal.HARDENING_LAW) === 'mts';
    const [modulus, voceExponent] = [properties.number(crystal.MODULUS), properties.number(crystal.VOCE_EXPONENT)];
    this.slipType = properties.choice(crystal.SLIP_TYPE);
    this.lattice = schmidTable(LATTICES[this.slipType]);
    this.compliance = crystal.complianceOf(properties);
    this.stiffness = invertDefinite(this.compliance) as Float64Array;
    this.young = properties.number(crystal.YOUNG);
    this.poisson = properties.number(crystal.POISSON);
    this.law = adaptLaw(definition, properties, this.lattice.length / 9);
    this.resistance = this.law
      ? constantResistance(1, 0, conventions)
      : (isThreshold ? mechanicalThreshold : voce)(properties, conventions);
    this.isClosed = !this.law;
    this.hasPluginLaw = this.law !== undefined;
    this.constants[at.EXPONENT] = properties.number(crystal.EXPONENT);
    this.constants[at.INITIAL_HARDENING_RATE] = this.law ? 0 : modulus;
    this.constants[at.IS_OBJECTIVE] = Number(this.isObjective);
    this.constants[at.VOCE_EXPONENT] = voceExponent;
    this.constants[at.KEEPS_SIGN] = Number(!isThreshold || voceExponent % 2 !== 0);
    const followsTime = !isThreshold && properties.choice(crystal.FOLLOWS_TIME) === 'on';
    this.referenceRate = followsTime ? properties.number(crystal.THRESHOLDS[0].rate) : undefined;
    this.diffusion = isThreshold ? 0 : properties.number(crystal.DIFFUSION);
    this.gradientFactor =
      (properties.number(crystal.GRADIENT_FACTOR) * properties.number(crystal.BURGERS)) / (18 * modulus);
    this.hasGradientTerm = isAlone && !this.law && modulus > 0 && this.gradientFactor > 0;
    this.flags =
      (properties.choice(crystal.ELASTIC_TYPE) === 'isotropic' ? at.ISOTROPIC : 0) |
      (this.hasGradientTerm ? at.WITH_GRADIENT : 0) |
      (conventions.crystalWork ? at.TRAPEZOID_WORK : 0);
  }

  leastRate(temperature: number): number {
    return this.resistance.leastRate?.(temperature) ?? 0;
  }

  extraSize(slipCapacity: number): number {
    return this.law ? slipCapacity + this.law.stateSize : 0;
  }

  initialize(record: Float64Array, slipCapacity: number, stress: ArrayLike<number>): void {
    record.set(IDENTITY, at.PLASTIC_ROTATION);
    record.set(stress, at.UNROTATED_STRESS);
    this.law?.initialize(record, slipCapacity);
  }

  writeInputs(
    exchange: Float64Array,
    offset: number,
    inputs: Float64Array,
    first: number,
    component: number,
    perturbation: number,
  ): void {
    const { referenceRate } = this;
    const timeStep = exchange[offset + own.IS_ELASTIC] ? 0 : exchange[offset + own.STEP_TIME];
    for (let i = 0; i < 6; i++) inputs[first + at.STRAIN + i] = exchange[offset + own.STEP_STRAIN + i];
    if (this.isObjective)
      for (let i = 0; i < 3; i++) inputs[first + at.MATERIAL_SPIN + i] = exchange[offset + own.MATERIAL_SPIN + i];
    else for (let k = 0; k < 9; k++) inputs[first + at.ROTATION + k] = exchange[offset + own.END_ROTATION + k];
    const wantsSymmetry = exchange[offset + own.WANTS_SYMMETRY] !== 0;
    const unperturbed = own.strainSize(inputs, first + at.STRAIN);
    inputs[first + at.STRAIN + component] += perturbation;
    const size = wantsSymmetry || perturbation === 0 ? unperturbed : own.strainSize(inputs, first + at.STRAIN);
    const rate = timeStep && (referenceRate ?? (Math.sqrt(2 / 3) * size) / timeStep);
    inputs[first + at.REFERENCE_SLIP] = rate * timeStep;
    inputs[first + at.RATIO_CAP] = own.ratioCap(size, rate * timeStep, this.constants[at.EXPONENT]);
    inputs[first + at.DIFFUSION] = this.diffusion * timeStep;
    this.resistance.writeInputs(exchange[offset + own.END_TEMPERATURE], rate, inputs, first);
    if (referenceRate !== undefined || wantsSymmetry || !(size > 1e-100)) return;
    for (let i = 0; i < 6; i++)
      inputs[first + at.RATE_GRADIENT + i] = ((i < 3 ? 1 : 0.5) * inputs[first + at.STRAIN + i]) / (size * size);
  }

  run(batch: own.KernelBatch): void {
    const { kernels, count, recordSize, slipCapacity, exchange, firstOffset, exchangeSize } = batch;
    if (this.isAlone) {
      for (let grain = 0; grain < count; grain++) {
        const offset = firstOffset + kernels.owners[grain] * exchangeSize;
        for (let k = 0; k < 9; k++)
          exchange[offset + own.GEOMETRY + 9 + k] = kernels.before[grain * recordSize + at.PLASTIC_ROTATION + k];
        if (this.hasGradientTerm)
          this.findGradientTerms(
            kernels.before,
            grain * recordSize,
            exchange,
            offset,
            kernels.gradientTerms,
            grain * slipCapacity,
          );
      }
    }
    batch.flags |= this.flags;
    if (this.law) this.law.run(batch, this.method);
    else kernels.update(count, this.method, batch.flags);
  }

  readSystems(
    records: Float64Array,
    record: number,
    _slipCapacity: number,
    exchange: Float64Array,
    offset: number,
    values: Float64Array,
  ): void {
    if (this.hasGradientTerm) this.findGradientTerms(records, record, exchange, offset, values, 0);
    else values.fill(0);
  }

  /** λ = k₀ b μ² ‖Λ n‖/(18 θ₀) of each system, with n = R R_pᵀ gᵀ n₀. */
  private findGradientTerms(
    records: Float64Array,
    record: number,
    exchange: Float64Array,
    offset: number,
    terms: Float64Array,
    first: number,
  ): void {
    const [a, b, c] = this.matrices;
    for (let k = 0; k < 9; k++) {
      a[k] = exchange[offset + own.GEOMETRY + k];
      b[k] = records[record + at.PLASTIC_ROTATION + k];
    }
    multiply3(a, b, c, true);
    for (let k = 0; k < 9; k++) b[k] = records[record + at.ORIENTATION + k];
    multiply3(c, b, a, true);
    const shear = this.resistance.shearModulus?.(exchange[offset + own.END_TEMPERATURE]) ?? this.voceShear(b);
    const systems = LATTICES[this.slipType];
    for (let s = 0; s < systems.length; s++) {
      const n = systems[s].normal;
      let square = 0;
      for (let i = 0; i < 9; i += 3) square += (a[i] * n[0] + a[i + 1] * n[1] + a[i + 2] * n[2]) ** 2;
      terms[first + s] = this.gradientFactor * shear * shear * Math.sqrt(square);
    }
  }

  read(record: Float64Array, header: Float64Array, slipCapacity: number): own.GrainReading {
    const plasticRotation = record.slice(at.PLASTIC_ROTATION, at.PLASTIC_ROTATION + 9);
    const orientation = new Float64Array(9);
    multiply3(record.subarray(at.ORIENTATION), plasticRotation, orientation);
    const toLattice = stressRotation(orientation, new Float64Array(36));
    // In WARP3D the stiffness keeps the first axes of the lattice.
    const toCrystal = this.isObjective
      ? toLattice
      : stressRotation(record.subarray(at.ORIENTATION), new Float64Array(36));
    const [stress, inCrystal, strain] = [
      record.slice(at.UNROTATED_STRESS, at.UNROTATED_STRESS + 6),
      new Float64Array(6),
      new Float64Array(6),
    ];
    multiplyVector(toCrystal, stress, inCrystal);
    multiplyVector(this.compliance, inCrystal, strain);
    const inputs = new Float64Array(at.INPUT_SIZE);
    this.resistance.writeInputs(header[own.TEMPERATURE], header[own.STRAIN_RATE], inputs, 0);
    const systemCount = this.lattice.length / 9;
    const shear = this.resistance.shearModulus?.(header[own.TEMPERATURE]);
    const turned = new Float64Array(6);
    multiplyVector(toLattice, stress, turned);
    return {
      stress: [...stress],
      latticeStrain: [...strain].map((_, j) => strain.reduce((sum, value, i) => sum + toCrystal[6 * i + j] * value, 0)),
      plasticRotation,
      resistances: this.law
        ? [...record.subarray(at.SLIPS + slipCapacity, at.SLIPS + slipCapacity + systemCount)]
        : [inputs[at.FLOOR] + inputs[at.SCALE] * record[at.ADDED_RESISTANCE]],
      thresholds: shear ? [this.resistance.yieldThreshold?.() ?? 0, shear] : [0, 0],
      diffusion: Array.from(
        { length: systemCount },
        (_, s) => this.diffusion * turned.reduce((sum, value, i) => sum + this.lattice[9 * s + i] * value, 0),
      ),
    };
  }

  /** Returns μ of the gradient term for Voce's law: the xz entry of the stiffness, which WARP3D takes in the sample's axes. */
  private voceShear(orientation: Float64Array): number {
    const { stiffness } = this;
    if (this.isObjective) return stiffness[35];
    const t = stressRotation(orientation, this.voigt);
    let sum = 0;
    for (let i = 0; i < 6; i++)
      for (let j = 0; j < 6; j++)
        sum += (i < 3 ? 0.5 : 1) * t[6 * i + 5] * stiffness[6 * i + j] * (j < 3 ? 0.5 : 1) * t[6 * j + 5];
    return sum;
  }
}
