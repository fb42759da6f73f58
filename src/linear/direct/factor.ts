import type { Arena } from '../../parallel/arena.js';
import { listCount } from '../../parallel/lists.js';
import type { Pool } from '../../parallel/pool.js';
import { type ArrayType, sharedArray } from '../../parallel/shared.js';
import type { Task } from '../../parallel/task.js';
import { diagonalIndex } from '../assembled/pattern.js';
import type { LinearOperator } from '../system.js';
import { dot, irregularVector } from '../vectors.js';
import type { Storage } from './compact-data.js';
import { allocateCompact } from './compact-data.js';
import { CompactFactor } from './compact-factor.js';
import { type FactorData, panelOffset, type Reals } from './factor-data.js';
import { DOUBLE_PIVOTS, factorization } from './factorization.js';
import { findLooseColumns } from './loose-modes.js';
import { markDuePanels } from './renewal.js';
import { backwardSubstitution, forwardSubstitution } from './substitution.js';
import { PANEL_WIDTH, type SymbolicFactor } from './symbolic.js';

export type Precision = 'single' | 'double';
/**
 * 'single' and 'double' factor the symmetric part of a matrix in that precision. 'unsymmetric' factors the whole
 * matrix, in double precision.
 */
export type FactorKind = Precision | 'unsymmetric';

export interface PivotReport {
  /** The count of pivots that are negative by more than their round-off. */
  readonly negativeCount: number;
  /** The first equation whose pivot vanished, if any did. */
  readonly vanishedEquation: number | undefined;
  /** The share of the work of a whole factorization that this one has done. */
  readonly renewedShare: number;
  /** The pivot of the scaled matrix that is nearest to zero. */
  readonly smallestPivot: { readonly equation: number; readonly size: number };
  /** In double precision, equations at which to hold the modes that have no stiffness beyond round-off. */
  readonly looseEquations: readonly number[];
}

/** The relative round-off of each precision, and the size of a scaled pivot above which it is never suspected. */
const ROUND_OFF = { single: { unit: 2 ** -23, safePivot: 1e-2 }, double: { unit: Number.EPSILON, safePivot: 1e-6 } };

/** The supernodal L D Lᵀ or L D U factor of an assembled matrix. As an operator it is the inverse of that matrix. */
export class Factor implements LinearOperator {
  readonly size: number;
  /** A faster and rougher inverse, if the factor was made with one. */
  readonly compact: CompactFactor | undefined;
  private readonly data: FactorData;
  private readonly factorization: Task;
  private readonly forward: Task;
  private readonly backward: Task;
  private isComputed = false;

  constructor(
    matrix: FactorData['matrix'],
    symbolic: SymbolicFactor,
    kind: FactorKind,
    arena: Arena,
    pool: Pool,
    storage?: Storage,
  ) {
    const type: ArrayType<Reals> = kind === 'single' ? Float32Array : Float64Array;
    const columnCount = symbolic.equationOf.length;
    const panelCount = symbolic.firstRow.length;
    const perThread = <T>(allocate: () => T): T[] => Array.from({ length: pool.threadCount }, allocate);
    this.size = symbolic.columnOf.length;
    // Tiles read up to three rows past the end of a panel.
    const triangle = (): Reals => arena.allocate(type, panelOffset(symbolic, panelCount) + 3 * PANEL_WIDTH);
    const values = triangle();
    const inArena = { ...symbolic, rows: arena.copyIntegers(symbolic.rows) };
    const compact = storage && allocateCompact(inArena, storage, arena, pool);
    this.data = {
      memory: arena.memory,
      matrix,
      symbolic: inArena,
      compact,
      scales: sharedArray(Float64Array, columnCount),
      springs: sharedArray(Uint8Array, columnCount),
      values,
      upperValues: kind === 'unsymmetric' ? triangle() : values,
      pivots: arena.allocate(type, columnCount),
      vector: arena.allocate(type, columnCount),
      vanished: sharedArray(Int32Array, panelCount),
      isDue: sharedArray(Uint8Array, panelCount),
      scratch: perThread(() => arena.allocate(Float64Array, (PANEL_WIDTH + 8) ** 2)),
      rowPositions: perThread(() => arena.allocate(Int32Array, columnCount)),
    };
    this.compact = compact && new CompactFactor({ ...this.data, compact }, pool);
    const itemCount = listCount(symbolic.items);
    this.factorization = pool.createTask(factorization, this.data, itemCount);
    this.forward = pool.createTask(forwardSubstitution, this.data, itemCount);
    this.backward = pool.createTask(backwardSubstitution, this.data, itemCount);
  }

