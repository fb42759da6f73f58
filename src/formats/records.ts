// Little-endian binary data, and the records of Fortran's unformatted files: each lies between two copies of its length.

const PIECE_SIZE = 1 << 16;

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export class ByteWriter {
  protected buffer = Buffer.allocUnsafe(2 * PIECE_SIZE);
  private view = viewOf(this.buffer);
  private length = 0;

  /** Whether enough has gathered to be worth a `take`. */
  get isFull(): boolean {
    return this.length >= PIECE_SIZE;
  }

  int32(value: number): void {
    const at = this.reserve(4);
    this.view.setInt32(at, value, true);
  }

  float32(value: number): void {
    const at = this.reserve(4);
    this.view.setFloat32(at, value, true);
  }

  float64(value: number): void {
    const at = this.reserve(8);
    this.view.setFloat64(at, value, true);
  }

  text(value: string): void {
    const at = this.reserve(value.length);
    this.buffer.write(value, at, 'latin1');
  }

  record(fill: () => void): void {
    const start = this.length;
    this.int32(0);
    fill();
    const size = this.length - start - 4;
    this.view.setInt32(start, size, true);
    this.int32(size);
  }

  /** Hands over what was written, and starts again. */
  take(): Uint8Array {
    const bytes = Buffer.from(this.buffer.subarray(0, this.length));
    this.length = 0;
    return bytes;
  }

  /** Adds room for some bytes, and returns where it begins. */
  protected reserve(size: number): number {
    this.length += size;
    if (this.length > this.buffer.length) {
      this.buffer = Buffer.concat([this.buffer], 2 * this.length);
      this.view = viewOf(this.buffer);
    }
    return this.length - size;
  }
}

/** Returns the contents of all the records, joined, or undefined if the bytes are not a sequence of records. */
export function joinRecords(bytes: Buffer): Buffer | undefined {
  const records: Buffer[] = [];
  for (let start = 0; start < bytes.length; ) {
    const size = start + 8 <= bytes.length ? bytes.readInt32LE(start) : -1;
    const end = start + 4 + size;
    if (size < 0 || end + 4 > bytes.length || bytes.readInt32LE(end) !== size) return undefined;
    records.push(bytes.subarray(start + 4, end));
    start = end + 4;
  }
  return Buffer.concat(records);
}
