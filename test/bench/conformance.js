// Runs WARP3D's own decks, where the conformance cases are at hand. They are no part of this repository.

import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { countEvents } from './processes.js';

export const DEFAULT_FOLDER = fileURLToPath(new URL('../../../shared/conformance', import.meta.url));
const LONGEST_SECONDS = 1800;

/**
 * Returns the cases of a group, quickest first, or none if the folder lacks them. Each knows the seconds that WARP3D and
 * the first release took for it, side by side on one machine.
 */
export async function loadCases(folder, group) {
  const cases = join(folder, 'cases', group);
  if (!existsSync(cases)) return [];
  const { runCase, difference } = await import(pathToFileURL(join(folder, 'check.mjs')).href);
  const load = (name) => {
    const expected = JSON.parse(readFileSync(join(cases, name, 'expected.json'), 'utf8'));
    const agrees = ({ step, values }) =>
      step === expected.step &&
      Object.entries(expected.quantities).every(
        ([quantity, reference]) =>
          values[quantity].length === reference.count &&
          difference(reference, values[quantity]).error <= reference.tolerance,
      );
    const run = async (program, flags) => {
      const cwd = mkdtempSync(join(tmpdir(), 'weft3d-bench-'));
      try {
        cpSync(join(cases, name), cwd, { recursive: true });
        const command = [`"${process.execPath}"`, `"${program}"`, ...flags, '--log-json'].join(' ');
        const result = await runCase(command, cwd, expected.decks, LONGEST_SECONDS);
        const logs = expected.decks.map((deck) => join(cwd, `${deck}.stderr`)).filter((file) => existsSync(file));
        const log = logs.map((file) => readFileSync(file, 'utf8')).join('\n');
        return { seconds: result.seconds, passed: !result.failure && agrees(result), ...countEvents(log) };
      } finally {
        rmSync(cwd, { recursive: true });
      }
    };
    return { name, warp3dSeconds: expected.seconds, releaseSeconds: expected.releaseSeconds, run };
  };
  return readdirSync(cases)
    .map(load)
    .sort((a, b) => a.warp3dSeconds - b.warp3dSeconds);
}
