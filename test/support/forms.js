// One text, as different programs and people would save it.

const isComment = (line) => /^([#!]|c(\s|$))/i.test(line);
const onCommands = (change) => (text) => text.replace(/^.*$/gm, (line) => (isComment(line) ? line : change(line)));
const wide = (text) => Buffer.from(text, 'utf16le');
const REAL = /(?<![\w.'"/])(\d+\.\d*)(?:e([+-]?\d+))?(?![\w.'"/])/gi;
const WINDOWS = { '–': '\x96', '‘': '\x91', '’': '\x92', '“': '\x93', '”': '\x94' };

const curly = onCommands((line) => line.replace(/'([^']*)'/g, '‘$1’').replace(/"([^"]*)"/g, '“$1”'));
const dashed = (dash) => onCommands((line) => line.replace(/-(?=[\d.])/g, dash));

/** Each gives text, which is saved as UTF-8, or bytes. `comment` begins a comment line of the format, if it has any. */
export const FORMS = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => wide(`\ufeff${FORMS.CRLF(text)}`),
  'UTF-16, big-endian and without a mark': (text) => wide(text).swap16(),
  'Latin-1 comments': (text, comment) => Buffer.from(comment ? `${comment} 20 °C, für Maße\n${text}` : text, 'latin1'),
  'Windows-1252': (text) =>
    Buffer.from(
      curly(dashed('–')(text)).replace(/[–‘’“”]/g, (sign) => WINDOWS[sign]),
      'latin1',
    ),
  tabs: (text) => text.replace(/ (?=(?:[^'"\n]*['"][^'"\n]*['"])*[^'"\n]*$)/gm, '\t'),
  'non-breaking spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'upper case': (text) => text.toUpperCase(),
  'lower case': (text) => text.toLowerCase(),
  'typographic quotes': curly,
  'typographic minus signs': dashed('\u2212'),
  ligatures: (text) => text.replaceAll('fi', '\ufb01').replaceAll('fl', '\ufb02'),
  'exponents with D': onCommands((line) => line.replace(REAL, (_, digits, power = '+00') => `${digits}D${power}`)),
  'exponents without a point': onCommands((line) =>
    line.replace(REAL, (_, digits, power = 0) => `${digits.replace('.', '')}e${power - digits.split('.')[1].length}`),
  ),
  'no final newline': (text) => text.trimEnd(),
  'Ctrl-Z': (text) => `${text}\x1a`,
  'Ctrl-Z on the last line': (text) => `${text.trimEnd()}\x1a`,
  backslashes: (text) => text.replace(/'[^'\n]*'/g, (name) => name.replaceAll('/', '\\')),
};
