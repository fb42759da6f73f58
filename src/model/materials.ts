import { ALL_CORRECTED, type MaterialConventions, type MaterialCorrection } from '../materials/core/conventions.js';
import { checkCurve } from '../materials/core/curves.js';
import {
  type Crystal,
  type Curve,
  type MaterialModel,
  type Parameter,
  Properties,
  PropertyError,
  type PropertyValue,
  type StatesFile,
  type StateVariable,
} from '../materials/core/declaration.js';
import type { Material } from '../materials/core/material.js';
import { THICKNESS_RATIO } from '../materials/core/parameters.js';
import { CRYSTAL_PARAMETERS, crystalWarnings, HARDENING_LAW } from '../materials/crystal/crystal.js';
import { RatePhase } from '../materials/crystal/rate-phase.js';
import { GRAIN_COUNT } from '../materials/crystal/texture.js';
import { findHardeningLaw, findPluginModel, type Plugin } from '../materials/plugins/loaded.js';
import { findMaterialModel, MATERIAL_MODELS } from '../materials/registry.js';
import { COUNT, checkNumber, LIMITS, type ModelContext, ModelError } from './checks.js';
import { UNCORRECTED_WARNINGS } from './corrections/materials.js';
import { NameIndex } from './name-index.js';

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
  readonly crystals: Crystal[];
  /** Scales the stiffness, internal force and mass of the whole model. As in WARP3D, the last material sets it. */
  thicknessRatio: number;
}

/** The properties that a table of nodal values can give. */
export const GRADED_PROPERTIES = ['e', 'nu', 'alpha', 'rho', 'yld_pt', 'tan_e', 'n_power'] as const;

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

/** The conventions may be left out only where they cannot matter: for checks, the elastic constants and the expansion. */
export function createMaterial(
  definition: MaterialDefinition,
  conventions: MaterialConventions = ALL_CORRECTED,
): Material {
  return modelOf(definition).create(new Properties(definition.properties), conventions);
}

/** Returns the corrections of WARP3D that can make a difference in a material. */
export function correctionsOf(definition: MaterialDefinition): MaterialCorrection[] {
  return modelOf(definition).corrections?.(new Properties(definition.properties)) ?? [];
}

/** Returns the warnings about those errors of WARP3D that the conventions leave in a material. */
export function uncorrectedWarnings(definition: MaterialDefinition, conventions: MaterialConventions): string[] {
  return correctionsOf(definition)
    .filter((correction) => !conventions[correction] && correction in UNCORRECTED_WARNINGS)
    .map((correction) => `material ${definition.name}: ${UNCORRECTED_WARNINGS[correction]}`);
}

/** `place` names what has the stress, such as "element 3". */
export function outsideSurfaceWarning({ name }: MaterialDefinition, place: string): string {
  return `the initial stress of ${place} lies outside the yield surface of material ${name}, which therefore flows in step 1 without any further load`;
}

export function stateOf(definition: MaterialDefinition): readonly StateVariable[] {
  return modelOf(definition).state(new Properties(definition.properties));
}

export function stateSizeOf(definition: MaterialDefinition): number {
  return stateOf(definition).reduce((sum, { size }) => sum + size, 0);
}

