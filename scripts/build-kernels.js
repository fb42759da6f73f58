// Compiles the AssemblyScript kernels that the arguments name into dist/kernels/. Run it from the root of the package.
import asc from 'assemblyscript/asc';

// A memory without a maximum reserves all the addresses that it can get.
const SHARED_MEMORY = ['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'];
// Growth detaches a buffer, after which V8 checks every access to any typed array. So each starts large enough for common use.
const FLAGS_OF_KERNELS = {
  element: ['--exportTable', '--initialMemory', '8', '--maximumMemory', '64'],
  crystal: ['--initialMemory', '32', '--maximumMemory', '512'],
  linear: SHARED_MEMORY,
  ordering: SHARED_MEMORY,
  assembly: SHARED_MEMORY,
};

const common = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd,relaxed-simd,threads'];
// 112 concerns vectors passed to JavaScript and 201 concerns 64-bit addresses; the kernels use neither.
common.push('--disableWarning', '112', '--disableWarning', '201');
// Keeps the names of functions, for profiles.
common.push('--debug');

for (const name of process.argv.slice(2)) {
  const files = [`src/kernels/simd/${name}/index.ts`, '--outFile', `dist/kernels/${name}.wasm`];
  const words = [...files, ...common, ...FLAGS_OF_KERNELS[name]];
  const { error } = await asc.main(words, { stdout: process.stdout, stderr: process.stderr });
  if (error) process.exit(1);
}
