// A comma separates two numbers. Where it could as well be a decimal comma or a thousands separator, the input is
// refused.

import type { Token } from './tokens.js';

export const isNumber = (token: Token | undefined): token is Token =>
  token?.kind === 'integer' || token?.kind === 'real';

export const touches = (first: Token, second: Token): boolean =>
  first.line === second.line && first.column + first.text.length === second.column;

/** Returns whether the token at `index` is a comma that touches digits on both sides. */
function isTight(tokens: readonly Token[], index: number): boolean {
  if (index < 1 || index + 1 >= tokens.length || tokens[index].text !== ',') return false;
  const [before, comma, after] = tokens.slice(index - 1, index + 2);
  return (
    isNumber(before) && isNumber(after) && /^\d/.test(after.text) && touches(before, comma) && touches(comma, after)
  );
}

const explanation = (tokens: readonly Token[], comma: number): string =>
  `"${tokens[comma - 1].text},${tokens[comma + 1].text}" may have a decimal comma or a comma between thousands; write one number like 1234.5, and two with a blank after the comma`;

/**
 * Returns a message if a comma makes the number at `index` ambiguous. `1,0,0` is three numbers, but `1,5` and
 * `1,000,000` are in doubt.
 */
export function doubtOfComma(tokens: readonly Token[], index: number): string | undefined {
  if (!isTight(tokens, index + 1)) return undefined;
  const [whole, fraction] = [tokens[index], tokens[index + 2].text];
  const isPair = !isTight(tokens, index - 1) && !isTight(tokens, index + 3);
  const isInDoubt = whole.kind === 'integer' && ((isPair && !fraction.includes('.')) || /^0\d/.test(fraction));
  return isInDoubt ? explanation(tokens, index + 1) : undefined;
}

/**
 * Returns a message if the token at `index`, which the line has no use for, may be explained by a comma within a
 * number.
 */
export function blameComma(tokens: readonly Token[], index: number): string | undefined {
  const comma = [index, index - 1].find((place) => isTight(tokens, place));
  return comma === undefined ? undefined : explanation(tokens, comma);
}
