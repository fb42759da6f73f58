import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyzePattern, type SymbolicFactor } from '../../src/linear/direct/symbolic.js';
import { composeLists, invertLists, listAt, packLists } from '../../src/parallel/lists.js';
import { Pool } from '../../src/parallel/pool.js';
import { blockMesh } from '../support/models.js';
import { ONE_THREAD } from './systems.js';

interface System {
  readonly cells: number[][];
  readonly positions: number[];
  readonly free?: number[];
}

function analyze({ cells, positions, free }: System, hasCells: boolean, pool = ONE_THREAD) {
  const count = positions.length / 3;
  const groupsOfCell = packLists([...cells, ...Array.from({ length: count }, (_, group) => [group])]);
  const pattern = invertLists(composeLists(invertLists(groupsOfCell, count), groupsOfCell, count), count);
  const isFree = Uint8Array.from(free ?? positions.map(() => 1));
  return analyzePattern(pattern, isFree, Float64Array.from(positions), pool, hasCells ? groupsOfCell : undefined);
}

function block(divisions: number[]): System {
  const { points, bricks } = blockMesh({ divisions, distortion: 0.2 });
  return { cells: bricks.map((nodes) => nodes.map((node) => node - 1)), positions: points.flat() };
}

/** Checks that the panels have room for the matrix, and for every entry that one panel's update reaches. */
function expectClosed(factor: SymbolicFactor, { cells }: System): void {
  const { firstColumn, firstRow, endRow, rows, columnOf } = factor;
  const rowsOfColumn: Set<number>[] = [];
  const missing: string[] = [];
  const needClique = (columns: number[]): void => {
    for (const column of columns)
      for (const row of columns) if (row >= column && !rowsOfColumn[column].has(row)) missing.push(`${row} ${column}`);
  };
  const rowsOfPanels = Array.from(firstRow, (first, panel) => [...rows.subarray(first, endRow[panel])]);
  for (const [panel, own] of rowsOfPanels.entries()) {
    expect(own).toEqual([...new Set(own)].sort((a, b) => a - b));
    expect(own[0]).toBe(firstColumn[panel]);
    while (rowsOfColumn.length < firstColumn[panel + 1]) rowsOfColumn.push(new Set(own));
  }
  for (const cell of cells)
    needClique(cell.flatMap((group) => [...columnOf.subarray(3 * group, 3 * group + 3)]).filter((at) => at >= 0));
  rowsOfPanels.forEach(needClique);
  expect(missing).toEqual([]);
}

const anySystem = fc.integer({ min: 1, max: 70 }).chain((count) =>
  fc.record({
    cells: fc.array(fc.uniqueArray(fc.nat(count - 1), { minLength: 1, maxLength: 6 }), { maxLength: 60, size: 'max' }),
    positions: fc.array(fc.nat(3), { minLength: 3 * count, maxLength: 3 * count }),
    free: fc.array(fc.constantFrom(0, 1, 1), { minLength: 3 * count, maxLength: 3 * count }),
  }),
);

test('any cells, with any equations fixed, get a factor that has room for all its fill', () => {
  fc.assert(
    fc.property(anySystem, fc.boolean(), (system, hasCells) => {
      const factor = analyze(system, hasCells);
      const freeEquations = [...system.free.keys()].filter((equation) => system.free[equation]);
      expect([...factor.equationOf].sort((a, b) => a - b)).toEqual(freeEquations);
      expect(Array.from(factor.equationOf, (equation) => factor.columnOf[equation])).toEqual([...freeEquations.keys()]);
      expectClosed(factor, system);
      for (let item = 0; item < factor.items.start.length - 1; item++)
        for (const panel of listAt(factor.items, item))
          for (const target of listAt(factor.segmentTargets, panel)) expect(factor.itemOf[target] >= item).toBe(true);
    }),
    { numRuns: 60, seed: 1 },
  );
});

test.each([true, false])(
  'a square of n² nodes needs less fill than George’s 31/4 n² log₂ n (cells: %s)',
  (hasCells) => {
    const n = 48;
    const { offsets } = analyze(block([n - 1, n - 1, 1]), hasCells);
    // A node of the plane has six equations here. The bound's next term is −73/3 n², and a band would store n³.
    expect(offsets[offsets.length - 1] / 36).toBeLessThan(((31 / 4) * Math.log2(n) - 18) * n * n);
  },
);

test('the order is as good without a useful position, and with a group to which all cells are tied', () => {
  const plain = block([12, 12, 12]);
  const hub = plain.positions.length / 3;
  const tied = { cells: plain.cells.map((cell) => [...cell, hub]), positions: new Array(3 * hub + 3).fill(0) };
  expect(analyze(tied, true).operations).toBeLessThan(1.15 * analyze(plain, true).operations);
});

test.each([true, false])('the order is the same on any number of threads (cells: %s)', async (hasCells) => {
  const system = block([30, 20, 9]);
  const pool = new Pool(3, new URL('../../dist/problem/worker.js', import.meta.url));
  try {
    const [alone, shared] = [ONE_THREAD, pool].map((threads) => analyze(system, hasCells, threads).equationOf.join());
    expect(shared === alone).toBe(true);
  } finally {
    await pool.close();
  }
});
