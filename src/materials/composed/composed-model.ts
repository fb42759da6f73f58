// Makes a material model of a composition of blocks.

import { type MaterialModel, type Parameter, Properties, type PropertyValue } from '../core/declaration.js';
import type { Material } from '../core/material.js';
import { POISSON, SOLID_PARAMETERS, YOUNG } from '../core/parameters.js';
import { Thermoelastic } from '../core/thermoelasticity.js';
import type { Moduli } from './elasticity/moduli.js';
import { COMMON_VARIABLES, Step, type Variable } from './step.js';

/** How a law is joined to the element: the variables that this takes, and the material that it gives. */
export interface Driver<Law> {
  readonly variables: readonly Variable[];
  readonly needsFiniteStrain: boolean;
  create(parts: MaterialParts, law: Law): Material;
}

export interface Composition<Law> {
  readonly name: string;
  readonly driver: Driver<Law>;
  readonly parameters: readonly Parameter[];
  /** The variables of its blocks. They are the columns of its `states` file, after the common ones. */
  readonly variables: readonly Variable[];
  /** The variables that these properties need, if they are others. A column without its variable is zero. */
  variablesFor?(properties: Properties): readonly Variable[];
  readonly takesAxes?: boolean;
  hasUnsymmetricTangent(properties: Properties): boolean;
  /** The isotropic moduli are those at zero strain, or their means over all directions. */
  compose(properties: Properties, step: Step): { readonly law: Law; readonly moduli: Moduli };
  remarks?(properties: Properties): string[];
}

export interface MaterialParts {
  readonly properties: Properties;
  readonly moduli: Moduli;
  readonly step: Step;
  readonly reported: readonly Variable[];
}

/** What the drivers share: density, expansion, the nominal moduli and the output. */
export class ComposedMaterial extends Thermoelastic {
  readonly hasAnisotropicElasticity: boolean | undefined;
  protected readonly step: Step;
  /** The place in the state of c1, c2, c3 and each column, or −1. */
  private readonly columns: readonly number[];

  constructor({ properties, moduli: { bulk, shear, areMeans }, step, reported }: MaterialParts) {
    const nu = (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear);
    super(properties.with({ e: 2 * shear * (1 + nu), nu }));
    this.step = step;
    this.hasAnisotropicElasticity = areMeans;
    this.columns = [...COMMON_VARIABLES, ...reported].flatMap((variable) => {
      const first = step.offsetOf(variable);
      return Array.from({ length: variable.size }, (_, k) => (first < 0 ? -1 : first + k));
    });
  }

  report(state: Float64Array, values: Float64Array): void {
    for (const [k, place] of this.columns.entries()) values[k] = place < 0 ? 0 : state[place];
  }
}

/** Notes which values are read, so that the user can be told of the others. */
function watched(properties: Properties, read: Set<string>): Properties {
  const values = new Proxy(properties.values, {
    get(target, name: string): PropertyValue {
      read.add(name);
      return target[name];
    },
  });
  const watcher = new Properties(values);
  watcher.has = (parameter) => properties.has(parameter);
  return watcher;
}

function columnsOf({ size, label, description }: Variable): [string, string][] {
  if (size === 1) return [[label, description]];
  return Array.from({ length: 9 }, (_, k) => `${1 + Math.floor(k / 3)}${1 + (k % 3)}`).map((indices) => [
    `${label}-${indices}`,
    `${description}, ${indices}`,
  ]);
}

export function composedModel<Law>(composition: Composition<Law>): MaterialModel {
  const { name, driver, parameters, variables } = composition;
  const reported = [...COMMON_VARIABLES, ...variables];
  const state = (properties: Properties): Variable[] => [
    ...COMMON_VARIABLES,
    ...(composition.variablesFor?.(properties) ?? variables),
    ...driver.variables,
  ];
  const unused = (properties: Properties): string[] => {
    if (Object.values(properties.values).includes('fgm')) return [];
    const read = new Set<string>();
    composition.compose(watched(properties, read), new Step(state(properties)));
    return [YOUNG, POISSON, ...parameters]
      .filter((parameter) => properties.has(parameter) && !read.has(parameter.name))
      .map((parameter) => `${parameter.name} is unused with the other properties that are given`);
  };
  return {
    name,
    keyword: name,
    parameters: [...SOLID_PARAMETERS, ...parameters],
    statesFile: { name, notes: [], columns: reported.flatMap(columnsOf) },
    allowsFiniteStrain: true,
    needsFiniteStrain: driver.needsFiniteStrain,
    takesAxes: composition.takesAxes,
    hasUnsymmetricTangent: composition.hasUnsymmetricTangent,
    state,
    create(properties) {
      const step = new Step(state(properties));
      const { law, moduli } = composition.compose(properties, step);
      return driver.create({ properties, moduli, step, reported }, law);
    },
    warnings: (properties) => [...unused(properties), ...(composition.remarks?.(properties) ?? [])],
  };
}
