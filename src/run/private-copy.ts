import { randomBytes } from 'node:crypto';
import { closeSync, ftruncateSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { accessing } from '../formats/files.js';

/**
 * A copy of a file's text that no other job can reach. It lies on the disk beside the file, but has no name, so it goes
 * with the process however that ends.
 */
export class PrivateCopy {
  private readonly descriptor: number;
  private length = 0;

  constructor(private readonly file: string) {
    const temporary = `${file}.${randomBytes(4).toString('hex')}.partial`;
    this.descriptor = accessing('write', file, () => openSync(temporary, 'wx+'));
    accessing('write', file, () => unlinkSync(temporary));
  }

  read(): string {
    const bytes = Buffer.alloc(this.length);
    accessing('read', this.file, () => {
      for (let done = 0; done < bytes.length; )
        done += readSync(this.descriptor, bytes, done, bytes.length - done, done);
    });
    return bytes.toString();
  }

  replace(text: string): void {
    accessing('write', this.file, () => ftruncateSync(this.descriptor, 0));
    this.length = 0;
    this.add(text);
  }

  add(text: string): void {
    const bytes = Buffer.from(text);
    accessing('write', this.file, () => {
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.length + done);
    });
    this.length += bytes.length;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
