import type { BlockPattern } from '../assembled/pattern.js';
import type { CompactData } from './compact-data.js';
import type { SymbolicFactor } from './symbolic.js';

export type Reals = Float64Array | Float32Array;

/** Everything that the threads share about a factor S A S = L D Lᵀ, where S scales the diagonal of A to ±1. */
export interface FactorData {
  readonly memory: WebAssembly.Memory;
  readonly matrix: {
    readonly memory: WebAssembly.Memory;
    readonly pattern: BlockPattern;
    readonly values: Float64Array;
    readonly skew?: { readonly values: Float64Array };
  };
  /** The structure of the factor. Its `rows` lie in `memory`, where the kernels can read them. */
  readonly symbolic: SymbolicFactor;
  /** The diagonal of S, by column. */
  readonly scales: Float64Array;
  /** Holds 1 for each column whose diagonal gets a unit spring, which the matrix does not have. */
  readonly springs: Uint8Array;
  readonly values: Reals;
  /** Uᵀ of an L D U factor, laid out like L. In a symmetric factor it is the same array as `values`. */
  readonly upperValues: Reals;
  readonly pivots: Reals;
  /** The right side and then the solution, by column. */
  readonly vector: Reals;
  /** For each panel, its first column whose pivot vanished, or −1. */
  readonly vanished: Int32Array;
  /** Holds 1 for each panel that the next factorization must compute. */
  readonly isDue: Uint8Array;
  /** The copy that serves as a preconditioner, if there is one. */
  readonly compact: CompactData | undefined;
  /** Each thread has its own scratch space and its own row positions. */
  readonly scratch: readonly Float64Array[];
  readonly rowPositions: readonly Int32Array[];
}

/** Returns where a panel begins in a triangle. An update may touch a few entries past the end of one, so they have gaps. */
export function panelOffset({ offsets }: SymbolicFactor, panel: number): number {
  return offsets[panel] + 4 * panel;
}

/** Byte addresses of the parts of a factor, as the kernels take them. */
export class FactorAddresses {
  readonly single: number;
  private readonly bytes: number;
  private readonly symbolic: SymbolicFactor;
  private readonly values: number;
  private readonly pivots: number;
  private readonly vector: number;
  private readonly rows: number;

  /** `values` is the triangle to address: the factor's `values` or its `upperValues`. */
  constructor({ symbolic, pivots, vector }: FactorData, values: Reals) {
    this.bytes = values.BYTES_PER_ELEMENT;
    this.single = this.bytes === 4 ? 1 : 0;
    this.symbolic = symbolic;
    this.values = values.byteOffset;
    this.pivots = pivots.byteOffset;
    this.vector = vector.byteOffset;
    this.rows = symbolic.rows.byteOffset;
  }

  width(panel: number): number {
    return this.symbolic.firstColumn[panel + 1] - this.symbolic.firstColumn[panel];
  }

  /** Returns the address of a panel's values from one of its rows on. `row` indexes `symbolic.rows`. */
  valuesFrom(panel: number, row: number): number {
    return this.valuesOf(panel) + this.bytes * (row - this.symbolic.firstRow[panel]) * this.width(panel);
  }

  valuesOf(panel: number): number {
    return this.values + this.bytes * panelOffset(this.symbolic, panel);
  }

  rowsFrom(row: number): number {
    return this.rows + 4 * row;
  }

  pivotsOf(panel: number): number {
    return this.pivots + this.bytes * this.symbolic.firstColumn[panel];
  }

  vectorOf(panel: number): number {
    return this.vector + this.bytes * this.symbolic.firstColumn[panel];
  }
}
