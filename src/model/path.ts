// A path of stress and strain for one material point.

import { materialAxes } from './axes.js';
import { COUNT, checkFinite, checkNumber, LIMITS, ModelError } from './checks.js';
import { modelOf } from './materials.js';
import type { Model } from './model.js';

export const COMPONENTS = ['xx', 'yy', 'zz', 'xy', 'yz', 'xz'] as const;
export const GRADIENT_COMPONENTS = ['xx', 'xy', 'xz', 'yx', 'yy', 'yz', 'zx', 'zy', 'zz'] as const;

export type TensorValues = Readonly<Partial<Record<(typeof COMPONENTS)[number], number>>>;

/**
 * One leg of a path, which goes in equal steps to the values that it names. Those are totals, not increments. A
 * component that is not named keeps the kind of control and the value that it last had. At first all six stresses are
 * controlled.
 */
export interface PathLeg {
  readonly steps: number;
  /** The duration of the whole leg. Default: 1. */
  readonly time?: number;
  readonly temperature?: number;
  /** Cauchy stresses. */
  readonly stress?: TensorValues;
  /** Logarithmic strains, or small ones, with engineering shears. */
  readonly strain?: TensorValues;
  /** Entries of F. The entries that are not named are held, except those that a `stress` of the same leg sets free. */
  readonly gradient?: Readonly<Partial<Record<(typeof GRADIENT_COMPONENTS)[number], number>>>;
}

export interface PointPath {
  readonly material: string;
  readonly legs: readonly PathLeg[];
  /** Whether the path is in finite strain. By default it is, where the material allows it. */
  readonly finiteStrain?: boolean;
  /** The first material axis, and then a vector in the plane of the first two, as in the properties of an element. */
  readonly axes?: readonly number[];
  readonly initialStress?: TensorValues;
  readonly initialTemperature?: number;
  /** Whether each step compares the tangent with finite differences. */
  readonly checkTangent?: boolean;
}

function checkValues(values: object | undefined, components: readonly string[], what: string): void {
  for (const [component, value] of Object.entries(values ?? {})) {
    if (!components.includes(component))
      throw new ModelError(`a ${what} has the components ${components.join(', ')}, and no ${component}`);
    checkFinite(value, `the ${what} ${component}`);
  }
}

export function checkLeg(
  { steps, time = 1, temperature = 0, stress, strain, gradient }: PathLeg,
  finiteStrain: boolean,
): void {
  checkNumber(steps, COUNT, 'the number of steps');
  if (steps > LIMITS.pathSteps) throw new ModelError(`a path may have at most ${LIMITS.pathSteps} steps`);
  if (!(time > 0 && Number.isFinite(time))) throw new ModelError(`the time of a leg must be positive, not ${time}`);
  checkFinite(temperature, 'the temperature');
  checkValues(stress, COMPONENTS, 'stress');
  checkValues(strain, COMPONENTS, 'strain');
  checkValues(gradient, GRADIENT_COMPONENTS, 'gradient');
  if (gradient && strain) throw new ModelError('a leg takes either strains or a gradient');
  if (gradient && !finiteStrain) throw new ModelError('a gradient needs a path in finite strain');
  const twice = COMPONENTS.find((name) => stress?.[name] !== undefined && (strain ?? gradient)?.[name] !== undefined);
  if (twice) throw new ModelError(`${twice} has both a stress and a ${strain ? 'strain' : 'gradient'}; give one`);
}

/** Checks a path, except for its single legs, and returns whether it is in finite strain. */
export function checkPath(owner: Model, path: PointPath): boolean {
  const definition = owner.data.materials.definitions[owner.materials.indexOf(path.material)];
  const model = modelOf(definition);
  const { finiteStrain = model.allowsFiniteStrain, initialStress } = path;
  const refuse = (why: string): never => {
    throw new ModelError(`the ${model.name} model of material ${definition.name} ${why}`);
  };
  if (path.legs.reduce((sum, { steps }) => sum + Math.min(steps, LIMITS.pathSteps), 0) > LIMITS.pathSteps)
    throw new ModelError(`a path may have at most ${LIMITS.pathSteps} steps`);
  checkValues(initialStress, COMPONENTS, 'stress');
  checkFinite(path.initialTemperature ?? 0, 'the temperature');
  if (path.axes) materialAxes(path.axes);
  if (model.onlyElementTypes) refuse('is not for a solid, so it has no path of stress and strain');
  if (Object.values(definition.properties).includes('fgm')) refuse("is graded; give numbers in place of 'fgm'");
  if (finiteStrain ? !model.allowsFiniteStrain : model.needsFiniteStrain)
    refuse(`is for ${finiteStrain ? 'small' : 'finite'} strain`);
  if (path.axes && !model.takesAxes) refuse('has no material axes');
  if (Object.values(initialStress ?? {}).some(Boolean) && (model.isPathIndependent || model.startsUnstrained))
    refuse('cannot take an initial stress');
  return finiteStrain;
}
