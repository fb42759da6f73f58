// Records what a built release does for the frozen programs and command lines of test/released/contract.js.
// Run it with: node scripts/write-contract.js path/to/release new-file.json

import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CALLS, exportsOf, observeCall, PROGRAMS, runProgram, weft3d } from '../test/released/contract.js';

const [release, target] = process.argv.slice(2).map((path) => resolve(path));
if (!target) throw new Error('give the folder of a built release, and a new file to write');
if (existsSync(target)) throw new Error(`${target} exists, and a released contract is never written again`);

const scratch = mkdtempSync(join(tmpdir(), 'weft3d-contract-'));
const printedBy = async (...words) => (await weft3d(release, scratch, words)).stdout;

async function recordOf(names, observe) {
  const record = {};
  for (const name of names) record[name] = await observe(name);
  return record;
}

/** Each flag in the help of a command, with its choices or else the type of its value. */
async function flagsOf(command) {
  const [, options] = /\nOptions:\n(.*?)(\n\n|$)/s.exec(await printedBy(command, '--help'));
  const entries = options.split(/\n(?= +(?:-\w, )?--)/).map((entry) => {
    const choices = /\[choices: (.*?)\]/s.exec(entry)?.[1];
    return [/--[\w-]+/.exec(entry)[0], choices ? JSON.parse(`[${choices}]`) : /\[(\w+)\]/.exec(entry)[1]];
  });
  return Object.fromEntries(entries);
}

try {
  const newFolder = () => mkdtempSync(join(scratch, 'case-'));
  const commands = [...(await printedBy('--help')).matchAll(/^ {2}weft3d (\w+) .* {2}[A-Z]/gm)].map(([, name]) => name);
  const contract = {
    exports: exportsOf(await import(pathToFileURL(join(release, 'dist/index.js')).href)),
    commands: await recordOf(commands, flagsOf),
    examples: (await printedBy('example')).match(/^\S+/gm),
    calls: await recordOf(Object.keys(CALLS), (name) => observeCall(release, newFolder(), name)),
    programs: await recordOf(Object.keys(PROGRAMS), (name) => runProgram(release, newFolder(), name)),
  };
  writeFileSync(target, `${JSON.stringify(contract, null, 2)}\n`);
} finally {
  rmSync(scratch, { recursive: true });
}
