import { addTo } from '../formats/files.js';

const BUFFER_SIZE = 1 << 16;

/** Gathers the printed output into large writes. The command `*output` can send it to a file. */
export class Printer {
  private pending = '';
  private file: string | undefined;

  constructor(private readonly write: (text: string) => void) {}

  print(text: string): void {
    this.pending += text;
    if (this.pending.length >= BUFFER_SIZE) this.flush();
  }

  printAll(pieces: Iterable<string>): void {
    for (const piece of pieces) this.print(piece);
  }

  flush(): void {
    const { pending } = this;
    this.pending = '';
    if (!pending) return;
    if (this.file) addTo(this.file, [pending]);
    else this.write(pending);
  }

  /** Goes back to the display after a file has failed, so that the rest of the text can still be seen. */
  abandonFile(): void {
    this.file = undefined;
  }

  /** Appends all further text to a file, or without a file sends it to the display. */
  redirect(file: string | undefined): void {
    this.flush();
    this.file = file;
  }
}
