// Undoes what word processors, spreadsheets and PDF readers do to plain text.

const NOT_PLAIN = /[^\t -~]/;

const REPLACEMENTS: readonly (readonly [RegExp, string])[] = [
  [/[\p{Zs}\f\v]/gu, ' '],
  // A soft hyphen is left alone, and so refused: in a PDF it may stand for a minus sign or for nothing.
  [/[\u2010-\u2015\u2212\ufe63\uff0d]/g, '-'],
  [/[\u2018-\u201b\u2032\u2039\u203a]/g, "'"],
  [/[\u201c-\u201f\u2033\u00ab\u00bb]/g, '"'],
  [/[\u200b\u2060\ufeff]/g, ''],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-Z, with which DOS ends a file.
  [/^\x1a+|(?<!\x1a)\x1a+$/g, ''],
];

/** Returns text with plain blanks, minus signs and quotes, and without ligatures and marks of no width. */
export function plainText(text: string): string {
  if (!NOT_PLAIN.test(text)) return text;
  return REPLACEMENTS.reduce((result, [fancy, plain]) => result.replace(fancy, plain), text)
    .replace(/[\ufb00-\ufb06]/g, (ligature) => ligature.normalize('NFKC'))
    .normalize('NFC');
}
