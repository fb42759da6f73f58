/** @module-tag slow */

// What scripts and schedulers rely on. Commands, flags, events, keys and files may be added.

import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/decks.js';
import { observeCall, RELEASE, weft3d } from './contract.js';

/** A flag has its choices, or the type of its value. */
type Flags = Record<string, string | string[]>;

const contract = JSON.parse(readFileSync(join(RELEASE, 'contract.json'), 'utf8')) as {
  commands: Record<string, Flags>;
  examples: string[];
  calls: Record<string, { status: number; files: string[]; events: object }>;
};
const ROOT = resolve('.');

const VALUES: Record<string, string[]> = {
  '--checkpoint': ['50', '30m', '2h'],
  '--memory': ['1.5'],
  '--threads': ['2'],
  '--plugin': ['plugin.mjs'],
  '--output-dir': ['out'],
  '--scale': ['0.001'],
};

/** As few lists of words as have each value of each flag among them. */
function wordsFor(flags: Flags): string[][] {
  const valued = Object.entries(flags)
    .filter(([flag]) => flag !== '--help' && flag !== '--version')
    .map(([flag, kind]) => ({ flag, values: kind === 'boolean' ? [] : Array.isArray(kind) ? kind : VALUES[flag] }));
  const count = Math.max(...valued.map(({ values }) => values.length), valued.length > 0 ? 1 : 0);
  return Array.from({ length: count }, (_, k) =>
    valued.flatMap(({ flag, values }) => (values.length > 0 ? [flag, values[k % values.length]] : [flag])),
  );
}

// Each line costs a process, so `resume` leaves it to `run` to try every value of the flags that they share.
const lines = Object.entries(contract.commands).flatMap(([command, flags]) =>
  wordsFor(flags)
    .slice(0, command === 'resume' ? 1 : undefined)
    .map((words) => [command, 'missing.inp', ...(command === 'convert' ? ['mesh.inp'] : []), ...words].join(' ')),
);

test.each(lines)('"%s" gets as far as reading its file', async (line) => {
  const folder = scratchFolder({ 'plugin.mjs': readFileSync(join(RELEASE, 'manual/plugin.mjs')) });
  const { status, stderr } = await weft3d(ROOT, folder, line.split(' '));
  expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot read .*missing\.inp/)]);
});

test.each(['--help', '-h'])('%s names every command', async (flag) => {
  const { status, stdout } = await weft3d(ROOT, scratchFolder(), [flag]);
  expect(status).toBe(0);
  for (const command of Object.keys(contract.commands)) expect(stdout).toContain(`weft3d ${command} `);
});

test('--version prints that of the package', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await weft3d(ROOT, scratchFolder(), ['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test('every example is still offered', async () => {
  const { stdout } = await weft3d(ROOT, scratchFolder(), ['example']);
  expect(stdout.match(/^\S+/gm)).toEqual(expect.arrayContaining(contract.examples));
});

test('the devices are listed', async () => {
  expect(await weft3d(ROOT, scratchFolder(), ['devices'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\S/),
  });
});

test.each(Object.entries(contract.calls))('%s has its exit status, files and events', async (name, recorded) => {
  const found = await observeCall(ROOT, scratchFolder(), name);
  // A call that wrote nothing must go on writing nothing.
  const files = recorded.files.length > 0 ? expect.arrayContaining(recorded.files) : [];
  expect(found).toMatchObject({ ...recorded, files });
});
