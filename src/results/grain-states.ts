// The `states` files of polycrystals. Types 1 to 7 are WARP3D's; see docs/crystals.md.

import { EXPONENT, RATE_FORM } from '../kernels/grain-layout.js';
import type { StatesFile } from '../materials/core/declaration.js';
import type { Aggregate } from '../materials/crystal/aggregate.js';
import * as own from '../materials/crystal/phase.js';
import { ModelError } from '../model/checks.js';
import type { Correction } from '../model/conventions.js';
import type { Solution } from '../problem/solution.js';
import { multiplyVector, polarRotation } from '../tensor/dense.js';
import { misesStress, stressRotation } from '../tensor/voigt.js';
import type { Field } from './field.js';
import { type Grain, type Polycrystal, polycrystalOf } from './grains.js';

export interface StatesChoice {
  /** The type of output for polycrystals, from 1 to 8. Default: 1. */
  readonly type?: number;
  /** The one grain of each point to write, counted from 1. Default: all grains. */
  readonly crystal?: number;
}

/** The largest counts of slip systems and of slip resistances among the elements in the file. */
interface Sizes {
  readonly systems: number;
  readonly resistances: number;
}

interface Group<Subject> {
  readonly columns: (sizes: Sizes) => StatesFile['columns'];
  /** Returns the values of the columns. If it returns too few, the rest are written as 0. */
  readonly values: (subject: Subject, header: Float64Array) => ArrayLike<number>;
}

const VOIGT = ['xx', 'yy', 'zz', 'xy', 'yz', 'xz'];
const BY_COLUMNS = ['11', '21', '31', '12', '22', '32', '13', '23', '33'];
const byColumns = (matrix: Float64Array): number[] => BY_COLUMNS.map((_, k) => matrix[3 * (k % 3) + Math.floor(k / 3)]);
const named = (label: string, meaning: string, parts: readonly (string | number)[]): StatesFile['columns'] =>
  parts.map((part) => [`${label}-${part}`, `${meaning} ${part}`]);
const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k + 1);

/** Returns R t Rᵀ for a tensor t whose shears are stored as `shearFactor` times its components. */
function rotated(tensor: ArrayLike<number>, header: Float64Array, shearFactor: number): Float64Array {
  const result = new Float64Array(6);
  const components = Float64Array.from(VOIGT, (_, i) => tensor[i] / (i < 3 ? 1 : shearFactor));
  multiplyVector(stressRotation(header.subarray(own.ROTATION), new Float64Array(36)), components, result);
  return result.map((value, i) => value * (i < 3 ? 1 : shearFactor));
}

export const plasticStrainOf = (header: Float64Array): Float64Array =>
  rotated(header.subarray(own.PLASTIC_STRAIN), header, 2);

const scalar = (label: string, meaning: string, index: number): Group<Polycrystal> => ({
  columns: () => [[label, meaning]],
  values: (_, header) => [header[index]],
});
const EQUIVALENT = scalar('eps-pls', 'Equivalent plastic strain', own.EQUIVALENT_STRAIN);
const NYE: Group<Polycrystal> = {
  columns: () => named('nye', "Nye's tensor", BY_COLUMNS),
  values: (element) => byColumns(element.nye()),
};
const SLIP_SUMS: Group<Polycrystal> = {
  columns: ({ systems }) => named('slip', 'Summed slip on system', upTo(systems)),
  values: ({ material }, header) => header.subarray(own.SLIP_SUMS, material.layout.headerSize),
};
const PLASTIC_STRAIN: Group<Polycrystal> = {
  columns: () => named('epsp', 'Plastic strain', VOIGT),
  values: (_, header) => plasticStrainOf(header),
};
const WHOLE_POINT: readonly Group<Polycrystal>[] = [
  NYE,
  {
    columns: () => named('R', 'Rotation', BY_COLUMNS),
    values: (_, header) => byColumns(header.subarray(own.ROTATION)),
  },
  scalar('work', 'Work density', own.WORK),
  scalar('pl-work', 'Plastic work density', own.PLASTIC_WORK),
  EQUIVALENT,
  SLIP_SUMS,
];

const perTime = (values: ArrayLike<number>, header: Float64Array): number[] =>
  Array.from(values, (value) => value / (header[own.TIME_STEP] || 1));
const sizeOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + Math.abs(value), 0);

const ANGLES: Group<Grain> = { columns: () => named('angle', 'Euler angle', upTo(3)), values: ({ angles }) => angles };
const LATTICE_STRAIN: Group<Grain> = {
  columns: () => named('epse', 'Lattice strain', VOIGT),
  // As in WARP3D, the strain of `cp` is turned by the rule for stresses.
  values: ({ latticeStrain, phase }, header) => rotated(latticeStrain, header, phase.method === RATE_FORM ? 1 : 2),
};
const RESISTANCES: Group<Grain> = {
  columns: ({ resistances }) => named('hard', 'Slip resistance', upTo(resistances)),
  values: ({ resistances }) => resistances,
};
const ACTIVITY: Group<Grain> = {
  columns: () => [
    ['max-rate', 'Largest slip rate'],
    ['system', 'Its system'],
    ['active', 'Systems with a tenth of it or more'],
  ],
  values({ slips }, header) {
    const rates = perTime(slips, header).map(Math.abs);
    const largest = Math.max(...rates);
    return largest > 0
      ? [largest, rates.indexOf(largest) + 1, rates.filter((rate) => rate >= 0.1 * largest).length]
      : [];
  },
};
const CREEP: Group<Grain> = {
  columns: () => [
    ['rate', 'Equivalent plastic strain rate'],
    ['n-eff', 'Effective Norton exponent'],
    ['mises', 'Mises stress'],
    ['B-eff', 'Effective Norton coefficient'],
  ],
  values({ plasticIncrement, stress, slips, diffusion, phase }, header) {
    const [rate] = perTime([Math.sqrt(2 / 3) * own.strainSize(plasticIncrement, 0)], header);
    const diffusing = Math.min(1, sizeOf(diffusion) / sizeOf(perTime(slips, header))) || 0;
    const exponent = diffusing + (1 - diffusing) * phase.constants[EXPONENT];
    const mises = misesStress(Float64Array.from(stress));
    return [rate, exponent, mises, Math.min(1e99, rate / mises ** exponent) || 0];
  },
};
const diffusionRate = ({ diffusion, phase }: Grain): Float64Array =>
  Float64Array.from(VOIGT, (_, i) => diffusion.reduce((sum, rate, s) => sum + rate * phase.lattice[9 * s + i], 0));
const inSample = (strain: Float64Array, { orientation }: Grain): number[] => {
  const t = stressRotation(orientation, new Float64Array(36));
  return VOIGT.map((_, j) => strain.reduce((sum, value, i) => sum + t[6 * i + j] * value, 0));
};
const WHOLE_GRAIN: readonly Group<Grain>[] = [
  { columns: () => named('sig', 'Unrotated stress', VOIGT), values: ({ stress }) => stress },
  ANGLES,
  {
    columns: () => named('Rp', 'Plastic rotation', BY_COLUMNS),
    values: ({ plasticRotation }) => byColumns(plasticRotation),
  },
  LATTICE_STRAIN,
  {
    columns: ({ systems }) => named('dslip', 'Slip in the last step on system', upTo(systems)),
    values: ({ slips }) => slips,
  },
  RESISTANCES,
  { columns: () => named('mts', 'Mechanical threshold', ['tau', 'mu']), values: ({ thresholds }) => thresholds },
  ACTIVITY,
  CREEP,
  {
    columns: () => [['diffuse', 'Equivalent strain rate by diffusion']],
    values: (grain) => [Math.sqrt(2 / 3) * own.strainSize(diffusionRate(grain), 0)],
  },
  {
    columns: () => named('dp', 'Plastic strain rate', VOIGT),
    values: ({ plasticIncrement }, header) => perTime(plasticIncrement, header),
  },
  {
    columns: () => named('dd', 'Strain rate by diffusion', VOIGT),
    values: (grain) => inSample(diffusionRate(grain), grain),
  },
];

const TYPES: readonly (readonly [readonly Group<Polycrystal>[], readonly Group<Grain>[]])[] = [
  [[], [ANGLES]],
  [[], [ANGLES, CREEP]],
  [
    [EQUIVALENT, SLIP_SUMS],
    [ANGLES, LATTICE_STRAIN, ACTIVITY],
  ],
  [[NYE], [ANGLES, LATTICE_STRAIN, ACTIVITY]],
  [WHOLE_POINT, []],
  [[], [ANGLES, CREEP, RESISTANCES]],
  [WHOLE_POINT, WHOLE_GRAIN],
  [[EQUIVALENT, PLASTIC_STRAIN, SLIP_SUMS], []],
];

