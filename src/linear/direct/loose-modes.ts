// Modes whose stiffness is only round-off. Their pivots need not vanish: beside a very stiff part, round-off leaves
// pivots of either sign that are far above the last digit of their own diagonal.
//
// For an irregular b, y = A⁻¹ b consists almost wholly of the softest modes, and b·y / y·y is their eigenvalue.

import { addScaled, dot, irregularVector, largestEntry } from '../vectors.js';

/** An eigenvalue of a matrix with a unit diagonal counts as zero below this many units of round-off. */
const ROUND_OFF_UNITS = 8;
/** One search ends after this many modes. A body that has come loose has six. */
const MOST_MODES = 12;

interface Mode {
  readonly load: Float64Array;
  readonly shape: Float64Array;
  readonly column: number;
}

/**
 * Returns one column for each such mode, in which the mode is large, so that springs there hold them all. `solve` applies
 * the inverse of the matrix, scaled to a unit diagonal, and `unit` is the round-off of its precision.
 */
export function findLooseColumns(size: number, solve: (load: Float64Array) => Float64Array, unit: number): number[] {
  const modes: Mode[] = [];
  while (modes.length < MOST_MODES) {
    const load = irregularVector(size, modes.length + 1);
    const shape = solve(load);
    for (const earlier of modes) {
      const share = shape[earlier.column] / earlier.shape[earlier.column];
      addScaled(shape, -share, earlier.shape);
      addScaled(load, -share, earlier.load);
    }
    if (!(Math.abs(dot(load, shape)) < ROUND_OFF_UNITS * unit * dot(shape, shape))) break;
    modes.push({ load, shape, column: largestEntry(shape) });
  }
  return modes.map(({ column }) => column);
}
