// The committed fields in one solid element, in a chosen frame and on the undeformed geometry.

import { gatherNodal } from '../../mesh/gather.js';
import { ruleOf, type Section, typeOf } from '../../model/sections.js';
import type { ElementType } from '../../space/element-type.js';
import type { Quadrature } from '../../space/quadrature.js';
import { invert3, multiply3, rotate3 } from '../../tensor/dense.js';
import type { Vector3 } from '../../tensor/vector.js';
import { toMatrix } from '../../tensor/voigt.js';
import { type PointStates, ROW_SIZE } from './point-states.js';

export const CENTRE: Quadrature = { points: [[0, 0, 0]], weights: [8] };

export class FieldPoint {
  /** The derivatives ∂N/∂X, node by node. */
  readonly slopes: Float64Array;
  volume = 0;
  /**
   * The gradient ∂uᵢ/∂Xⱼ, and in finite strain F. In an element of 8 nodes, F has the element's mean change of volume.
   */
  readonly gradient = new Float64Array(9);
  readonly deformation = new Float64Array(9);
  readonly cauchyStress = new Float64Array(9);
  /** The first Piola–Kirchhoff stress, which in small strain is the same array. */
  readonly stress: Float64Array;
  /** The strain, if the fields were asked for it. */
  readonly strain = new Float64Array(9);
  /** The work per current volume, and det F. */
  work = 0;
  volumeRatio = 1;

  constructor(
    readonly shape: Float64Array,
    readonly derivatives: Float64Array,
    readonly weight: number,
    isFiniteStrain = false,
  ) {
    this.stress = isFiniteStrain ? new Float64Array(9) : this.cauchyStress;
    this.slopes = new Float64Array(derivatives.length);
  }

  /**
   * `value` interpolates component i of a nodal field that has `width` values for each node, and `slope` returns its
   * derivative along X₁.
   */
  value(nodal: Float64Array, i = 0, width = 1): number {
    let sum = 0;
    for (let a = 0; a < this.shape.length; a++) sum += this.shape[a] * nodal[width * a + i];
    return sum;
  }

  slope(nodal: Float64Array, i = 0, width = 1): number {
    let sum = 0;
    for (let a = 0; a < this.shape.length; a++) sum += this.slopes[3 * a] * nodal[width * a + i];
    return sum;
  }
}

/** Returns Σ weightsₐ vectorsₐ. */
export function combine(weights: Float64Array, vectors: Float64Array): Vector3 {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let a = 0; a < weights.length; a++) {
    x += weights[a] * vectors[3 * a];
    y += weights[a] * vectors[3 * a + 1];
    z += weights[a] * vectors[3 * a + 2];
  }
  return [x, y, z];
}

/** result = Σ nodalₐ ⊗ slopesₐ */
function sumOuter(nodal: Float64Array, slopes: Float64Array, result: Float64Array): void {
  for (let i = 0; i < 3; i++) {
    let x = 0;
    let y = 0;
    let z = 0;
    for (let k = 0; k < nodal.length; k += 3) {
      const value = nodal[k + i];
      x += value * slopes[k];
      y += value * slopes[k + 1];
      z += value * slopes[k + 2];
    }
    result[3 * i] = x;
    result[3 * i + 1] = y;
    result[3 * i + 2] = z;
  }
}

interface FieldOptions {
  /** The frame's axes, row by row. Default: the global ones. */
  readonly axes?: Float64Array;
  /** Default: the section's own rule. */
  readonly quadrature?: Quadrature;
  readonly withStrain: boolean;
}

export class ElementFields {
  readonly type: ElementType;
  readonly coordinates: Float64Array;
  readonly displacement: Float64Array;
  /** Room for the velocity and the acceleration, which those who need them gather. */
  readonly velocity: Float64Array;
  readonly acceleration: Float64Array;
  /** Room for one tensor of a term. */
  readonly tensor = new Float64Array(9);
  /** The frame's axes, row by row. */
  readonly axes: Float64Array;
  element = 0;
  nodes: Int32Array = new Int32Array(0);
  private readonly ownPoints: readonly FieldPoint[];
  private hasPoints = false;
  private readonly isGlobal: boolean;
  private readonly withStrain: boolean;
  private readonly means = new Float64Array(ROW_SIZE);
  private readonly scratch = new Float64Array(9);
  private readonly inverse = new Float64Array(9);

  constructor(
    private readonly states: PointStates,
    readonly section: Section,
    { axes, quadrature: { points, weights } = ruleOf(section), withStrain }: FieldOptions,
  ) {
    this.type = typeOf(section);
    const { shape } = this.type;
    this.ownPoints = points.map(
      (point, p) =>
        new FieldPoint(
          Float64Array.from(shape.values(point)),
          Float64Array.from(shape.derivatives(point).flat()),
          weights[p],
          section.finiteStrain,
        ),
    );
    const nodal = (): Float64Array => new Float64Array(3 * shape.nodes.length);
    [this.coordinates, this.displacement, this.velocity, this.acceleration] = [nodal(), nodal(), nodal(), nodal()];
    this.axes = axes ?? Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
    this.isGlobal = this.axes.every((value, k) => value === (k % 4 === 0 ? 1 : 0));
    this.withStrain = withStrain;
  }

  /** The points of the selected element. Their fields are found on first use, since many elements add no term. */
  get points(): readonly FieldPoint[] {
    if (!this.hasPoints) this.findPoints();
    return this.ownPoints;
  }

