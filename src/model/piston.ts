import { ModelError } from './checks.js';

/** The flow over a face at one time. */
export interface PistonRow {
  readonly time: number;
  readonly pressure: number;
  readonly velocity: number;
  readonly mach: number;
  /** The isentropic exponent γ. */
  readonly gamma: number;
  readonly direction: readonly number[];
}

export function checkPistonTable(rows: readonly PistonRow[]): void {
  if (rows[0]?.time !== 0) throw new ModelError('a piston table must start at time 0');
  for (const [k, { time, velocity, direction }] of rows.entries()) {
    if (k > 0 && !(time > rows[k - 1].time))
      throw new ModelError(`the times of a piston table must increase, but ${time} follows ${rows[k - 1].time}`);
    if (!(velocity > 0 && Math.hypot(...direction) > 0))
      throw new ModelError(`at time ${time}, the flow needs a positive velocity and a direction`);
  }
}

/** Returns the flow at a time. It is linear between the rows, and constant after the last. */
export function flowAt(rows: readonly PistonRow[], time: number): PistonRow {
  const index = rows.findLastIndex((row) => row.time <= time);
  const [before, after = before] = rows.slice(index);
  const mix = (a: number, b: number): number =>
    before === after ? a : a + ((b - a) * (time - before.time)) / (after.time - before.time);
  const [pressure, velocity, mach, gamma] = (['pressure', 'velocity', 'mach', 'gamma'] as const).map((key) =>
    mix(before[key], after[key]),
  );
  return {
    time,
    pressure,
    velocity,
    mach,
    gamma,
    direction: before.direction.map((value, i) => mix(value, after.direction[i])),
  };
}

/** Third-order piston theory. `slope` is the normal velocity over that of the flow, plus the slope along the flow. */
export function pistonPressure({ pressure, mach, gamma }: PistonRow, slope: number): number {
  const m = mach * slope;
  return pressure * (1 + gamma * m * (1 + ((gamma + 1) * m) / 4 + ((gamma + 1) * m * m) / 12));
}

/** Returns the derivative of `pistonPressure` by the slope. */
export function pistonStiffness({ pressure, mach, gamma }: PistonRow, slope: number): number {
  const m = mach * slope;
  return pressure * gamma * mach * (1 + ((gamma + 1) * m) / 2 + ((gamma + 1) * m * m) / 4);
}
