// How a material model describes itself. Parsing, validation, restart and output all follow from this.

import type { MaterialConventions, MaterialCorrection } from './conventions.js';
import type { Material } from './material.js';

/** A stress–strain curve. Plain curves hold total strains; the others hold plastic strains. */
export type Curve = { readonly strains: readonly number[]; readonly stresses: readonly number[] } & (
  | { readonly kind: 'plain'; readonly smooth?: boolean }
  | {
      readonly kind: 'temperature';
      readonly temperature: number;
      readonly e: number;
      readonly nu: number;
      readonly alpha: number;
      /** For generalized plasticity, in place of points: the yield stress, h_u, beta_u and delta_u. */
      readonly generalized?: readonly number[];
    }
  | { readonly kind: 'rate'; readonly rate: number }
);

/** A kind of crystal, with the URL of the plug-in that has its hardening law. */
export interface Crystal {
  readonly number: number;
  readonly properties: Readonly<Record<string, number | string>>;
  readonly plugin?: string;
}

/** The value of a property. The word `fgm` stands for a number from the nodal table of graded properties. */
export type PropertyValue =
  number | string | boolean | readonly number[] | Float64Array | readonly Curve[] | readonly Crystal[];

export interface ValidRange {
  readonly contains: (value: number) => boolean;
  /** Completes the sentence "e must …". */
  readonly requirement: string;
}

export type Parameter = {
  /** The key in the library API. */
  readonly name: string;
  /** The spellings in a deck. Only the capitals are tested, and a word without capitals must match whole. */
  readonly keywords: readonly string[];
  /** Whether, as in WARP3D, the model's keyword in a deck wipes out a value that came before it. */
  readonly isResetByModel?: boolean;
} & (
  | { readonly kind: 'number'; readonly initial: number; readonly range?: ValidRange }
  | { readonly kind: 'flag' }
  | { readonly kind: 'curves' }
  /** The first choice is the default. */
  | { readonly kind: 'choice'; readonly choices: readonly string[]; readonly takesAnyWord?: boolean }
  /** A list of `count` numbers or, with `isRepeated`, one or more groups of that many. */
  | { readonly kind: 'numbers'; readonly count: number; readonly isRepeated?: boolean }
  /** Any count of numbers, which a deck reads from a file. */
  | { readonly kind: 'table' }
  | { readonly kind: 'crystals' }
);

export type NumberParameter = Parameter & { kind: 'number' };

export interface StateVariable {
  readonly name: string;
  readonly size: number;
  /** Whether it is kept for output when its element is killed. */
  readonly outlivesElement?: boolean;
  /** Whether viewers leave the variable out, because it is bookkeeping or too large. */
  readonly isHidden?: boolean;
  /** Whether released restart files may lack it, in which case it takes its initial value. */
  readonly isAddedLater?: boolean;
}

/** The layout of `output states`. Models that share a file share its columns. */
export interface StatesFile {
  readonly name: string;
  readonly notes: readonly string[];
  readonly columns: readonly (readonly [label: string, description: string])[];
}

export interface MaterialModel {
  readonly name: string;
  readonly keyword: string;
  readonly parameters: readonly Parameter[];
  readonly statesFile: StatesFile;
  readonly allowsFiniteStrain: boolean;
  readonly needsFiniteStrain?: boolean;
  /** The element types that the model is made for. Those types then accept no model that does not list them. */
  readonly onlyElementTypes?: readonly string[];
  /** Which of c1, c2 and c3, from 0, gives the equivalent plastic strain, and the factor on it. Default: c1 as it is. */
  readonly plasticStrainColumn?: number;
  readonly plasticStrainScale?: number;
  /** Whether the stress follows from the total strain alone. Such a model takes no initial stress. */
  readonly isPathIndependent?: boolean;
  /** Whether the model takes neither an initial stress nor a thermal strain. */
  readonly startsUnstrained?: boolean;
  /** Whether it reads the material axes of its elements. */
  readonly takesAxes?: boolean;
  hasUnsymmetricTangent?(properties: Properties): boolean;
  /** The numbers of the crystals that `create` must find in the property `crystals`. */
  citedCrystals?(properties: Properties): number[];
  state(properties: Properties): readonly StateVariable[];
  /** Builds the material. Throws a `PropertyError` if the properties do not fit together. */
  create(properties: Properties, conventions: MaterialConventions): Material;
  /** The corrections of WARP3D that can make a difference with these properties. */
  corrections?(properties: Properties): MaterialCorrection[];
  /** Remarks on properties that are valid but probably not meant. */
  warnings?(properties: Properties): string[];
}

export class PropertyError extends Error {}

/** The values given for a material, read through their declarations, which supply the defaults. */
export class Properties {
  constructor(readonly values: Readonly<Record<string, PropertyValue>>) {}

  has(parameter: Parameter): boolean {
    return this.values[parameter.name] !== undefined;
  }

  number(parameter: NumberParameter): number {
    return (this.values[parameter.name] as number | undefined) ?? parameter.initial;
  }

  flag(parameter: Parameter & { kind: 'flag' }): boolean {
    return this.values[parameter.name] === true;
  }

  choice(parameter: Parameter & { kind: 'choice' }): string {
    return (this.values[parameter.name] as string | undefined) ?? parameter.choices[0];
  }

  numbers(parameter: Parameter & { kind: 'numbers' | 'table' }): readonly number[] | Float64Array {
    return (this.values[parameter.name] as readonly number[] | undefined) ?? [];
  }

  crystals(parameter: Parameter & { kind: 'crystals' }): readonly Crystal[] {
    return (this.values[parameter.name] as readonly Crystal[] | undefined) ?? [];
  }

  with(changes: Readonly<Record<string, PropertyValue>>): Properties {
    return new Properties({ ...this.values, ...changes });
  }

  curves(parameter: Parameter & { kind: 'curves' }): readonly Curve[] {
    return (this.values[parameter.name] as readonly Curve[] | undefined) ?? [];
  }
}

export const POSITIVE: ValidRange = { contains: (value) => value > 0, requirement: 'be positive' };
export const NOT_NEGATIVE: ValidRange = { contains: (value) => value >= 0, requirement: 'not be negative' };
export const SHARE: ValidRange = { contains: (value) => value >= 0 && value <= 1, requirement: 'lie between 0 and 1' };
export const PROPER_SHARE: ValidRange = {
  contains: (value) => value > 0 && value < 1,
  requirement: 'lie between 0 and 1, both excluded',
};

export function numberParameter(
  name: string,
  initial: number,
  range?: ValidRange,
  keywords: readonly string[] = [name],
): NumberParameter {
  return { kind: 'number', name, keywords, initial, range };
}

export function numbersParameter(name: string, count: number, isRepeated = false): Parameter & { kind: 'numbers' } {
  return { kind: 'numbers', name, keywords: [name], count, isRepeated };
}

export function flagParameter(name: string, keywords: readonly string[] = [name]): Parameter & { kind: 'flag' } {
  return { kind: 'flag', name, keywords };
}

export function choiceParameter(name: string, choices: readonly string[]): Parameter & { kind: 'choice' } {
  return { kind: 'choice', name, keywords: [name], choices };
}
