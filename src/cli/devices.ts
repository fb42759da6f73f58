import { availableParallelism, cpus } from 'node:os';
import { describeAdapter, GpuError, listAdapters } from '../run/gpu.js';

/** Prints the processor and the GPU adapters. A machine without a GPU is no error here. */
export async function printDevices(): Promise<void> {
  const lines = [`CPU: ${cpus()[0]?.model.trim() ?? 'unknown'}, ${availableParallelism()} threads`];
  try {
    for (const [k, adapter] of (await listAdapters()).entries())
      lines.push(`GPU: ${describeAdapter(adapter)}${k === 0 ? '; --gpu uses this one' : ''}`);
  } catch (error) {
    if (!(error instanceof GpuError)) throw error;
    lines.push(`GPU: none, since ${error.message}`);
  }
  process.stdout.write(`${lines.join('\n')}\n`);
}
