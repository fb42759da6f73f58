// The times of WARP3D's own decks. WARP3D does not run here, so a ratio to it is an estimate: the ratio to the first
// release in this run, times the ratio of that release to WARP3D where both were timed.

import { loadCases } from './conformance.js';
import { PROGRAM } from './processes.js';
import { geometricMean, startTable } from './table.js';

/** The groups that the first release can run, of which the cases that take WARP3D less than some seconds count as small. */
const OLDER_GROUPS = ['core', 'crystal', 'fracture', 'large', 'modern'];
const SMALL_SECONDS = 5;

/** The first release knows only WARP3D's conventions. */
const flags = (threads, ...others) => ['--conventions', 'warp3d', '--threads', threads, ...others];
const secondsOf = ({ seconds, passed }) => `${seconds.toFixed(2)}${passed ? '' : ' (fails)'}`;
const countsOf = ({ newton, cuts }) => `${newton} / ${cuts}`;
const sayMissing = (folder) => console.log(`\nThere are no conformance cases in ${folder}; give --cases FOLDER.`);

export async function printRealDecks({ cases: folder, release, direct, quick }) {
  const cases = (await loadCases(folder, 'real')).slice(0, quick ? 2 : undefined);
  if (cases.length === 0) return sayMissing(folder);
  const byThreads = ({ alone, paired }) => alone.seconds / paired.seconds;
  const byRelease = ({ alone, released }) => released.seconds / alone.seconds;
  const byWarp3d = (row) => (byRelease(row) * row.warp3dSeconds) / row.releaseSeconds;
  const printRow = startTable(
    ['Deck', ({ name }) => name],
    ['One thread, s', ({ alone }) => secondsOf(alone)],
    ['Two threads, s', ({ paired }) => secondsOf(paired)],
    ['Speed-up', (row) => byThreads(row).toFixed(2)],
    ['Newton / cuts', ({ alone }) => countsOf(alone)],
    direct && ['With `direct`', ({ exact }) => countsOf(exact)],
    direct && ['Its seconds', ({ exact }) => secondsOf(exact)],
    release && ['Release, s', ({ released }) => secondsOf(released)],
    release && ['Times the release', (row) => byRelease(row).toFixed(2)],
    release && ['Times WARP3D, estimated', (row) => byWarp3d(row).toFixed(2)],
  );
  const rows = [];
  for (const each of cases) {
    rows.push({
      ...each,
      alone: await each.run(PROGRAM, flags('1')),
      released: release && (await each.run(release, ['--threads', '1'])),
      paired: await each.run(PROGRAM, flags('2')),
      exact: direct && (await each.run(PROGRAM, flags('1', '--solver', 'direct'))),
    });
    printRow(rows.at(-1));
  }
  const summary = (ratioOf) =>
    `${geometricMean(rows.map(ratioOf)).toFixed(2)} as a geometric mean, and ${Math.min(...rows.map(ratioOf)).toFixed(2)} at the least`;
  console.log(
    `\n${rows.filter(({ alone, paired }) => alone.passed && paired.passed).length} of ${rows.length} decks pass.`,
  );
  console.log(`Two threads against one: ${summary(byThreads)}.`);
  if (!release) return console.log('Give --release to compare with the first release, and through it with WARP3D.');
  console.log(`Against the release: ${summary(byRelease)}.\nAgainst WARP3D, estimated: ${summary(byWarp3d)}.`);
}

export async function printSmallDecks({ cases: folder, release, quick }) {
  const groups = await Promise.all(OLDER_GROUPS.map((group) => loadCases(folder, group)));
  const cases = groups
    .flatMap((group) => group.slice(0, quick ? 2 : undefined))
    .filter(({ warp3dSeconds }) => warp3dSeconds < SMALL_SECONDS);
  if (cases.length === 0) return sayMissing(folder);
  const total = { passed: 0, seconds: 0, released: 0 };
  for (const { run } of cases) {
    const { passed, seconds } = await run(PROGRAM, flags('1'));
    total.passed += Number(passed);
    total.seconds += seconds;
    if (release) total.released += (await run(release, ['--threads', '1'])).seconds;
  }
  const ratio = release ? `, which is ${(total.released / total.seconds).toFixed(2)} times as fast as the release` : '';
  console.log(
    `\n${cases.length} small decks, of which ${total.passed} pass, take ${total.seconds.toFixed(1)} s on one thread${ratio}.`,
  );
}
