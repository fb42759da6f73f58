import { addTo } from '../formats/files.js';

const BUFFER_SIZE = 1 << 16;

/** Printed output, gathered into large writes. `*output` can send it to a file. */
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

  /** Goes back to the display, where the rest of the text can still be seen. */
  abandonFile(): void {
    this.file = undefined;
  }

  /** The text is added to the file. */
  redirect(file: string | undefined): void {
    this.flush();
    this.file = file;
  }
}