  select(element: number): this {
    const { model, discretization, fields } = this.states.solution;
    this.element = element;
    this.nodes = model.mesh.nodesAt(element);
    this.gather(discretization.coordinates, this.coordinates);
    this.gather(fields.displacement, this.displacement);
    this.hasPoints = false;
    return this;
  }

  /** Gathers the element's part of a nodal vector field into `local`, and rotates it into the frame. */
  gather(field: Float64Array, local: Float64Array): Float64Array {
    gatherNodal(field, this.nodes, 0, local);
    return this.intoFrame(local);
  }

  intoFrame(vectors: Float64Array): Float64Array {
    const { axes } = this;
    if (this.isGlobal) return vectors;
    for (let k = 0; k < vectors.length; k += 3) {
      const x = vectors[k];
      const y = vectors[k + 1];
      const z = vectors[k + 2];
      vectors[k] = axes[0] * x + axes[1] * y + axes[2] * z;
      vectors[k + 1] = axes[3] * x + axes[4] * y + axes[5] * z;
      vectors[k + 2] = axes[6] * x + axes[7] * y + axes[8] * z;
    }
    return vectors;
  }

  rotate(tensor: Float64Array): void {
    if (!this.isGlobal) rotate3(this.axes, tensor, this.scratch);
  }

  /** Rotates a tensor in place from global axes into the frame, and returns it. */
  rotated(tensor: Float64Array): Float64Array {
    this.rotate(tensor);
    return tensor;
  }

  /** Returns the position of a point in the frame. */
  position({ shape }: FieldPoint): Vector3 {
    return combine(shape, this.coordinates);
  }

  globalPosition(point: FieldPoint): Vector3 {
    const { axes } = this;
    const inFrame = this.position(point);
    const along = (i: number): number => inFrame[0] * axes[i] + inFrame[1] * axes[3 + i] + inFrame[2] * axes[6 + i];
    return [along(0), along(1), along(2)];
  }

  /**
   * Returns a nodal scalar at a point. Of WARP3D's elements only those of 10 or 20 nodes interpolate it, and the others
   * take the mean of their nodes.
   */
  level(point: FieldPoint, nodal: Float64Array): number {
    const { asBrick, isUniform } = this.type;
    if (asBrick ? !isUniform : nodal.length === 20 || nodal.length === 10) return point.value(nodal);
    return nodal.reduce((sum, value) => sum + value, 0) / nodal.length;
  }

  /** Finds the slopes and the displacement gradient at a point of the selected element, and returns det ∂X/∂ξ there. */
  findGradients(point: FieldPoint): number {
    const { inverse, scratch } = this;
    const { derivatives, slopes } = point;
    sumOuter(this.coordinates, derivatives, scratch);
    const determinant = invert3(scratch, inverse);
    for (let j = 0; j < 3; j++) {
      const x = inverse[j];
      const y = inverse[3 + j];
      const z = inverse[6 + j];
      for (let k = 0; k < slopes.length; k += 3)
        slopes[k + j] = derivatives[k] * x + derivatives[k + 1] * y + derivatives[k + 2] * z;
    }
    sumOuter(this.displacement, slopes, point.gradient);
    return determinant;
  }

  private findPoints(): void {
    const { ownPoints: points, states, element } = this;
    const stresses = this.atPoints(states.stresses(element));
    for (let p = 0; p < points.length; p++) {
      const point = points[p];
      point.volume = point.weight * this.findGradients(point);
      toMatrix(stresses, ROW_SIZE * p, 1, point.cauchyStress);
      this.rotate(point.cauchyStress);
      point.work = stresses[ROW_SIZE * p + 6];
    }
    if (this.withStrain) {
      const strains = this.atPoints(states.strains(element));
      for (let p = 0; p < points.length; p++) {
        toMatrix(strains, ROW_SIZE * p, 0.5, points[p].strain);
        this.rotate(points[p].strain);
      }
    }
    if (this.section.finiteStrain) this.pullBack();
    this.hasPoints = true;
  }

  /** Returns the rows of the element's own points, or their mean for a rule of one point. */
  private atPoints(rows: Float64Array): Float64Array {
    const count = rows.length / ROW_SIZE;
    if (this.ownPoints.length === count) return rows;
    const means = this.means.fill(0);
    for (let k = 0; k < rows.length; k++) means[k % ROW_SIZE] += rows[k] / count;
    return means;
  }

  /** Turns the Cauchy stresses into first Piola–Kirchhoff stresses: P = det F σ F⁻ᵀ. */
  private pullBack(): void {
    const { ownPoints: points, inverse } = this;
    let volume = 0;
    let initialVolume = 0;
    for (let p = 0; p < points.length; p++) {
      const point = points[p];
      const { deformation, gradient } = point;
      for (let k = 0; k < 9; k++) deformation[k] = gradient[k];
      for (let k = 0; k < 9; k += 4) deformation[k] += 1;
      point.volumeRatio = invert3(deformation, inverse);
      multiply3(point.cauchyStress, inverse, point.stress, true);
      volume += point.volumeRatio * point.volume;
      initialVolume += point.volume;
    }
    const takesMean = this.nodes.length === 8 || this.section.bbar;
    for (let p = 0; p < points.length; p++) {
      const point = points[p];
      const { deformation, stress } = point;
      const scale = takesMean ? Math.cbrt(volume / initialVolume / point.volumeRatio) : 1;
      if (takesMean) point.volumeRatio = volume / initialVolume;
      const factor = point.volumeRatio / scale;
      for (let k = 0; k < 9; k++) {
        deformation[k] *= scale;
        stress[k] *= factor;
      }
    }
  }
}
