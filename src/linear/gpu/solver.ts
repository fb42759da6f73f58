import { type Connections, conjugateGradient, type InnerSolver } from '../../kernels/gpu/conjugate-gradient.js';
import type { Device } from '../../kernels/gpu/device.js';
import { type ElementKind, elementStiffness } from '../../kernels/gpu/element-stiffness.js';
import { GpuError } from '../../kernels/gpu/library.js';
import { MODULI, POINT_SIZE } from '../../kernels/point-layout.js';
import { invertLists, listAt, listCount } from '../../parallel/lists.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedArray } from '../../parallel/shared.js';
import type { Task } from '../../parallel/task.js';
import { MinimalResidual } from '../minimal-residual.js';
import type { Inverse, MatrixTarget, Solver } from '../solver.js';
import type { LinearOperator, SolveOutcome, SystemConditions } from '../system.js';
import { multiplyEntries } from '../vectors.js';
import type { DenseCells } from './dense-cells.js';
import { addDenseProduct } from './dense-cells.js';
import { moduliProduct, type PointModuli } from './point-moduli.js';

/** Single precision holds whole numbers up to this, and kernels find equations by such numbers. */
export const MOST_EQUATIONS = 2 ** 24;
/** The most numbers in one array on the device, which is what every WebGPU adapter must allow. */
const MOST_ENTRIES = 2 ** 25;
/** Each solve is refined to this relative residual, so that single precision leaves no mark on it. */
const TOLERANCE = 1e-9;
const MOST_REFINEMENTS = 40;
const MOST_INNER_ITERATIONS = 3000;
/**
 * The tightest tolerances of an inner solve. It lacks the skew part of an unsymmetric matrix, so more accuracy would be
 * in vain there.
 */
const [INNER_TOLERANCE, UNSYMMETRIC_TOLERANCE] = [1e-5, 1e-2];

/** Elements of one kind that share arrays on the device. */
interface Batch {
  readonly kind: ElementKind;
  readonly elements: readonly number[];
}

function cutIntoBatches({ kinds, kindOfBlock, blockStart }: PointModuli): Batch[] {
  return kinds.flatMap((kind, index) => {
    const elements = Array.from(kindOfBlock.keys())
      .filter((block) => kindOfBlock[block] === index)
      .flatMap((block) =>
        Array.from({ length: blockStart[block + 1] - blockStart[block] }, (_, k) => blockStart[block] + k),
      );
    const order = 3 * kind.nodeCount;
    const size = Math.floor(MOST_ENTRIES / Math.max(order * order, kind.pointCount * 6 * order));
    return Array.from({ length: Math.ceil(elements.length / size) }, (_, k) => ({
      kind,
      elements: elements.slice(k * size, (k + 1) * size),
    }));
  });
}

function connectionsOf({ groups }: PointModuli, { kind, elements }: Batch, size: number): Connections {
  const [count, order] = [elements.length, 3 * kind.nodeCount];
  const equations = new Int32Array(count * order);
  for (const [k, element] of elements.entries())
    for (const [a, group] of listAt(groups, element).entries())
      for (let i = 0; i < 3; i++) equations[(3 * a + i) * count + k] = 3 * group + i;
  const start = Int32Array.from({ length: equations.length + 1 }, (_, k) => k);
  return { count, order, equations, places: invertLists({ start, entries: equations }, size) };
}

/** Returns the points of a batch as [point][entry][element], with only the symmetric part of the moduli. */
function pointsOf({ values, offsets }: PointModuli, { kind, elements }: Batch): Float32Array {
  const points = new Float32Array(kind.pointCount * POINT_SIZE * elements.length);
  for (let k = 0; k < elements.length; k++) {
    for (let first = 0; first < kind.pointCount * POINT_SIZE; first += POINT_SIZE) {
      const point = offsets[elements[k]] + first;
      for (let entry = MODULI + 36; entry < POINT_SIZE; entry++)
        points[(first + entry) * elements.length + k] = values[point + entry];
      for (let i = 0; i < 6; i++)
        for (let j = 0; j < 6; j++)
          points[(first + MODULI + 6 * i + j) * elements.length + k] =
            0.5 * (values[point + MODULI + 6 * i + j] + values[point + MODULI + 6 * j + i]);
    }
  }
  return points;
}

