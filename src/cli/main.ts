import { FileError } from '../formats/files.js';
import { convertMesh } from '../run/convert.js';
import { GpuError } from '../run/gpu.js';
import { isOutOfMemory } from '../run/runner.js';
import { parseArguments, UsageError } from './arguments.js';
import { printDevices } from './devices.js';
import { copyExample } from './example.js';
import { Interruptions } from './interruption.js';
import { logJson } from './messages.js';
import { EXIT_CODES, run } from './run.js';

const interruptions = new Interruptions();

// The last lines may be lost after the run has ended.
process.on('exit', () => {
  const { lostOutput } = interruptions;
  if (!lostOutput || process.exitCode) return;
  process.stderr.write(`weft3d: ${lostOutput.message}\n`);
  process.exitCode = lostOutput.exitCode;
});

async function main(): Promise<void> {
  const request = await parseArguments(process.argv.slice(2));
  const printLines = (lines: readonly string[]): void => void process.stdout.write(`${lines.join('\n')}\n`);
  const warn = (message: string): void => void process.stderr.write(`weft3d: warning: ${message}\n`);
  if (request?.command === 'devices') await printDevices();
  else if (request?.command === 'example') printLines(copyExample(request.name));
  else if (request?.command === 'convert') printLines(convertMesh(request.source, request.target, request, warn));
  else if (request) process.exitCode = await run(request, interruptions);
}

const canBeMended = (error: unknown): error is Error =>
  error instanceof UsageError || error instanceof FileError || error instanceof GpuError;

function explain(error: unknown): string {
  if (canBeMended(error)) return error.message;
  if (isOutOfMemory(error)) return `out of memory: ${error.message}`;
  return `internal error, please report it: ${process.env.WEFT3D_STACK ? (error as Error).stack : error}`;
}

main().catch((error: unknown) => {
  const status = canBeMended(error) ? 'bad input' : 'failed';
  if (process.argv.includes('--log-json')) logJson('end', { status, message: explain(error) });
  else process.stderr.write(`weft3d: ${explain(error)}\n`);
  process.exitCode = EXIT_CODES[status];
});
