// What the traction–separation laws share. Vectors are ordered shear 1, shear 2, normal.

import type { MaterialConventions } from '../core/conventions.js';
import {
  type MaterialModel,
  NOT_NEGATIVE,
  type NumberParameter,
  numberParameter,
  type Parameter,
  POSITIVE,
  type Properties,
  type StateVariable,
} from '../core/declaration.js';
import type { Material } from '../core/material.js';
import { KILLABLE, NO_CUTBACK, THICKNESS_RATIO } from '../core/parameters.js';
import type { MaterialPoint } from '../core/point.js';
import { trapezoidWork } from '../core/thermoelasticity.js';

/**
 * The index of the normal component. The state of every law begins with the jump, and its own variables follow at
 * `OWN_STATE`.
 */
export const NORMAL = 2;
export const OWN_STATE = 3;

export const shearOf = (vector: ArrayLike<number>): number => Math.sqrt(vector[0] ** 2 + vector[1] ** 2);

interface FailureLimits {
  readonly cohesiveMultiplier: number;
  readonly pprFraction: number;
}

/** How far an element has opened, from the states of its points. */
export interface Softening {
  /** Returns the opening as a multiple of the opening at the peak traction. */
  progress(states: readonly Float64Array[]): number;
  hasFailed(states: readonly Float64Array[], limits: FailureLimits): boolean;
}

export abstract class CohesiveLaw implements Material {
  readonly density = 0;
  /** The failure criterion, which a law that never fails does not have. */
  readonly softening?: Softening;
  /** The labels of the columns that `columns` adds to the tables. */
  abstract readonly labels: Readonly<Record<'stresses' | 'strains', readonly string[]>>;
  protected readonly initialStiffness = new Float64Array(36);

  /** Writes the traction and its tangent, which arrive zeroed, from the jump at the head of the state. */
  protected abstract respond(state: Float64Array, traction: Float64Array, tangent: Float64Array): void;

  abstract columns(
    quantity: 'stresses' | 'strains',
    traction: Float64Array,
    jump: Float64Array,
    isMean: boolean,
  ): number[];

  elasticStiffness(): Float64Array {
    return this.initialStiffness;
  }

  thermalStrain(_temperature: number, strain: Float64Array): void {
    strain.fill(0);
  }

  update(point: MaterialPoint): undefined {
    const { state, stress, previousStress, strainIncrement } = point;
    let recoverable = 0;
    for (let i = 0; i < 3; i++) {
      recoverable -= 0.5 * previousStress[i] * state[i];
      state[i] += strainIncrement[i];
    }
    this.respond(state, stress.fill(0), point.tangent.fill(0));
    for (let i = 0; i < 3; i++) recoverable += 0.5 * stress[i] * state[i];
    point.work = trapezoidWork(point);
    point.plasticWork = point.work - recoverable;
  }

  report(_state: Float64Array, values: Float64Array): void {
    values.fill(0);
  }
}

export const PEAK_STRESS: NumberParameter = numberParameter('sig_peak', 0, POSITIVE, ['sig_peak', 'sig_max']);

export function compressionMultiplier(initial: number): NumberParameter {
  return {
    ...numberParameter('compression_multiplier', initial, NOT_NEGATIVE, ['COMPRESSion_multiplier']),
    isResetByModel: true,
  };
}

export function cohesiveModel(
  name: string,
  parameters: readonly Parameter[],
  state: readonly StateVariable[],
  create: (properties: Properties, conventions: MaterialConventions) => CohesiveLaw,
): MaterialModel {
  return {
    name,
    keyword: name,
    parameters: [...parameters, KILLABLE, THICKNESS_RATIO, NO_CUTBACK],
    state: () => [{ name: 'jump', size: 3 }, ...state],
    statesFile: { name: 'cohesive', notes: [], columns: [] },
    allowsFiniteStrain: true,
    onlyElementTypes: ['inter_8', 'trint6', 'trint12'],
    create,
  };
}
