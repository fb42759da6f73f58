import { type Diagnostic, diagnosticAt, InputError, type Location } from '../../formats/location.js';
import type { SourceFile } from '../../formats/text.js';
import type { ActionCommand, Command, Item, ModelCommand, Rows } from './commands.js';
import type { Context, DeckSection, Vocabulary } from './grammar/context.js';
import { TOP_LEVEL } from './grammar/top-level.js';
import type { Line } from './scanner/line.js';
import { type OpenFile, type Sink, Source } from './scanner/source.js';
import { describeToken } from './scanner/tokens.js';
import { normalize, SourceText } from './source-text.js';

/** Returns whether a line ends the deck. Among the crack growth parameters, `stop` begins a condition instead. */
function endsDeck(line: Line): boolean {
  return (
    line.first.kind === 'word' &&
    !['if', 'killed', 'NODEs'].some((keyword) => line.sees(keyword, 1)) &&
    line.accept('STOP', 'EXIT', 'QUIT') !== undefined
  );
}

/** The logical lines that a command was read from, counted from 1. */
export interface Span {
  readonly first: number;
  last: number;
}

export interface ParsedDeck {
  readonly items: readonly Item[];
  /** The span of each command among the items, in their order. */
  readonly spans: readonly Span[];
  readonly text: SourceText;
}

/** A file with this many errors is taken to be no deck, and is not read further. */
const MOST_ERRORS = 1000;

class Parser implements Context, Sink {
  readonly items: Item[] = [];
  readonly spans: Span[] = [];
  readonly text = new SourceText();
  /** The number of the logical line that began the open section. */
  private headingLine = 1;
  private isEndingSection = false;
  private isMeshRow = false;
  private lineStart: Location = { file: '', line: 1, column: 1 };
  private lastCommand: Command | undefined;
  private section: DeckSection | undefined;
  /**
   * Whether a heading could not be read. The lines under it are then skipped, since they would only give more errors.
   */
  private isSkipping = false;
  private errorCount = 0;

  constructor(readonly vocabulary: Vocabulary) {}

  readonly report = (diagnostic: Diagnostic): void => {
    this.items.push({ kind: 'diagnostic', diagnostic, isStray: false });
    if (diagnostic.severity === 'error') this.errorCount++;
  };

  emit(command: ModelCommand | ActionCommand, location: Location = this.lineStart): void {
    const { lineStart, isEndingSection } = this;
    const current = this.text.lineCount + 1;
    // A section may gather a command from many lines, and give it out only at a later one.
    const isOfThisLine = !isEndingSection && location.file === lineStart.file && location.line >= lineStart.line;
    this.add(
      { location, ...command },
      { first: isOfThisLine ? current : this.headingLine, last: isEndingSection ? current - 1 : current },
    );
  }

  addStarCommand(command: Command, line: Line): void {
    this.text.add(normalize(line.tokens), false);
    this.add(command, { first: this.text.lineCount, last: this.text.lineCount });
  }

  echo(text: string): void {
    const last = this.items.at(-1);
    if (last?.kind === 'echo') last.lines.push(text);
    else this.items.push({ kind: 'echo', lines: [text] });
  }

  rows(part: 'coordinates' | 'incidences'): Rows {
    const last = this.lastCommand;
    this.isMeshRow = true;
    if (last?.kind === 'mesh rows' && last.part === part && last.location.file === this.lineStart.file) {
      this.spans[this.spans.length - 1].last = this.text.lineCount + 1;
      return last.rows;
    }
    const rows = { lines: [], numbers: [], ends: [], values: [] };
    this.emit({ kind: 'mesh rows', part, rows });
    return rows;
  }

  readAll(source: Source): void {
    for (let line = this.nextLine(source); line && !endsDeck(line); line = this.nextLine(source)) {
      this.lineStart = line.start;
      this.isMeshRow = false;
      try {
        if (this.section?.take(line) || this.takeCommand(line)) line.ignoreRest();
        else if (!this.isSkipping) this.reportStray(line);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        line.complain(error.message, error.location);
      }
      this.text.add(normalize(line.tokens), this.isMeshRow);
      if (this.errorCount < MOST_ERRORS) continue;
      line.complain(`after ${MOST_ERRORS} errors, the rest of the deck is not read`, line.start);
      break;
    }
    this.endSection();
  }

  /** Gives the open section all the plain rows that it takes, and returns the line after them. */
  private nextLine(source: Source): Line | undefined {
    const plainRows = this.section?.plainRows;
    if (!plainRows || this.errorCount >= MOST_ERRORS) return source.next();
    for (let row = source.peekRow(); row && plainRows.fits(row); row = source.peekRow()) {
      source.passRow();
      this.lineStart = { file: row.file, line: row.line, column: row.column };
      plainRows.add(row);
      this.text.add(row.normalized, true);
    }
    return source.next();
  }

  private add(command: Command, span: Span): void {
    this.lastCommand = command;
    this.items.push(command);
    this.spans.push(span);
  }

  private endSection(): void {
    this.isEndingSection = true;
    try {
      this.section?.end?.();
    } finally {
      this.isEndingSection = false;
    }
    this.section = undefined;
  }

  private takeCommand(line: Line): boolean {
    const rule = line.lookUp(TOP_LEVEL);
    if (!rule) return false;
    this.endSection();
    this.headingLine = this.text.lineCount + 1;
    this.isSkipping = true;
    this.section = rule(line, this);
    this.isSkipping = false;
    return true;
  }

  /** Reports a line that nothing takes. The open section goes on, so that one mistyped line is one error. */
  private reportStray(line: Line): void {
    const token = line.first;
    const what = this.section ? `neither a command nor ${this.section.lineName}` : 'not a command';
    const hint = /^[c!#]$/i.test(token.text) ? '; a comment starts in column 1' : '';
    const diagnostic = diagnosticAt(
      line.start,
      'error',
      `${describeToken(token)} is ${what}${hint}${line.suggestion()}`,
    );
    this.items.push({ kind: 'diagnostic', diagnostic, isStray: true });
    this.errorCount++;
  }
}

/** Reads a whole deck up to its `stop`. Faults do not throw: they stand among the commands. */
export function parseDeck(main: SourceFile, open: OpenFile, vocabulary: Vocabulary): ParsedDeck {
  const parser = new Parser(vocabulary);
  parser.readAll(new Source(main, open, parser));
  const { items, spans, text } = parser;
  return { items, spans, text };
}
