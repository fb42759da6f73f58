// Prints the J–Δa curve from the files that input/tearing.inp has left in a folder.
// Run it with: npx tsx examples/resistance-curve.ts .

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CELL_LENGTH = 0.2;

export interface CurvePoint {
  /** The step at whose end a cell has failed. */
  readonly step: number;
  readonly extension: number;
  /** The mean over the rings. */
  readonly j: number;
}

function readRows(file: string, separator: RegExp): string[][] {
  const [, ...lines] = readFileSync(file, 'utf8').trim().split('\n');
  return lines.map((line) => line.trim().split(separator));
}

export function resistanceCurve(folder: string): CurvePoint[] {
  const integrals = readRows(join(folder, 'tearing_fracture.csv'), /,/);
  return readRows(join(folder, 'tearing_deleted'), / +/).map(([firstStepWithout], index) => {
    const step = Number(firstStepWithout) - 1;
    const rings = integrals.filter((row) => Number(row[0]) === step && row[9] === 'J').map((row) => Number(row[10]));
    return { step, extension: (index + 1) * CELL_LENGTH, j: rings.reduce((sum, j) => sum + j) / rings.length };
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log('step,extension,J');
  for (const { step, extension, j } of resistanceCurve(process.argv[2] ?? '.'))
    console.log(`${step},${extension.toFixed(1)},${j.toFixed(1)}`);
}