/** Throws a `ModelError` unless the choice is valid. `mostGrains` is the largest `n_crystals` of the model. */
export function checkStatesChoice({ type = 1, crystal }: StatesChoice, mostGrains: number): void {
  if (!TYPES[type - 1])
    throw new ModelError(`the type of states must be a whole number from 1 to ${TYPES.length}, not ${type}`);
  if (crystal !== undefined && !(Number.isInteger(crystal) && crystal >= 1 && crystal <= mostGrains))
    throw new ModelError(`there is no crystal ${crystal} at a point; the most is ${mostGrains}`);
}

/** Angles leap at a full turn, so their own mean may be any orientation. The rotation nearest the mean matrix is not. */
function anglesOfMean(material: Aggregate, readings: readonly Grain[]): number[] {
  const [mean, rotation] = [new Float64Array(9), new Float64Array(9)];
  for (const { orientation } of readings)
    for (const [k, value] of orientation.entries()) mean[k] += value / readings.length;
  polarRotation(mean, rotation);
  return material.texture.angles(rotation);
}

/**
 * Returns the columns of the file, and for each element of the model a row of means over its points. Only the elements
 * whose indices are in `elements` have values.
 */
export function grainStates(
  solution: Solution,
  name: string,
  elements: readonly number[],
  choice: StatesChoice,
  note: (correction: Correction) => void,
): [StatesFile, Field] {
  const { type = 1, crystal } = choice;
  const [ofPoint, ofGrain] = TYPES[type - 1];
  const averagesRotations = solution.model.data.conventions.meanOrientation;
  const materials = [
    ...new Set(
      elements.map((index) => solution.discretization.cache.material(solution.blockOf(index).section, index, 0)),
    ),
  ] as Aggregate[];
  const phases = materials.flatMap((material) => material.phases);
  const systemsOf = (some: readonly own.Phase[]): number =>
    Math.max(1, ...some.map(({ lattice }) => lattice.length / 9));
  const sizes = {
    systems: systemsOf(phases),
    resistances: systemsOf(phases.filter((phase) => phase.extraSize(2) > 0)),
  };
  const numbers = crystal ? [crystal] : upTo(Math.max(...materials.map(({ layout }) => layout.count)));
  const [pointWidths, grainWidths] = [ofPoint, ofGrain].map((groups) =>
    groups.map((group) => group.columns(sizes).length),
  );
  const grainColumns = ofGrain.flatMap((group) => group.columns(sizes));
  const columns = [
    ...ofPoint.flatMap((group) => group.columns(sizes)),
    ...numbers.flatMap((number) =>
      grainColumns.map(([label, meaning]) => [label, `Crystal ${number}: ${meaning}`] as const),
    ),
  ];
  const values = new Float64Array(columns.length * solution.model.mesh.elementCount);
  for (const index of elements) {
    const element = polycrystalOf(solution, index);
    if (!element) continue;
    const { points, material } = element;
    let column = index * columns.length;
    const addMean = (rows: readonly ArrayLike<number>[], width: number): void => {
      for (const row of rows) for (let k = 0; k < width; k++) values[column + k] += (row[k] ?? 0) / rows.length;
      column += width;
    };
    for (const [k, group] of ofPoint.entries())
      addMean(
        points.map(({ header }) => group.values(element, header)),
        pointWidths[k],
      );
    if (ofGrain.length === 0) continue;
    for (const number of numbers.filter((each) => each <= material.layout.count)) {
      const readings = points.map(({ grain }) => grain(number - 1));
      for (const [k, group] of ofGrain.entries()) {
        const isMeanRotation = group === ANGLES && averagesRotations;
        if (isMeanRotation && points.length > 1) note('meanOrientation');
        const rows = isMeanRotation
          ? [anglesOfMean(material, readings)]
          : readings.map((reading, point) => group.values(reading, points[point].header));
        addMean(rows, grainWidths[k]);
      }
    }
  }
  return [
    { name, notes: [`output type ${type}`], columns },
    { width: columns.length, values },
  ];
}
