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
import { COMPLIANCE, IMPOSED_STRAIN, isotropic, type LinearFit, tensorAt } from './element-fits.js';
import type { FacePoint } from './face-points.js';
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

const applied = (tensor: Float64Array, [x, y, z]: Vector3): Vector3 => [
  tensor[0] * x + tensor[1] * y + tensor[2] * z,
  tensor[3] * x + tensor[4] * y + tensor[5] * z,
  tensor[6] * x + tensor[7] * y + tensor[8] * z,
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

  constructor(
    private readonly plan: DomainPlan,
    private readonly auxiliaries: readonly AuxiliaryField[],
    private readonly atFront: FrontState,
  ) {}

  /** Adds the volume terms of an element. `fit` is needed unless the domain is homogeneous and free of imposed strain. */
  addVolume(fields: ElementFields, fit: LinearFit | undefined, terms: readonly Coefficients[]): void {
    const { rotation, atFront } = this;
    for (const point of fields.points) {
      this.locate(fields, point);
      const { radius, angle, bending } = this;
      const stress = this.local(point.stress.slice());
      const [gradient, strain] = [this.relative(point.gradient), this.relative(point.strain)];
      const addFlux = (sums: Coefficients, term: number, [x, y, t]: Vector3): void =>
        sums.addFlux(term, point, rotation[0] * x + rotation[6] * t, y, rotation[2] * x + rotation[8] * t);
      const row = fit?.at(fields.globalPosition(point));
      const misfits = row && {
        imposed: this.relative(fields.rotated(tensorAt(row, IMPOSED_STRAIN))),
        elastic: isotropic(
          row[COMPLIANCE] - (1 + atFront.poisson) / atFront.young,
          row[COMPLIANCE + 1] - atFront.poisson / atFront.young,
          stress,
        ),
      };
      for (const [k, field] of this.auxiliaries.entries()) {
        field.evaluate(radius, angle);
        const [aux, slope] = [field.stress, firstColumn(field.gradient)];
        const work = contract3(aux, strain);
        addFlux(terms[k], 1, applied(stress, slope));
        addFlux(terms[k], 2, applied(aux, firstColumn(gradient)));
        addFlux(terms[k], 3, [-work, 0, 0]);
        const ofAuxiliary = (aux[0] - aux[8]) * gradient[0] + aux[1] * gradient[3] + 2 * aux[2] * gradient[6];
        const alongFront = aux[2] * gradient[2] + aux[5] * gradient[5] + aux[8] * gradient[8];
        terms[k].add(
          4,
          point,
          bending * (stress[8] * slope[0] - stress[2] * slope[2] + ofAuxiliary + alongFront - work),
        );
        if (!misfits) continue;
        field.differentiate(radius, angle);
        terms[k].add(6, point, -contract3(field.stressSlope, misfits.elastic));
        terms[k].add(7, point, -contract3(field.stressSlope, misfits.imposed));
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
    const [slope, elastic] = [firstColumn(this.relative(point.gradient)), this.relative(strain)];
    for (const [k, field] of this.auxiliaries.entries()) {
      field.evaluate(this.radius, this.angle);
      const flux = dot(support, firstColumn(field.gradient)) + dot(applied(field.stress, normal), slope);
      terms[k].add(5, point, contract3(field.stress, elastic) * normal[0] - flux);
    }
  }

  private locate(fields: ElementFields, point: FieldPoint): void {
    const { curve, corner, front } = this.plan;
    const { x, y, tangent, curvature } = curve.locate(fields.globalPosition(point), corner);
    const [sine, cosine] = [dot(tangent, front.axes[0]), dot(tangent, front.axes[2])];
    this.rotation.set([cosine, 0, -sine, 0, 1, 0, sine, 0, cosine]);
    this.radius = Math.hypot(x, y);
    this.angle = Math.atan2(y, x);
    this.bending = curvature / Math.max(LEAST_STRETCH, 1 + curvature * x);
    this.hasTurned ||= Math.abs(sine) > 1e-6;
  }

  /** Rotates a tensor in place into the axes of the present point. */
  private local(tensor: Float64Array): Float64Array {
    rotate3(this.rotation, tensor, this.scratch);
    return tensor;
  }

  /** Returns a strain or a gradient less the imposed strain at the front, in the axes of the present point. */
  private relative(tensor: Float64Array): Float64Array {
    return this.local(tensor.map((value, k) => value - this.atFront.strain[k]));
  }
}
