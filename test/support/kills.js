// Kills a run again and again, resumes it, and compares its files with those of an unbroken run.

import { spawn } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PROGRAM = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const SAMPLES = fileURLToPath(new URL('../samples', import.meta.url));

export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return new Map(names.sort().map((name) => [name, readFileSync(join(folder, name))]));
}

/** The names of the files that differ, or that only one has. */
export const differences = (a, b) =>
  [...new Set([...a.keys(), ...b.keys()])].filter((name) => !(a.has(name) && b.get(name)?.equals(a.get(name))));

function start(cwd, words, signal, milliseconds) {
  const child = spawn(process.execPath, [PROGRAM, ...words], { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
  const timer = signal && setTimeout(() => child.kill(signal), milliseconds);
  let errors = '';
  child.stderr.on('data', (text) => {
    errors += text;
  });
  return new Promise((resolve) =>
    child.on('close', (code, by) => {
      clearTimeout(timer);
      resolve({ wasEnded: by !== null || code > 128, code, errors });
    }),
  );
}

/** Starts new runs until so many signals have hit. Returns the faults, and the count of runs. */
export async function killAndResume({ deck, flags, kills, signal = 'SIGKILL', random }) {
  const inFolder = async (action) => {
    const folder = mkdtempSync(join(tmpdir(), 'weft3d-kills-'));
    cpSync(join(SAMPLES, 'parts'), join(folder, 'parts'), { recursive: true });
    writeFileSync(join(folder, 'deck.inp'), deck);
    return action(folder).finally(() => rmSync(folder, { recursive: true }));
  };
  const begun = performance.now();
  const unbroken = await inFolder(async (folder) => {
    const { code, errors } = await start(folder, ['run', 'deck.inp', ...flags]);
    if (code !== 0) throw new Error(errors);
    return filesIn(folder);
  });
  const duration = performance.now() - begun;
  const faults = [];
  let [hits, runs] = [0, 0];
  const breakOneRun = async (folder) => {
    for (let command = 'run'; ; command = 'resume') {
      const words = [command, 'deck.inp', ...flags];
      const { wasEnded, code, errors } = await start(folder, words, hits < kills && signal, 0.7 * duration * random());
      const found = filesIn(folder);
      if (!wasEnded) return faults.push(...(code === 0 ? differences(unbroken, found) : [errors]));
      hits++;
      // What is written once must be right from the moment that it has its name.
      const whole = [...found.keys()].filter((name) => /(\.vtu|_stream|_db|\d{7})$/.test(name));
      faults.push(
        ...whole.filter((name) => !unbroken.get(name)?.equals(found.get(name))).map((name) => `partial ${name}`),
      );
    }
  };
  for (; hits < kills; runs++) await inFolder(breakOneRun);
  return { faults, runs, files: [...unbroken.keys()] };
}
