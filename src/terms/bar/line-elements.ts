// Elements of two nodes. They have one integration point, which keeps its values in the first entries of the usual
// tensors.

import type { Formulation, WorkingElement } from '../elements/working-element.js';

abstract class LineElement implements WorkingElement {
  readonly coordinates = new Float64Array(6);
  readonly displacement = new Float64Array(6);
  readonly increment = new Float64Array(6);
  readonly strains = [new Float64Array(6)];
  readonly stresses = [new Float64Array(6)];
  readonly tangents = [new Float64Array(36)];
  readonly volumes = new Float64Array(1);
  readonly force = new Float64Array(6);
  readonly stiffness = new Float64Array(36);

  abstract findStrains(formulation: Formulation): number;
  /**
   * `pull` returns component i of the force on the second node, and `spring` returns the derivative of that component
   * by component j of the node's position.
   */
  protected abstract pull(i: number): number;
  protected abstract spring(i: number, j: number, formulation: Formulation): number;

  findForce(): void {
    for (let i = 0; i < 3; i++) {
      this.force[3 + i] = this.pull(i);
      this.force[i] = -this.force[3 + i];
    }
  }

  findStiffness(formulation: Formulation): void {
    for (let k = 0; k < 9; k++) {
      const spring = this.spring(Math.floor(k / 3), k % 3, formulation);
      this.stiffness[k] = spring;
      this.stiffness[18 + k] = -spring;
      this.stiffness[27 + k] = spring;
    }
  }

  rotateStresses(): void {}
}

/** An axial bar. In finite strain it keeps its volume, and sums its strain by the midpoint rule. */
export class Bar extends LineElement {
  private readonly axis = new Float64Array(3);
  private length = 0;
  private strainSlope = 0;

  constructor(private readonly area: number) {
    super();
  }

  findStrains({ finiteStrain }: Formulation): number {
    const { axis, increment } = this;
    const initial = this.measure(0, 0);
    const start = finiteStrain ? this.measure(1, 0) : initial;
    this.length = finiteStrain ? this.measure(1, 1) : initial;
    if (!(this.length > 0)) return 0;
    let extension = this.length - start;
    if (!finiteStrain) for (let i = 0; i < 3; i++) extension += axis[i] * (increment[3 + i] - increment[i]);
    const middle = (start + this.length) / 2;
    this.strains[0].fill(0)[0] = extension / middle;
    this.strainSlope = start / middle ** 2;
    this.volumes[0] = this.area * initial;
    return -1;
  }

  protected pull(i: number): number {
    return (this.stresses[0][0] * this.volumes[0] * this.axis[i]) / this.length;
  }

  protected spring(i: number, j: number, { finiteStrain }: Formulation): number {
    const { axis, length } = this;
    const stressTerm = finiteStrain ? this.stresses[0][0] / length : 0;
    const along = (this.tangents[0][0] * this.strainSlope - 2 * stressTerm) * axis[i] * axis[j];
    return ((along + (i === j ? stressTerm : 0)) * this.volumes[0]) / length;
  }

  /**
   * Sets the unit axis and returns the length. The nodes are moved by `moved` times the displacement and by `stepped`
   * times its increment.
   */
  private measure(moved: number, stepped: number): number {
    const { axis, coordinates: x, displacement: u, increment: du } = this;
    for (let i = 0; i < 3; i++) axis[i] = x[3 + i] - x[i] + moved * (u[3 + i] - u[i]) + stepped * (du[3 + i] - du[i]);
    const length = Math.sqrt(axis[0] ** 2 + axis[1] ** 2 + axis[2] ** 2);
    for (let i = 0; i < 3; i++) axis[i] /= length;
    return length;
  }
}

/** Three springs along the global axes. Its "strains" are relative displacements, and its "stresses" forces. */
export class Link extends LineElement {
  findStrains(): number {
    for (let i = 0; i < 3; i++) this.strains[0][i] = this.increment[3 + i] - this.increment[i];
    this.volumes[0] = 1;
    return -1;
  }

  protected pull(i: number): number {
    return this.stresses[0][i] * this.volumes[0];
  }

  protected spring(i: number, j: number): number {
    return this.tangents[0][6 * i + j] * this.volumes[0];
  }
}
