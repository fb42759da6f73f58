// npm run kills [-- --count N --signal SIGTERM]. See docs/long-runs.md.

import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { killAndResume } from '../support/kills.js';
import { randomFrom } from './mutations.js';

const options = { count: { type: 'string', default: '200' }, signal: { type: 'string', default: 'SIGKILL' } };
const { count, signal } = parseArgs({ options }).values;

// Seven layers make enough elements for two threads, and enough equations for inexact solves.
const deck = readFileSync(new URL('../samples/tear.inp', import.meta.url), 'utf8')
  .replace('size 8 4 1 divisions 8 4 1', 'size 8 4 7 divisions 8 4 7')
  .replace('3-6 nonlinear', `${Array.from({ length: 7 }, (_, k) => `${32 * k + 3}-${32 * k + 6}`).join(' ')} nonlinear`)
  .replace('3-9 48-54', Array.from({ length: 8 }, (_, k) => `${45 * k + 3}-${45 * k + 9}`).join(' '));
const flags = ['--checkpoint', '2', '--vtk', '--report', '--solver', 'reused-factor'];

const { faults, runs, files } = await killAndResume({
  deck,
  flags,
  kills: Number(count),
  signal,
  random: randomFrom(7).next,
});
console.log(
  `${count} times ${signal} in ${runs} runs of ${files.length} files each: ${faults.length} faults`,
  ...faults,
);
process.exitCode = faults.length > 0 ? 1 : 0;
