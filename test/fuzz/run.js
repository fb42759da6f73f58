// npm run fuzz -- deck | mesh | restart [--first N] [--count N] [--show]
// Runs the trials in a child under caps on memory and time, so that a fatal error or a hang is a finding too.

import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runTrial } from './trials.js';

const [BATCH, CAP_KILOBYTES, CAP_SECONDS, PATIENCE_SECONDS] = [500, 4_000_000, 600, 30];

const number = (initial) => ({ type: 'string', default: `${initial}` });
const options = { first: number(1), count: number(10_000), show: { type: 'boolean' }, child: { type: 'boolean' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [kind = 'deck'] = positionals;
const [first, end] = [Number(values.first), Number(values.first) + Number(values.count)];

if (values.child || values.show) {
  for (let trial = first; trial < end; trial++) {
    const { status, fault, shown } = await runTrial(kind, trial);
    console.log(values.show ? `${shown}\n${status} ${fault || ''}` : JSON.stringify({ status, fault }));
  }
  process.exit();
}

const counts = {};
let [next, faults] = [first, 0];

function note(status, fault) {
  counts[status] = (counts[status] ?? 0) + 1;
  if (fault) console.log(`${kind} ${next}: ${fault}`);
  faults += Number(Boolean(fault));
  next++;
}

while (next < end) {
  const count = Math.min(BATCH, end - next);
  const words = [process.execPath, fileURLToPath(import.meta.url), kind, '--child', '--first', next, '--count', count];
  const caps = `ulimit -d ${CAP_KILOBYTES}; ulimit -t ${CAP_SECONDS}; exec "$@"`;
  const child = spawn('sh', ['-c', caps, 'sh', ...words.map(String)], { stdio: ['ignore', 'pipe', 'ignore'] });
  const closed = new Promise((resolve) => child.on('close', (code, signal) => resolve(signal ?? code)));
  const watchdog = setTimeout(() => child.kill('SIGKILL'), 1000 * PATIENCE_SECONDS);
  for await (const line of createInterface({ input: child.stdout })) {
    const { status, fault } = JSON.parse(line);
    note(status, fault);
    watchdog.refresh();
  }
  const ending = await closed;
  clearTimeout(watchdog);
  if (ending !== 0) note('crash', ending === 'SIGKILL' ? 'hang' : `the process ended with ${ending}`);
}
console.log(`${kind}: ${end - first} inputs in ${Math.round(performance.now() / 1000)} s, ${faults} faults;`, counts);
process.exitCode = faults > 0 ? 1 : 0;
