import {
  type Curve,
  type MaterialModel,
  type Parameter,
  Properties,
  PropertyError,
  type PropertyValue,
  type StatesFile,
  type StateVariable,
} from '../materials/declaration.js';
import type { Material } from '../materials/material.js';
import { checkCurve } from '../materials/parts/curves.js';
import { THICKNESS_RATIO } from '../materials/parts/parameters.js';
import { findPluginModel, type Plugin } from '../materials/plugins/plugin.js';
import { findMaterialModel, MATERIAL_MODELS } from '../materials/registry.js';
import { type ModelContext, ModelError, sameName } from './checks.js';
import { GRADED_PROPERTIES } from './grading.js';

export type { Curve, MaterialModel, Parameter, PropertyValue, StatesFile };

export interface MaterialDefinition {
  readonly name: string;
  readonly model: string;
  /** The URL of the plug-in that has the model. */
  readonly plugin?: string;
  readonly properties: Readonly<Record<string, PropertyValue>>;
}

export interface MaterialsData {
  readonly definitions: MaterialDefinition[];
  /** Curves that a deck defined by number. */
  readonly curves: { readonly number: number; readonly curve: Curve }[];
  /** Scales the stiffness, internal force and mass of the whole model. As in WARP3D, the last material sets it. */
  thicknessRatio: number;
}

const NAME_LENGTH = 24;

export function modelOf(definition: MaterialDefinition): MaterialModel {
  const model = definition.plugin
    ? findPluginModel(definition.plugin, definition.model)
    : findMaterialModel(definition.model);
  if (model) return model;
  throw new ModelError(
    `there is no material model ${definition.model}; the models are ${MATERIAL_MODELS.map(({ name }) => name).join(', ')}`,
  );
}

export function createMaterial(definition: MaterialDefinition): Material {
  return modelOf(definition).create(new Properties(definition.properties));
}

export function stateOf(definition: MaterialDefinition): readonly StateVariable[] {
  return modelOf(definition).state(new Properties(definition.properties));
}

/** Throws a `PropertyError` if a parameter cannot take a value. */
export function checkProperty(parameter: Parameter, value: PropertyValue): void {
  const { name, kind } = parameter;
  if (kind === 'flag' && typeof value !== 'boolean') throw new PropertyError(`${name} must be true or false`);
  if (kind === 'curves' && !Array.isArray(value)) throw new PropertyError(`${name} must be a list of curves`);
  if (kind !== 'number' || (value === 'fgm' && (GRADED_PROPERTIES as readonly string[]).includes(name))) return;
  if (value === 'fgm') throw new PropertyError(`${name} cannot be graded; ${GRADED_PROPERTIES.join(', ')} can`);
  if (typeof value !== 'number' || !Number.isFinite(value)) throw new PropertyError(`${name} must be a finite number`);
  if (parameter.range && !parameter.range.contains(value))
    throw new PropertyError(`${name} must ${parameter.range.requirement}, not ${value}`);
}

function explained(subject: string, check: () => void): void {
  try {
    check();
  } catch (error) {
    throw error instanceof PropertyError ? new ModelError(`${subject}: ${error.message}`) : error;
  }
}

/** Throws a `ModelError` about `subject` unless the properties are valid. Graded ones are checked later, at each point. */
export function checkDefinition(definition: MaterialDefinition, subject: string): void {
  const { parameters, name } = modelOf(definition);
  explained(subject, () => {
    for (const [key, value] of Object.entries(definition.properties)) {
      const parameter = parameters.find((candidate) => candidate.name === key);
      if (!parameter) throw new PropertyError(`the ${name} model has no property ${key}`);
      checkProperty(parameter, value);
    }
    if (!Object.values(definition.properties).includes('fgm')) createMaterial(definition);
  });
}

/** The definition with the plug-in, if any, that has its model. */
export function bindPlugin(definition: MaterialDefinition, plugins: readonly Plugin[]): MaterialDefinition {
  const plugin = plugins.find(({ models }) => models.some(({ name }) => name === definition.model));
  if (definition.plugin && !plugin)
    throw new ModelError(
      `material ${definition.name} needs the plug-in that has the model ${definition.model}; load it with --plugin`,
    );
  return plugin ? { ...definition, plugin: plugin.url } : definition;
}

/** The named materials of a model. */
export class Materials {
  /** @internal */
  constructor(
    private readonly data: MaterialsData,
    private readonly context: ModelContext,
  ) {}

  /** Defines a material. `model` and the keys of `properties` are the words of the deck language. */
  define(name: string, model: string, properties: Readonly<Record<string, PropertyValue>>): void {
    if (this.find(name) >= 0) throw new ModelError(`material ${name} is already defined`);
    const definition = bindPlugin({ name, model, properties: structuredClone(properties) }, this.context.plugins);
    const declaration = modelOf(definition);
    checkDefinition(definition, `material ${name}`);
    const values = new Properties(properties);
    const ratio = values.number(THICKNESS_RATIO);
    if (ratio !== this.data.thicknessRatio) {
      this.context.requireUnlocked('thickness_ratio');
      if (this.data.definitions.length > 0)
        this.context.warn(`material ${name} sets thickness_ratio to ${ratio} for the whole model`);
    }
    for (const remark of declaration.warnings?.(values) ?? []) this.context.warn(`material ${name}: ${remark}`);
    this.data.thicknessRatio = ratio;
    this.data.definitions.push(definition);
  }

  /** @internal */
  indexOf(name: string): number {
    const index = this.find(name);
    if (index < 0) throw new ModelError(`material ${name} is not defined`);
    return index;
  }

  /** @internal */
  defineCurve(number: number, curve: Curve): void {
    explained(`curve ${number}`, () => checkCurve(curve));
    if (this.data.curves.some((entry) => entry.number === number)) {
      this.context.warn(`curve ${number} is defined again; materials that already cite it keep the earlier one`);
    }
    this.data.curves.push({ number, curve });
  }

  /** @internal */
  curve(number: number): Curve {
    const entry = this.data.curves.findLast((candidate) => candidate.number === number);
    if (!entry) throw new ModelError(`curve ${number} is not defined; curves come before the materials that cite them`);
    return entry.curve;
  }

  private find(name: string): number {
    return this.data.definitions.findIndex((definition) => sameName(definition.name, name, NAME_LENGTH));
  }
}
