// What the printed tables share.

import { blanks, exponential, fixed, integer, text } from './fortran.js';
import type { Snapshot } from './snapshot.js';

/** The layout options of the `output` command. */
export interface TableOptions {
  readonly wide?: boolean;
  /** Whether values are printed with exponents, which the deck calls `eformat`. */
  readonly exponent?: boolean;
  readonly precision?: boolean;
  /** Whether pages have headings. Default: true. */
  readonly header?: boolean;
  /** Whether a table of reactions has only the sums. */
  readonly totalsOnly?: boolean;
}

export interface Columns {
  readonly perLine: number;
  /** The blanks before a value. */
  readonly gap: string;
  format(value: number): string;
}

export function columnsOf({ wide, exponent, precision }: TableOptions): Columns {
  const perLine = (precision ? 2 : 3) * (wide ? 2 : 1);
  if (precision)
    return {
      perLine,
      gap: blanks(3),
      format: (value) => (exponent ? exponential(value, 26, 19) : fixed(value, 26, 16)),
    };
  return { perLine, gap: blanks(8), format: (value) => (exponent ? exponential(value, 12, 5) : fixed(value, 12, 6)) };
}

/** Beyond this many lines a new page starts. */
const PAGE_LENGTH = 55;
/** The lines that a heading takes, without its labels. */
const HEADING_LENGTH = 9;

export class Pages {
  private page = 0;
  private used = Number.POSITIVE_INFINITY;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly options: TableOptions,
  ) {}

  /** Counts more lines as used, and returns whether they still fit on the page. */
  fits(lines: number): boolean {
    this.used += lines;
    return this.used <= PAGE_LENGTH;
  }

  /** Starts a new page and returns its heading. `labels` must be whole lines. */
  heading(title: string, labels: string): string {
    const { results, step, loading } = this.snapshot;
    this.page++;
    this.used = HEADING_LENGTH + labels.split('\n').length - 1;
    if (this.options.header === false) return '';
    const structure = `structure ${text(results.model.shortName, 8)}${blanks(this.options.wide ? 51 : 23)}`;
    return [
      '\f\n\n',
      `${blanks(8)}${structure}page no. ${integer(this.page, 4)}`,
      `${blanks(8)}step no. ${integer(step, 7)}${blanks(24)}loading ${text(loading, 8)}`,
      '',
      `${title}\n\n\n`,
      labels,
    ].join('\n');
  }
}
