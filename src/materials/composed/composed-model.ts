// Makes a material model out of parts: an elastic law, a yield function, an integrator, and a driver that joins them to
// the element.

import { elasticLineWarnings } from '../core/curves.js';
import { type MaterialModel, type Parameter, Properties, type PropertyValue } from '../core/declaration.js';
import type { Material } from '../core/material.js';
import { CURVES, POISSON, SOLID_PARAMETERS, YOUNG } from '../core/parameters.js';
import { Thermoelastic } from '../core/thermoelasticity.js';
import type { Moduli } from './elasticity/moduli.js';
import { COMMON_VARIABLES, type Variable, Workspace } from './workspace.js';

/** A driver joins a law to the element. It declares the state variables that this needs, and builds the material. */
export interface Driver<Law> {
  readonly variables: readonly Variable[];
  readonly needsFiniteStrain: boolean;
  create(parts: MaterialParts, law: Law): Material;
}

export interface Composition<Law> {
  readonly name: string;
  readonly driver: Driver<Law>;
  readonly parameters: readonly Parameter[];
  /** The state variables of the model's parts. They are the columns of its `states` file, after the common ones. */
  readonly variables: readonly Variable[];
  /**
   * Returns the variables that these properties need, where they differ from `variables`. A column whose variable is
   * left out is written as zero.
   */
  variablesFor?(properties: Properties): readonly Variable[];
  readonly takesAxes?: boolean;
  hasUnsymmetricTangent(properties: Properties): boolean;
  /**
   * Builds the law. The isotropic moduli that it returns are those at zero strain, or their means over all directions.
   */
  compose(properties: Properties, workspace: Workspace): { readonly law: Law; readonly moduli: Moduli };
  remarks?(properties: Properties): string[];
}

export interface MaterialParts {
  readonly properties: Properties;
  readonly moduli: Moduli;
  readonly workspace: Workspace;
  readonly reported: readonly Variable[];
}

/** What the drivers share: density, expansion, the nominal moduli and the output. */
export class ComposedMaterial extends Thermoelastic {
  readonly hasAnisotropicElasticity: boolean | undefined;
  protected readonly workspace: Workspace;
  /**
   * The index in the state of c1, c2, c3 and each column of the `states` file, or −1 for a column without a variable.
   */
  private readonly columns: readonly number[];

  constructor({ properties, moduli: { bulk, shear, areMeans }, workspace, reported }: MaterialParts) {
    const nu = (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear);
    super(properties.with({ e: 2 * shear * (1 + nu), nu }));
    this.workspace = workspace;
    this.hasAnisotropicElasticity = areMeans;
    this.columns = [...COMMON_VARIABLES, ...reported].flatMap((variable) => {
      const first = workspace.offsetOf(variable);
      return Array.from({ length: variable.size }, (_, k) => (first < 0 ? -1 : first + k));
    });
  }

  report(state: Float64Array, values: Float64Array): void {
    for (const [k, place] of this.columns.entries()) values[k] = place < 0 ? 0 : state[place];
  }
}

/**
 * Wraps properties so that each one that is read is added to `read`. The user can then be warned of the unused ones.
 */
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
  const warnOfConstants = (properties: Properties): string[] => {
    if (Object.values(properties.values).includes('fgm')) return [];
    const read = new Set<string>();
    const { moduli } = composition.compose(watched(properties, read), new Workspace(state(properties)));
    const unused = [YOUNG, POISSON, ...parameters]
      .filter((parameter) => properties.has(parameter) && !read.has(parameter.name))
      .map((parameter) => `${parameter.name} is unused with the other properties that are given`);
    const young = (9 * moduli.bulk * moduli.shear) / (3 * moduli.bulk + moduli.shear);
    return moduli.areMeans ? unused : [...unused, ...elasticLineWarnings(properties.curves(CURVES), young)];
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
      const workspace = new Workspace(state(properties));
      const { law, moduli } = composition.compose(properties, workspace);
      return driver.create({ properties, moduli, workspace, reported }, law);
    },
    warnings: (properties) => [...warnOfConstants(properties), ...(composition.remarks?.(properties) ?? [])],
  };
}
