import { type ConventionsName, drivePoint, Model, type PathLeg, type PointPath } from '../../src/index.js';
import { GRADIENT_COMPONENTS } from '../../src/model/path.js';
import { LonePoint } from '../../src/procedures/point/lone-point.js';
import { symmetricEigen } from '../../src/tensor/eigen.js';
import { type MaterialChoice, range } from './models.js';
import { type Matrix, product, tensorOf, transpose } from './numbers.js';

export type History = ReturnType<typeof drivePoint>;

function modelWith([name, { crystal, ...properties }]: MaterialChoice, conventions?: ConventionsName) {
  const model = new Model('point', { conventions });
  model.onWarning = () => {};
  if (crystal) model.materials.defineCrystal(1, crystal as never);
  model.materials.define('tested', name, properties as never);
  return model;
}

export function drive(
  material: MaterialChoice,
  legs: PathLeg[],
  { conventions, ...options }: Partial<PointPath> & { conventions?: ConventionsName } = {},
): History {
  return drivePoint(modelWith(material, conventions), { material: 'tested', legs, ...options });
}

export function lonePoint(material: MaterialChoice, finiteStrain = true, axes?: number[]) {
  const { materials, conventions } = modelWith(material).data;
  return new LonePoint(materials.definitions[0], {
    conventions,
    finiteStrain,
    stress: new Float64Array(6),
    temperature: 0,
    axes,
  });
}

export const pull = (strain: number, steps = 1, component = 'xx'): PathLeg => ({
  steps,
  strain: { [component]: strain },
});

export const toGradient = (gradient: Matrix, steps = 1, time = 1): PathLeg => ({
  steps,
  time,
  gradient: Object.fromEntries(gradient.flat().map((value, k) => [GRADIENT_COMPONENTS[k], value])),
});

export const diagonal = (...values: number[]): Matrix =>
  values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));

/** A negative step counts from the end. */
export const at = (history: History, name: string, step = -1) => history[name].at(step) as number;

export const kirchhoff = (history: History, component: string, step = -1) =>
  at(history, `stress_${component}`, step) * at(history, 'volume_ratio', step);

export const stressesAt = (history: History, step = -1) =>
  ['xx', 'yy', 'zz', 'xy', 'yz', 'xz'].map((name) => at(history, `stress_${name}`, step));

export const stateMatrix = (history: History, label: string, step = -1): Matrix =>
  range(1, 3).map((i) => range(1, 3).map((j) => at(history, `state_${label}-${i}${j}`, step)));

export const determinant = ([a, b, c]: Matrix) =>
  a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);

/** A function of a symmetric matrix, by the general Jacobi routine, which the materials do not use. */
export function matrixFunction(matrix: Matrix, f: (value: number) => number): Matrix {
  const [values, vectors] = [new Float64Array(3), new Float64Array(9)];
  symmetricEigen(Float64Array.from(matrix.flat()), values, vectors);
  const rows = [0, 3, 6].map((first) => [...vectors.subarray(first, first + 3)]);
  return product(transpose(rows), product(diagonal(...values.map(f)), rows));
}

/** In descending order. */
export function principalValues(voigt: number[]) {
  const values = new Float64Array(3);
  symmetricEigen(Float64Array.from(tensorOf(voigt).flat()), values, new Float64Array(9));
  return [...values];
}

/** The history of one step to where yielding begins, by bisection on its size. */
export function firstYield(
  material: MaterialChoice,
  leg: (size: number) => PathLeg,
  most: number,
  options = {},
): History {
  let [low, high] = [0, most];
  for (const _ of range(1, 40)) {
    const middle = (low + high) / 2;
    if (at(drive(material, [leg(middle)], options), 'c3') === 1) high = middle;
    else low = middle;
  }
  return drive(material, [leg(low)], options);
}

/** From the results for n, 2n and 4n steps. */
export function orderOf(resultFor: (steps: number) => number[], steps: number) {
  const [coarse, middle, fine] = [1, 2, 4].map((factor) => resultFor(factor * steps));
  const distance = (a: number[], b: number[]) => Math.hypot(...a.map((value, k) => value - b[k]));
  return Math.log2(distance(coarse, middle) / distance(middle, fine));
}