/** Throws a `PropertyError` if a parameter cannot take a value. */
export function checkProperty(parameter: Parameter, value: PropertyValue): void {
  const { name, kind } = parameter;
  if (kind === 'flag' && typeof value !== 'boolean') throw new PropertyError(`${name} must be true or false`);
  if (kind === 'curves' && !Array.isArray(value)) throw new PropertyError(`${name} must be a list of curves`);
  if (
    kind === 'choice' &&
    !(typeof value === 'string' && (parameter.takesAnyWord || parameter.choices.includes(value)))
  )
    throw new PropertyError(`${name} must be one of ${parameter.choices.join(', ')}, not ${value}`);
  const isList = (Array.isArray(value) || value instanceof Float64Array) && (value as number[]).every(Number.isFinite);
  if (kind === 'table' && !isList) throw new PropertyError(`${name} must be a flat list of finite numbers`);
  if (kind === 'numbers') {
    const groups = isList ? value.length / parameter.count : 0;
    if (!(parameter.isRepeated ? groups > 0 && Number.isInteger(groups) : groups === 1))
      throw new PropertyError(
        `${name} must be ${parameter.isRepeated ? 'groups of ' : ''}${parameter.count} finite numbers`,
      );
  }
  if (kind !== 'number' || (value === 'fgm' && (GRADED_PROPERTIES as readonly string[]).includes(name))) return;
  if (value === 'fgm') throw new PropertyError(`${name} cannot be graded; ${GRADED_PROPERTIES.join(', ')} can`);
  if (typeof value !== 'number' || !(Math.abs(value) <= LIMITS.number))
    throw new PropertyError(`${name} must be a finite number, of ${LIMITS.number} at most`);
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

function checkProperties(
  properties: MaterialDefinition['properties'],
  parameters: readonly Parameter[],
  owner: string,
): void {
  for (const [key, value] of Object.entries(properties)) {
    const parameter = parameters.find((candidate) => candidate.name === key);
    if (!parameter) throw new PropertyError(`${owner} has no property ${key}`);
    checkProperty(parameter, value);
  }
}

/** Throws a `ModelError` about `subject` unless the properties are valid. Graded ones are checked later, at each point. */
export function checkDefinition(definition: MaterialDefinition, subject: string): void {
  const { parameters, name, citedCrystals } = modelOf(definition);
  explained(subject, () => {
    checkProperties(definition.properties, parameters, `the ${name} model`);
    const crystals = (definition.properties.crystals ?? []) as readonly Crystal[];
    for (const { properties } of crystals) checkProperties(properties, CRYSTAL_PARAMETERS, 'a crystal');
    const held = crystals.map(({ number }) => number);
    const missing = citedCrystals?.(new Properties(definition.properties)).find((number) => !held.includes(number));
    if (missing !== undefined) throw new PropertyError(`it lacks its crystal ${missing}`);
    if (!Object.values(definition.properties).includes('fgm')) createMaterial(definition);
    else if (parameters.includes(GRAIN_COUNT)) throw new PropertyError('a polycrystal cannot be graded');
  });
}

/** Returns the crystal with the URL of the plug-in, if any, that has its hardening law. */
function bindLaw({ plugin: earlier, ...crystal }: Crystal, plugins: readonly Plugin[]): Crystal {
  const law = new Properties(crystal.properties).choice(HARDENING_LAW);
  const plugin = plugins.find(({ url }) => findHardeningLaw(url, law));
  if (earlier && !plugin)
    throw new ModelError(`crystal ${crystal.number} needs the plug-in that has the law ${law}; load it with --plugin`);
  return plugin ? { ...crystal, plugin: plugin.url } : crystal;
}

/** Returns the definition with the URLs of the plug-ins, if any, that have its model and the laws of its crystals. */
export function bindPlugin(definition: MaterialDefinition, plugins: readonly Plugin[]): MaterialDefinition {
  const plugin = plugins.find(({ models }) => models.some(({ name }) => name === definition.model));
  if (definition.plugin && !plugin)
    throw new ModelError(
      `material ${definition.name} needs the plug-in that has the model ${definition.model}; load it with --plugin`,
    );
  if (plugin) return { ...definition, plugin: plugin.url };
  const { properties } = definition;
  if (!Array.isArray(properties.crystals)) return definition;
  const crystals = (properties.crystals as Crystal[]).map((crystal) => bindLaw(crystal, plugins));
  return { ...definition, properties: { ...properties, crystals } };
}

/** The named materials of a model. */
export class Materials {
  private readonly names: NameIndex<MaterialDefinition>;
  /** The last curve and the crystal of each number. */
  private readonly curves: Map<number, Curve>;
  private readonly crystals: Map<number, Crystal>;

  /** @internal */
  constructor(
    private readonly data: MaterialsData,
    private readonly context: ModelContext,
  ) {
    this.names = new NameIndex(data.definitions, NAME_LENGTH);
    this.curves = new Map(data.curves.map(({ number, curve }) => [number, curve]));
    this.crystals = new Map(data.crystals.map((crystal) => [crystal.number, crystal]));
  }

  /** Defines a material. `model` and the keys of `properties` are the words of the deck language. */
  define(name: string, model: string, properties: Readonly<Record<string, PropertyValue>>): void {
    if (this.has(name)) throw new ModelError(`material ${name} is already defined`);
    const { plugins } = this.context;
    const declaration = modelOf(bindPlugin({ name, model, properties: {} }, plugins));
    explained(`material ${name}`, () => checkProperties(properties, declaration.parameters, `the ${model} model`));
    const values = new Properties(properties);
    const crystals = declaration.citedCrystals?.(values).map((number) => this.crystal(number, name));
    const definition = bindPlugin(
      { name, model, properties: structuredClone({ ...properties, ...(crystals && { crystals }) }) },
      plugins,
    );
    checkDefinition(definition, `material ${name}`);
    const ratio = values.number(THICKNESS_RATIO);
    if (ratio !== this.data.thicknessRatio) {
      this.context.requireUnlocked('thickness_ratio');
      if (this.data.definitions.length > 0)
        this.context.warn(`material ${name} sets thickness_ratio to ${ratio} for the whole model`);
    }
    for (const remark of declaration.warnings?.(new Properties(definition.properties)) ?? [])
      this.context.warn(`material ${name}: ${remark}`);
    this.data.thicknessRatio = ratio;
    this.names.add(definition);
  }

  /** Defines a kind of crystal for materials of the `cp` model, in the words of the deck language. */
  defineCrystal(number: number, properties: Readonly<Record<string, number | string>>): void {
    checkNumber(number, COUNT, 'the number of a crystal');
    if (this.hasCrystal(number)) throw new ModelError(`crystal ${number} is already defined`);
    const crystal = bindLaw({ number, properties: { ...properties } }, this.context.plugins);
    explained(`crystal ${number}`, () => {
      if (Object.values(properties).includes('fgm')) throw new PropertyError('a crystal cannot be graded');
      checkProperties(properties, CRYSTAL_PARAMETERS, 'a crystal');
      new RatePhase(crystal, false, ALL_CORRECTED);
    });
    for (const remark of crystalWarnings(new Properties(properties))) this.context.warn(`crystal ${number}: ${remark}`);
    this.data.crystals.push(crystal);
    this.crystals.set(number, crystal);
  }

  /** @internal */
  has(name: string): boolean {
    return this.names.placeOf(name) >= 0;
  }

  /** @internal */
  hasCrystal(number: number): boolean {
    return this.crystals.has(number);
  }

  /** @internal */
  indexOf(name: string): number {
    const index = this.names.placeOf(name);
    if (index < 0) throw new ModelError(`material ${name} is not defined`);
    return index;
  }

  /** @internal */
  defineCurve(number: number, curve: Curve): void {
    explained(`curve ${number}`, () => checkCurve(curve));
    if (this.curves.has(number)) {
      this.context.warn(`curve ${number} is defined again; materials that already cite it keep the earlier one`);
    }
    this.data.curves.push({ number, curve });
    this.curves.set(number, curve);
  }

  /** @internal */
  curve(number: number): Curve {
    const curve = this.curves.get(number);
    if (!curve) throw new ModelError(`curve ${number} is not defined; curves come before the materials that cite them`);
    return curve;
  }

  private crystal(number: number, material: string): Crystal {
    const crystal = this.crystals.get(number);
    if (crystal) return crystal;
    throw new ModelError(
      `material ${material}: crystal ${number} is not defined; crystals come before the materials that cite them`,
    );
  }
}
