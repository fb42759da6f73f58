import type { ShapeFunctions } from '../../mesh/cell.js';
import type { Quadrature } from '../../space/quadrature.js';
import type { WorkingElement } from './working-element.js';
import { GEOMETRY_ONLY } from './working-element.js';

/** Integrals over the element whose nodes are at `positions`. Call `measure` first. */
export class VolumeIntegrals {
  readonly positions: Float64Array;
  private readonly shapeValues: Float64Array[];

  constructor(
    shape: ShapeFunctions,
    quadrature: Quadrature,
    private readonly element: WorkingElement,
  ) {
    this.positions = this.element.coordinates;
    this.shapeValues = quadrature.points.map((point) => Float64Array.from(shape.values(point)));
  }

  /** Finds the volume of each point. Returns the first point whose Jacobian is not positive, or −1 if there is none. */
  measure(): number {
    return this.element.findStrains(GEOMETRY_ONLY);
  }

  /** Returns ∫ Nₐ dV, which is the node's share of a uniform body force. */
  shapeIntegral(node: number): number {
    const { volumes } = this.element;
    let sum = 0;
    for (let point = 0; point < volumes.length; point++) sum += this.shapeValues[point][node] * volumes[point];
    return sum;
  }

  /** Shares the mass among the nodes in proportion to ∫ ρ Nₐ² dV (Hinton, Rock and Zienkiewicz 1976). */
  lumpMass(densities: Float64Array, masses: Float64Array): void {
    const { volumes } = this.element;
    let total = 0;
    for (let node = 0; node < masses.length; node++) {
      masses[node] = 0;
      for (let point = 0; point < volumes.length; point++)
        masses[node] += this.shapeValues[point][node] ** 2 * densities[point] * volumes[point];
      total += masses[node];
    }
    let mass = 0;
    for (let point = 0; point < volumes.length; point++) mass += densities[point] * volumes[point];
    const scale = total === 0 ? 0 : mass / total;
    for (let node = 0; node < masses.length; node++) masses[node] *= scale;
  }
}
