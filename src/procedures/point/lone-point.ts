// One material point in a uniform deformation. It goes through the kinematics of an element, so it answers as one would.

import type { MaterialConventions } from '../../materials/core/conventions.js';
import { PropertyError } from '../../materials/core/declaration.js';
import type { Material } from '../../materials/core/material.js';
import type { MaterialPoint, UpdateFailure } from '../../materials/core/point.js';
import { createPoint } from '../../materials/core/point.js';
import { respondElastically } from '../../materials/core/thermoelasticity.js';
import { materialAxes } from '../../model/axes.js';
import { ModelError } from '../../model/checks.js';
import { createMaterial, type MaterialDefinition, modelOf, stateSizeOf } from '../../model/materials.js';
import { ruleOf, typeOf } from '../../model/sections.js';
import { determinant3, IDENTITY } from '../../tensor/matrix.js';
import type { Formulation } from '../../terms/elements/working-element.js';
import { ContinuumElement } from '../../terms/solid/continuum.js';

interface PointStart {
  readonly conventions: MaterialConventions;
  readonly finiteStrain: boolean;
  readonly stress: ArrayLike<number>;
  readonly temperature: number;
  readonly axes?: readonly number[];
}

/** The end of a step. */
export interface PointTarget {
  readonly gradient: Float64Array;
  temperature: number;
  timeStep: number;
}

const TETRAHEDRON = { type: 'tet4' };

export class LonePoint {
  readonly material: Material;
  /** Whether the stress follows from F, and not from the strain increment. */
  readonly followsGradient: boolean;
  /** The committed state of the point. `stress` is in the unrotated frame. */
  readonly state: Float64Array;
  readonly gradient = IDENTITY.slice();
  readonly stress: Float64Array;
  temperature: number;
  work = 0;
  plasticWork = 0;
  /** The last trial, and its Cauchy stress in global axes. */
  readonly point: MaterialPoint;
  readonly cauchy: Float64Array;
  private readonly element = new ContinuumElement(typeOf(TETRAHEDRON).shape, ruleOf(TETRAHEDRON));
  private readonly formulation: Formulation;
  private readonly startStrain = new Float64Array(6);

  constructor(definition: MaterialDefinition, { conventions, finiteStrain, stress, temperature, axes }: PointStart) {
    const { element } = this;
    this.material = createMaterial(definition, conventions);
    this.followsGradient = modelOf(definition).needsFiniteStrain === true;
    this.state = new Float64Array(stateSizeOf(definition));
    this.stress = Float64Array.from(stress);
    this.temperature = temperature;
    this.formulation = { finiteStrain, bbar: false, stabilization: 0, stressTerms: false, withStretch: true };
    this.cauchy = element.stresses[0];
    this.cauchy.set(stress);
    const deformation = { previous: this.gradient, current: IDENTITY.slice(), volumeRatio: 1 };
    this.point = {
      ...createPoint(this.state.length),
      strainIncrement: element.strains[0],
      stretch: element.stretches[0],
      deformation: finiteStrain ? deformation : undefined,
    };
    // With one corner at the origin and the others at the unit vectors, those move by the columns of F − I.
    element.coordinates.set(IDENTITY, 3);
    try {
      this.material.initialize?.(this.state, { element: 1, stress, axes: axes && materialAxes(axes) });
    } catch (error) {
      throw error instanceof PropertyError ? new ModelError(`material ${definition.name}: ${error.message}`) : error;
    }
  }

  /** Sets up `point` for a step. */
  prepare({ gradient, temperature, timeStep }: PointTarget): UpdateFailure | undefined {
    const { element, point, material, startStrain } = this;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        element.displacement[3 + 3 * j + i] = this.gradient[3 * i + j] - IDENTITY[3 * i + j];
        element.increment[3 + 3 * j + i] = gradient[3 * i + j] - this.gradient[3 * i + j];
      }
    }
    if (element.findStrains(this.formulation) >= 0) return 'the point turns inside out (det F is not positive)';
    material.thermalStrain(this.temperature, startStrain);
    material.thermalStrain(temperature, point.thermalIncrement);
    for (let i = 0; i < 6; i++) {
      point.thermalIncrement[i] -= startStrain[i];
      point.strainIncrement[i] -= point.thermalIncrement[i];
    }
    point.state.set(this.state);
    point.previousStress.set(this.stress);
    point.previousTemperature = this.temperature;
    point.temperature = temperature;
    point.timeStep = timeStep;
    point.deformation?.current.set(gradient);
    if (point.deformation) point.deformation.volumeRatio = determinant3(gradient);
    return undefined;
  }

  /** Tries a step, and commits nothing. An `elastic` response is linear, and only serves as a guess. */
  attempt(target: PointTarget, response: 'stress' | 'tangent' | 'elastic'): UpdateFailure | undefined {
    const { point, material } = this;
    point.wantsTangent = response === 'tangent';
    const failure =
      this.prepare(target) ?? (response === 'elastic' ? respondElastically(material, point) : material.update(point));
    if (failure) return failure;
    if (!point.stress.every(Number.isFinite)) return 'its stresses are not finite numbers';
    this.cauchy.set(point.stress);
    if (this.formulation.finiteStrain) this.element.rotateStresses();
    return undefined;
  }

  /** Makes the last attempt the committed state. */
  commit({ gradient, temperature }: PointTarget): void {
    const { point } = this;
    this.state.set(point.state);
    this.stress.set(point.stress);
    this.gradient.set(gradient);
    this.temperature = temperature;
    this.work += point.work;
    this.plasticWork += point.plasticWork;
  }
}
