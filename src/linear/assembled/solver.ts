import { Arena } from '../../parallel/arena.js';
import type { Pool } from '../../parallel/pool.js';
import { ConjugateGradient } from '../conjugate-gradient.js';
import { MinimalResidual } from '../minimal-residual.js';
import { SemiConjugateGradient } from '../semi-conjugate-gradient.js';
import type { Inverse, MatrixTarget, Solver } from '../solver.js';
import type { SkewPart, SolveOutcome, SystemConditions, SystemStructure } from '../system.js';
import { findNeighbours, planAssembly } from './assembly.js';
import { FirstGuess } from './first-guess.js';
import { type AssembledName, Ladder } from './ladder.js';
import { BlockMatrix } from './matrix.js';
import type { AssembledMemory } from './memory.js';
import { MEMORY_LAYOUT, recognizeMemory } from './memory.js';
import { type Iteration, SolverResources } from './method.js';

interface AssembledOptions {
  readonly skew?: SkewPart;
  /** Is told of each method that the solver takes up by its own choice. */
  readonly announce?: (description: string) => void;
  /** What `remember` returned in an earlier run. */
  readonly memory?: unknown;
  readonly arena?: Arena;
}

const axesOf = ({ localAxes }: SystemConditions): number[] =>
  localAxes
    ? [
        ...localAxes.axes,
        ...Array.from(localAxes.offsets).flatMap((offset, group) => (offset < 0 ? [] : [group, offset])),
      ]
    : [];

/** The solvers that assemble the stiffness. */
export class AssembledSolver implements Solver {
  readonly target: MatrixTarget;
  private readonly arena: Arena;
  private readonly matrix: BlockMatrix;
  private readonly iteration: Iteration;
  private readonly firstGuess: FirstGuess;
  private recalled: AssembledMemory | undefined;
  private announced = '';
  private resources: SolverResources | undefined;
  /** The ladder in use and the supports that it was made for. It lasts until they change. */
  private current: (Pick<AssembledMemory, 'free' | 'axes'> & { readonly ladder: Ladder }) | undefined;

  constructor(
    private readonly name: AssembledName,
    private readonly structure: SystemStructure,
    private readonly pool: Pool,
    private readonly options: AssembledOptions = {},
  ) {
    this.arena = options.arena ?? new Arena();
    const { skew = 'none' } = options;
    this.matrix = new BlockMatrix(findNeighbours(structure), this.arena, pool, skew !== 'none');
    const vector = (): Float64Array => this.arena.allocate(Float64Array, this.matrix.size);
    if (skew === 'none') this.iteration = new ConjugateGradient(this.matrix.size, this.arena, pool);
    else
      this.iteration = new (skew === 'small' ? SemiConjugateGradient : MinimalResidual)(vector(), vector(), vector());
    this.target = { kind: 'assembled', assembly: planAssembly(this.matrix.data, structure.groupsOfCell, pool) };
    this.recalled = recognizeMemory(options.memory);
    this.firstGuess = new FirstGuess(this.matrix, this.arena, this.recalled?.firstSolution);
  }

  clear(): void {
    this.matrix.clear();
  }

  setUp(conditions: SystemConditions): Inverse {
    this.matrix.complete(conditions);
    const ladder = this.ladderFor(conditions);
    if (conditions.beginsIncrement) ladder.beginIncrement();
    let takesGuess = conditions.beginsIncrement && !ladder.isDirect;
    return {
      solve: (rightSide, solution, request): SolveOutcome => {
        if (!takesGuess) return ladder.solve(rightSide, solution, request);
        takesGuess = false;
        return this.firstGuess.solve((...given) => ladder.solve(...given), rightSide, solution, request);
      },
      findNegativeCurvature: (isThorough) => ladder.findNegativeCurvature(isThorough),
    };
  }

  remember(): AssembledMemory | undefined {
    if (!this.current) return this.recalled;
    const { ladder, free, axes } = this.current;
    return { layout: MEMORY_LAYOUT, free, axes, firstSolution: this.firstGuess.last, ...ladder.remember() };
  }

  release(): void {
    for (const part of [this.current?.ladder, this.matrix, this.iteration]) part?.release?.();
  }

  /**
   * Announces a method unless it was the last one announced, since a growing crack starts many ladders that say the
   * same.
   */
  private announce(description: string): void {
    if (description !== this.announced) this.options.announce?.(description);
    this.announced = description;
  }

  private ladderFor(conditions: SystemConditions): Ladder {
    const { current, recalled } = this;
    if (current && !conditions.beginsIncrement) return current.ladder;
    const axes = axesOf(conditions);
    const { free, mayBeFree = free, localAxes } = conditions;
    const isOrdered = this.resources && Buffer.compare(this.resources.mayBeFree, mayBeFree) === 0;
    const fits = (known: Pick<AssembledMemory, 'free' | 'axes'>): boolean =>
      Buffer.compare(known.free, free) === 0 && known.axes.join() === axes.join();
    if (current && fits(current) && isOrdered) return current.ladder;
    current?.ladder.release();
    if (!this.resources || !isOrdered)
      this.resources = new SolverResources(
        this.matrix,
        this.iteration,
        this.structure,
        this.arena,
        this.pool,
        mayBeFree.slice(),
      );
    const { resources } = this;
    const ladder = new Ladder(
      this.name,
      resources,
      localAxes,
      (description) => this.announce(description),
      recalled && fits(recalled) ? recalled : undefined,
    );
    this.current = { ladder, free: free.slice(), axes };
    this.recalled = undefined;
    return ladder;
  }
}
