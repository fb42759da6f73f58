// Times whole processes, each in a folder of its own.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROGRAM = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

function timed(command, words, deck, env = process.env, files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'weft3d-bench-'));
  try {
    for (const [name, text] of Object.entries({ ...files, 'deck.inp': deck })) writeFileSync(join(cwd, name), text);
    const start = performance.now();
    const result = spawnSync(command, words, { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 30 });
    return { ...result, seconds: (performance.now() - start) / 1000 };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Nothing if CalculiX is not installed. */
export function timeCalculix(deck) {
  const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...env } = process.env;
  const { error, stdout, seconds } = timed('ccx', ['deck'], deck, { ...env, OMP_NUM_THREADS: '1' });
  if (error?.code === 'ENOENT') return undefined;
  if (!stdout.includes('Job finished')) throw new Error(`CalculiX failed:\n${stdout.slice(-2000)}`);
  return seconds;
}

export function timeWeft3d(deck, flags, files = {}) {
  const { status, stdout, stderr, seconds } = timed(
    process.execPath,
    [PROGRAM, 'run', 'deck.inp', ...flags],
    deck,
    process.env,
    files,
  );
  if (status !== 0) throw new Error(`weft3d failed:\n${stderr}`);
  const counts = [...stdout.matchAll(/linear solver iterations: (\d+)/g)].map((match) => Number(match[1]));
  return {
    seconds,
    printed: stdout,
    newton: stdout.match(/newton convergence tests/g)?.length,
    linear: counts.reduce((sum, count) => sum + count, 0),
    reaction: Number(/Totals:.* (\S+)\n/.exec(stdout)?.[1]),
    elements: Number(/elements ([\d.]+) s/.exec(stdout)[1]),
    linearSolver: Number(/linear solver ([\d.]+) s/.exec(stdout)[1]),
    megabytes: Number(/peak memory (\d+)/.exec(stdout)[1]),
  };
}
