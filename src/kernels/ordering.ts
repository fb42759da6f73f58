import { CapacityError } from '../parallel/arena.js';
import { instantiate } from './load.js';

/** The functions of simd/ordering. Arrays and records are given by their addresses. */
export interface OrderingKernels {
  useStack(begin: number, end: number): void;
  reserve(bytes: bigint): number;
  stackTop(): number;
  rewind(mark: number): void;
  prepareMesh(
    groupCount: number,
    start: number,
    neighbours: number,
    free: number,
    positions: number,
    cellCount: number,
    groupStart: number,
    groupsOfCell: number,
  ): number;
  vertexCount(mesh: number): number;
  stackBytes(mesh: number, first: number, end: number): number;
  divide(mesh: number, first: number, end: number, sizes: number): void;
  dissect(mesh: number, first: number, end: number): void;
  findSupernodes(mesh: number, free: number): number;
}

function throwOutOfMemory(): never {
  throw new CapacityError('the ordering of its equations does not fit in one WebAssembly memory');
}

export function loadOrderingKernels(memory: WebAssembly.Memory): OrderingKernels {
  return instantiate('ordering', { env: { memory }, memory: { throwOutOfMemory } }) as unknown as OrderingKernels;
}
