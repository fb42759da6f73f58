import ndarray, { type NdArray } from 'ndarray';
import { SLIP_SUMS } from '../materials/crystal/phase.js';
import { plasticStrainOf } from '../results/grain-states.js';
import type { Grain, Polycrystal } from '../results/grains.js';

/** The grains of one element. Tensors are xx, yy, zz, xy, yz, xz. */
export interface GrainFields {
  /** The Euler angles, shaped (points, grains, 3), in the convention and the units of the material. */
  readonly angles: NdArray<Float64Array>;
  /** The orientations, shaped (points, grains, 3, 3). Row i is axis i of the crystal, in global components. */
  readonly orientations: NdArray<Float64Array>;
  /** The slips of the last step, shaped (points, grains, systems). */
  readonly slipIncrements: NdArray<Float64Array>;
  /** The signed slips so far, as means over the grains, shaped (points, systems). */
  readonly slips: NdArray<Float64Array>;
  /** The plastic strains, shaped (points, 6), in global axes and with engineering shears. */
  readonly plasticStrains: NdArray<Float64Array>;
}

export function grainFields({ material, points }: Polycrystal): GrainFields {
  const { count } = material.layout;
  const systems = Math.max(...material.phases.map(({ lattice }) => lattice.length / 9));
  const grains = points.flatMap(({ grain }) => Array.from({ length: count }, (_, index) => grain(index)));
  const stack = (rows: readonly ArrayLike<number>[], shape: number[]): NdArray<Float64Array> => {
    const values = new Float64Array(shape.reduce((size, length) => size * length));
    for (const [k, row] of rows.entries()) values.set(row, (k * values.length) / rows.length);
    return ndarray(values, shape);
  };
  const perGrain = (read: (grain: Grain) => ArrayLike<number>, ...shape: number[]): NdArray<Float64Array> =>
    stack(grains.map(read), [points.length, count, ...shape]);
  return {
    angles: perGrain(({ angles }) => angles, 3),
    orientations: perGrain(({ orientation }) => orientation, 3, 3),
    slipIncrements: perGrain(({ slips }) => slips, systems),
    slips: stack(
      points.map(({ header }) => header.subarray(SLIP_SUMS, SLIP_SUMS + systems)),
      [points.length, systems],
    ),
    plasticStrains: stack(
      points.map(({ header }) => plasticStrainOf(header)),
      [points.length, 6],
    ),
  };
}
