// npm run bench: the punch beside CalculiX, with every solver. See docs/performance.md.

import { timeCalculix, timeWeft3d } from './processes.js';
import { punchDeck, punchForCalculix } from './punch.js';

const calculix = timeCalculix(punchForCalculix(24));
console.log(
  calculix ? `CalculiX, punch 24, one thread: ${calculix.toFixed(1)} s\n` : 'CalculiX (ccx) is not installed.\n',
);
console.log(
  '| Solver | Threads | Seconds | Times CalculiX | Newton | Linear | Reaction | MB | Phases |\n|---|--:|--:|--:|--:|--:|--:|--:|---|',
);
const deck = punchDeck(24);
for (const solver of ['lpcg-hughes-winget', 'lpcg-diagonal', 'direct']) {
  for (const threads of [1, 2]) {
    const { seconds, newton, linear, reaction, megabytes, phases } = timeWeft3d(deck, [
      '--solver',
      solver,
      '--threads',
      `${threads}`,
    ]);
    const ratio = calculix ? (calculix / seconds).toFixed(1) : '';
    console.log(
      `| ${[solver, threads, seconds.toFixed(1), ratio, newton, linear, reaction.toFixed(4), megabytes, phases].join(' | ')} |`,
    );
  }
}
