// Times whole processes, each in a folder of its own.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROGRAM = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Returns the counts of Newton iterations and of cuts in the output of `--log-json`. */
export function countEvents(log) {
  const count = (kind) => log.split(`"event":"${kind}"`).length - 1;
  return { newton: count('iteration'), cuts: count('cut') };
}

function timed(words, files) {
  const cwd = mkdtempSync(join(tmpdir(), 'weft3d-bench-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    const start = performance.now();
    const result = spawnSync(process.execPath, words, { cwd, encoding: 'utf8', maxBuffer: 2 ** 30 });
    return { ...result, seconds: (performance.now() - start) / 1000 };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export function timeWeft3d(deck, flags, files = {}, program = PROGRAM) {
  const words = [program, 'run', 'deck.inp', '--log-json', ...flags];
  const { status, signal, stdout, stderr, seconds } = timed(words, { ...files, 'deck.inp': deck });
  if (status !== 0) throw new Error(`${program} ended with ${status ?? signal}:\n${stderr.slice(-2000)}`);
  const counts = [...stdout.matchAll(/linear solver iterations: (\d+)/g)].map((match) => Number(match[1]));
  return {
    seconds,
    printed: stdout,
    ...countEvents(stderr),
    unknowns: Number(/(\d+) unknowns/.exec(stdout)?.[1]),
    linear: counts.reduce((sum, count) => sum + count, 0),
    reaction: Number(/Totals:.* (\S+)\n/.exec(stdout)?.[1]),
    elements: Number(/elements ([\d.]+) s/.exec(stdout)[1]),
    linearSolver: Number(/linear solver ([\d.]+) s/.exec(stdout)[1]),
    megabytes: Number(/peak memory (\d+)/.exec(stdout)[1]),
  };
}
