// From files to logical lines: comments, continuation, macros and the star commands.

import { type Diagnostic, diagnosticAt, InputError, type Location } from '../../../formats/location.js';
import type { SourceFile } from '../../../formats/text.js';
import { batchesOfLines } from '../../../formats/text.js';
import type { Command } from '../commands.js';
import { Line } from './line.js';
import { Macros } from './macros.js';
import { LONGEST_GAP, NumberRow } from './number-row.js';
import { scanLine, type Token } from './tokens.js';

/** Opens an included file, or throws an `InputError` at the location of the `*input`. */
export type OpenFile = (name: string, location: Location) => SourceFile;

export interface Sink {
  /** Takes a star command that acts during the run, and its line. */
  addStarCommand(command: Command, line: Line): void;
  echo(text: string): void;
  readonly report: (diagnostic: Diagnostic) => void;
}

interface Level {
  readonly file: SourceFile;
  readonly batches: Iterator<readonly string[]>;
  /** The present batch of lines, and the place in it of the next one. */
  lines: readonly string[];
  next: number;
  lineNumber: number;
}

export const COMMENT = /^(?:[#!]|[cC](?:\s|$))/;
const LONG_GAP = new RegExp(`(?<![ \\t])[ \\t]{${LONGEST_GAP + 1},}(?=[^\\s$])`);
const INNER_GAP = new RegExp(`(?<=\\S)[ \\t]{${LONGEST_GAP + 1},}(?=[^\\s$])`);
const DEEPEST_INCLUDE = 100;
/** Files that include each other twice over are read without end. Each `*input` line adds to what is allowed. */
const [FREE_INCLUDES, INCLUDES_PER_LINE] = [5000, 100];
const TERMINAL = ['terminal', 'window', 'screen', 'display'];

/** Whether the last word of a command names the terminal, and not a file. */
function acceptTerminal(line: Line): boolean {
  const word = line.peekWord();
  const isTerminal = !line.peek(1) && word.length >= 5 && TERMINAL.some((name) => name.startsWith(word));
  if (isTerminal) line.take();
  return isTerminal;
}

export class Source {
  private readonly levels: Level[] = [];
  private readonly macros: Macros;
  private readonly includingLines = new Set<string>();
  private readonly row = new NumberRow();
  private includeCount = 0;
  private echoes = true;
  private endsAtLongGaps = false;

  constructor(
    main: SourceFile,
    private readonly open: OpenFile,
    private readonly sink: Sink,
  ) {
    this.macros = new Macros(sink.report);
    this.enter(main);
  }

  /** Returns the next logical line, or nothing at the end of the input. */
  next(): Line | undefined {
    const tokens: Token[] = [];
    try {
      for (let level = this.levels.at(-1); level; level = this.levels.at(-1)) {
        if (level.next === level.lines.length) this.refill(level);
        else if (this.read(level.lines[level.next++], level.file.name, ++level.lineNumber, tokens) && tokens.length > 0)
          break;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.sink.report(diagnosticAt(error.location, 'error', error.message));
      this.levels.length = 0;
      return undefined;
    }
    return tokens.length > 0 ? new Line(tokens, this.sink.report) : undefined;
  }

  /** Returns the next logical line if it is a plain row of numbers, without passing over it. */
  peekRow(): NumberRow | undefined {
    const { row, levels } = this;
    const level = levels.at(-1);
    if (!level || !row.read(level.lines, level.next)) return undefined;
    row.file = level.file.name;
    row.line = level.lineNumber + 1;
    return row;
  }

  /** Passes over the row that `peekRow` has just returned. */
  passRow(): void {
    const { lineCount } = this.row;
    const level = this.levels[this.levels.length - 1];
    if (this.echoes) for (let k = 0; k < lineCount; k++) this.sink.echo(level.lines[level.next + k]);
    level.next += lineCount;
    level.lineNumber += lineCount;
  }

  private refill(level: Level): void {
    const { value, done } = level.batches.next();
    if (done) this.levels.pop();
    else [level.lines, level.next] = [value, 0];
  }

  /** Adds the tokens of one line of a file, and says whether that ends the logical line. */
  private read(written: string, file: string, line: number, tokens: Token[]): boolean {
    if (written.includes('\0')) {
      const location = { file, line, column: written.indexOf('\0') + 1 };
      this.sink.report(diagnosticAt(location, 'error', 'this is binary data, not the text of a deck'));
      this.levels.pop();
      return false;
    }
    const isComment = COMMENT.test(written);
    const text = isComment || !written.includes('@') ? written : this.macros.substitute(written, file, line);
    if (this.echoes) this.sink.echo(text);
    if (isComment) return false;
    const count = tokens.length;
    scanLine(this.cutAtLongGap(text, count > 0, file, line), file, line, tokens);
    if (tokens.length === count) return false;
    const [first, last] = [tokens[count], tokens[tokens.length - 1]];
    if (first.kind === 'symbol' && first.text === '*') this.obey(new Line(tokens.splice(count), this.sink.report));
    else if (last.kind === 'symbol' && last.text === ',') tokens.pop();
    else return true;
    return false;
  }

  /** Decks can keep notes behind such a gap. The blanks that open a continuation line do not count. */
  private cutAtLongGap(text: string, isContinuation: boolean, file: string, line: number): string {
    const gap = this.endsAtLongGaps ? (isContinuation ? INNER_GAP : LONG_GAP).exec(text) : null;
    if (!gap || text.lastIndexOf('$', gap.index) >= 0) return text;
    const rest = gap.index + gap[0].length;
    const message = `as in WARP3D after any *echo, more than ${LONGEST_GAP} blanks end the line; "${text.slice(rest).trim()}" is ignored`;
    this.sink.report(diagnosticAt({ file, line, column: rest + 1 }, 'warning', message));
    return text.slice(0, gap.index);
  }

  private obey(line: Line): void {
    const location = line.start;
    line.take();
    const commands: Record<string, () => void> = {
      INPUT: () => this.include(line),
      INOUT: () => this.include(line),
      OUTPUT: () => {
        line.skip('to', 'file');
        const file = acceptTerminal(line) ? undefined : line.fileName();
        this.sink.addStarCommand({ kind: 'redirect', file, location }, line);
      },
      ECHO: () => {
        this.echoes = line.accept('OFF', 'on') !== 'OFF';
        this.endsAtLongGaps = true;
      },
      TIME: () => this.sink.addStarCommand({ kind: 'time', location }, line),
      RESET: () => line.warn('*reset has no effect: a deck with errors is never run', location),
      PARAMeter: () => this.defineMacros(line),
    };
    try {
      line.choose(commands)();
      line.ignoreRest();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      line.complain(error.message, error.location);
    }
  }

  private include(line: Line): void {
    line.skip('from', 'file');
    if (acceptTerminal(line)) {
      this.levels.length = 1;
      return;
    }
    const { location } = line;
    this.countInclude(line);
    const file = this.open(line.fileName(), location);
    if (this.levels.some((level) => level.file.identity === file.identity))
      line.fail(`${file.name} includes itself`, location);
    this.enter(file);
  }

  private countInclude(line: Line): void {
    const { levels, includingLines } = this;
    includingLines.add(`${line.start.line} ${levels.at(-1)?.file.identity}`);
    if (levels.length > DEEPEST_INCLUDE) line.fail(`includes may be nested at most ${DEEPEST_INCLUDE} deep`);
    if (++this.includeCount <= FREE_INCLUDES + INCLUDES_PER_LINE * includingLines.size) return;
    levels.length = 0;
    line.fail(
      `${includingLines.size} *input lines have included ${this.includeCount} files; they multiply without end`,
    );
  }

  private defineMacros(line: Line): void {
    if (line.peek(1) || !line.accept('DISPlay')) this.macros.define(line);
    else for (const text of this.macros.listing) this.sink.echo(text);
  }

  private enter(file: SourceFile): void {
    this.levels.push({ file, batches: batchesOfLines(file), lines: [], next: 0, lineNumber: 0 });
  }
}
