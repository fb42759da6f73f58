// Which grains the points of each element have.

import {
  choiceParameter,
  numberParameter,
  numbersParameter,
  type Parameter,
  type Properties,
  PropertyError,
  type ValidRange,
} from '../core/declaration.js';
import { anglesOf, type Convention, orientationOf, randomOrientation } from './orientation.js';

const wholeFrom = (least: number, most: number): ValidRange => ({
  contains: (value) => Number.isInteger(value) && value >= least && value <= most,
  requirement: `be a whole number from ${least} to ${most}`,
});

export const GRAIN_COUNT = numberParameter('n_crystals', 1, wholeFrom(1, 1e6));
const CONVENTION = choiceParameter('angle_convention', ['kocks', 'bunge']);
const UNIT = choiceParameter('angle_type', ['degrees', 'radians']);
const ORIENTATION_INPUT = choiceParameter('orientation_input', ['single', 'file', 'random', 'mesh']);
const ANGLES = numbersParameter('angles', 3);
const SEED = numberParameter('seed', 1, wholeFrom(0, 2 ** 32 - 1));
/** The rows of an orientation file, one after another. A deck gives the name of the file. */
const GRAINS: Parameter & { kind: 'table' } = { kind: 'table', name: 'grains', keywords: ['filename'] };
export const CRYSTAL_INPUT = choiceParameter('crystal_input', ['single', 'file']);
export const CRYSTAL_TYPE = numberParameter('crystal_type', 1, wholeFrom(1, 1e9));

export const TEXTURE_PARAMETERS: readonly Parameter[] = [
  GRAIN_COUNT,
  CONVENTION,
  UNIT,
  ORIENTATION_INPUT,
  ANGLES,
  SEED,
  GRAINS,
];

/** What each number in a row of the table is. */
export function tableColumns(properties: Properties): string[] {
  return [
    'element',
    ...(properties.choice(ORIENTATION_INPUT) === 'file' ? ['angle', 'angle', 'angle'] : []),
    ...(properties.choice(CRYSTAL_INPUT) === 'file' ? ['crystal'] : []),
  ];
}

/** The numbers of the crystals that a material uses. */
export function citedCrystals(properties: Properties): number[] {
  if (properties.choice(CRYSTAL_INPUT) === 'single') return [properties.number(CRYSTAL_TYPE)];
  const width = tableColumns(properties).length;
  return [...new Set(properties.numbers(GRAINS).filter((_, k) => k % width === width - 1))];
}

export function textureWarnings(properties: Properties): string[] {
  const input = properties.choice(ORIENTATION_INPUT);
  const idle = [
    input !== 'single' && ANGLES,
    input !== 'random' && SEED,
    tableColumns(properties).length === 1 && GRAINS,
    properties.choice(CRYSTAL_INPUT) === 'file' && CRYSTAL_TYPE,
  ];
  return idle.flatMap((parameter) =>
    parameter && properties.has(parameter) ? [`${parameter.keywords[0]} has no effect with this kind of input`] : [],
  );
}

/**
 * The orientations and crystals of the grains. Elements go by their numbers, and all points of an element start with
 * the same grains.
 */
export class Texture {
  readonly count: number;
  /** Whether each element has its own orientation, as in a mesh from Neper. */
  readonly readsMesh: boolean;
  private readonly convention: Convention;
  private readonly radiansPerUnit: number;
  private readonly width: number;
  private readonly table: ArrayLike<number>;
  private rows: Map<number, number[]> | undefined;

  constructor(private readonly properties: Properties) {
    this.count = properties.number(GRAIN_COUNT);
    this.readsMesh = properties.choice(ORIENTATION_INPUT) === 'mesh';
    if (this.readsMesh && this.count > 1)
      throw new PropertyError('a mesh gives each element one orientation, so n_crystals must be 1');
    this.convention = properties.choice(CONVENTION) as Convention;
    this.radiansPerUnit = properties.choice(UNIT) === 'degrees' ? Math.PI / 180 : 1;
    this.width = tableColumns(properties).length;
    this.table = properties.numbers(GRAINS);
    if (properties.choice(ORIENTATION_INPUT) === 'single' && !properties.has(ANGLES))
      throw new PropertyError('give the orientation with "angles", or "orientation_input file", "random" or "mesh"');
    if (this.width > 1 && this.table.length === 0)
      throw new PropertyError('input from a file needs a "filename" with the grains in it');
    if (this.table.length % this.width !== 0)
      throw new PropertyError(`each row of the grains must have ${this.width} numbers`);
  }

  /** Returns how many rows the table has for an element, or the number of grains if there is no table. */
  rowCount(element: number): number {
    return this.width > 1 ? this.rowsOf(element).length : this.count;
  }

  orientation(element: number, grain: number): number[] {
    const { properties } = this;
    const input = properties.choice(ORIENTATION_INPUT);
    if (input === 'random') return randomOrientation(properties.number(SEED), element, grain);
    const [source, at] =
      input === 'file' ? [this.table, this.rowsOf(element)[grain] + 1] : [properties.numbers(ANGLES), 0];
    return orientationOf(
      this.convention,
      [0, 1, 2].map((k) => source[at + k] * this.radiansPerUnit),
    );
  }

  /** Returns the number of a grain's crystal. */
  crystal(element: number, grain: number): number {
    return this.properties.choice(CRYSTAL_INPUT) === 'file'
      ? this.table[this.rowsOf(element)[grain] + this.width - 1]
      : this.properties.number(CRYSTAL_TYPE);
  }

  /** Returns the Euler angles of an orientation, in the convention and the units of the input. */
  angles(orientation: ArrayLike<number>): number[] {
    return anglesOf(this.convention, orientation).map((angle) => angle / this.radiansPerUnit);
  }

  private rowsOf(element: number): readonly number[] {
    if (!this.rows) {
      this.rows = new Map();
      for (let at = 0; at < this.table.length; at += this.width) {
        const rows = this.rows.get(this.table[at]);
        if (rows) rows.push(at);
        else this.rows.set(this.table[at], [at]);
      }
    }
    return this.rows.get(element) ?? [];
  }
}
