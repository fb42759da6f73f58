// Characters by their codes.

export const [TAB, BLANK, QUOTE, DOLLAR, APOSTROPHE, PLUS, COMMA, MINUS, POINT, ZERO] = [
  9, 32, 34, 36, 39, 43, 44, 45, 46, 48,
];

/** The bit that makes a capital a small letter. Digits, signs and the point have it already. */
export const LOWER_CASE = 32;

/** Returns 0 past the end of the text, since reading there would push V8 off its fast path. */
export const codeAt = (text: string, index: number): number => (index < text.length ? text.charCodeAt(index) : 0);
export const isDigit = (code: number): boolean => code >= 48 && code <= 57;
export const isLetter = (code: number): boolean => ((code | 32) >= 97 && (code | 32) <= 122) || code === 95;
export const isQuote = (code: number): boolean => code === QUOTE || code === APOSTROPHE;
export const isSign = (code: number): boolean => code === PLUS || code === MINUS;
export const isBlank = (code: number): boolean => code === BLANK || code === TAB;
