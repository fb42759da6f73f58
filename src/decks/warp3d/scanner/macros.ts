// The texts of `*parameter`, which `@name` stands for.

import { diagnosticAt, InputError } from '../../../formats/location.js';
import { cached } from '../../../parallel/cached.js';
import type { Line, Report } from './line.js';

const MACRO = /@([^\s,'"]+)/g;
const LONGEST_TEXT = 10_000;
/** The limit on the length of all expansions in a deck together. */
const MOST_CHARACTERS = 50_000_000;
/**
 * A text up to this length, which WARP3D's all are, makes a deck only some times larger. What goes beyond it has a much
 * lower limit, so that a small file cannot fill the memory.
 */
const [SHORT_TEXT, MOST_BEYOND_SHORT] = [100, 1_000_000];

export class Macros {
  private readonly texts = new Map<string, string>();
  /** The names by their lower case. */
  private readonly spellings = new Map<string, Set<string>>();
  private expanded = 0;
  private beyondShort = 0;

  constructor(private readonly report: Report) {}

  get listing(): string[] {
    return [...this.texts].map(([name, text]) => `@${name} = "${text}"`);
  }

  define(line: Line): void {
    while (line.hasMore()) {
      const name = line.name('a parameter');
      line.acceptSymbol('=');
      const token = line.peek();
      if (token?.kind !== 'string' && !line.seesNumber()) line.expected(`the text of ${name} in quotes`);
      if (!token || token.text.length > LONGEST_TEXT)
        line.fail(`the text of a parameter may have at most ${LONGEST_TEXT} characters`);
      this.texts.set(name, line.take().text);
      cached(this.spellings, name.toLowerCase(), () => new Set()).add(name);
    }
  }

  /**
   * Replaces each `@name` in a line by its text. That text is not searched again, so no expansion can go on forever.
   */
  substitute(text: string, file: string, line: number): string {
    const end = text.includes('$') ? text.indexOf('$') : text.length;
    return text.replace(MACRO, (whole: string, name: string, offset: number): string => {
      if (offset > end) return whole;
      const location = { file, line, column: offset + 1 };
      const value = this.find(name);
      if (value === undefined) this.report(diagnosticAt(location, 'error', `no *parameter defines ${whole}`));
      this.expanded += value?.length ?? 0;
      if (this.expanded > MOST_CHARACTERS)
        throw new InputError(`the parameters of a deck may expand to at most ${MOST_CHARACTERS} characters`, location);
      this.beyondShort += Math.max(0, (value?.length ?? 0) - SHORT_TEXT);
      if (this.beyondShort > MOST_BEYOND_SHORT)
        throw new InputError(
          `the long parameters of a deck may expand to at most ${MOST_BEYOND_SHORT} characters beyond ${SHORT_TEXT} for each use; give a long list a name with "list"`,
          location,
        );
      return value ?? whole;
    });
  }

  /** WARP3D tells `@E` from `@e`, so the case counts where both are defined. */
  private find(name: string): string | undefined {
    if (this.texts.has(name)) return this.texts.get(name);
    const alike = [...(this.spellings.get(name.toLowerCase()) ?? [])];
    return alike.length === 1 ? this.texts.get(alike[0]) : undefined;
  }
}
