// The times of the generated models, each as a whole process.

import { readFileSync } from 'node:fs';
import { bracketFiles } from './bracket.js';
import { timeWeft3d } from './processes.js';
import { punchDeck } from './punch.js';
import { startTable } from './table.js';
import { twistedBlockDeck } from './twisted-block.js';

const punch = (n, steps = 5) => ({
  name: `punch ${n}${steps === 1 ? ', first step' : ''}`,
  deck: punchDeck(n, steps),
});

function bracket(size) {
  const model = bracketFiles(size);
  return model && { name: 'bracket of `tet10`', ...model };
}

/** Each returns the runs of one part of the benchmark, or undefined if it lacks Gmsh. `quick` makes them small. */
export const MODELS = {
  punch: (quick) => onBoth(punch(quick ? 12 : 48)),
  block: (quick) => onBoth({ name: `twisted block ${quick ? 10 : 32}`, deck: twistedBlockDeck(quick ? 10 : 32) }),
  bracket: (quick) => onBoth(bracket(quick ? 7 : 2.75)),
  // The estimate of the memory counts two states, and a first step writes only one.
  huge: (quick) => [{ ...punch(quick ? 16 : 149, 1), threads: 2, more: ['--memory', '30'] }],
  solvers: (quick) =>
    ['auto', 'multigrid', 'reused-factor', 'lpcg-hughes-winget', 'lpcg-diagonal', 'direct'].flatMap((solver) => {
      const { name, deck } = punch(quick ? 8 : 24);
      return onBoth({ name: `${name}, \`${solver}\``, deck, solver });
    }),
};

function onBoth(model) {
  return model && [1, 2].map((threads) => ({ ...model, threads }));
}

/** Times some of `MODELS`. The release runs beside those of one thread. */
export function printModels(parts, { release, quick }) {
  const printRow = startTable(
    ['Model', ({ name }) => name],
    ['Unknowns', ({ run }) => run.unknowns.toLocaleString('en-US')],
    ['Threads', ({ threads }) => threads],
    ['Seconds', ({ run }) => run.seconds.toFixed(1)],
    ['Elements', ({ run }) => run.elements.toFixed(1)],
    ['Solver', ({ run }) => run.linearSolver.toFixed(1)],
    ['Rest', ({ run }) => (run.seconds - run.elements - run.linearSolver).toFixed(1)],
    ['Newton / cuts / linear', ({ run }) => `${run.newton} / ${run.cuts} / ${run.linear}`],
    ['MB', ({ run }) => run.megabytes],
    ['Reaction', ({ run }) => run.reaction.toPrecision(6)],
    release && ['Release, s', ({ released }) => released?.seconds.toFixed(1)],
    release && ['Its MB', ({ released }) => released?.megabytes],
    release && ['Its reaction', ({ released }) => released?.reaction.toPrecision(6)],
    release && ['Times the release', ({ run, released }) => released && (released.seconds / run.seconds).toFixed(2)],
  );
  const skipped = [];
  for (const part of parts) {
    const runs = MODELS[part](quick);
    if (!runs) skipped.push(part);
    for (const { name, deck, files, threads, solver = 'auto', more = [] } of runs ?? []) {
      const flags = ['--threads', `${threads}`, '--solver', solver, ...more];
      const run = timeWeft3d(deck, flags, files);
      const released = release && threads === 1 ? timeWeft3d(deck, flags, files, release) : undefined;
      printRow({ name, threads, run, released });
    }
  }
  for (const part of skipped) console.log(`\nGmsh is not installed, so the ${part} is not timed.`);
}

export function printStartTime() {
  const cube = readFileSync(new URL('../../input/cube.inp', import.meta.url), 'utf8');
  const times = Array.from({ length: 11 }, () => timeWeft3d(cube, []).seconds).sort((a, b) => a - b);
  console.log(`\nOne element takes ${times[5].toFixed(2)} s, as the median of 11 runs.`);
}
