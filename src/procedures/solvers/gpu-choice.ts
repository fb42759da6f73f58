import type { Device } from '../../kernels/gpu/device.js';
import { allocateDenseCells } from '../../linear/gpu/dense-cells.js';
import { GpuSolver, MOST_EQUATIONS } from '../../linear/gpu/solver.js';
import type { Equations, Problem } from '../../problem/problem.js';
import { allocatePointModuli } from '../../terms/solid/point-moduli.js';
import type { Listener } from '../events.js';

/** After this many steps in which its solver failed, the GPU is not tried again. */
const MOST_FAILURES = 3;

/** Returns what the model now has that the solver on the GPU cannot take, if anything. */
function findObstacle({ terms, solution }: Problem, { space }: Equations): string | undefined {
  if (space.dependencies.size > 0) return 'multipoint equations or ties';
  if (solution.model.constraints.data.transformations.length > 0) return 'local axes at nodes';
  if (space.equationCount > MOST_EQUATIONS) return `more than ${MOST_EQUATIONS} unknowns`;
  return terms.find(({ gpuObstacle }) => gpuObstacle)?.gpuObstacle;
}

/** Decides, step by step, whether the GPU solves the equations, and says so whenever it does not. */
export class GpuChoice {
  /** The solver is kept while the CPU stands in for it, since its kernels take long to compile. */
  private solver: GpuSolver | undefined;
  private failures = 0;
  private hasFailedInStep = false;
  private lastObstacle: string | undefined;

  constructor(
    private readonly device: Device,
    private readonly problem: Problem,
    private readonly listener: Listener,
  ) {}

  beginStep(): void {
    this.hasFailedInStep = false;
  }

  /** Returns the solver on the GPU, or undefined if the CPU must solve. */
  choose(equations: Equations): GpuSolver | undefined {
    const { problem, device } = this;
    const obstacle = findObstacle(problem, equations);
    if (obstacle && obstacle !== this.lastObstacle)
      this.listener({
        kind: 'warning',
        message: `the CPU solves the equations, since the GPU takes no model with ${obstacle}`,
      });
    this.lastObstacle = obstacle;
    if (obstacle || this.hasFailedInStep || this.failures >= MOST_FAILURES) return undefined;
    const { space, structure, skew } = equations;
    const { discretization, model } = problem.solution;
    this.solver ??= new GpuSolver(
      device,
      allocatePointModuli(discretization, space),
      allocateDenseCells(structure.groupsOfCell, model.mesh.elementCount),
      space.equationCount,
      skew === 'large',
      problem.pool,
    );
    return this.solver;
  }

  /** Returns whether the last solve on the GPU failed, in which case the CPU has the rest of the step. */
  noteFailure(): boolean {
    const { solver } = this;
    if (!solver?.trouble) return false;
    const until = ++this.failures < MOST_FAILURES ? 'redoes this step' : 'redoes this step and solves all that follow';
    this.listener({ kind: 'solver', description: `the GPU gives up, since ${solver.trouble}; the CPU ${until}` });
    solver.trouble = undefined;
    this.hasFailedInStep = true;
    return true;
  }

  /** Drops the solver, whose equations have changed. */
  forget(): void {
    this.solver?.release();
    this.solver = undefined;
  }
}
