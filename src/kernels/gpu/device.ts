import {
  type AdapterInfo,
  acquireLibrary,
  type DeviceArray,
  GpuError,
  type Library,
  type LibraryKernel,
  releaseLibrary,
} from './library.js';
import { Source } from './source.js';

/** What a GPU has done for an analysis. */
export interface GpuUsage {
  readonly adapter: AdapterInfo;
  /** The back end of gpu.js that ran the kernels. */
  backEnd: string;
  launches: number;
  bytesSent: number;
  bytesReceived: number;
  /** The number of linear solves done on the GPU, and the number that fell back to the CPU. */
  solves: number;
  cpuSolves: number;
  /** The number of grain updates that converged on the GPU, and the number that were left to the CPU. */
  grains: number;
  cpuGrains: number;
  /**
   * The CPU refines the GPU's grains in double precision. These count its iterations and the grains that it refined.
   */
  refiningIterations: number;
  refinedGrains: number;
}

/** Writes the source text of the value, or of up to four values, that one thread returns. */
type KernelBody = (source: Source) => string | readonly string[];

/**
 * A compiled kernel. Its result stays on the device until the next launch overwrites it, or the next but one for a
 * kernel that feeds back. With several values per thread, those are the fastest index of the result.
 */
type Kernel = (...arrays: DeviceArray[]) => Promise<DeviceArray>;

const asGpuError = (error: unknown): GpuError =>
  new GpuError(
    `the GPU failed: ${String((error as Error).message ?? error)
      .split('\n')
      .slice(0, 2)
      .join(' ')}`,
    { cause: error },
  );

/** One analysis's use of the GPU. Whatever fails on it throws a `GpuError`. */
export class Device {
  readonly usage: GpuUsage;
  private readonly gpu: InstanceType<Library['GPU']>;
  private readonly kernels: LibraryKernel[] = [];
  private isClosed = false;

  private constructor(library: Library, adapter: AdapterInfo) {
    this.gpu = new library.GPU({ mode: 'webgpu' });
    const counts = { launches: 0, bytesSent: 0, bytesReceived: 0, solves: 0, cpuSolves: 0, grains: 0, cpuGrains: 0 };
    this.usage = { adapter, backEnd: 'none', ...counts, refiningIterations: 0, refinedGrains: 0 };
  }

  static async open(): Promise<Device> {
    const { library, adapter } = await acquireLibrary();
    const device = new Device(library, adapter);
    try {
      const [echo] = await device.receive(await device.sender([1])(Float32Array.of(3)));
      if (echo !== 3) throw new GpuError('the GPU failed: it does not return what it was sent');
    } catch (error) {
      await device.close();
      throw error;
    }
    return device;
  }

  /**
   * Compiles a kernel. `shape` counts the threads along x, y and z. With `feedsBack`, a result may be an argument of
   * the next launch.
   */
  kernel(shape: readonly number[], parameters: readonly string[], body: KernelBody, feedsBack = false): Kernel {
    const source = new Source();
    const result = body(source);
    const text = source.toFunction(parameters, result);
    const copies = Array.from({ length: feedsBack ? 2 : 1 }, () => this.compile(text, shape));
    const width = typeof result === 'string' ? [] : [result.length];
    let turn = 0;
    return (...arrays) => this.launch(copies[turn++ % copies.length], arrays, [...width, ...shape]);
  }

  /** Returns a function that uploads arrays of one shape to the device. Each upload overwrites the previous one. */
  sender(shape: readonly number[]): (values: Float32Array) => Promise<DeviceArray> {
    const length = shape.reduce((size, each) => size * each);
    const copy = this.compile('function (values) { return values[this.thread.x]; }', [length]);
    return (values) => {
      this.usage.bytesSent += values.byteLength;
      return this.launch(copy, [values], shape);
    };
  }

  async receive(array: DeviceArray): Promise<Float32Array> {
    const { output } = array;
    array.output = [output.reduce((size, each) => size * each)];
    try {
      const values = await array.toArray();
      this.usage.bytesReceived += values.byteLength;
      return values;
    } catch (error) {
      throw asGpuError(error);
    } finally {
      array.output = output;
    }
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    for (const kernel of this.kernels.splice(0)) kernel.destroy();
    await releaseLibrary();
  }

  private compile(text: string, shape: readonly number[]): LibraryKernel {
    const kernel = this.gpu.createKernel(text, { output: [...shape], pipeline: true, loopMaxIterations: 2 ** 24 });
    this.kernels.push(kernel);
    return kernel;
  }

  private async launch(kernel: LibraryKernel, parameters: unknown[], shape: readonly number[]): Promise<DeviceArray> {
    try {
      const result = await kernel(...parameters);
      // gpu.js can fall back to the CPU without a word.
      this.usage.backEnd = kernel.kernel.constructor.mode;
      if (this.usage.backEnd !== 'webgpu') throw new Error(`gpu.js ran on its ${this.usage.backEnd} back end`);
      this.usage.launches++;
      // A kernel takes only arrays of scalars, and an array of vectors has the same bytes as one with an index more.
      return Object.assign(result, { output: shape, componentCount: 1 });
    } catch (error) {
      throw asGpuError(error);
    }
  }
}
