import type { Engine } from '../engine/engine.js';
import { allocatePointModuli, findObstacle } from '../engine/point-moduli.js';
import type { Device } from '../kernels/gpu/device.js';
import { GpuSolver } from '../linear/gpu/solver.js';
import type { Listener } from './events.js';

/** After this many steps in which its solver failed, the GPU is not tried again. */
const MOST_FAILURES = 3;

/** Decides, step by step, whether the GPU solves the equations, and says so whenever it does not. */
export class GpuChoice {
  /** Its kernels are dear to compile, so it lasts while the CPU stands in. */
  private solver: GpuSolver | undefined;
  private failures = 0;
  private hasFailedInStep = false;
  private lastObstacle: string | undefined;

  constructor(
    private readonly device: Device,
    private readonly engine: Engine,
    private readonly listener: Listener,
  ) {}

  beginStep(): void {
    this.hasFailedInStep = false;
  }

  /** Nothing if the CPU must solve. */
  choose(): GpuSolver | undefined {
    const { engine, device } = this;
    const obstacle = findObstacle(engine);
    if (obstacle && obstacle !== this.lastObstacle)
      this.listener({
        kind: 'warning',
        message: `the CPU solves the equations, since the GPU takes no model with ${obstacle}`,
      });
    this.lastObstacle = obstacle;
    if (obstacle || this.hasFailedInStep || this.failures >= MOST_FAILURES) return undefined;
    this.solver ??= new GpuSolver(
      device,
      allocatePointModuli(engine),
      engine.numbering.equationCount,
      engine.isUnsymmetric,
      engine.pool,
    );
    return this.solver;
  }

  /** Says whether the last solve on the GPU failed, in which case the CPU has the rest of the step. */
  noteFailure(): boolean {
    const { solver } = this;
    if (!solver?.trouble) return false;
    const until = ++this.failures < MOST_FAILURES ? 'redoes this step' : 'redoes this step and solves all that follow';
    this.listener({ kind: 'solver', description: `the GPU gives up, since ${solver.trouble}; the CPU ${until}` });
    solver.trouble = undefined;
    this.hasFailedInStep = true;
    return true;
  }

  /** When the equations are numbered anew. */
  forget(): void {
    this.solver?.release();
    this.solver = undefined;
  }
}
