#!/usr/bin/env node
import { FileError } from '../formats/files.js';
import { parseArguments, UsageError } from './arguments.js';
import { EXIT_CODES, run } from './run.js';

// A reader such as `head` may leave early. The result files are still wanted, so the run goes on.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`weft3d: cannot write the printed output: ${error.message}\n`);
  process.exit(EXIT_CODES.failed);
});

try {
  const request = await parseArguments(process.argv.slice(2));
  if (request) process.exitCode = await run(request);
} catch (error) {
  const isUsage = error instanceof UsageError || error instanceof FileError;
  const isMemory = error instanceof RangeError && /allocat|memory|array length/i.test(error.message);
  const cause = isUsage
    ? error.message
    : isMemory
      ? `out of memory: ${error.message}`
      : `internal error, please report it: ${process.env.WEFT3D_STACK ? (error as Error).stack : error}`;
  process.stderr.write(`weft3d: ${cause}\n`);
  process.exitCode = isUsage ? EXIT_CODES['bad input'] : EXIT_CODES.failed;
}
