// Every released restart format opens, and goes on to the answer that its own release got.

import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { scratchFolder } from '../support/decks.js';
import { differences, fixturesIn, formatFolders, PLUGIN, unpack, WAYS } from './continuation.js';

interface Warning {
  readonly line: number;
  readonly message: string;
}

/** A warning may be reworded, so one counts as new if its line has more of them than it had. */
function newWarnings(found: readonly Warning[], recorded: readonly Warning[]): Warning[] {
  const countAt = (warnings: readonly Warning[], line: number) => warnings.filter((each) => each.line === line).length;
  return found.filter(({ line }) => countAt(found, line) > countAt(recorded, line));
}

const plugins = [await library.loadPlugin(PLUGIN)];

describe.each(formatFolders().map((folder) => [basename(folder), folder]))('%s', (_, format) => {
  const cases = fixturesIn(format).flatMap((fixture) =>
    Object.keys(fixture.ways).map((way) => [fixture.name, way as keyof typeof WAYS, fixture] as const),
  );

  test.each(cases)('%s goes on by %s', async (_, way, fixture) => {
    const directory = scratchFolder();
    unpack(fixture, directory);
    const answer = await WAYS[way](library, fixture, { directory, plugins, threads: 1 });
    const { lacks, warnings, files } = fixture.ways[way];

    expect(newWarnings(answer.warnings, warnings)).toEqual([]);
    if ('opened' in answer) expect(differences(answer.opened, fixture.opened)).toEqual([]);
    else {
      // A deck that found no checkpoint would start again, and reach the same numbers.
      const origin = way === 'resume' ? `resumed from ${fixture.checkpoint}` : `restarted from ${fixture.restartFile}`;
      expect(answer.printed).toContain(`${origin} after step ${fixture.opened.exact.step}\n`);
      expect(answer.files).toEqual(expect.arrayContaining(files));
    }
    expect(differences(answer, fixture.continued, lacks)).toEqual([]);
  });
});
