import { GRAIN_COUNT } from '../materials/crystal/texture.js';
import { MATERIAL_MODELS } from '../materials/registry.js';
import type { InterfaceSurface } from '../space/element-type.js';
import { type ElementType, type Face, isSolid, type Rule } from '../space/element-type.js';
import { ELEMENT_TYPES, findElementType } from '../space/element-types.js';
import type { Extrapolation } from '../space/extrapolation.js';
import { materialAxes } from './axes.js';
import { checkChoice, ModelError } from './checks.js';
import type { Conventions } from './conventions.js';
import { type MaterialDefinition, modelOf } from './materials.js';

export type { ElementType };

export type OutputLocation = 'points' | 'nodes' | 'centre';

/** The properties of an element. */
export interface ElementProperties {
  readonly type: string;
  readonly material: string;
  /** Whether the element works in finite strain. By default only interface elements do. */
  readonly finiteStrain?: boolean;
  /** Whether the element takes its dilatation from its mean (B-bar). By default it does, where the type allows it. */
  readonly bbar?: boolean;
  /** The name of the integration rule. Default: the type's first. */
  readonly rule?: string;
  /** Where printed tables give strains and stresses. Default: at the integration points. */
  readonly outputLocation?: OutputLocation;
  /** Whether printed tables add invariants and principal values. */
  readonly longOutput?: boolean;
  /** The cross-section of a bar. */
  readonly area?: number;
  /** The face that gives an interface element its axes. Default: the middle surface. */
  readonly surface?: InterfaceSurface;
  /** The first material axis, and then a vector in the plane of the first two. Default: the global axes. */
  readonly axes?: readonly number[];
}

/** Checked properties, shared by all the elements that have them. */
export interface Section extends Required<Omit<ElementProperties, 'material' | 'axes'>> {
  readonly material: number;
  readonly axes?: readonly number[];
}

export function typeOf({ type }: { readonly type: string }): ElementType {
  const found = findElementType(type);
  if (found) return found;
  throw new ModelError(
    `there is no element type ${type}; the types are ${ELEMENT_TYPES.map(({ name }) => name).join(', ')}`,
  );
}

export function ruleOf(section: { readonly type: string; readonly rule?: string }): Rule {
  const { rules } = typeOf(section);
  const found = section.rule === undefined ? rules[0] : rules.find(({ name }) => name === section.rule);
  if (found) return found;
  throw new ModelError(
    `${section.type} has no rule ${section.rule}; its rules are ${rules.map(({ name }) => name).join(', ')}`,
  );
}

/**
 * Returns for each node of an element the weights that give its value from those at the integration points.
 * @internal
 */
export function extrapolationOf(section: Section, conventions: Conventions): Extrapolation {
  const { extrapolation, fittedExtrapolation } = ruleOf(section);
  return conventions.extrapolatedNodalValues && fittedExtrapolation ? fittedExtrapolation() : extrapolation;
}

export function resolveSection(properties: ElementProperties, material: number): Section {
  const { kind, line, interface: between } = typeOf(properties);
  const surface = (between && properties.surface) ?? 'middle';
  checkChoice(surface, ['top', 'middle', 'bottom'], 'the surface');
  const area = kind === 'bar' ? (properties.area ?? 0) : 0;
  if (kind === 'bar' && !(area > 0 && Number.isFinite(area)))
    throw new ModelError(`${properties.type} needs a positive area`);
  if (properties.axes) materialAxes(properties.axes);
  return {
    ...(properties.axes && { axes: [...properties.axes] }),
    area,
    surface,
    type: properties.type,
    material,
    finiteStrain: properties.finiteStrain ?? between !== undefined,
    bbar: (properties.bbar ?? true) && typeOf(properties).allowsBbar,
    rule: ruleOf(properties).name,
    outputLocation:
      line || (between && properties.outputLocation === 'nodes') ? 'points' : (properties.outputLocation ?? 'points'),
    longOutput: properties.longOutput ?? false,
  };
}

/**
 * Returns why elements cannot have the incompatible modes of their type, if they cannot.
 * @internal
 */
export function findObstacleToModes(
  section: Pick<ElementProperties, 'type' | 'finiteStrain'>,
  definition: MaterialDefinition,
): string | undefined {
  if (!typeOf(section).hasIncompatibleModes) return undefined;
  if (section.finiteStrain) return `${section.type} has incompatible modes, which work only in small strain`;
  if (!modelOf(definition).parameters.includes(GRAIN_COUNT)) return undefined;
  return `${section.type} has incompatible modes, which do not work with crystals`;
}

/** Throws unless elements of this section can have this material. */
export function checkPairing(section: Section, definition: MaterialDefinition): void {
  const model = modelOf(definition);
  const obstacle = findObstacleToModes(section, definition);
  if (obstacle) throw new ModelError(`${obstacle}; use l3disop or q3disop`);
  if (section.finiteStrain && !model.allowsFiniteStrain) {
    throw new ModelError(
      `the ${model.name} model of material ${definition.name} is for small strain; make these elements linear`,
    );
  }
  if (model.needsFiniteStrain && !section.finiteStrain)
    throw new ModelError(`the ${model.name} model of material ${definition.name} needs nonlinear elements`);
  if (section.axes && !(model.takesAxes && isSolid(typeOf(section))))
    throw new ModelError(`${section.type} elements with the ${model.name} model have no material axes`);
  const isPaired = MATERIAL_MODELS.some(({ onlyElementTypes }) => onlyElementTypes?.includes(section.type));
  if (!(model.onlyElementTypes?.includes(section.type) ?? !isPaired))
    throw new ModelError(`${section.type} elements cannot have the ${model.name} model of material ${definition.name}`);
}

/** Returns a face by its number, counted from 1, and throws if the element type has no such face. */
export function faceOf(section: Section, number: number): Face {
  const { faces } = typeOf(section);
  if (faces[number - 1]?.cornerCount >= 3) return faces[number - 1];
  const numbers = faces.flatMap(({ cornerCount }, k) => (cornerCount >= 3 ? k + 1 : []));
  const known = numbers.length < faces.length ? `are ${numbers.join(', ')}` : `run from 1 to ${faces.length}`;
  throw new ModelError(
    faces.length === 0
      ? `${section.type} has no faces`
      : `there is no face ${number}: the faces of ${section.type} ${known}`,
  );
}
