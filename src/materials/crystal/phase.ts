// What the Taylor aggregate asks of a kind of crystal, and the layouts that the two share.

import type { CrystalConstants, GrainKernels } from '../../kernels/crystal.js';

// The state of a point has the entries below, then the summed slip of each system, and then the records of its grains.
export const WORK = 0;
export const PLASTIC_WORK = 1;
export const EQUIVALENT_STRAIN = 2;
export const TIME_STEP = 3;
export const STRAIN_RATE = 4;
export const TEMPERATURE = 5;
export const PLASTIC_STRAIN = 6;
/** R of F = R U. */
export const ROTATION = 12;
/**
 * A 3×3 matrix. In `cp` it is R_p Rᵀ of a point's only grain, whose gradient over the element causes hardening. In
 * `finite_crystal` it is U.
 */
export const LATTICE = 21;
export const SLIP_SUMS = 30;

// The conditions of a point in one attempt at a step. Its part of the exchange buffer begins with them.
export const IS_ACTIVE = 0;
export const IS_ELASTIC = 1;
/** 1 if the tangent should leave out the terms that make it far from symmetric. */
export const WANTS_SYMMETRY = 2;
/** 1 if the sums already hold the tangent. */
export const HAS_TANGENT = 3;
export const STEP_TIME = 4;
export const END_TEMPERATURE = 5;
export const STEP_STRAIN = 6;
export const END_ROTATION = 12;
/**
 * The model's own conditions begin here. In `cp` they are Λ R of the step's start, and then R_p of a point's only
 * grain. In `finite_crystal` they are the isochoric U, the isochoric C of the step's start, and det F.
 */
export const GEOMETRY = 21;
/** In `cp`, the step's spin of the material within the unrotated frame. */
export const MATERIAL_SPIN = 40;
/** The size of the conditions. With a plug-in's law, a note for each part lies between them and the sums. */
export const CONDITION_SIZE = 44;

/** One grain, as the output describes it. Tensors are in the unrotated frame. */
export interface GrainReading {
  readonly stress: readonly number[];
  readonly latticeStrain: readonly number[];
  /** R_p, for which the present orientation is g R_p Rᵀ. */
  readonly plasticRotation: Float64Array;
  /** The slip resistance: one for all systems, or one for each. */
  readonly resistances: readonly number[];
  /** τ_y and μ of the mechanical threshold stress. */
  readonly thresholds: readonly number[];
  /** The slip per time on each system that is due to diffusion. */
  readonly diffusion: readonly number[];
}

/** The grains of a batch that are of one crystal, as the kernels hold them. */
export interface KernelBatch {
  readonly kernels: GrainKernels;
  readonly slipCapacity: number;
  readonly recordSize: number;
  count: number;
  flags: number;
  /** The conditions of point k of the batch begin at `exchange[firstOffset + k · exchangeSize]`. */
  exchange: Float64Array;
  firstOffset: number;
  readonly exchangeSize: number;
  /** The offset of this batch's note within a point's part of the exchange. */
  note: number;
}

/** A kind of crystal with its constants bound. */
export interface Phase extends CrystalConstants {
  readonly slipType: string;
  readonly young: number;
  readonly poisson: number;
  /** Whether the kernels alone give its update and its tangent. Otherwise differences give the tangent. */
  readonly isClosed: boolean;
  readonly hasGradientTerm: boolean;
  readonly hasPluginLaw?: boolean;
  /** Returns the strain rate below which its slip resistance has no meaning at a temperature, if there is one. */
  leastRate?(temperature: number): number;
  /** Returns how many numbers a grain's record needs after its `slipCapacity` slips. */
  extraSize(slipCapacity: number): number;
  /** Completes a grain's record, in which the orientation is already set. */
  initialize(record: Float64Array, slipCapacity: number, stress: ArrayLike<number>): void;
  /**
   * Writes a point's grain inputs at `inputs[first]`, which must be zeroed. For a tangent by differences,
   * `perturbation` is added to one `component` of the strain.
   */
  writeInputs(
    exchange: Float64Array,
    offset: number,
    inputs: Float64Array,
    first: number,
    component: number,
    perturbation: number,
  ): void;
  /** Writes the one number that the kernels need of each slip system beside its geometry: g, or the gradient term λ. */
  readSystems(
    records: Float64Array,
    record: number,
    slipCapacity: number,
    exchange: Float64Array,
    offset: number,
    values: Float64Array,
  ): void;
  /** Runs the kernels on a batch whose records and inputs are in place. */
  run(batch: KernelBatch): void;
  read(record: Float64Array, header: Float64Array, slipCapacity: number): GrainReading;
}

/** √(ε : ε) of the strain at `values[first]`. */
export function strainSize(values: Float64Array, first: number): number {
  let sum = 0;
  for (let i = 0; i < 6; i++) sum += (i < 3 ? 1 : 0.5) * values[first + i] * values[first + i];
  return Math.sqrt(sum);
}

/** The τ/G at which one system would slip by the strain of the step. */
export function ratioCap(strain: number, referenceSlip: number, exponent: number): number {
  return referenceSlip > 0 ? (strain / referenceSlip) ** (1 / exponent) : 1e30;
}
