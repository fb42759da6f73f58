// Every released restart format opens, and goes on to the answer that its own release got.

import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { ALIVE, FADING } from '../../src/terms/damage.js';
import { scratchFolder } from '../support/decks.js';
import { answerOf, differences, fixturesIn, formatFolders, PLUGIN, unpack, WAYS } from './continuation.js';

interface Warning {
  readonly line: number;
  readonly message: string;
}

/** The first release did not warn of hourglass modes or of locking, which a lone brick and some tetrahedra here have. */
const ADDED_WARNING = /hourglass modes spoil the displacements: element 3,|the type tet4 lock where they flow/;

/** A warning may be reworded, so one counts as new if its line has more of them than it had. */
function newWarnings(found: readonly Warning[], recorded: readonly Warning[]): Warning[] {
  const countAt = (warnings: readonly Warning[], line: number) => warnings.filter((each) => each.line === line).length;
  const known = found.filter(({ message }) => !ADDED_WARNING.test(message));
  return known.filter(({ line }) => countAt(known, line) > countAt(recorded, line));
}

/**
 * The fixtures of format 1 hold what the records of fading elements gave, where results now show zeros. This checks the zeros, and
 * then reads those records as if their elements were alive. Returns the answer, and the count of fading elements.
 */
function readWithRecords(simulation: library.Simulation, fixture: object) {
  const shown = answerOf(simulation, fixture);
  const status = simulation.snapshot.results.deaths;
  const fading = [...status.keys()].filter((element) => status[element] === FADING);
  for (const name of ['stresses', 'work density', 'c1', 'c2', 'c3', 'strains'] as const)
    expect(fading.flatMap((element) => shown.close[name][element]).filter((value) => value !== 0)).toEqual([]);
  for (const element of fading) status[element] = ALIVE;
  const { close } = answerOf(simulation, fixture);
  for (const element of fading) status[element] = FADING;
  return { exact: shown.exact, close, fadingCount: fading.length };
}

const plugins = [await library.loadPlugin(PLUGIN)];

describe.each(formatFolders().map((folder) => [basename(folder), folder]))('%s', (formatName, format) => {
  const cases = fixturesIn(format).flatMap((fixture) =>
    Object.keys(fixture.ways).map((way) => [fixture.name, way as keyof typeof WAYS, fixture] as const),
  );

  test.each(cases)('%s goes on by %s', async (_, way, fixture) => {
    const directory = scratchFolder();
    unpack(fixture, directory);
    let fadingCount = 0;
    const read = (simulation: library.Simulation) => {
      const found = readWithRecords(simulation, fixture);
      fadingCount += found.fadingCount;
      return formatName === 'format-1' ? found : answerOf(simulation, fixture);
    };
    const answer = await WAYS[way](library, fixture, { directory, plugins, threads: 1, read });
    if (fixture.name === 'fading') expect(fadingCount).toBeGreaterThan(0);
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
