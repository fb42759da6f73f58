import { createHash } from 'node:crypto';
import type { Device } from '../../kernels/gpu/device.js';
import type { Solver } from '../../linear/solver.js';
import { CapacityError } from '../../parallel/arena.js';
import type { Connection, Equations, Problem } from '../../problem/problem.js';
import type { Failure } from '../../terms/failure.js';
import type { Listener } from '../events.js';
import { GpuChoice } from './gpu-choice.js';
import type { SolverName } from './solver-choice.js';
import { createSolver, leanerSolver, solverOfDeck } from './solver-choice.js';

/** What a solver has learnt, for a restart. It is a hint, which is dropped unless the same solver meets the same equations. */
export interface SolverMemory {
  readonly name: string;
  /** A hash of the equations that the solver had. Restart format 1 has none. */
  readonly hash?: string;
  readonly contents: unknown;
}

/**
 * Returns a hash that changes whenever a run would build its solver anew, so that a restarted run drops the solver's
 * memory at the same step.
 */
function hashEquations({ space, structure: { groupsOfCell }, cells, skew }: Equations): string {
  const hash = createHash('sha256').update(groupsOfCell.start).update(groupsOfCell.entries);
  for (const [entry, factors] of space.dependencies) hash.update(`${entry}:${[...factors]};`);
  return hash.update(`${cells.length} ${skew}`).digest('hex');
}

/** Keeps the linear solver and the constraint map in step with the model. */
export class SolverSetup {
  private equations: Equations | undefined;
  private cpu: { readonly name: SolverName; readonly hash: string; readonly solver: Solver } | undefined;
  private connected: Connection | undefined;
  private recalled: SolverMemory | undefined;
  private device: Device | undefined;
  private gpu: GpuChoice | undefined;
  private isOnGpu = false;
  private readonly tooLarge = new Set<SolverName>();

  constructor(
    private readonly problem: Problem,
    private readonly override: SolverName | undefined,
    private readonly listener: Listener,
  ) {}

  get connection(): Connection {
    if (!this.connected) throw new Error('No step has begun');
    return this.connected;
  }

  get memory(): SolverMemory | undefined {
    const { cpu } = this;
    const contents = cpu?.solver.remember?.();
    return cpu && contents ? { name: cpu.name, hash: cpu.hash, contents } : this.recalled;
  }

  set memory(memory: SolverMemory | undefined) {
    this.recalled = memory;
  }

  /** Lets the GPU solve the equations, unless the user has named a solver, which then stays on the CPU. */
  useDevice(device: Device): void {
    this.device = device;
    this.gpu = this.override ? undefined : new GpuChoice(device, this.problem, this.listener);
  }

  /** Counts a linear solve that has succeeded, for the summary of a run with a GPU. */
  countSolve(): void {
    if (this.device) this.device.usage[this.isOnGpu ? 'solves' : 'cpuSolves']++;
  }

  /** Prepares the solver and the constraint map. Returns a failure if the model fits no solver. */
  beginStep(): Failure | undefined {
    this.gpu?.beginStep();
    return this.prepare();
  }

  /**
   * Runs one attempt at an increment. A solver may find only during a solve that it cannot go on, and the attempt is
   * then repeated with another solver.
   */
  async attempt(solve: () => Promise<Failure | undefined>): Promise<Failure | undefined> {
    try {
      const failure = await solve();
      if (!this.gpu?.noteFailure()) return failure;
    } catch (error) {
      this.giveUp(this.cpu?.name as SolverName, error);
    }
    return this.prepare() ?? this.attempt(solve);
  }

  private prepare(): Failure | undefined {
    const { problem } = this;
    const equations = problem.updateEquations();
    if (equations !== this.equations) {
      this.equations = equations;
      this.releaseCpuSolver();
      this.gpu?.forget();
    }
    const gpuSolver = this.gpu?.choose(equations);
    if (gpuSolver && !this.isOnGpu)
      this.describe('element-by-element conjugate gradients on the GPU, refined on the CPU', equations);
    this.isOnGpu = gpuSolver !== undefined;
    const solver = gpuSolver ?? this.cpuSolver(equations);
    if (!solver) return { reason: 'the model is too large for every linear solver', remedy: 'none' };
    this.connected = problem.connect(equations, solver);
    return undefined;
  }

  /** Returns the solver that the user or the model asks for, or a leaner one, or undefined if none fits in memory. */
  private cpuSolver(equations: Equations): Solver | undefined {
    const name = this.chooseName();
    if (!name) return undefined;
    if (name === this.cpu?.name) return this.cpu.solver;
    this.releaseCpuSolver();
    const { recalled } = this;
    const hash = hashEquations(equations);
    const memory = recalled?.name === name && (recalled.hash ?? hash) === hash ? recalled.contents : undefined;
    const announce = (description: string): void => this.listener({ kind: 'solver', description });
    this.recalled = undefined;
    try {
      this.cpu = { name, hash, solver: createSolver(name, equations, this.problem.pool, announce, memory) };
    } catch (error) {
      this.giveUp(name, error);
      return this.cpuSolver(equations);
    }
    this.describe(name, equations);
    return this.cpu.solver;
  }

  private describe(name: string, { space }: Equations): void {
    const { threadCount } = this.problem.pool;
    const threads = `${threadCount} thread${threadCount > 1 ? 's' : ''}`;
    this.listener({ kind: 'solver', description: `${name}, ${space.equationCount} unknowns, ${threads}` });
  }

  private releaseCpuSolver(): void {
    this.cpu?.solver.release();
    this.cpu = undefined;
  }

  private chooseName(): SolverName | undefined {
    let name: SolverName | undefined = this.override ?? solverOfDeck(this.problem.solution.model.parameters);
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
