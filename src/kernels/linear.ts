import { instantiate } from './load.js';

/** A byte offset into the memory that the kernels were loaded on. */
type Address = number;
/** 1 for single precision, 0 for double. */
type Single = number;

type Sparse = [start: Address, columns: Address, values: Address];
type SparseKernel<Rest extends number[]> = (...parameters: [...Sparse, ...Rest]) => void;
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
  readonly blockProduct: SparseKernel<[x: Address, y: Address, first: number, end: number]>;
  readonly skewProduct: LinearKernels['blockProduct'];
  dotProduct(a: Address, b: Address, from: number, to: number): number;
  turnDirection(p: Address, z: Address, beta: number, from: number, to: number): void;
  takeStep(x: Address, r: Address, p: Address, q: Address, alpha: number, from: number, to: number): number;

  readonly relaxRows: SparseKernel<
    [inverses: Address, b: Address, x: Address, rest: Address, first: number, end: number, step: number]
  >;
  readonly restrictRows: SparseKernel<[fine: Address, coarse: Address, first: number, end: number]>;
  readonly prolongRows: LinearKernels['restrictRows'];
  narrowGroups(doubles: Address, floats: Address, scale: number, first: number, end: number): void;
  narrowValues(doubles: Address, floats: Address, scale: number, count: number): void;
  readonly widenGroups: LinearKernels['narrowGroups'];
  readonly galerkinRows: SparseKernel<
    [...p: Sparse, ...c: Sparse, slots: Address, touched: Address, partials: Address, first: number, end: number]
  >;

  readonly elementProducts: ElementKernel<[x: Address, y: Address]>;
  readonly forwardSweep: ElementKernel<[z: Address]>;
  readonly backwardSweep: ElementKernel<[z: Address]>;
  readonly factorElements: ElementKernel<[scales: Address, factors: Address, pivotProducts: Address]>;

  updatePanel(
    single: Single,
    source: Address,
    partner: Address,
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
  clearBytes(start: Address, count: number): void;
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
  factorPanelPair(
    lower: Address,
    upper: Address,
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

  packPanel(
    single: Single,
    panel: Address,
    width: number,
    rowCount: number,
    pivots: Address,
    isShort: number,
    target: Address,
    inverseRoots: Address,
    scratch: Address,
  ): void;
  subtractSegments(segments: Address, count: number, x: Address): void;
  forwardPieces(isShort: number, pieces: Address, count: number, roots: Address, x: Address, scratch: Address): void;
  readonly backwardPieces: LinearKernels['forwardPieces'];
}

const instances = new WeakMap<WebAssembly.Memory, LinearKernels>();

/** Kernels that work in the memory of an arena. */
export function loadLinearKernels(memory: WebAssembly.Memory): LinearKernels {
  const kernels = instances.get(memory) ?? (instantiate('linear', { env: { memory } }) as unknown as LinearKernels);
  instances.set(memory, kernels);
  return kernels;
}
