// The interaction integrals in axes that follow the front: m ahead, n across the crack plane, and t along the front.
//
// With gᵃ = ∂uᵃ/∂x and H = ∇u, the flux F = σ gᵃ + σᵃ H m − (σᵃ : ε) m gives
//
//   I A_q = ∫ (F · ∇q + q div F) dV − ∫ q F · n dS,
//
// where the surface is all of the boundary but the tube around the front. The derivatives of the true fields cancel in
// div F, or follow from equilibrium. With c = κ/(1 + κ x) for a curvature κ, and S₀ the compliance at the front,
//
//   div F = (ρ a − b) · gᵃ − σᵃ,ₓ : (ε − S₀ σ) + c (σ_tt gᵃₓ − σₓₜ gᵃₜ + (σᵃₓₓ − σᵃ_tt) Hₓₓ + σᵃₓᵧ Hᵧₓ + 2 σᵃₓₜ Hₜₓ
//           + σᵃᵢₜ Hᵢₜ − σᵃ : ε).
//
// The imposed strain at the front is taken off ε and H everywhere. That leaves K as it is, makes T a stress, and weakens
// the singularity of the second term. Plastic strain is left out of ε − S₀ σ, so that a ring around a small plastic zone
// gives the K that is applied to it.

import { contract3, rotate3 } from '../../tensor/dense.js';
import { dot, type Vector3 } from '../../tensor/vector.js';
import type { AuxiliaryField } from './auxiliary.js';
import type { Coefficients } from './coefficients.js';
import type { ElementFields, FieldPoint } from './element-fields.js';
import { COMPLIANCE, IMPOSED_STRAIN, isotropic } from './element-fits.js';
import type { FacePoint } from './face-points.js';
import type { LinearFit } from './linear-fit.js';
import type { DomainPlan } from './plan.js';

/** The coordinates fail at the centre of curvature, so 1 + κ x counts as this at least. */
const LEAST_STRETCH = 0.1;

/** The state at the origin of a domain. */
export interface FrontState {
  readonly young: number;
  readonly poisson: number;
  /** The imposed strain, in the axes of the domain. */
  readonly strain: Float64Array;
}

export const applied = (tensor: Float64Array, v: Vector3): Vector3 => [
  tensor[0] * v[0] + tensor[1] * v[1] + tensor[2] * v[2],
  tensor[3] * v[0] + tensor[4] * v[1] + tensor[5] * v[2],
  tensor[6] * v[0] + tensor[7] * v[1] + tensor[8] * v[2],
];
const firstColumn = (tensor: Float64Array): Vector3 => [tensor[0], tensor[3], tensor[6]];

/** Adds to the terms of all auxiliary fields, one point at a time. Arguments are in the axes of the domain. */
export class CurvedInteraction {
  /** Whether the axes at any point have differed from those of the domain. */
  hasTurned = false;
  private radius = 0;
  private angle = 0;
  private bending = 0;
  /** The rows m, n and t. */
  private readonly rotation = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  private readonly scratch = new Float64Array(9);
  // The tensors of the present point, in its axes. The last two make up ε − S₀ σ.
  private readonly stress = new Float64Array(9);
  private readonly gradient = new Float64Array(9);
  private readonly strain = new Float64Array(9);
  private readonly imposedMisfit = new Float64Array(9);
  private readonly elasticMisfit = new Float64Array(9);

  constructor(
    private readonly plan: DomainPlan,
    private readonly auxiliaries: readonly AuxiliaryField[],
    private readonly atFront: FrontState,
  ) {}

