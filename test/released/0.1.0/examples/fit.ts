// Fits the hardening of a material to a tension test, from a CSV file of true strain and true stress under one heading.
// Run it with: npm install ml-levenberg-marquardt && npx tsx examples/fit.ts examples/tension-test.csv

import { readFileSync } from 'node:fs';
import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { drivePoint, Model } from 'weft3d';

const ELASTICITY = { e: 200000, nu: 0.3 };
const FIRST_GUESS = { yld_pt: 250, saturation: 100, saturation_rate: 5, plastic_modulus: 100 };

const [, ...lines] = readFileSync(process.argv[2], 'utf8').trim().split('\n');
const [strains, stresses] = [0, 1].map((column) => lines.map((line) => Number(line.split(',')[column])));

/** The unknowns are logarithms, so that no constant can turn negative. */
function constantsOf(unknowns: readonly number[]): Record<string, number> {
  return Object.fromEntries(Object.keys(FIRST_GUESS).map((name, k) => [name, Math.exp(unknowns[k])]));
}

/** Gives the stress for each row of the file. */
function simulateTest(unknowns: number[]): (row: number) => number {
  const model = new Model();
  model.materials.define('steel', 'log_mises', { ...ELASTICITY, ...constantsOf(unknowns) });
  const legs = strains.map((xx) => ({ steps: 1, strain: { xx } }));
  const history = drivePoint(model, { material: 'steel', legs });
  return (row) => history.stress_xx[row + 1];
}

const { parameterValues, parameterError } = levenbergMarquardt({ x: [...strains.keys()], y: stresses }, simulateTest, {
  initialValues: Object.values(FIRST_GUESS).map(Math.log),
  gradientDifference: 1e-5,
  // The first steps must be short, since the guess may be far off.
  damping: 1e6,
  maxIterations: 60,
});
const words = Object.entries(constantsOf(parameterValues)).map(([name, value]) => `${name} ${value.toPrecision(4)}`);
console.log(`properties log_mises e ${ELASTICITY.e} nu ${ELASTICITY.nu} ${words.join(' ')}`);
console.log(`root mean square error: ${Math.sqrt(parameterError / strains.length).toFixed(2)}`);
