import { type Diagnostic, diagnosticAt, InputError, type Location } from '../../formats/location.js';
import type { ActionCommand, Command, Item, ModelCommand, Rows } from './commands.js';
import type { Block, Context, Vocabulary } from './grammar/context.js';
import { TOP_LEVEL } from './grammar/top-level.js';
import type { Line } from './scanner/line.js';
import { type OpenFile, type Sink, Source, type SourceFile } from './scanner/source.js';
import { describeToken } from './scanner/tokens.js';

/** Among the crack growth parameters, `stop` begins a condition. */
function endsDeck(line: Line): boolean {
  return (
    !['if', 'killed', 'NODEs'].some((keyword) => line.sees(keyword, 1)) &&
    line.accept('STOP', 'EXIT', 'QUIT') !== undefined
  );
}

/** A file with more is no deck. */
const MOST_ERRORS = 1000;

class Parser implements Context, Sink {
  readonly items: Item[] = [];
  private lineStart: Location = { file: '', line: 1, column: 1 };
  private lastCommand: Command | undefined;
  private block: Block | undefined;
  /** After a heading that could not be read, the lines under it would only give more errors. */
  private isSkipping = false;
  private errorCount = 0;

  constructor(readonly vocabulary: Vocabulary) {}

  readonly report = (diagnostic: Diagnostic): void => {
    this.items.push({ kind: 'diagnostic', diagnostic, isStray: false });
    if (diagnostic.severity === 'error') this.errorCount++;
  };

  emit(command: ModelCommand | ActionCommand | Command, location: Location = this.lineStart): void {
    this.lastCommand = { location, ...command };
    this.items.push(this.lastCommand);
  }

  echo(text: string): void {
    const last = this.items.at(-1);
    if (last?.kind === 'echo') last.lines.push(text);
    else this.items.push({ kind: 'echo', lines: [text] });
  }

  rows(part: 'coordinates' | 'incidences'): Rows {
    const last = this.lastCommand;
    if (last?.kind === 'mesh rows' && last.part === part && last.location.file === this.lineStart.file)
      return last.rows;
    const rows = { lines: [], numbers: [], ends: [], values: [] };
    this.emit({ kind: 'mesh rows', part, rows });
    return rows;
  }

  readAll(source: Source): void {
    for (let line = source.next(); line && !endsDeck(line); line = source.next()) {
      this.lineStart = line.start;
      try {
        if (this.block?.take(line) || this.takeCommand(line)) line.ignoreRest();
        else if (!this.isSkipping) this.reportStray(line);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        line.complain(error.message, error.location);
      }
      if (this.errorCount < MOST_ERRORS) continue;
      line.complain(`after ${MOST_ERRORS} errors, the rest of the deck is not read`, line.start);
      break;
    }
    this.block?.end?.();
  }

  private takeCommand(line: Line): boolean {
    const rule = line.lookUp(TOP_LEVEL);
    if (!rule) return false;
    this.block?.end?.();
    this.block = undefined;
    this.isSkipping = true;
    this.block = rule(line, this);
    this.isSkipping = false;
    return true;
  }

  /** The block goes on, so that one mistyped line is one error. */
  private reportStray(line: Line): void {
    const token = line.first;
    const what = this.block ? `neither a command nor ${this.block.lineName}` : 'not a command';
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
export function parseDeck(main: SourceFile, open: OpenFile, vocabulary: Vocabulary): Item[] {
  const parser = new Parser(vocabulary);
  parser.readAll(new Source(main, open, parser));
  return parser.items;
}
