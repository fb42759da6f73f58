// A keyword is written as in the manual. Of `COORDinates` only the capitals are tested, and anything may follow them.
// One without capitals, such as `nu`, must match whole.

import { distance } from 'fastest-levenshtein';
import { LOWER_CASE } from './characters.js';

const stems = new Map<string, string>();

/** The letters that a word must start with; empty if it must match whole. */
function stemOf(keyword: string): string {
  let stem = stems.get(keyword);
  if (stem === undefined) {
    stem = (/[a-z]/.test(keyword) ? (/^.*[A-Z]/.exec(keyword)?.[0] ?? '') : keyword).toLowerCase();
    stems.set(keyword, stem);
  }
  return stem;
}

/** Returns whether a word, which must be in lower case, matches a keyword. */
export function matches(keyword: string, word: string): boolean {
  if ((keyword.charCodeAt(0) | LOWER_CASE) !== (word.charCodeAt(0) | LOWER_CASE)) return false;
  const stem = stemOf(keyword);
  return stem ? word.startsWith(stem) : word === keyword;
}

/** Whether a matching word is the keyword, cut short or in the plural, and not something else that starts alike. */
export function isSpelledAs(keyword: string, word: string): boolean {
  const whole = keyword.toLowerCase();
  return whole.startsWith(word) || word === `${whole}s`;
}

const testedLength = (keyword: string): number => stemOf(keyword).length || keyword.length;

/** Returns the keyword that matches a word. If several do, it is the one that tests the most letters. */
export function bestMatch(keywords: Iterable<string>, word: string): string | undefined {
  let best: string | undefined;
  for (const keyword of keywords)
    if (matches(keyword, word) && (!best || testedLength(keyword) > testedLength(best))) best = keyword;
  return best;
}

const plainMatches = new WeakMap<object, Map<string, string>>();

/** Returns the key of a table that a word matches and is spelled as. It is kept, since a deck may use it on every line. */
export function plainMatch(table: object, word: string): string | undefined {
  const known = plainMatches.get(table)?.get(word);
  if (known !== undefined) return known;
  const keyword = bestMatch(Object.keys(table), word);
  if (keyword === undefined || !isSpelledAs(keyword, word)) return undefined;
  plainMatches.set(table, (plainMatches.get(table) ?? new Map<string, string>()).set(word, keyword));
  return keyword;
}

/** Returns the end of a message that names the word which was probably meant, or an empty string if none is close. */
export function suggest(word: string, candidates: Iterable<string>): string {
  const typed = word.toLowerCase();
  const sorted = (text: string): string => [...text].sort().join('');
  let [best, least] = ['', typed.length < 3 || typed.length > 40 ? 0 : typed.length < 6 ? 2 : 3];
  for (const candidate of candidates) {
    const whole = candidate.toLowerCase();
    const edits = distance(typed, whole);
    // Two letters that have changed places count as one typing error.
    const typos = edits === 2 && sorted(typed) === sorted(whole) ? 1 : edits;
    if (typos > 0 && typos < least && whole.length > 2) [best, least] = [whole, typos];
  }
  return best && `; did you mean "${best}"?`;
}
