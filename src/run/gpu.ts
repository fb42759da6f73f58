// What a run says about its GPU.

import type { GpuUsage } from '../kernels/gpu/device.js';
import type { AdapterInfo } from '../kernels/gpu/library.js';

export { GpuError, listAdapters } from '../kernels/gpu/library.js';

export function describeAdapter({ name, isSoftware }: AdapterInfo): string {
  return isSoftware ? `${name} (software, which is slower than the CPU's own kernels)` : name;
}

export function describeUsage(usage: GpuUsage): string {
  const { launches, solves, cpuSolves, grains, cpuGrains, refiningIterations, refinedGrains } = usage;
  const [sent, received] = [usage.bytesSent, usage.bytesReceived].map((bytes) => (bytes / 1e6).toFixed(2));
  const refining =
    refinedGrains > 0 ? `; ${(refiningIterations / refinedGrains).toFixed(2)} refining iterations each` : '';
  return [
    `\n >> GPU: ${launches} launches on ${usage.backEnd}, ${sent} MB sent, ${received} MB received`,
    `    linear solves: ${solves} on the GPU, ${cpuSolves} fell back to the CPU`,
    ...(grains + cpuGrains > 0
      ? [`    grain updates: ${grains} on the GPU, ${cpuGrains} fell back to the CPU${refining}`]
      : []),
    '',
  ].join('\n');
}
