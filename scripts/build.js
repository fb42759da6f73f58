// Builds dist/: the AssemblyScript kernels, the library as ES modules, and bundles of the program and the viewer.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Runs some scripts side by side, and ends the build if any fails. */
async function runAll(...commands) {
  const children = commands.map((words) => spawn(process.execPath, words, { stdio: 'inherit' }));
  const endings = await Promise.all(children.map((child) => once(child, 'exit')));
  if (endings.some(([status]) => status !== 0)) process.exit(1);
}

/** The bundler leaves other characters only in comments and regular expressions, where an escape means the same. */
function escapeBeyondAscii(file) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(file, readFileSync(file, 'utf8').replace(/[\u0080-\uffff]/g, escaped));
}

/**
 * The bundler turns each `const` at the top of a module into a `var`, which V8 loads and checks at every use. This turns
 * back the constants and classes of our own modules, whose names begin with a capital.
 */
function restoreConstants(file) {
  const restore = (module) =>
    module.startsWith('// src/') ? module.replace(/^var (?=\[?[A-Z].* = )/gm, 'const ') : module;
  const modules = readFileSync(file, 'utf8').split(/^(?=\/\/ \S+\.\w+$)/m);
  writeFileSync(file, modules.map(restore).join(''));
}

/** dist/cli/ is CommonJS, which starts faster. */
function bundlePrograms() {
  rmSync('dist/cli', { recursive: true });
  mkdirSync('dist/cli');
  writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
  const common = {
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    define: { 'import.meta.url': 'moduleUrl' },
  };
  buildSync({
    ...common,
    entryPoints: ['src/problem/worker.ts'],
    outfile: 'dist/cli/worker.js',
    banner: { js: "const moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
  });
  buildSync({
    ...common,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/cli/main.bundle.js',
    external: ['yargs/yargs'],
    supported: { 'dynamic-import': false },
    banner: { js: '(function (require, moduleUrl) {' },
    footer: { js: '})' },
  });
  for (const file of ['worker.js', 'main.bundle.js']) restoreConstants(`dist/cli/${file}`);
  escapeBeyondAscii('dist/cli/main.bundle.js');
  writeFileSync('dist/cli/import.js', 'module.exports = (url) => import(url);\n');
  copyFileSync('scripts/launcher.cjs', 'dist/cli/main.js');
  chmodSync('dist/cli/main.js', 0o755);
}

/** The script and the styles that each report carries, with the licences of its libraries. */
function bundleViewer() {
  const licences = ['three', 'uplot'].map((name) => `${name}: ${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`);
  rmSync('dist/viewer', { recursive: true });
  buildSync({
    entryPoints: ['src/viewer/main.ts', 'src/viewer/style.css'],
    outdir: 'dist/report',
    bundle: true,
    minify: true,
    target: 'es2022',
    footer: { js: `/*\n${licences.join('\n')}*/` },
  });
}

function fillCodeCache() {
  const cwd = mkdtempSync(join(tmpdir(), 'weft3d-build-'));
  const env = { ...process.env, WEFT3D_WRITE_CODE_CACHE: '1' };
  for (const deck of ['tube.inp', 'cube.inp'])
    execFileSync(process.execPath, [resolve('dist/cli/main.js'), 'run', resolve('input', deck)], { cwd, env });
  rmSync(cwd, { recursive: true });
}

rmSync('dist', { recursive: true, force: true });
await runAll(
  ['scripts/build-kernels.js', 'element', 'crystal'],
  ['scripts/build-kernels.js', 'linear', 'ordering', 'assembly'],
  ['node_modules/typescript/bin/tsc'],
);
bundlePrograms();
bundleViewer();
fillCodeCache();
