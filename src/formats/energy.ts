import { blanks, exponential } from './fortran.js';

export interface Energies {
  readonly kinetic: number;
  readonly internal: number;
  readonly plastic: number;
  /** The parts of the internal and of the plastic work that lie in killed elements. */
  readonly killed: number;
  readonly killedPlastic: number;
}

/** Scripts skip a fixed number of lines: the column headings are line 18. */
export const ENERGY_HEADING: string = `

  One row for each load step, in the units of the model.

  kinetic:   half of the lumped masses times their squared velocities

  internal:  the work of the stresses, elastic and plastic

  plastic:   the plastic part of the internal work

  The work is summed step by step with the trapezoidal rule, so it is only
  as accurate as the steps are small. In a hypoelastic material it is an
  energy only while the elastic strains are small.




   step       kinetic          internal         internal+kinetic      plastic work   killed element work  killed element plastic work
`;

export function energyRow(step: number, { kinetic, internal, plastic, killed, killedPlastic }: Energies): string {
  const values = [kinetic, internal, kinetic + internal, plastic, killed, killedPlastic];
  return `${String(step).padStart(7)}${values.map((value) => blanks(3) + exponential(value, 16, 8)).join('')}\n`;
}
