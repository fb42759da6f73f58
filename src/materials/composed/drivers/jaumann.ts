import { invert3, multiply3, polarRotation, transpose3 } from '../../../tensor/dense.js';
import { combine3, copy3, IDENTITY, matrix3, multiplyBy, multiplyTransposed } from '../../../tensor/matrix.js';
import { choiceParameter, type Properties } from '../../core/declaration.js';
import type { Deformation } from '../../core/point.js';

export const FRAME = choiceParameter('frame', ['green_naghdi', 'jaumann']);
export const followsSpin = (properties: Properties): boolean => properties.choice(FRAME) === 'jaumann';

/** Turns axes by the spin of a step (Bălan 2015, Algorithm 4). */
export class JaumannFrame {
  private readonly midGradient = matrix3();
  private readonly halfTurn = matrix3();
  private readonly rotation = matrix3();
  private readonly global = matrix3();
  private readonly scratch = matrix3();

  /**
   * Rotates `middle` to mid-step and `end` to the end of the step. Both must arrive holding the axes of the start. Each
   * result is in the unrotated frame of its own time.
   */
  turn({ previous, current }: Deformation, middle: Float64Array, end: Float64Array): void {
    const { midGradient, halfTurn, rotation, global, scratch } = this;
    combine3(0.5, previous, 0.5, current, midGradient);
    invert3(midGradient, rotation);
    combine3(1, current, -1, previous, scratch);
    multiplyBy(scratch, rotation);
    // The rotation of I + ΔW/2 is the root of ΔR = (I − ΔW/2)⁻¹ (I + ΔW/2), equation 16.
    combine3(0.25, scratch, -0.25, transpose3(scratch, rotation), scratch);
    combine3(1, IDENTITY, 1, scratch, scratch);
    polarRotation(scratch, halfTurn);
    polarRotation(previous, global);
    multiplyBy(global, middle);
    this.advance(midGradient, middle);
    this.advance(current, end);
  }

  private advance(gradient: Float64Array, axes: Float64Array): void {
    const { global, scratch, rotation } = this;
    multiply3(this.halfTurn, global, scratch);
    copy3(scratch, global);
    polarRotation(gradient, rotation);
    multiplyTransposed(rotation, global, axes);
  }
}
