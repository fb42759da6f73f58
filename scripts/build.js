// Builds dist/: the AssemblyScript kernels, the library as ES modules, and bundles of the program and the viewer.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import { buildSync } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

async function compileKernels(name, flags) {
  const common = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd,relaxed-simd,threads'];
  // 112 concerns vectors passed to JavaScript and 201 concerns 64-bit addresses; the kernels use neither.
  common.push('--disableWarning', '112', '--disableWarning', '201');
  // Keeps the names of functions, for profiles.
  common.push('--debug');
  const files = [`src/kernels/simd/${name}/index.ts`, '--outFile', `dist/kernels/${name}.wasm`];
  const { error } = await asc.main([...files, ...common, ...flags], { stdout: process.stdout, stderr: process.stderr });
  if (error) process.exit(1);
}

function compileLibrary() {
  try {
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
  } catch {
    process.exit(1);
  }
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
// A memory without a maximum reserves all the addresses that it can get.
// Growth detaches a buffer, after which V8 checks every access to any typed array. So each starts large enough for common use.
await compileKernels('element', ['--exportTable', '--initialMemory', '8', '--maximumMemory', '64']);
await compileKernels('crystal', ['--initialMemory', '32', '--maximumMemory', '512']);
const sharedMemory = ['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'];
await compileKernels('linear', sharedMemory);
await compileKernels('ordering', sharedMemory);
await compileKernels('assembly', sharedMemory);
compileLibrary();
bundlePrograms();
bundleViewer();
fillCodeCache();
