import type { Solver } from '../../src/linear/solver.js';
import { openSkewTarget, openTarget } from '../../src/linear/solver.js';
import { packLists } from '../../src/parallel/lists.js';
import { Pool } from '../../src/parallel/pool.js';
import { blockMesh } from '../support/models.js';
import { product, randomStream, transpose } from '../support/numbers.js';

export const ONE_THREAD = new Pool(1, new URL(import.meta.url));

/** Random positive element matrices on a mesh, with some equations fixed, and its product in plain code. */
export function randomSystem(seed: number, divisions: number[], shift = 0.1, skewness = 0) {
  const random = randomStream(seed);
  const { points, bricks } = blockMesh({ divisions, distortion: 0.2 });
  // Elements of several sizes.
  const groups = bricks.flatMap((nodes, k) =>
    (k % 3 === 1 ? [nodes.slice(0, 5), nodes.slice(3)] : [nodes]).map((some) => some.map((node) => node - 1)),
  );
  const matrices = groups.map((element) => {
    const root = Array.from({ length: 3 * element.length }, () => Array.from({ length: 3 * element.length }, random));
    return product(root, transpose(root));
  });
  const skews = matrices.map((matrix) => {
    const any = matrix.map((row) => row.map(() => skewness && skewness * random()));
    return any.map((row, i) => row.map((value, j) => value - any[j][i]));
  });
  const size = 3 * points.length;
  const free = Uint8Array.from({ length: size }, () => (random() > -0.8 ? 1 : 0));
  const system = {
    free,
    diagonal: new Float64Array(size).fill(shift),
    rightSide: Float64Array.from(free, (isFree) => isFree * random()),
  };
  const structure = {
    groupCount: points.length,
    groupsOfCell: packLists(groups),
    blockStart: Int32Array.of(0, groups.length),
    blockConflicts: packLists([[]]),
    positions: Float64Array.from(points.flat()),
  };

  function multiply(x: Float64Array): Float64Array {
    const y = x.map((value) => shift * value);
    for (const [e, element] of groups.entries()) {
      const equations = element.flatMap((group) => [3 * group, 3 * group + 1, 3 * group + 2]);
      for (const [r, row] of equations.entries())
        for (const [c, column] of equations.entries()) y[row] += (matrices[e][r][c] + skews[e][r][c]) * x[column];
    }
    return y.map((value, k) => value * free[k]);
  }

  function fill(solver: Pick<Solver, 'clear' | 'target'>) {
    solver.clear();
    for (const [sink, parts] of [
      [openTarget(solver.target), matrices],
      [openSkewTarget(solver.target), skews],
    ] as const) {
      for (const [e, element] of groups.entries()) {
        const blocks = element.flatMap((_, a) =>
          element.flatMap((_, b) => [0, 1, 2].flatMap((i) => parts[e][3 * a + i].slice(3 * b, 3 * b + 3))),
        );
        sink?.(e, Float64Array.from(blocks));
      }
    }
  }

  return { structure, system, size, multiply, fill };
}