/** The GPU forms the element matrices and solves with them roughly. The CPU refines that in double precision. */
export class GpuSolver implements Solver {
  readonly target: MatrixTarget;
  /** Why the last solve failed, if it did. The CPU must then take over. */
  trouble: string | undefined;
  private readonly iteration: MinimalResidual;
  private readonly product: Task;
  private readonly batches: readonly Batch[];
  private kernels: { inner: InnerSolver; stiffnesses: Awaited<ReturnType<typeof elementStiffness>>[] } | undefined;

  constructor(
    private readonly device: Device,
    private readonly moduli: PointModuli,
    private readonly others: DenseCells,
    private readonly size: number,
    private readonly isUnsymmetric: boolean,
    pool: Pool,
  ) {
    const [x, y] = [sharedArray(Float64Array, size), sharedArray(Float64Array, size)];
    this.target = { kind: 'points', moduli, others };
    this.iteration = new MinimalResidual(new Float64Array(size), x, y);
    this.product = pool.createTask(moduliProduct, { ...moduli, x, y }, listCount(moduli.blockConflicts));
    this.batches = cutIntoBatches(moduli);
  }

  clear(): void {
    this.moduli.values.fill(0);
    this.others.values.fill(0);
  }

  setUp(conditions: SystemConditions): Inverse {
    let inner: Promise<InnerSolver> | undefined;
    return {
      solve: (rightSide, solution) => {
        inner ??= this.formMatrices(conditions);
        return this.solve(inner, conditions, rightSide, solution);
      },
    };
  }

  release(): void {
    this.product.release();
  }

  private async solve(
    inner: Promise<InnerSolver>,
    conditions: SystemConditions,
    rightSide: Float64Array,
    solution: Float64Array,
  ): Promise<SolveOutcome> {
    this.trouble = 'its iterations did not converge';
    try {
      const iterations = await this.refine(await inner, conditions, rightSide, solution);
      if (iterations !== undefined) {
        this.trouble = undefined;
        return { kind: 'solved', iterations, negativePivots: 0 };
      }
    } catch (error) {
      if (!(error instanceof GpuError)) throw error;
      this.trouble = error.message;
    }
    return { kind: 'stalled', iterations: 0, relativeResidual: 1 };
  }

  private async formMatrices({ free, diagonal }: SystemConditions): Promise<InnerSolver> {
    const { device, moduli, batches, size } = this;
    this.kernels ??= {
      inner: await conjugateGradient(
        device,
        size,
        batches.map((batch) => connectionsOf(moduli, batch, size)),
      ),
      stiffnesses: await Promise.all(
        batches.map(({ kind, elements }) => elementStiffness(device, kind, elements.length)),
      ),
    };
    const { inner, stiffnesses } = this.kernels;
    const matrices = [];
    for (const [k, batch] of batches.entries())
      matrices.push(await stiffnesses[k](pointsOf(moduli, batch), batch.kind.isBbar ? moduli.meanShare[0] : 0));
    await inner.update(matrices, free, diagonal);
    return inner;
  }

  /** Solves by iterative refinement. Returns the count of the inner iterations, or undefined if it fails. */
  private async refine(
    inner: InnerSolver,
    { free, diagonal }: SystemConditions,
    rightSide: Float64Array,
    solution: Float64Array,
  ): Promise<number | undefined> {
    const { iteration, size } = this;
    const matrix: LinearOperator = {
      size,
      apply: (x, result) => {
        multiplyEntries(diagonal, x, result);
        this.product.run();
        addDenseProduct(this.others, x, result);
        for (let i = 0; i < size; i++) result[i] *= free[i];
      },
    };
    const steps = iteration.iterate(matrix, rightSide, solution, {
      tolerance: TOLERANCE,
      maximumIterations: MOST_REFINEMENTS,
    });
    for (let total = 0, step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value.converged ? total : undefined;
      const needed = Math.min(0.1, (0.3 * TOLERANCE) / step.value);
      const tolerance = Math.max(this.isUnsymmetric ? UNSYMMETRIC_TOLERANCE : INNER_TOLERANCE, needed);
      const count = await inner.solve(iteration.residual, iteration.direction, tolerance, MOST_INNER_ITERATIONS);
      if (count === undefined) return undefined;
      total += count;
    }
  }
}
