import type { Solution } from '../../problem/solution.js';
import { PointReader } from '../../results/point-reader.js';

/** A point's row has the six components of a tensor and the work density. */
export const ROW_SIZE = 7;

/**
 * The stresses and strains of one committed state, in global axes. Those of an element are read when they are first
 * needed, and are kept, since neighbouring domains share their elements.
 */
export class PointStates {
  private readonly reader: PointReader;
  private readonly stressRows = new Map<number, Float64Array>();
  private readonly strainRows = new Map<number, Float64Array>();

  constructor(
    readonly solution: Solution,
    /** Returns the plastic work at an element's points that J leaves out, if there is any. */
    readonly initialWork: (element: number) => ArrayLike<number> | undefined,
  ) {
    this.reader = new PointReader(solution);
  }

  /** Returns the rows of an element's stresses, with the work since the initial state. */
  stresses(element: number): Float64Array {
    let rows = this.stressRows.get(element);
    if (rows) return rows;
    rows = this.reader.tensors(element, 'stresses', ROW_SIZE);
    const initial = this.initialWork(element);
    if (initial) for (let p = 0; ROW_SIZE * p < rows.length; p++) rows[ROW_SIZE * p + 6] -= initial[p];
    this.stressRows.set(element, rows);
    return rows;
  }

  strains(element: number): Float64Array {
    let rows = this.strainRows.get(element);
    if (rows) return rows;
    rows = this.reader.tensors(element, 'strains', ROW_SIZE);
    this.strainRows.set(element, rows);
    return rows;
  }
}