  /**
   * Factors the matrix's present values, with a spring as stiff as its diagonal on each of the equations `held`. If
   * `isChanged` is given, the rows of the other groups and of all their neighbours must be as in the last call.
   */
  compute(held: readonly number[] = [], isChanged?: Uint8Array): PivotReport {
    const { scales, springs, matrix, symbolic, pivots, vanished, isDue } = this.data;
    isDue.fill(1);
    const renewedShare = isChanged && this.isComputed ? markDuePanels(symbolic, isChanged, isDue) : 1;
    this.isComputed = true;
    for (let column = 0; column < scales.length; column++) {
      const diagonal = matrix.values[diagonalIndex(matrix.pattern, symbolic.equationOf[column])];
      scales[column] = diagonal === 0 ? 1 : 1 / Math.sqrt(Math.abs(diagonal));
    }
    springs.fill(0);
    for (const equation of held) springs[symbolic.columnOf[equation]] = 1;
    this.factorization.run();
    const isDouble = pivots instanceof Float64Array;
    const { unit, safePivot } = ROUND_OFF[isDouble ? 'double' : 'single'];
    const replaced: number[] = [];
    let [negativeCount, smallNegativeCount, smallCount, smallest] = [0, 0, 0, 0];
    for (let column = 0; column < pivots.length; column++) {
      const pivot = pivots[column];
      if (pivot < 0) negativeCount++;
      if (Math.abs(pivot) < Math.abs(pivots[smallest])) smallest = column;
      if (Math.abs(pivot) >= safePivot) continue;
      if (pivot < 0) smallNegativeCount++;
      if (pivot === DOUBLE_PIVOTS[1]) replaced.push(column);
      else smallCount++;
    }
    // In single precision most small pivots are round-off. They do no harm there, unless they count as negative.
    const isSuspect = (isDouble ? smallCount : smallNegativeCount) > 0;
    const loose = isSuspect ? findLooseColumns(pivots.length, (load) => this.solveScaled(load), unit) : [];
    const panel = vanished.findIndex((column) => column >= 0);
    return {
      negativeCount: negativeCount - (loose.length > 0 ? smallNegativeCount : 0),
      vanishedEquation: panel < 0 ? undefined : symbolic.equationOf[symbolic.firstColumn[panel] + vanished[panel]],
      renewedShare,
      smallestPivot: { equation: symbolic.equationOf[smallest], size: Math.abs(pivots[smallest]) },
      looseEquations: isDouble
        ? [...new Set([...replaced, ...loose])].map((column) => symbolic.equationOf[column])
        : [],
    };
  }

  /** Estimates the eigenvalue nearest to zero of the matrix that was factored, scaled to a unit diagonal. */
  leastStiffness(): number {
    const load = irregularVector(this.data.pivots.length, 1);
    const shape = this.solveScaled(load);
    return Math.abs(dot(load, shape)) / dot(shape, shape);
  }

  /** Returns the force that a solution puts into the spring on an equation. */
  springForce(equation: number, solution: Float64Array): number {
    const { scales, symbolic } = this.data;
    return solution[equation] / scales[symbolic.columnOf[equation]] ** 2;
  }

  apply(rightSide: Float64Array, solution: Float64Array): void {
    const { scales, vector } = this.data;
    const { equationOf } = this.data.symbolic;
    // Working at unit size keeps single precision in range, whatever the units of the model.
    let largest = 0;
    for (let column = 0; column < scales.length; column++) {
      largest = Math.max(largest, Math.abs(scales[column] * rightSide[equationOf[column]]));
    }
    solution.fill(0);
    if (largest === 0) return;
    const inverse = 1 / largest;
    for (let column = 0; column < scales.length; column++) {
      vector[column] = inverse * scales[column] * rightSide[equationOf[column]];
    }
    this.forward.run();
    this.backward.run();
    for (let column = 0; column < scales.length; column++) {
      solution[equationOf[column]] = largest * scales[column] * vector[column];
    }
  }

  release(): void {
    for (const task of [this.factorization, this.forward, this.backward, this.compact]) task?.release();
  }

  private solveScaled(load: Float64Array): Float64Array {
    this.data.vector.set(load);
    this.forward.run();
    this.backward.run();
    return new Float64Array(this.data.vector);
  }
}
