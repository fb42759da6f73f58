import { instantiate } from './load.js';

/** A byte offset into the memory that the kernels were loaded on. */
type Address = number;
/** 1 for single precision, 0 for double. */
type Single = number;

type RowsKernel = (
  single: Single,
  block: Address,
  width: number,
  rows: Address,
  count: number,
  own: Address,
  x: Address,
) => void;
type ColumnsKernel = (single: Single, values: Address, width: number, own: Address) => void;
type ElementKernel<Vectors extends Address[]> = (
  start: Address,
  groups: Address,
  matrices: Address,
  first: number,
  end: number,
  scratch: Address,
  ...vectors: Vectors
) => void;

/** The functions of simd/linear, where each is described. */
export interface LinearKernels {
  blockProduct(
    start: Address,
    columns: Address,
    values: Address,
    x: Address,
    y: Address,
    first: number,
    end: number,
  ): void;

  readonly elementProducts: ElementKernel<[x: Address, y: Address]>;
  readonly forwardSweep: ElementKernel<[z: Address]>;
  readonly backwardSweep: ElementKernel<[z: Address]>;
  readonly factorElements: ElementKernel<[scales: Address, factors: Address, pivotProducts: Address]>;

  updatePanel(
    single: Single,
    source: Address,
    sourceWidth: number,
    pivots: Address,
    rows: Address,
    rowCount: number,
    columnCount: number,
    target: Address,
    targetWidth: number,
    firstColumn: number,
    positions: Address,
    scratch: Address,
  ): void;
  factorPanel(
    single: Single,
    panel: Address,
    width: number,
    rowCount: number,
    pivots: Address,
    leastPivot: number,
    substitute: number,
    scratch: Address,
  ): number;
  readonly forwardRows: RowsKernel;
  readonly backwardRows: RowsKernel;
  readonly forwardDiagonal: ColumnsKernel;
  readonly dividePivots: ColumnsKernel;
  readonly backwardDiagonal: ColumnsKernel;
}

/** Kernels that work in the memory of an arena. */
export function loadLinearKernels(memory: WebAssembly.Memory): LinearKernels {
  return instantiate('linear', { env: { memory } }) as unknown as LinearKernels;
}
