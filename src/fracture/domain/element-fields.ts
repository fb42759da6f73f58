// The committed fields in one solid element, in a chosen frame and on the undeformed geometry.

import { gatherNodal } from '../../mesh/gather.js';
import { ruleOf, type Section, typeOf } from '../../model/sections.js';
import type { Solution } from '../../problem/solution.js';
import { PointReader } from '../../results/point-reader.js';
import type { ElementType } from '../../space/element-type.js';
import type { Quadrature } from '../../space/quadrature.js';
import { invert3, multiply3, rotate3 } from '../../tensor/dense.js';
import { mix, type Vector3, vectorAt } from '../../tensor/vector.js';
import { toMatrix } from '../../tensor/voigt.js';

export const CENTRE: Quadrature = { points: [[0, 0, 0]], weights: [8] };

export class FieldPoint {
  /** The derivatives ∂N/∂X, node by node. */
  readonly slopes: Float64Array;
  readonly position = new Float64Array(3);
  volume = 0;
  /**
   * The gradient ∂uᵢ/∂Xⱼ, and in finite strain F. In an element of 8 nodes, F has the element's mean change of volume.
   */
  readonly gradient = new Float64Array(9);
  readonly deformation = new Float64Array(9);
  /** The first Piola–Kirchhoff stress. */
  readonly stress = new Float64Array(9);
  readonly cauchyStress = new Float64Array(9);
  readonly strain = new Float64Array(9);
  /** The work per current volume, and det F. */
  work = 0;
  volumeRatio = 1;

  constructor(
    readonly shape: Float64Array,
    readonly derivatives: Float64Array,
    readonly weight: number,
  ) {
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

/** result = Σ nodalₐ ⊗ slopesₐ */
function sumOuter(nodal: Float64Array, slopes: Float64Array, result: Float64Array): void {
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      let sum = 0;
      for (let k = 0; k < nodal.length; k += 3) sum += nodal[k + i] * slopes[k + j];
      result[3 * i + j] = sum;
    }
  }
}

export class ElementFields {
  readonly type: ElementType;
  readonly points: readonly FieldPoint[];
  readonly coordinates: Float64Array;
  readonly displacement: Float64Array;
  element = 0;
  nodes: Int32Array = new Int32Array(0);
  /** The frame's axes, row by row. */
  axes: Float64Array = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  private readonly reader: PointReader;
  private readonly scratch = new Float64Array(9);
  private readonly inverse = new Float64Array(9);

  constructor(
    private readonly solution: Solution,
    readonly section: Section,
    /** Returns the plastic work at an element's points that J leaves out, if there is any. */
    private readonly initialWork: (element: number) => ArrayLike<number> | undefined,
    { points, weights }: Quadrature = ruleOf(section),
  ) {
    this.type = typeOf(section);
    const { shape } = this.type;
    this.points = points.map(
      (point, p) =>
        new FieldPoint(
          Float64Array.from(shape.values(point)),
          Float64Array.from(shape.derivatives(point).flat()),
          weights[p],
        ),
    );
    this.coordinates = new Float64Array(3 * shape.nodes.length);
    this.displacement = new Float64Array(3 * shape.nodes.length);
    this.reader = new PointReader(solution);
  }

  load(element: number): this {
    this.element = element;
    this.nodes = this.solution.model.mesh.nodesAt(element);
    this.gather(this.solution.discretization.coordinates, this.coordinates);
    this.gather(this.solution.fields.displacement, this.displacement);
    for (const point of this.points) this.findGradients(point);
    this.readState();
    if (this.section.finiteStrain) this.pullBack();
    return this;
  }

  /** Gathers the element's part of a nodal vector field into `local`, and rotates it into the frame. */
  gather(field: Float64Array, local: Float64Array): Float64Array {
    gatherNodal(field, this.nodes, 0, local);
    return this.intoFrame(local);
  }

  intoFrame(vectors: Float64Array): Float64Array {
    const { axes } = this;
    for (let k = 0; k < vectors.length; k += 3) {
      const x = vectors[k];
      const y = vectors[k + 1];
      const z = vectors[k + 2];
      for (let i = 0; i < 3; i++) vectors[k + i] = axes[3 * i] * x + axes[3 * i + 1] * y + axes[3 * i + 2] * z;
    }
    return vectors;
  }

  rotate(tensor: Float64Array): void {
    rotate3(this.axes, tensor, this.scratch);
  }

  /** Rotates a tensor in place from global axes into the frame, and returns it. */
  rotated(tensor: Float64Array): Float64Array {
    this.rotate(tensor);
    return tensor;
  }

  globalPosition({ position: [x, y, z] }: FieldPoint): Vector3 {
    const { axes } = this;
    return mix(1, mix(x, vectorAt(axes, 0), y, vectorAt(axes, 1)), z, vectorAt(axes, 2));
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

  /** Finds the position, the volume and the displacement gradient of a point of the loaded element. */
  findGradients(point: FieldPoint): void {
    const { inverse, scratch } = this;
    const { derivatives, slopes } = point;
    sumOuter(this.coordinates, derivatives, scratch);
    point.volume = point.weight * invert3(scratch, inverse);
    for (let k = 0; k < slopes.length; k += 3)
      for (let j = 0; j < 3; j++)
        slopes[k + j] =
          derivatives[k] * inverse[j] + derivatives[k + 1] * inverse[3 + j] + derivatives[k + 2] * inverse[6 + j];
    sumOuter(this.displacement, slopes, point.gradient);
    for (let i = 0; i < 3; i++) point.position[i] = point.value(this.coordinates, i, 3);
  }

  /**
   * Reads the stress, strain and work of each point. A rule of one point takes the means of the element's own points.
   */
  private readState(): void {
    const stresses = this.reader.tensors(this.element, 'stresses');
    const strains = this.reader.tensors(this.element, 'strains');
    const initial = this.initialWork(this.element);
    const count = stresses.length / 7;
    if (initial) for (let p = 0; p < count; p++) stresses[7 * p + 6] -= initial[p];
    if (this.points.length < count) {
      for (const rows of [stresses, strains]) {
        for (let k = 7; k < rows.length; k++) rows[k % 7] += rows[k];
        for (let k = 0; k < 7; k++) rows[k] /= count;
      }
    }
    for (const [p, point] of this.points.entries()) {
      toMatrix(stresses, 7 * p, 1, point.stress);
      toMatrix(strains, 7 * p, 0.5, point.strain);
      this.rotate(point.stress);
      this.rotate(point.strain);
      point.cauchyStress.set(point.stress);
      point.work = stresses[7 * p + 6];
    }
  }

  /** Turns the Cauchy stresses into first Piola–Kirchhoff stresses: P = det F σ F⁻ᵀ. */
  private pullBack(): void {
    const { points, inverse, scratch } = this;
    let [volume, initialVolume] = [0, 0];
    for (const point of points) {
      for (let k = 0; k < 9; k++) point.deformation[k] = point.gradient[k] + (k % 4 === 0 ? 1 : 0);
      point.volumeRatio = invert3(point.deformation, inverse);
      volume += point.volumeRatio * point.volume;
      initialVolume += point.volume;
    }
    for (const point of points) {
      const scale =
        this.nodes.length === 8 || this.section.bbar ? Math.cbrt(volume / initialVolume / point.volumeRatio) : 1;
      for (let k = 0; k < 9; k++) point.deformation[k] *= scale;
      point.volumeRatio = invert3(point.deformation, inverse);
      multiply3(point.stress, inverse, scratch, true);
      for (let k = 0; k < 9; k++) point.stress[k] = point.volumeRatio * scratch[k];
    }
  }
}
