#!/usr/bin/env node
// The installed program. Most of a small job's time would go to compiling
// JavaScript, so this starts a bundle from V8's code cache. Another version of Node refuses the cache, and compiles.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

/** Most runs use nothing of these modules, so each is loaded when the first of its members is read. */
const SELDOM_USED = ['node:zlib', 'node:worker_threads', 'node:module', 'node:stream/consumers'];

const requireWhenUsed = (name) =>
  SELDOM_USED.includes(name) ? new Proxy({}, { get: (_, member) => require(name)[member] }) : require(name);

/** The build runs decks this way, so that the cache also holds the functions that are compiled on first use. */
function writeCacheAtExit(script, cache) {
  if (script.cachedDataRejected) throw new Error('V8 refuses the code cache that it has just written');
  process.on('exit', () => {
    // A cache is valid only under the flags with which it was written, and the kernels have set this one.
    if (process.versions.node.startsWith('20.'))
      require('node:v8').setFlagsFromString('--no-experimental-wasm-relaxed-simd');
    writeFileSync(cache, script.createCachedData());
  });
}

function start() {
  const bundle = __filename.replace(/\.js$/, '.bundle.js');
  const cache = __filename.replace(/\.js$/, '.cache');
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  // The build has made sure that the bundle is ASCII, which needs no decoding.
  const script = new Script(readFileSync(bundle, 'latin1'), { filename: bundle, cachedData });
  if (process.env.WEFT3D_WRITE_CODE_CACHE) writeCacheAtExit(script, cache);
  // Node's own modules have a code cache too, which V8 refuses once a flag has changed.
  require('node:perf_hooks');
  script.runInThisContext()(requireWhenUsed, pathToFileURL(__filename).href);
}

// Each WebAssembly memory reserves 10 GB of addresses, which `ulimit -v` forbids. With this flag it checks its bounds
// instead. Node takes the flag only at its start, so the program runs as a child that shares our fate.
const FLAG = '--disable-wasm-trap-handler';

function startChild() {
  const child = require('node:child_process').fork(__filename, process.argv.slice(2), {
    execArgv: [...process.execArgv, FLAG],
    // The C library would reserve 64 MB for each thread.
    env: { MALLOC_ARENA_MAX: '2', ...process.env },
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + require('node:os').constants.signals[signal]));
}

const hasFewAddresses = () =>
  existsSync('/proc/self/limits') && /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'latin1'));

if (process.execArgv.includes(FLAG)) {
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.channel?.unref();
  start();
} else if (hasFewAddresses() && process.allowedNodeEnvironmentFlags.has(FLAG)) startChild();
else start();
