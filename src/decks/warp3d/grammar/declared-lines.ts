// The lines of the settings that declare their own; see model/settings.ts.

import type { SettingLine, Settings, ValuesOf } from '../../../model/settings.js';
import type { Line } from '../scanner/line.js';
import type { Context } from './context.js';
import { after } from './context.js';

export type LineReader<Changes> = (line: Line, context: Context) => Changes;

function readDeclaredLine(
  line: Line,
  name: string,
  subject: string,
  { phrase, takes, fileSetting }: SettingLine,
): object {
  after(line, ...phrase.split(' ').slice(1));
  if (takes === 'number' || takes === 'integer') return { [name]: line[takes](subject) };
  const value = takes === 'switch' ? line.onOrOff() : line.choose(takes);
  const file = fileSetting && (line.accept('file') || line.peek()?.kind === 'string') && line.fileName();
  return file ? { [name]: value, [fileSetting]: file } : { [name]: value };
}

/** Returns the readers by first keyword. Where two lines start alike, the second keyword picks the declared one. */
export function withDeclaredLines<Table extends Settings>(
  table: Table,
  irregular: Readonly<Record<string, LineReader<Partial<ValuesOf<Table>>>>>,
): Readonly<Record<string, LineReader<Partial<ValuesOf<Table>>>>> {
  const readers = { ...irregular };
  for (const [name, { line: declared, subject = name }] of Object.entries(table)) {
    if (!declared) continue;
    const [first, second = ''] = declared.phrase.split(' ');
    const other = first in readers ? readers[first] : undefined;
    readers[first] = (line, context) =>
      other && !line.sees(second) ? other(line, context) : readDeclaredLine(line, name, subject, declared);
  }
  return readers;
}
