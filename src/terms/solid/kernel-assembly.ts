import type { KernelMatrix } from '../../kernels/assembly.js';
import type { ElementKernels } from '../../kernels/element.js';
import type { Lists } from '../../parallel/lists.js';

/** Has the kernel add its element's stiffness to a solver's matrix. */
export class KernelAssembly {
  /** The matrix that the kernel can reach, and the number by which it does so. */
  private matrix: KernelMatrix | undefined;
  private adder = 0;
  /** The range of that matrix's targets of which the kernel has a copy. Elements come in order, so one serves many. */
  private first = 0;
  private end = 0;

  constructor(private readonly kernels: ElementKernels) {}

  /** Sends the next stiffness to the blocks that the list `cell` of the targets names. */
  aim(matrix: KernelMatrix, { start, entries }: Lists, cell: number): void {
    const { kernels } = this;
    if (matrix !== this.matrix) {
      this.matrix = matrix;
      this.adder = kernels.connect(matrix);
      this.end = 0;
    }
    if (start[cell] < this.first || start[cell + 1] > this.end) {
      this.first = start[cell];
      this.end = Math.min(this.first + kernels.targets.length, entries.length);
      if (start[cell + 1] > this.end)
        throw new RangeError('The element has too many nodes for the kernel to assemble it');
      kernels.targets.set(entries.subarray(this.first, this.end));
    }
    kernels.functions.deliverToMatrix(this.adder, matrix.address, start[cell] - this.first);
  }
}
