// How a table of settings lies in a restart file, so that a new setting needs no change to the store.

import { isDeepStrictEqual } from 'node:util';
import { ModelError } from '../model/checks.js';
import type { Settings, ValuesOf } from '../model/settings.js';
import { checkValues, initialValues } from '../model/settings.js';

/** Returns the values that are not the defaults, so that a file names a setting only if it makes use of it. */
export function changedValues<Table extends Settings>(table: Table, values: ValuesOf<Table>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(values).filter(([name, value]) => !isDeepStrictEqual(value, table[name].initial)),
  );
}

/** Throws a `ModelError` that names a setting which this release lacks, or a value which it cannot take. */
export function storedValues<Table extends Settings>(
  table: Table,
  stored: Readonly<Record<string, unknown>>,
  kind: string,
): ValuesOf<Table> {
  for (const [name, value] of Object.entries(stored)) {
    if (!Object.hasOwn(table, name))
      throw new ModelError(`it needs the ${kind} ${name}, which this release lacks; upgrade weft3d`);
    const { initial } = table[name];
    if (initial !== null && typeof value !== typeof initial)
      throw new ModelError(`its ${kind} ${name} cannot be right`);
  }
  checkValues(table, stored, kind);
  return { ...initialValues(table), ...stored };
}
