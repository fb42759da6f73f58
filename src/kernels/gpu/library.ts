// gpu.js on Dawn. They are optional packages, and are loaded only here, when a GPU is asked for.

import { importModule } from '../import-module.js';

/** There is no GPU to use, or it has failed. */
export class GpuError extends Error {
  override readonly name = 'GpuError';
}

/** The output of a kernel, which stays on the device. */
export interface DeviceArray {
  /** The array's dimensions, with the index that runs fastest first. */
  output: readonly number[];
  componentCount: number;
  toArray(): Promise<Float32Array>;
}

export interface LibraryKernel {
  (...parameters: unknown[]): Promise<DeviceArray>;
  readonly kernel: { readonly constructor: { readonly mode: string } };
  destroy(): void;
}

interface Adapter {
  readonly info: Readonly<Record<'vendor' | 'device' | 'description', string>> & {
    readonly isFallbackAdapter?: boolean;
  };
}

interface WebGpu {
  requestAdapter(options?: object): Promise<Adapter | null>;
}

export interface Library {
  readonly GPU: new (settings: object) => { createKernel(source: string, settings: object): LibraryKernel };
  readonly WebGPUContext: { acquire(): Promise<{ adapter: Adapter }>; destroy(): Promise<void> };
}

export interface AdapterInfo {
  readonly name: string;
  /** Whether the adapter runs on the CPU. Such an adapter can check the kernels, but says nothing about their speed. */
  readonly isSoftware: boolean;
}

const NO_ADAPTER =
  'there is no WebGPU adapter. Install the driver of your graphics card with Vulkan (libvulkan1 on Debian), Metal or Direct3D 12. ' +
  'To try the kernels without a card, install chromium-common and set VK_ICD_FILENAMES=/usr/lib/chromium/vk_swiftshader_icd.json';

/**
 * gpu.js finds WebGPU in this global and keeps a single device. So the analyses of a process share the library, and
 * `users` counts them.
 */
const scope = globalThis as { navigator?: { gpu?: WebGpu } };
let users = 0;
let opening: Promise<{ library: Library; adapter: AdapterInfo }> | undefined;
let closing: Promise<void> = Promise.resolve();

function describe({ info }: Adapter): AdapterInfo {
  const name = [info.device || info.vendor, info.description].filter(Boolean).join(', ');
  return { name, isSoftware: info.isFallbackAdapter === true || /swiftshader|llvmpipe|basic render/i.test(name) };
}

async function connect(): Promise<{ library: Library; adapter: AdapterInfo }> {
  await closing;
  let library: Library;
  try {
    const dawn = (await importModule('webgpu')) as { globals: object; create(flags: string[]): WebGpu };
    library = ((await importModule('gpu.js')) as { default: Library }).default;
    Object.assign(globalThis, dawn.globals);
    scope.navigator ??= {};
    // Dawn crashes if an instance is garbage-collected while objects of its devices live on, so it is kept for good.
    scope.navigator.gpu ??= dawn.create([]);
  } catch (error) {
    const [cause] = String((error as Error).message).split('\n');
    throw new GpuError(
      `the GPU packages cannot be loaded (${cause}); install them with "npm install gpu.js@2.24.1 webgpu@0.6.2"`,
    );
  }
  const context = await library.WebGPUContext.acquire().catch(() => undefined);
  if (!context) throw new GpuError(NO_ADAPTER);
  return { library, adapter: describe(context.adapter) };
}

/**
 * Loads the library or joins its users. Each success must be followed by `releaseLibrary`, or the process cannot end.
 */
export async function acquireLibrary(): Promise<{ library: Library; adapter: AdapterInfo }> {
  users++;
  opening ??= connect();
  try {
    return await opening;
  } catch (error) {
    await releaseLibrary();
    throw error;
  }
}

export function releaseLibrary(): Promise<void> {
  if (--users > 0) return closing;
  closing = Promise.resolve(opening)
    .then((open) => open?.library.WebGPUContext.destroy())
    .catch(() => undefined);
  opening = undefined;
  return closing;
}

/** Lists the adapters, beginning with the one that a run would use. Throws a `GpuError` if there is none. */
export async function listAdapters(): Promise<AdapterInfo[]> {
  const found = [(await acquireLibrary()).adapter];
  try {
    for (const options of [{ powerPreference: 'high-performance' }, { powerPreference: 'low-power' }]) {
      const adapter = await scope.navigator?.gpu?.requestAdapter(options);
      if (adapter && !found.some(({ name }) => name === describe(adapter).name)) found.push(describe(adapter));
    }
  } finally {
    await releaseLibrary();
  }
  return found;
}
