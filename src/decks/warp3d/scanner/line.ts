import { type Diagnostic, diagnosticAt, InputError, type Location } from '../../../formats/location.js';
import { blameComma, doubtOfComma, isNumber, touches } from './commas.js';
import { bestMatch, isSpelledAs, matches, plainMatch, suggest } from './keyword.js';
import { LARGEST_NUMBER } from './numeral.js';
import { describeToken, type Token } from './tokens.js';

export type Report = (diagnostic: Diagnostic) => void;

/** A cursor over the tokens of one logical line. */
export class Line {
  private index = 0;
  /** The keywords that were tested against the word at `triedAt`, from which a message may suggest one. */
  private tried: (readonly string[])[] = [];
  private triedAt = 0;

  /** There must be at least one token. */
  constructor(
    readonly tokens: readonly Token[],
    private readonly report: Report,
  ) {}

  get first(): Token {
    return this.tokens[0];
  }

  /** Where the line starts. */
  get start(): Location {
    const { file, line, column } = this.first;
    return { file, line, column };
  }

  /** Where the next token is, or would be. */
  get location(): Location {
    const { file, line, column, text } = this.peek() ?? this.tokens[this.tokens.length - 1];
    return { file, line, column: this.atEnd ? column + text.length : column };
  }

  get atEnd(): boolean {
    return this.index >= this.tokens.length;
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.index + ahead];
  }

  /** Returns the next word in lower case, or an empty string if the next token is not a word. */
  peekWord(ahead = 0): string {
    const token = this.peek(ahead);
    return token?.kind === 'word' ? token.text.toLowerCase() : '';
  }

  take(): Token {
    return this.tokens[this.index++];
  }

  sees(keyword: string, ahead = 0): boolean {
    const word = this.peekWord(ahead);
    if (word && ahead === 0) this.noteTried([keyword]);
    return word !== '' && matches(keyword, word);
  }

  seesNumber(ahead = 0): boolean {
    return isNumber(this.peek(ahead));
  }

  seesSymbol(symbol: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token?.kind === 'symbol' && token.text === symbol;
  }

  /** Takes the next word if it is one of the keywords, and returns that keyword. */
  accept(...keywords: readonly string[]): string | undefined {
    return this.acceptAny(keywords);
  }

  acceptSymbol(symbol: string): boolean {
    const isThere = this.seesSymbol(symbol);
    if (isThere) this.index++;
    return isThere;
  }

  /** Passes over optional words, in their order. */
  skip(...keywords: readonly string[]): void {
    for (const keyword of keywords) this.accept(keyword);
  }

  /** Passes over commas, and returns whether any token is left. */
  hasMore(): boolean {
    while (this.acceptSymbol(','));
    return !this.atEnd;
  }

  expect(...keywords: readonly string[]): string {
    return this.accept(...keywords) ?? this.expected(keywords.map((word) => `"${word.toLowerCase()}"`).join(' or '));
  }

  /** Takes one of the table's keywords, if it is there, and returns its entry. */
  lookUp<T>(table: Readonly<Record<string, T>>): T | undefined {
    const word = this.peekWord();
    if (!word) return undefined;
    const keyword = plainMatch(table, word);
    if (keyword !== undefined) this.index++;
    return table[keyword ?? this.acceptAny(Object.keys(table)) ?? ''];
  }

  choose<T>(table: Readonly<Record<string, T>>): T {
    return table[this.expect(...Object.keys(table))];
  }

  onOrOff(): boolean {
    return this.choose({ ON: true, OFf: false, yes: true, no: false });
  }

  /** Reads a number, which an `=` may precede. `what` names it in the message if there is none. */
  number(what: string): number {
    this.acceptSymbol('=');
    if (!this.seesNumber()) this.expected(`a number for ${what}`);
    const doubt = doubtOfComma(this.tokens, this.index);
    if (doubt) this.fail(doubt);
    if (Math.abs(this.tokens[this.index].value) > LARGEST_NUMBER)
      this.fail(`${this.tokens[this.index].text} is out of range: no number may exceed ${LARGEST_NUMBER}`);
    return this.take().value;
  }

  integer(what: string): number {
    this.acceptSymbol('=');
    return this.peek()?.kind === 'integer' ? this.take().value : this.expected(`a whole number for ${what}`);
  }

  name(what: string): string {
    const token = this.peek();
    const isName = token?.kind === 'word' || (token?.kind === 'string' && token.text.trim() !== '');
    return isName ? this.take().text.trim() : this.expected(`the name of ${what}`);
  }

  /** Reads a file name: a quoted string, or everything up to the next blank. */
  fileName(): string {
    if (this.atEnd || this.peek()?.text.trim() === '') this.expected('a file name');
    const first = this.take();
    if (first.kind === 'string') return first.text.trim();
    let name = first.text;
    while (this.peek()?.line === first.line && this.peek()?.column === first.column + name.length)
      name += this.take().text;
    return name;
  }

  /**
   * Warns of the rest of the line and passes over it. As in WARP3D, most commands ignore whatever follows the part that
   * they understand.
   */
  ignoreRest(): void {
    if (!this.hasMore()) return;
    this.refuseBrokenNumber();
    const rest = this.tokens.slice(this.index).map(({ text }) => text);
    this.warn(`the rest of the line is ignored: "${rest.join(' ')}"${this.suggestion()}`);
    this.dropRest();
  }

  /**
   * Passes over the rest of the line without a warning, as when the user has been told that the command has no effect.
   */
  dropRest(): void {
    this.index = this.tokens.length;
  }

  requireEnd(): void {
    if (this.hasMore()) this.expected('the end of the line');
  }

  warn(message: string, location: Location = this.location): void {
    this.report(diagnosticAt(location, 'warning', message));
  }

  /** Reports an error and reads on. */
  complain(message: string, location: Location = this.location): void {
    this.report(diagnosticAt(location, 'error', message));
  }

  fail(message: string, location: Location = this.location): never {
    throw new InputError(message, location);
  }

  expected(what: string): never {
    const token = this.peek();
    if (token?.kind === 'malformed') this.fail(`"${token.text}" is not a valid number`);
    const comma = blameComma(this.tokens, this.index);
    if (comma) this.fail(comma);
    const hint = this.seesSymbol('!') || this.seesSymbol('#') ? '; a comment after a command starts with $' : '';
    this.fail(
      `expected ${what}, but ${token ? `found ${describeToken(token)}` : 'the line ends'}${hint}${this.suggestion()}`,
    );
  }

  /** Names a keyword that would fit here and is near to the next word, as the end of a message. */
  suggestion(others: readonly string[] = []): string {
    return suggest(this.peekWord(), [...others, ...(this.triedAt === this.index ? this.tried.flat() : [])]);
  }

  private acceptAny(keywords: readonly string[]): string | undefined {
    const word = this.peekWord();
    if (!word) return undefined;
    const keyword = bestMatch(keywords, word);
    if (!keyword) {
      this.noteTried(keywords);
      return undefined;
    }
    if (!isSpelledAs(keyword, word) && !keywords.some((candidate) => isSpelledAs(candidate, word)))
      this.warn(`"${word}" is read as "${keyword.toLowerCase()}"`);
    this.index++;
    return keyword;
  }

  /** Fails if what is left over may be the rest of the number before it, as in `2,5`, `1 000`, `1/3` or `2.1x10^5`. */
  private refuseBrokenNumber(): void {
    const { tokens, index } = this;
    const [before, next] = [tokens[index - 1], tokens[index]];
    const comma = blameComma(tokens, index);
    if (comma) this.fail(comma);
    if (!isNumber(before)) return;
    const goesOn = touches(before, next) ? !/^[!#;]/.test(next.text) : /^(0\d\d|[\u00b7\u00d7*^/])/.test(next.text);
    if (goesOn)
      this.fail(`"${next.text}" seems to be part of the number ${before.text}; write a number like 1234.5 or 1.2e3`);
  }

  private noteTried(keywords: readonly string[]): void {
    if (this.triedAt !== this.index) this.tried = [];
    this.triedAt = this.index;
    this.tried.push(keywords);
  }
}
