// Builds dist/: the AssemblyScript kernels, the TypeScript sources, and bundles of the two programs.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import { buildSync } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

async function compileKernels(name, flags) {
  const common = [
    '-O3',
    ...(process.env.NAMES ? ['--debug'] : []),
    '--noAssert',
    '--runtime',
    'stub',
    '--enable',
    'simd,threads',
  ];
  // 112 concerns vectors passed to JavaScript and 201 concerns 64-bit addresses; the kernels use neither.
  common.push('--disableWarning', '112', '--disableWarning', '201');
  const files = [`src/kernels/simd/${name}/index.ts`, '--outFile', `dist/kernels/${name}.wasm`];
  const { error } = await asc.main([...files, ...common, ...flags], { stdout: process.stdout, stderr: process.stderr });
  if (error) process.exit(1);
}

rmSync('dist', { recursive: true, force: true });
await compileKernels('element', []);
await compileKernels('linear', [
  '--importMemory',
  '--sharedMemory',
  '--initialMemory',
  '1',
  '--maximumMemory',
  '65536',
]);
try {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
} catch {
  process.exit(1);
}
// One file loads several times faster than two hundred. The library stays as the compiler wrote it.
buildSync({
  entryPoints: ['src/cli/main.ts', 'src/engine/worker.ts'],
  outdir: 'dist',
  allowOverwrite: true,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
});
chmodSync('dist/cli/main.js', 0o755);
