import { trace3 } from '../../../tensor/dense.js';
import { addToDiagonal, combine3, copy3, matrix3 } from '../../../tensor/matrix.js';
import type { FlowRule } from '../integrators/general-return.js';
import type { Workspace } from '../workspace.js';
import type { BackStress } from './back-stress.js';
import type { Gauge } from './gauges.js';
import type { Hardening } from './hardening.js';

interface MetalParts {
  readonly gauge: Gauge;
  readonly hardening: Hardening;
  readonly back?: BackStress;
  /** α and β, which are 0 by default. */
  readonly friction?: number;
  readonly dilatancy?: number;
}

/** f = σ̄(σ − X) + α p − k(λ). The flow potential has β in place of α. */
export class MetalFlow implements FlowRule {
  readonly extraUnknowns = 0;
  private readonly relative = matrix3();

  constructor(
    private readonly workspace: Workspace,
    private readonly parts: MetalParts,
  ) {
    workspace.setInitialStrength(parts.hardening.initial);
  }

  harden(stress: Float64Array, increment: Float64Array, multiplier: number): void {
    const { workspace, parts } = this;
    workspace.flow(multiplier);
    workspace.strength.after[0] = parts.hardening.stressAt(workspace.plasticStrain.after[0]);
    parts.back?.advance(stress, increment, multiplier);
  }

  evaluate(stress: Float64Array, direction: Float64Array): number {
    const { relative } = this;
    const { gauge, back, friction = 0, dilatancy = 0 } = this.parts;
    if (back) combine3(1, stress, -1, back.slot.after, relative);
    else copy3(stress, relative);
    const value = gauge.evaluate(relative, direction);
    addToDiagonal(direction, dilatancy / 3);
    return value + (friction * trace3(stress)) / 3 - this.workspace.strength.after[0];
  }
}
