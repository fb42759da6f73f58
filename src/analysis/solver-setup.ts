import { isDeepStrictEqual } from 'node:util';
import type { ConstraintMap } from '../engine/constraint-map.js';
import type { Engine } from '../engine/engine.js';
import { findRigidMotion } from '../engine/rigid-motion.js';
import type { LinearSolver } from '../linear/solver.js';
import { CapacityError } from '../parallel/arena.js';
import type { Listener } from './events.js';
import { type Failure, notHeld } from './failures.js';
import { createSolver, leanerSolver, type SolverName, solverOfDeck } from './solver-choice.js';

export interface SolverMemory {
  readonly name: string;
  readonly contents: object;
}

/** Keeps the linear solver and the constraint map in step with the model. */
export class SolverSetup {
  private current: { readonly name: SolverName; readonly solver: LinearSolver } | undefined;
  private currentMap: ConstraintMap | undefined;
  /** The last constraints that were seen to hold the model. */
  private heldBy: ConstraintMap | undefined;
  private recalled: SolverMemory | undefined;
  private readonly tooLarge = new Set<SolverName>();

  constructor(
    private readonly engine: Engine,
    private readonly override: SolverName | undefined,
    private readonly listener: Listener,
  ) {}

  get solver(): LinearSolver {
    return this.current?.solver as LinearSolver;
  }

  get map(): ConstraintMap {
    return this.currentMap as ConstraintMap;
  }

  get memory(): SolverMemory | undefined {
    const contents = this.current?.solver.remember?.();
    return this.current && contents ? { name: this.current.name, contents } : this.recalled;
  }

  set memory(memory: SolverMemory | undefined) {
    this.recalled = memory;
  }

  /** Call before each step. */
  prepare(): Failure | undefined {
    const { engine } = this;
    if (engine.renumber()) {
      this.release();
      this.heldBy = undefined;
    }
    const { heldBy } = this;
    const name = this.chooseName();
    if (!name) return { reason: 'the model is too large for every linear solver', remedy: 'none' };
    if (name !== this.current?.name) {
      this.release();
      try {
        const announce = (description: string): void => this.listener({ kind: 'solver', description });
        const memory = this.recalled?.name === name ? this.recalled.contents : undefined;
        this.recalled = undefined;
        this.current = { name, solver: createSolver(name, engine, announce, memory) };
      } catch (error) {
        this.giveUp(name, error);
        return this.prepare();
      }
      const threads = engine.pool.threadCount;
      this.listener({
        kind: 'solver',
        description: `${name}, ${engine.numbering.equationCount} unknowns, ${threads} thread${threads > 1 ? 's' : ''}`,
      });
    }
    const map = engine.prepare(this.solver.target);
    this.currentMap = map;
    if (heldBy && isDeepStrictEqual([heldBy.free, heldBy.frames], [map.free, map.frames])) return undefined;
    const loose = findRigidMotion(engine, map);
    if (loose !== undefined) return notHeld(engine, loose);
    this.heldBy = map;
    return undefined;
  }

  /** A solver may find only during a solve that its data do not fit. The attempt is then repeated with another. */
  async retryWhenTooLarge(attempt: () => Promise<Failure | undefined>): Promise<Failure | undefined> {
    try {
      return await attempt();
    } catch (error) {
      this.giveUp(this.current?.name as SolverName, error);
      return this.prepare() ?? this.retryWhenTooLarge(attempt);
    }
  }

  release(): void {
    this.current?.solver.release();
    this.current = undefined;
  }

  private chooseName(): SolverName | undefined {
    let name: SolverName | undefined = this.override ?? solverOfDeck(this.engine.model.parameters);
    while (name && this.tooLarge.has(name)) name = leanerSolver(name);
    return name;
  }

  private giveUp(name: SolverName, error: unknown): void {
    if (!(error instanceof CapacityError)) throw error;
    this.tooLarge.add(name);
    this.listener({
      kind: 'warning',
      message: `the ${name} solver cannot be used, because ${error.message}; moving to a leaner one`,
    });
  }
}
