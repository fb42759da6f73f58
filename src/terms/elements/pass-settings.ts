import type { MaterialResponse } from '../term.js';

/** What one pass over the blocks is asked for. A task takes only numbers, so the settings travel as a list of them. */
export interface PassSettings {
  /** Which of the two buffers of point records is the committed one. */
  readonly committedBuffer: number;
  readonly timeStep: number;
  /** `stabilization` and `stressTerms` have the same meaning as in `Formulation`. */
  readonly stabilization: number;
  readonly stressTerms: boolean;
  readonly response: MaterialResponse;
  readonly withTangent: boolean;
  /** Whether the solver takes only the symmetric part of a tangent. */
  readonly wantsSymmetry: boolean;
  /** Whether the tangent takes the rotations of the start of the increment, as WARP3D's first one does. */
  readonly lagsRotation: boolean;
  /** Whether any temperature differs from zero, at either end of the increment. */
  readonly isHeated: boolean;
}

const RESPONSES: readonly MaterialResponse[] = ['full', 'early', 'elastic', 'linear'];

export function encodeSettings(settings: PassSettings): number[] {
  const { committedBuffer, timeStep, stabilization, stressTerms, response, withTangent, wantsSymmetry } = settings;
  return [
    committedBuffer,
    timeStep,
    stabilization,
    +stressTerms,
    RESPONSES.indexOf(response),
    +withTangent,
    +wantsSymmetry,
    +settings.lagsRotation,
    +settings.isHeated,
  ];
}

export function decodeSettings(values: Float64Array): PassSettings {
  return {
    committedBuffer: values[0],
    timeStep: values[1],
    stabilization: values[2],
    stressTerms: values[3] === 1,
    response: RESPONSES[values[4]],
    withTangent: values[5] === 1,
    wantsSymmetry: values[6] === 1,
    lagsRotation: values[7] === 1,
    isHeated: values[8] === 1,
  };
}
