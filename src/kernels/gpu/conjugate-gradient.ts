// Conjugate gradients with the diagonal as preconditioner, element by element and in single precision. The vectors and
// the scalars stay on the device; only the size of the residual comes back, every few iterations.

import type { Lists } from '../../parallel/lists.js';
import type { Device } from './device.js';
import type { DeviceArray } from './library.js';
import { literal, type Scalar, X, Y } from './source.js';

/** The elements whose matrices share an array. */
export interface Connections {
  readonly count: number;
  readonly order: number;
  /** The global equation of each column of each element matrix, as [column][element]. */
  readonly equations: Int32Array;
  /** For each equation, the positions in `equations` that name it. */
  readonly places: Lists;
}

export interface InnerSolver {
  /**
   * Sets the system to solve. `matrices` has the element matrices of each set of connections, and `diagonal` is added
   * to their sum. `free` is 1 for a free equation and 0 for a fixed one.
   */
  update(matrices: readonly DeviceArray[], free: Uint8Array, diagonal: Float64Array): Promise<void>;
  /**
   * Reduces the preconditioned residual by the factor `tolerance`. Returns the number of iterations, or undefined if
   * the method breaks down or needs more than `most`.
   */
  solve(rightSide: Float64Array, solution: Float64Array, tolerance: number, most: number): Promise<number | undefined>;
}

const ITERATIONS_PER_CHECK = 8;
/** a/b, or 0 where an exact solution has left both at 0. */
const ratio = (a: Scalar, b: Scalar): Scalar => `(Math.abs(${b}) > ${literal(1e-36)} ? ${a} / ${b} : 0)`;

async function elementSums(
  device: Device,
  size: number,
  { count, order, equations, places }: Connections,
): Promise<{
  addProduct(matrices: DeviceArray, x: DeviceArray, sum: DeviceArray): Promise<DeviceArray>;
  addDiagonal(matrices: DeviceArray, sum: DeviceArray): Promise<DeviceArray>;
}> {
  const columns = await device.sender([count, order])(Float32Array.from(equations));
  const starts = await device.sender([size + 1])(Float32Array.from(places.start));
  const entries = await device.sender([equations.length])(Float32Array.from(places.entries));
  const multiply = device.kernel([count, order], ['matrices', 'x', 'columns'], (source) =>
    source.total(order, (j) => `matrices[${Y}][${j}][${X}] * x[${source.value(`columns[${j}][${X}]`)}]`),
  );
  const takeDiagonal = device.kernel([count, order], ['matrices'], () => `matrices[${Y}][${Y}][${X}]`);
  const gather = device.kernel([size], ['local', 'sum', 'starts', 'entries'], (source) => {
    const first = source.value(`starts[${X}]`);
    const length = source.value(`starts[${X} + 1] - ${first}`);
    return `sum[${X}] + ${source.total(length, (k) => `local[${source.value(`entries[${first} + ${k}]`)}]`)}`;
  });
  return {
    addProduct: async (matrices, x, sum) => gather(await multiply(matrices, x, columns), sum, starts, entries),
    addDiagonal: async (matrices, sum) => gather(await takeDiagonal(matrices), sum, starts, entries),
  };
}

/**
 * Returns a function that finds Σ term(i) in two kernel launches. Its result holds two numbers: the new sum, and the
 * previous sum, which it takes from `last`.
 */
function reduction(
  device: Device,
  size: number,
  parameters: readonly string[],
  term: (i: Scalar) => Scalar,
): (last: DeviceArray, ...arrays: DeviceArray[]) => Promise<DeviceArray> {
  const width = Math.ceil(Math.sqrt(size));
  const first = device.kernel([width], parameters, (source) =>
    source.total(source.value(`Math.floor((${size - 0.5} - ${X}) / ${width}) + 1`), (k) =>
      term(`${k} * ${width} + ${X}`),
    ),
  );
  const second = device.kernel(
    [2],
    ['parts', 'last'],
    (source) => `(${X} === 0 ? ${source.total(width, (k) => `parts[${k}]`)} : last[0])`,
    true,
  );
  return async (last, ...arrays) => second(await first(...arrays), last);
}

export async function conjugateGradient(
  device: Device,
  size: number,
  sets: readonly Connections[],
): Promise<InnerSolver> {
  const elements = await Promise.all(sets.map((set) => elementSums(device, size, set)));
  const zeros = await device.sender([size])(new Float32Array(size));
  const [sendFree, sendDiagonal, sendStart] = [[size], [size], [size]].map((shape) => device.sender(shape));
  const invert = device.kernel([size], ['diagonal', 'free'], () => ratio(`free[${X}]`, `Math.abs(diagonal[${X}])`));
  // `state` holds the solution and then the residual. Fixed equations drop out, since their inverse diagonal is 0.
  const begin = device.kernel([size, 2], ['b'], () => `(${Y} === 0 ? 0.0 : 1.0) * b[${X}]`);
  const project = reduction(
    device,
    size,
    ['state', 'inverse'],
    (i) => `state[1][${i}] * inverse[${i}] * state[1][${i}]`,
  );
  const turn = device.kernel(
    [size],
    ['p', 'state', 'inverse', 'rho'],
    () => `inverse[${X}] * state[1][${X}] + ${ratio('rho[0]', 'rho[1]')} * p[${X}]`,
    true,
  );
  const curvature = reduction(device, size, ['p', 'q', 'mass'], (i) => `p[${i}] * (q[${i}] + mass[${i}] * p[${i}])`);
  const step = device.kernel(
    [size, 2],
    ['state', 'p', 'q', 'mass', 'rho', 'curvature'],
    (source) => {
      const change = source.value(`(${Y} === 0 ? p[${X}] : -(q[${X}] + mass[${X}] * p[${X}]))`);
      return `state[${Y}][${X}] + ${ratio('rho[0]', 'curvature[0]')} * ${change}`;
    },
    true,
  );
  const takeSolution = device.kernel([size], ['state'], () => `state[0][${X}]`);

  let matrices: readonly DeviceArray[] = [];
  let [mass, inverse] = [zeros, zeros];
  return {
    async update(given, free, diagonal) {
      matrices = given;
      mass = await sendDiagonal(Float32Array.from(diagonal));
      let sum = mass;
      for (const [k, set] of elements.entries()) sum = await set.addDiagonal(matrices[k], sum);
      inverse = await invert(sum, await sendFree(Float32Array.from(free)));
    },
    async solve(rightSide, solution, tolerance, most) {
      const scale = rightSide.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
      let state = await begin(await sendStart(Float32Array.from(rightSide, (value) => value / scale)));
      let rho = await project(zeros, state, inverse);
      const [first] = await device.receive(rho);
      let direction = zeros;
      for (let iteration = 1; iteration <= most; iteration++) {
        direction = await turn(direction, state, inverse, rho);
        let image = zeros;
        for (const [k, set] of elements.entries()) image = await set.addProduct(matrices[k], direction, image);
        state = await step(state, direction, image, mass, rho, await curvature(zeros, direction, image, mass));
        rho = await project(rho, state, inverse);
        if (iteration % ITERATIONS_PER_CHECK > 0) continue;
        const [now] = await device.receive(rho);
        if (!Number.isFinite(now)) return undefined;
        if (now > tolerance ** 2 * first) continue;
        const values = await device.receive(await takeSolution(state));
        for (let i = 0; i < size; i++) solution[i] = scale * values[i];
        return iteration;
      }
      return undefined;
    },
  };
}
