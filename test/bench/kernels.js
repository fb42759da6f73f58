// How close the main kernels come to what this machine can do, on one thread.

import { loadLinearKernels } from '../../dist/kernels/linear.js';
import { findNeighbours } from '../../dist/linear/assembled/assembly.js';
import { BlockMatrix } from '../../dist/linear/assembled/matrix.js';
import { Factor } from '../../dist/linear/direct/factor.js';
import { analyzePattern } from '../../dist/linear/direct/symbolic.js';
import { ElementByElementSolver } from '../../dist/linear/element-by-element/solver.js';
import { Arena } from '../../dist/parallel/arena.js';
import { packLists } from '../../dist/parallel/lists.js';
import { Pool } from '../../dist/parallel/pool.js';
import { punchMesh } from './punch.js';

const pool = new Pool(1, undefined);

/** The best of several runs, in 10⁹ of `amount` per second. */
function rate(amount, work, runs) {
  const seconds = Array.from({ length: runs }, () => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  });
  return amount / Math.min(...seconds) / 1e9;
}

function structureOf(n) {
  const { nodes, bricks } = punchMesh(n);
  return {
    groupCount: nodes.length,
    groupsOfCell: packLists(bricks.map((brick) => brick.slice(1).map((node) => node - 1))),
    blockStart: Int32Array.of(0, bricks.length),
    blockConflicts: packLists([[]]),
    positions: Float64Array.from(
      nodes.flatMap((node) => node.slice(1)),
      Number,
    ),
  };
}

/** A diagonally dominant matrix with the pattern of the mesh. */
function matrixOf(structure, arena) {
  const matrix = new BlockMatrix(findNeighbours(structure), arena, pool);
  matrix.data.values.fill(-1);
  matrix.complete({ free: matrix.data.free, diagonal: new Float64Array(matrix.size).fill(82) });
  return matrix;
}

/** The update of one full panel by another, which is a dense product that stays in the cache. */
function denseRate(type) {
  const [arena, width, height] = [new Arena(), 128, 1024];
  const [source, target, pivots] = [height * width, height * width, width].map(
    (length) => arena.allocate(type, length).fill(1e-3).byteOffset,
  );
  const rows = arena.copyIntegers(Array.from({ length: height }, (_, row) => row)).byteOffset;
  const scratch = arena.allocate(Float64Array, (width + 8) ** 2).byteOffset;
  const { updatePanel } = loadLinearKernels(arena.memory);
  const update = () =>
    updatePanel(
      type === Float32Array ? 1 : 0,
      source,
      source,
      width,
      pivots,
      rows,
      height,
      width,
      target,
      width,
      0,
      rows,
      scratch,
    );
  return rate(2 * width * width * (height - width / 2), update, 200);
}

export function printKernelRates() {
  console.log('\n| Kernel | Rate | Beside | Share |\n|---|--:|--:|--:|');
  const row = (name, value, unit, peerName, peer) =>
    console.log(
      `| ${name} | ${value.toFixed(1)} ${unit} | ${peerName} ${peer.toFixed(1)} | ${Math.round((100 * value) / peer)} % |`,
    );

  const small = structureOf(24);
  const { data } = matrixOf(small, new Arena());
  const symbolic = analyzePattern(data.pattern.neighbours, data.free, small.positions, pool);
  for (const [precision, type] of Object.entries({ double: Float64Array, single: Float32Array })) {
    const factor = new Factor(data, symbolic, precision, new Arena(), pool);
    row(
      `factorization, ${precision}, punch 24`,
      rate(symbolic.operations, () => factor.compute(), 2),
      'GFLOP/s',
      'dense product',
      denseRate(type),
    );
  }

  const [from, to] = [0, 1].map(() => new Uint8Array(2 ** 28).fill(1));
  const copy = rate(2 * from.length, () => to.set(from), 5);
  const [large, arena] = [structureOf(48), new Arena()];
  const matrix = matrixOf(large, arena);
  const [x, y] = [0, 1].map(() => arena.allocate(Float64Array, matrix.size).fill(1));
  row(
    'sparse product, punch 48',
    rate(76 * matrix.blockCount + 3 * x.byteLength, () => matrix.apply(x, y), 10),
    'GB/s',
    'memory copy',
    copy,
  );

  const { matrices } = new ElementByElementSolver(large, pool, 'diagonal').target;
  const { memory, groupsOfCell, values, diagonalSum } = matrices;
  values.fill(1e-3);
  // The vectors that follow the matrices in their memory are not in use.
  const [input, output, scratch] = [0, 2, 3].map((k) => diagonalSum.byteOffset + k * diagonalSum.byteLength + 64 * k);
  const addresses = [groupsOfCell.start, groupsOfCell.entries, values].map((array) => array.byteOffset);
  const multiply = () => loadLinearKernels(memory).elementProducts(...addresses, 0, 48 ** 3, scratch, input, output);
  row(
    'element-by-element product, punch 48',
    rate(values.byteLength + 3 * x.byteLength, multiply, 10),
    'GB/s',
    'memory copy',
    copy,
  );
}