  /** Adds the volume terms of an element. `fit` is needed unless the domain is homogeneous and free of imposed strain. */
  addVolume(fields: ElementFields, fit: LinearFit | undefined, terms: readonly Coefficients[]): void {
    const { atFront, auxiliaries, stress, gradient, strain, imposedMisfit, elasticMisfit } = this;
    for (const point of fields.points) {
      const position = this.locate(fields, point);
      const { radius, angle, bending } = this;
      stress.set(point.stress);
      rotate3(this.rotation, stress, this.scratch);
      this.relative(point.gradient, gradient);
      this.relative(point.strain, strain);
      if (fit) {
        this.relative(fields.rotated(fit.tensor(IMPOSED_STRAIN, position, imposedMisfit)), imposedMisfit);
        const a = fit.value(COMPLIANCE, position) - (1 + atFront.poisson) / atFront.young;
        const b = fit.value(COMPLIANCE + 1, position) - atFront.poisson / atFront.young;
        isotropic(a, b, stress, elasticMisfit);
      }
      for (let k = 0; k < auxiliaries.length; k++) {
        const field = auxiliaries[k];
        field.evaluate(radius, angle);
        const aux = field.stress;
        const slope = firstColumn(field.gradient);
        const work = contract3(aux, strain);
        this.addFlux(terms[k], 1, point, applied(stress, slope));
        this.addFlux(terms[k], 2, point, applied(aux, firstColumn(gradient)));
        this.addFlux(terms[k], 3, point, [-work, 0, 0]);
        const ofAuxiliary = (aux[0] - aux[8]) * gradient[0] + aux[1] * gradient[3] + 2 * aux[2] * gradient[6];
        const alongFront = aux[2] * gradient[2] + aux[5] * gradient[5] + aux[8] * gradient[8];
        terms[k].add(
          4,
          point,
          bending * (stress[8] * slope[0] - stress[2] * slope[2] + ofAuxiliary + alongFront - work),
        );
        if (!fit) continue;
        field.differentiate(radius, angle);
        terms[k].add(6, point, -contract3(field.stressSlope, elasticMisfit));
        terms[k].add(7, point, -contract3(field.stressSlope, imposedMisfit));
      }
    }
  }

  /** Adds −f · gᵃ q for a force per volume, or per area on a surface that is no crack face. */
  addForce(fields: ElementFields, point: FieldPoint, force: Vector3, terms: readonly Coefficients[]): void {
    this.locate(fields, point);
    const local = applied(this.rotation, force);
    for (const [k, field] of this.auxiliaries.entries()) {
      field.evaluate(this.radius, this.angle);
      terms[k].add(8, point, -dot(local, firstColumn(field.gradient)));
    }
  }

  /** Adds −t · gᵃ q for a traction on the crack face of one side. */
  addFaceTraction(
    fields: ElementFields,
    point: FacePoint,
    traction: Vector3,
    side: number,
    terms: readonly Coefficients[],
  ): void {
    this.locate(fields, point);
    const local = applied(this.rotation, traction);
    for (const [k, field] of this.auxiliaries.entries())
      terms[k].add(8, point, -dot(local, field.slopeOnFace(this.radius, side * Math.abs(this.angle))));
  }

  /** Adds −q F · n on a surface where the front ends. The traction is that of the supports alone. */
  addSurface(
    fields: ElementFields,
    point: FacePoint,
    { traction, strain }: { traction: Vector3; strain: Float64Array },
    terms: readonly Coefficients[],
  ): void {
    this.locate(fields, point);
    const [normal, support] = [applied(this.rotation, point.outward), applied(this.rotation, traction)];
    const slope = firstColumn(this.relative(point.gradient, this.gradient));
    const elastic = this.relative(strain, this.strain);
    for (const [k, field] of this.auxiliaries.entries()) {
      field.evaluate(this.radius, this.angle);
      const flux = dot(support, firstColumn(field.gradient)) + dot(applied(field.stress, normal), slope);
      terms[k].add(5, point, contract3(field.stress, elastic) * normal[0] - flux);
    }
  }

  /** Adds a flux that is given in the axes of the present point. */
  private addFlux(sums: Coefficients, term: number, point: FieldPoint, flux: Vector3): void {
    const { rotation } = this;
    const x = rotation[0] * flux[0] + rotation[6] * flux[2];
    sums.addFlux(term, point, x, flux[1], rotation[2] * flux[0] + rotation[8] * flux[2]);
  }

  /** Makes a point the present one, and returns its position in global axes. */
  private locate(fields: ElementFields, point: FieldPoint): Vector3 {
    const position = fields.globalPosition(point);
    const { curve, corner, front } = this.plan;
    const { x, y, tangent, curvature } = curve.locate(position, corner);
    const sine = dot(tangent, front.axes[0]);
    this.rotation[0] = this.rotation[8] = dot(tangent, front.axes[2]);
    this.rotation[2] = -sine;
    this.rotation[6] = sine;
    this.radius = Math.hypot(x, y);
    this.angle = Math.atan2(y, x);
    this.bending = curvature / Math.max(LEAST_STRETCH, 1 + curvature * x);
    this.hasTurned ||= Math.abs(sine) > 1e-6;
    return position;
  }

  /** Writes and returns a strain or a gradient less the imposed strain at the front, in the axes of the present point. */
  private relative(tensor: Float64Array, result: Float64Array): Float64Array {
    for (let k = 0; k < 9; k++) result[k] = tensor[k] - this.atFront.strain[k];
    rotate3(this.rotation, result, this.scratch);
    return result;
  }
}
