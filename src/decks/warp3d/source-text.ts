// The text of a deck as checkpoints know it: its logical lines, after macros and includes, without comments or layout.
// It does not depend on what the grammar makes of a line, so a later release can parse the line in any way.

import type { Hash } from 'node:crypto';
import { createHash } from 'node:crypto';
import type { Token } from './scanner/tokens.js';

/** Returns the tokens of a line with one blank between them. Case counts only inside strings. */
export function normalize(tokens: readonly Token[]): string {
  let line = '';
  for (const { kind, text } of tokens)
    line += kind === 'string' ? `"${text}" ` : `${kind === 'integer' ? text : text.toLowerCase()} `;
  return line;
}

const LINES_PER_CHUNK = 1024;

interface Chunk {
  /** The hash of all lines before the chunk. */
  readonly before: Hash;
  /** The lines of a full chunk as one string, which takes far less memory. It is empty if they are all rows of a mesh. */
  text: string;
}

const joined = (lines: readonly string[]): string => (lines.length > 0 ? `${lines.join('\n')}\n` : '');

/**
 * The normalized lines of a deck. No checkpoint stands amid the rows of a mesh, so only a hash of those rows is kept.
 */
export class SourceText {
  lineCount = 0;
  private readonly chunks: Chunk[] = [{ before: createHash('sha256'), text: '' }];
  /** The lines of the last chunk, which is not full. */
  private lines: string[] = [];
  private hasOnlyRows = true;

  add(line: string, isMeshRow: boolean): void {
    this.lines.push(line);
    this.hasOnlyRows &&= isMeshRow;
    this.lineCount++;
    if (this.lineCount % LINES_PER_CHUNK === 0) this.endChunk();
  }

  /**
   * Returns the SHA-256 of the first lines, or undefined if the deck is shorter or they end amid the rows of a mesh.
   */
  hashOf(count: number): string | undefined {
    const index = Math.floor(count / LINES_PER_CHUNK);
    const lines = this.linesOf(index);
    const rest = count % LINES_PER_CHUNK;
    if (index >= this.chunks.length || lines.length < rest) return undefined;
    return this.chunks[index].before
      .copy()
      .update(joined(lines.slice(0, rest)))
      .digest('hex');
  }

  /** Returns a line by its number from 1, unless it is a row of a mesh. */
  line(number: number): string | undefined {
    return this.linesOf(Math.floor((number - 1) / LINES_PER_CHUNK))[(number - 1) % LINES_PER_CHUNK];
  }

  private linesOf(chunk: number): readonly string[] {
    return chunk === this.chunks.length - 1 ? this.lines : (this.chunks[chunk]?.text.split('\n').slice(0, -1) ?? []);
  }

  private endChunk(): void {
    const chunk = this.chunks[this.chunks.length - 1];
    const text = joined(this.lines);
    this.chunks.push({ before: chunk.before.copy().update(text), text: '' });
    if (!this.hasOnlyRows) chunk.text = text;
    this.lines = [];
    this.hasOnlyRows = true;
  }
}
