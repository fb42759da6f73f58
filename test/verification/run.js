// npm run verify [-- --write]. Runs every test that has a check value, and prints the table of docs/verification.md.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const PAGE = 'docs/verification.md';
const { write } = parseArgs({ options: { write: { type: 'boolean' } } }).values;
const files = readdirSync('test', { recursive: true })
  .map((name) => join('test', name))
  .filter((file) => file.endsWith('.test.ts') && readFileSync(file, 'utf8').includes('/verification.js'));

const folder = mkdtempSync(join(tmpdir(), 'weft3d-verify-'));
const rowFile = join(folder, 'rows');
writeFileSync(rowFile, '');
const { status } = spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', '--reporter=dot', ...files], {
  env: { ...process.env, WEFT3D_VERIFICATION_ROWS: rowFile },
  stdio: ['ignore', process.stderr, process.stderr],
});
const rows = readFileSync(rowFile, 'utf8').split('\n').filter(Boolean).map(JSON.parse);
rmSync(folder, { recursive: true });

// Files run side by side, so their rows come in any order.
const sorted = rows.toSorted(
  (a, b) => a.source.localeCompare(b.source, 'en') || Number(a.file > b.file) - Number(a.file < b.file),
);
const table = [
  '| Source | Quantity | Published or derived | Ours | Tolerance |',
  '|---|---|--:|--:|--:|',
  ...sorted.map(
    ({ source, quantity, cells, passed }) =>
      `| ${[source, passed ? quantity : `**MISSED:** ${quantity}`, ...cells].join(' | ')} |`,
  ),
].join('\n');
const misses = rows.filter(({ passed }) => !passed).length;
console.log(
  `${table}\n\n${rows.length} checks, ${misses} missed${status !== 0 && misses === 0 ? ', but a test failed' : ''}`,
);
process.exitCode = status === 0 && misses === 0 && rows.length > 0 ? 0 : 1;
if (write && process.exitCode === 0)
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(/\| Source \| Quantity[\s\S]*$/, () => `${table}\n`),
  );
