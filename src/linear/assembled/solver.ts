import { Arena } from '../../parallel/arena.js';
import type { Pool } from '../../parallel/pool.js';
import { ConjugateGradient } from '../conjugate-gradient.js';
import { MinimalResidual } from '../minimal-residual.js';
import type { LinearSolver, MatrixTarget } from '../solver.js';
import type { LinearSystem, SolveOutcome, SolveRequest, SystemStructure } from '../system.js';
import { findNeighbours, planAssembly } from './assembly.js';
import { type AssembledName, Ladder, type LadderMemory } from './ladder.js';
import { BlockMatrix } from './matrix.js';
import { type Iteration, SolverResources } from './method.js';

export interface AssembledMemory extends LadderMemory {
  /** Raised whenever the layout of the matrix, or the meaning of the rest, changes. */
  readonly layout: number;
  readonly free: Uint8Array;
  readonly axes: readonly number[];
}

const LAYOUT = 1;

interface AssembledOptions {
  readonly isUnsymmetric?: boolean;
  /** Hears of each method that the solver takes up by its own choice. */
  readonly announce?: (description: string) => void;
  readonly memory?: AssembledMemory;
  readonly arena?: Arena;
}

const axesOf = ({ localAxes }: LinearSystem): number[] =>
  localAxes
    ? [
        ...localAxes.axes,
        ...Array.from(localAxes.offsets).flatMap((offset, group) => (offset < 0 ? [] : [group, offset])),
      ]
    : [];

/** The solvers that assemble the stiffness. */
export class AssembledSolver implements LinearSolver {
  readonly target: MatrixTarget;
  private readonly arena: Arena;
  private readonly matrix: BlockMatrix;
  private readonly iteration: Iteration;
  private recalled: AssembledMemory | undefined;
  private announced = '';
  private bench: SolverResources | undefined;
  /** It lasts until the supports change. */
  private current: (Pick<AssembledMemory, 'free' | 'axes'> & { readonly ladder: Ladder }) | undefined;

  constructor(
    private readonly name: AssembledName,
    private readonly structure: SystemStructure,
    private readonly pool: Pool,
    private readonly options: AssembledOptions = {},
  ) {
    this.arena = options.arena ?? new Arena();
    this.matrix = new BlockMatrix(findNeighbours(structure), this.arena, pool, options.isUnsymmetric);
    const vector = (): Float64Array => this.arena.allocate(Float64Array, this.matrix.size);
    this.iteration = options.isUnsymmetric
      ? new MinimalResidual(vector(), vector(), vector())
      : new ConjugateGradient(this.matrix.size, this.arena, pool);
    this.target = { kind: 'assembled', assembly: planAssembly(this.matrix.data, structure.elementGroups, pool) };
    this.recalled = options.memory?.layout === LAYOUT ? options.memory : undefined;
  }

  clear(): void {
    this.matrix.clear();
  }

  solve(system: LinearSystem, solution: Float64Array, request: SolveRequest): SolveOutcome {
    this.matrix.complete(system);
    return this.ladderFor(system, request).solve(system, solution, request);
  }

  remember(): AssembledMemory | undefined {
    if (!this.current) return this.recalled;
    const { ladder, free, axes } = this.current;
    return { layout: LAYOUT, free, axes, ...ladder.remember() };
  }

  release(): void {
    for (const part of [this.current?.ladder, this.matrix, this.iteration]) part?.release?.();
  }

  /** A growing crack starts many ladders that all say the same. */
  private announce(description: string): void {
    if (description !== this.announced) this.options.announce?.(description);
    this.announced = description;
  }

  private ladderFor(system: LinearSystem, { beginsStep }: SolveRequest): Ladder {
    const { current, recalled } = this;
    if (current && !beginsStep) return current.ladder;
    const axes = axesOf(system);
    const { mayBeFree = system.free } = system;
    const isOrdered = this.bench && Buffer.compare(this.bench.mayBeFree, mayBeFree) === 0;
    const fits = (known: Pick<AssembledMemory, 'free' | 'axes'>): boolean =>
      Buffer.compare(known.free, system.free) === 0 && known.axes.join() === axes.join();
    if (current && fits(current) && isOrdered) return current.ladder;
    current?.ladder.release();
    if (!this.bench || !isOrdered)
      this.bench = new SolverResources(
        this.matrix,
        this.iteration,
        this.structure,
        this.arena,
        this.pool,
        mayBeFree.slice(),
      );
    const { bench } = this;
    const ladder = new Ladder(
      this.name,
      bench,
      (description) => this.announce(description),
      recalled && fits(recalled) ? recalled : undefined,
    );
    this.current = { ladder, free: system.free.slice(), axes };
    this.recalled = undefined;
    return ladder;
  }
}
