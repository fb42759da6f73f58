#!/usr/bin/env node
// The installed program. Most of a small job's time would go to compiling
// JavaScript, so this starts a bundle from V8's code cache. Another version of Node refuses the cache, and compiles.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const bundle = __filename.replace(/\.js$/, '.bundle.js');
const cache = __filename.replace(/\.js$/, '.cache');
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(`(function (require, moduleUrl) {${readFileSync(bundle, 'utf8')}\n})`, {
  filename: bundle,
  cachedData,
});
// The build runs a deck this way, so that the cache also holds the functions that are compiled on first use.
if (process.env.WEFT3D_WRITE_CODE_CACHE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require, pathToFileURL(__filename).href);
