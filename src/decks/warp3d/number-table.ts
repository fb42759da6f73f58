import { InputError } from '../../formats/location.js';
import type { SourceFile } from '../../formats/text.js';
import { linesOf } from '../../formats/text.js';
import { Line, type Report } from './scanner/line.js';
import { COMMENT } from './scanner/source.js';
import { scanLine, type Token } from './scanner/tokens.js';

/** Reads one number of a row, or fails at it. */
type ColumnReader = (line: Line) => number;

/**
 * Reads a file of numbers, and returns its rows one after another. Blanks, commas or semicolons separate the numbers,
 * which may be quoted. The first row may be a heading, and comments are as in a deck.
 */
export function readNumberTable(file: SourceFile, columns: readonly ColumnReader[], report: Report): Float64Array {
  const values: number[] = [];
  let lineNumber = 0;
  let hasWarned = false;
  let isFirstRow = true;
  for (const written of linesOf(file)) {
    const text = /^[\s,;"]*$/.test(written) ? '' : written.replace(/[";]/g, ' ');
    const tokens: Token[] = [];
    if (!COMMENT.test(text.trimStart())) scanLine(text, file.name, lineNumber + 1, tokens);
    lineNumber++;
    if (tokens.length === 0) continue;
    const line = new Line(tokens, report);
    const isHeading = isFirstRow && text.split(/[\s,]+/).every((field) => !/^[-+.\d]/.test(field));
    isFirstRow = false;
    if (isHeading) {
      line.warn('this heading is not read; the columns must be in their usual order');
      continue;
    }
    for (const read of columns) {
      line.hasMore();
      values.push(read(line));
    }
    if (!line.hasMore()) continue;
    // With decimal commas, a line that has commas for separators too has more numbers than columns.
    if (!text.includes('.') && /\d,\d/.test(text)) line.expected('the end of the line');
    if (hasWarned) continue;
    line.warn(`only the first ${columns.length} numbers of each line are read`);
    hasWarned = true;
  }
  if (values.length === 0) throw new InputError('the file holds no numbers', { file: file.name, line: 1, column: 1 });
  return Float64Array.from(values);
}
