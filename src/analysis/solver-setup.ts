import { isDeepStrictEqual } from 'node:util';
import type { ConstraintMap } from '../engine/constraint-map.js';
import type { Engine } from '../engine/engine.js';
import { findRigidMotion } from '../engine/rigid-motion.js';
import type { Device } from '../kernels/gpu/device.js';
import type { LinearSolver } from '../linear/solver.js';
import { CapacityError } from '../parallel/arena.js';
import type { Listener } from './events.js';
import { type Failure, notHeld } from './failures.js';
import { GpuChoice } from './gpu-choice.js';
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
  private device: Device | undefined;
  private gpu: GpuChoice | undefined;
  /** While there is one, it has the place of `current`. */
  private gpuSolver: LinearSolver | undefined;
  private readonly tooLarge = new Set<SolverName>();

  constructor(
    private readonly engine: Engine,
    private readonly override: SolverName | undefined,
    private readonly listener: Listener,
  ) {}

  get solver(): LinearSolver {
    return this.gpuSolver ?? (this.current?.solver as LinearSolver);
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

  /** A solver that the user has named stays on the CPU. */
  useDevice(device: Device): void {
    this.device = device;
    this.gpu = this.override ? undefined : new GpuChoice(device, this.engine, this.listener);
  }

  /** Call after each linear solve that succeeds. */
  countSolve(): void {
    if (this.device) this.device.usage[this.gpuSolver ? 'solves' : 'cpuSolves']++;
  }

  beginStep(): Failure | undefined {
    this.gpu?.beginStep();
    return this.prepare();
  }

  /** A solver may find only during a solve that it cannot go on. The attempt is then repeated with another. */
  async attempt(solve: () => Promise<Failure | undefined>): Promise<Failure | undefined> {
    try {
      const failure = await solve();
      if (!this.gpu?.noteFailure()) return failure;
    } catch (error) {
      this.giveUp(this.current?.name as SolverName, error);
    }
    return this.prepare() ?? this.attempt(solve);
  }

  private prepare(): Failure | undefined {
    const { engine } = this;
    if (engine.renumber()) {
      this.release();
      this.gpu?.forget();
      this.heldBy = undefined;
    }
    const { heldBy } = this;
    const gpuSolver = this.gpu?.choose();
    if (gpuSolver && !this.gpuSolver)
      this.describe('element-by-element conjugate gradients on the GPU, refined on the CPU');
    this.gpuSolver = gpuSolver;
    if (!gpuSolver && !this.prepareCpuSolver())
      return { reason: 'the model is too large for every linear solver', remedy: 'none' };
    const map = engine.prepare(this.solver.target);
    this.currentMap = map;
    if (heldBy && isDeepStrictEqual([heldBy.free, heldBy.frames], [map.free, map.frames])) return undefined;
    const loose = findRigidMotion(engine, map);
    if (loose !== undefined) return notHeld(engine, loose);
    this.heldBy = map;
    return undefined;
  }

  /** Says whether any fits. */
  private prepareCpuSolver(): boolean {
    const name = this.chooseName();
    if (!name || name === this.current?.name) return name !== undefined;
    this.release();
    try {
      const announce = (description: string): void => this.listener({ kind: 'solver', description });
      const memory = this.recalled?.name === name ? this.recalled.contents : undefined;
      this.recalled = undefined;
      this.current = { name, solver: createSolver(name, this.engine, announce, memory) };
    } catch (error) {
      this.giveUp(name, error);
      return this.prepareCpuSolver();
    }
    this.describe(name);
    return true;
  }

  private describe(name: string): void {
    const { pool, numbering } = this.engine;
    const threads = `${pool.threadCount} thread${pool.threadCount > 1 ? 's' : ''}`;
    this.listener({ kind: 'solver', description: `${name}, ${numbering.equationCount} unknowns, ${threads}` });
  }

  private release(): void {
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
