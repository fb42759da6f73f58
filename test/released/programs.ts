import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/decks.js';
import { isSameLine, PROGRAMS, RELEASE, runProgram } from './contract.js';

const { programs } = JSON.parse(readFileSync(join(RELEASE, 'contract.json'), 'utf8')) as {
  programs: Record<keyof typeof PROGRAMS, string[]>;
};

/** Declares a test for each of the release's quick programs, or for each of its slow ones. */
export function testPrograms(speed: 'quick' | 'slow'): void {
  const names = (Object.keys(programs) as (keyof typeof PROGRAMS)[]).filter(
    (name) => 'isSlow' in PROGRAMS[name] === (speed === 'slow'),
  );
  test.each(names)('%s of the release gives what it gave then', async (name) => {
    const recorded = programs[name];
    const lines: string[] = await runProgram(resolve('.'), scratchFolder(), name);
    // A line that is near enough stands as the recorded one, so that a failure shows only the others.
    expect(lines.map((line, k) => (isSameLine(line, recorded[k] ?? '') ? recorded[k] : line))).toEqual(recorded);
  });
}
