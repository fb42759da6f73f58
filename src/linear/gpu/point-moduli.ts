// A stiffness that is kept as the moduli of its integration points, and its product with a vector in double precision.

import type { ElementKind } from '../../kernels/gpu/element-stiffness.js';
import { INVERSE_JACOBIAN, MODULI, POINT_SIZE, STRESS, VOLUME } from '../../kernels/point-layout.js';
import { awaitEarlier } from '../../parallel/colouring.js';
import type { Lists } from '../../parallel/lists.js';
import type { TaskKind } from '../../parallel/task.js';

export interface PointModuli {
  readonly kinds: readonly ElementKind[];
  /** The index in `kinds` for each block of a `SystemStructure`. */
  readonly kindOfBlock: Int32Array;
  readonly blockStart: Int32Array;
  readonly blockConflicts: Lists;
  /** The group of each node of each element. A collapsed element repeats some groups. */
  readonly groups: Lists;
  /** The points of each element, laid out as in kernels/point-layout.ts, begin at its offset in `values`. */
  readonly offsets: Float64Array;
  readonly values: Float64Array;
  /** Its one entry is the share of the dilatation that a B-bar element takes from its mean. */
  readonly meanShare: Float64Array;
}

/** The Voigt component of each entry of a matrix. */
const VOIGT = [0, 3, 5, 3, 1, 4, 5, 4, 2];

/** Adds K x for the elements of one kind; see kernels/simd/element/stiffness.ts for K. */
class ElementProduct {
  /**
   * These hold for each point ∂N/∂x of each node, the gradient of the vector that K multiplies, and the flux, which
   * turns ∂N/∂x into a force.
   */
  private readonly shapeGradients: Float64Array;
  private readonly gradients: Float64Array;
  private readonly fluxes: Float64Array;
  private readonly mean = new Float64Array(9);
  private readonly meanFlux = new Float64Array(9);
  private readonly strain = new Float64Array(6);
  private readonly stress = new Float64Array(6);

  constructor(
    private readonly data: PointModuli,
    private readonly kind: ElementKind,
  ) {
    this.shapeGradients = new Float64Array(kind.derivatives.length);
    this.gradients = new Float64Array(9 * kind.pointCount);
    this.fluxes = new Float64Array(9 * kind.pointCount);
  }

  add(element: number, x: Float64Array, y: Float64Array): void {
    const { data, shapeGradients, fluxes, meanFlux } = this;
    const { nodeCount, pointCount } = this.kind;
    const volume = this.findGradients(element, x);
    if (volume === 0) return;
    meanFlux.fill(0);
    for (let p = 0; p < pointCount; p++) this.findFlux(p, data.offsets[element] + p * POINT_SIZE, volume);
    for (let p = 0, b = 0; p < pointCount; p++) {
      const share = data.values[data.offsets[element] + p * POINT_SIZE + VOLUME] / volume;
      for (let k = 0; k < 9; k++) fluxes[9 * p + k] += share * meanFlux[k];
      for (let a = 0; a < nodeCount; a++, b += 3) {
        const equation = 3 * data.groups.entries[data.groups.start[element] + a];
        for (let i = 0, row = 9 * p; i < 3; i++, row += 3)
          y[equation + i] +=
            fluxes[row] * shapeGradients[b] +
            fluxes[row + 1] * shapeGradients[b + 1] +
            fluxes[row + 2] * shapeGradients[b + 2];
      }
    }
  }

  /** Finds the gradients at each point, and their integral in `mean`. Returns the volume of the element. */
  private findGradients(element: number, x: Float64Array): number {
    const { shapeGradients, gradients, mean } = this;
    const { values, offsets, groups } = this.data;
    const { nodeCount, pointCount, derivatives } = this.kind;
    let volume = 0;
    gradients.fill(0);
    mean.fill(0);
    for (let p = 0, b = 0, point = offsets[element]; p < pointCount; p++, point += POINT_SIZE) {
      for (let a = 0; a < nodeCount; a++, b += 3) {
        const equation = 3 * groups.entries[groups.start[element] + a];
        for (let j = 0, column = point + INVERSE_JACOBIAN; j < 3; j++, column++) {
          const slope =
            derivatives[b] * values[column] +
            derivatives[b + 1] * values[column + 3] +
            derivatives[b + 2] * values[column + 6];
          shapeGradients[b + j] = slope;
          for (let i = 0; i < 3; i++) gradients[9 * p + 3 * i + j] += x[equation + i] * slope;
        }
      }
      volume += values[point + VOLUME];
      for (let k = 0; k < 9; k++) mean[k] += values[point + VOLUME] * gradients[9 * p + k];
    }
    return volume;
  }

  /** Finds the flux at point p. The part that acts through the mean of ∂N/∂x is added to `meanFlux`. */
  private findFlux(p: number, point: number, volume: number): void {
    const { gradients, fluxes, mean, meanFlux, strain, stress } = this;
    const { values, meanShare } = this.data;
    const { isBbar, takesMeans } = this.kind;
    const third = isBbar ? meanShare[0] / 3 : 0;
    strain.fill(0);
    for (let k = 0; k < 9; k++) strain[VOIGT[k]] += gradients[9 * p + k];
    const shift = third * ((mean[0] + mean[4] + mean[8]) / volume - strain[0] - strain[1] - strain[2]);
    for (let i = 0; i < 3; i++) strain[i] += shift;
    stress.fill(0);
    for (let i = 0; i < 6; i++) for (let j = 0; j < 6; j++) stress[i] += values[point + MODULI + 6 * i + j] * strain[j];
    const moved = third * (stress[0] + stress[1] + stress[2]);
    for (let i = 0; i < 3; i++) {
      stress[i] -= moved;
      meanFlux[4 * i] += moved;
    }
    for (let i = 0; i < 9; i += 3) {
      for (let j = 0; j < 3; j++) {
        let geometric = 0;
        for (let m = 0; m < 3; m++)
          geometric +=
            (takesMeans ? mean[i + m] / volume : gradients[9 * p + i + m]) * values[point + STRESS + VOIGT[3 * m + j]];
        fluxes[9 * p + i + j] = stress[VOIGT[i + j]] + (takesMeans ? 0 : geometric);
        if (takesMeans) meanFlux[i + j] += geometric;
      }
    }
  }
}

/** Adds K x to y. */
export const moduliProduct: TaskKind<PointModuli & Readonly<Record<'x' | 'y', Float64Array>>> = {
  name: 'product with point moduli',
  prepare(data, context) {
    const products = data.kinds.map((kind) => new ElementProduct(data, kind));
    return (block) => {
      awaitEarlier(context, data.blockConflicts, block);
      for (let element = data.blockStart[block]; element < data.blockStart[block + 1]; element++)
        products[data.kindOfBlock[block]].add(element, data.x, data.y);
    };
  },
};
