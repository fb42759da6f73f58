// The distributed loads that act on each element at the end of the last step.

import type { Multipliers } from '../../model/multipliers.js';
import { flowAt } from '../../model/piston.js';
import type { Solution } from '../../problem/solution.js';
import { mix, type Vector3 } from '../../tensor/vector.js';
import { ResolvedPatterns } from '../../terms/loads/resolved-patterns.js';
import { flowPressure } from '../../terms/pressure/piston-pressure.js';

/** A pressure and a traction in global axes, or a force per volume. */
export interface SummedLoad {
  readonly pressure: number;
  readonly vector: Vector3;
}

export class ElementLoads {
  private readonly patterns: ResolvedPatterns;

  constructor(private readonly solution: Solution) {
    this.patterns = new ResolvedPatterns(solution.model);
  }

  /** Returns the loads of an element by the numbers of its faces. The number 0 stands for its body. */
  on(element: number, multipliers: Multipliers, time: number): Map<number, SummedLoad> {
    const { solution } = this;
    const context = { discretization: solution.discretization, state: solution };
    const sums = new Map<number, SummedLoad>();
    this.patterns.forEach(multipliers, (_pattern, { distributed }, multiplier) => {
      for (const load of distributed.get(element) ?? []) {
        const { pressure, vector } = sums.get(load.face) ?? { pressure: 0, vector: [0, 0, 0] };
        const ofFlow = load.piston ? flowPressure(context, load, flowAt(load.piston, time)) : 0;
        sums.set(load.face, {
          pressure: pressure + multiplier * (load.pressure + ofFlow),
          vector: mix(1, vector, multiplier, load.vector),
        });
      }
    });
    return sums;
  }
}
