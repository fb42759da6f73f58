// A setting is declared once. Its type, its default, its check, its line in a deck and its place in a restart file all
// follow from that declaration. Solution parameters and run settings are two tables of them.

import type { Requirement } from './checks.js';
import { COUNT, checkChoice, checkNumber, ModelError } from './checks.js';

/** The line of a deck that gives a setting. */
export interface SettingLine {
  /** Its keywords, of which only the first must be there. Only the capitals of a keyword are tested. */
  readonly phrase: string;
  /** What follows the keywords: a number, a whole number, `on` or `off`, or one of some keywords. */
  readonly takes: 'number' | 'integer' | 'switch' | Readonly<Record<string, string | boolean>>;
  /** The setting that takes the name of a file, if one ends the line. */
  readonly fileSetting?: string;
}

export interface Setting<Value> {
  readonly initial: Value;
  /** What messages call it, as in "the time step". */
  readonly subject?: string;
  /** Absent for a setting whose lines have so many forms that the grammar has a reader of its own for them. */
  readonly line?: SettingLine;
  /** Throws a `ModelError` about `subject` unless the setting can take the value. */
  check?(value: unknown, subject: string): void;
}

export type Settings = Readonly<Record<string, Setting<unknown>>>;

/** The values of a table of settings. */
export type ValuesOf<Table extends Settings> = { readonly [Name in keyof Table]: Table[Name]['initial'] };

export function numberSetting(
  initial: number,
  subject: string,
  requirement: Requirement,
  phrase?: string,
): Setting<number> {
  return {
    initial,
    subject,
    line: phrase ? { phrase, takes: requirement === COUNT ? 'integer' : 'number' } : undefined,
    check: (value) => checkNumber(value as number, requirement, subject),
  };
}

/** A number that is `null` while its feature is off, as it is at first. */
export function optionalNumberSetting(subject: string, requirement: Requirement): Setting<number | null> {
  return {
    initial: null,
    subject,
    check: (value) => value === null || checkNumber(value as number, requirement, subject),
  };
}

export function switchSetting(initial: boolean, phrase?: string, fileSetting?: string): Setting<boolean> {
  return { initial, line: phrase ? { phrase, takes: 'switch', fileSetting } : undefined };
}

/** The first choice is the default. */
export function choiceSetting<const Choice extends string>(choices: readonly Choice[]): Setting<Choice> {
  return { initial: choices[0], check: (value, subject) => checkChoice(value, choices, subject) };
}

/** The name of a file, or `null` for the usual one. */
export function fileSetting(): Setting<string | null> {
  const check = (value: unknown, subject: string): void => {
    if (value !== null && !(typeof value === 'string' && !value.includes('\0')))
      throw new ModelError(`${subject} must be the name of a file`);
  };
  return { initial: null, check };
}

export function initialValues<Table extends Settings>(table: Table): ValuesOf<Table> {
  return Object.fromEntries(Object.entries(table).map(([name, { initial }]) => [name, initial])) as ValuesOf<Table>;
}

/** Throws a `ModelError` for a value that no setting of the table can take. `kind` is as in "solution parameter". */
export function checkValues(table: Settings, values: object, kind: string): void {
  for (const [name, value] of Object.entries(values)) {
    if (!Object.hasOwn(table, name)) throw new ModelError(`there is no ${kind} ${name}`);
    table[name].check?.(value, table[name].subject ?? name);
  }
}
