import type { PointModuli } from '../linear/gpu/point-moduli.js';
import { type MatrixTarget, openSkewTarget, openTarget } from '../linear/solver.js';
import type { ElementSink } from '../linear/system.js';
import type { Formulation, WorkingElement } from '../terms/elements/working-element.js';
import type { ContinuumElement } from '../terms/solid/continuum.js';
import { ElementReduction, type ReductionData } from './element-reduction.js';

export interface DeliveryData extends ReductionData {
  /** A 3×3 block for each node, which the element in the node's owning slot adds to its own matrix. */
  readonly nodalStiffness: Float64Array;
  readonly owningSlots: Int32Array;
  readonly target: MatrixTarget;
}

/** Gives the stiffness of elements to a solver, in the form that it takes. */
export class StiffnessDelivery {
  withNodalStiffness = false;
  private readonly reduction: ElementReduction;
  private readonly sink: ElementSink | undefined;
  private readonly skewSink: ElementSink | undefined;
  private readonly moduli: PointModuli | undefined;

  constructor(
    private readonly data: DeliveryData,
    private readonly formulation: Formulation,
  ) {
    const { target } = data;
    this.reduction = new ElementReduction(data);
    if (target.kind === 'points') this.moduli = target.moduli;
    else this.sink = openTarget(target);
    this.skewSink = openSkewTarget(target);
  }

  /** After the element's force. */
  deliver(slot: number, element: WorkingElement, isUnsymmetric: boolean): void {
    const { formulation, moduli } = this;
    if (moduli) {
      moduli.values.set((element as ContinuumElement).describePoints(formulation, isUnsymmetric), moduli.offsets[slot]);
      moduli.meanShare[0] = 1 - formulation.stabilization;
      return;
    }
    element.findStiffness(formulation);
    this.deliverMatrix(slot, element.stiffness);
    if (!isUnsymmetric || !this.skewSink) return;
    (element as ContinuumElement).findSkewStiffness(formulation);
    this.skewSink(slot, this.reduction.reduce(slot, element.stiffness, -1));
  }

  /** For an element that has no stiffness left. */
  deliverNothing(slot: number, element: WorkingElement): void {
    const { moduli } = this;
    if (moduli) moduli.values.fill(0, moduli.offsets[slot], moduli.offsets[slot + 1]);
    else this.deliverMatrix(slot, element.stiffness.fill(0));
  }

  private deliverMatrix(slot: number, stiffness: Float64Array): void {
    if (this.withNodalStiffness) this.addNodalStiffness(slot, stiffness);
    this.sink?.(slot, this.reduction.reduce(slot, stiffness));
  }

  private addNodalStiffness(slot: number, stiffness: Float64Array): void {
    const { nodes, nodalStiffness, owningSlots } = this.data;
    const first = nodes.start[slot];
    const count = nodes.start[slot + 1] - first;
    for (let a = 0; a < count; a++) {
      const node = nodes.entries[first + a];
      // A collapsed element lists a node twice.
      if (owningSlots[node] !== slot || nodes.entries.indexOf(node, first) !== first + a) continue;
      for (let k = 0; k < 9; k++) stiffness[9 * a * (count + 1) + k] += nodalStiffness[9 * node + k];
    }
  }
}
