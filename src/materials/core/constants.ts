import { type NumberParameter, type Properties, PropertyError } from './declaration.js';

/** Returns the value of a parameter that has no sensible default, and throws a `PropertyError` if it is not given. */
export function required(properties: Properties, parameter: NumberParameter): number {
  if (!properties.has(parameter)) throw new PropertyError(`${parameter.name} must be given`);
  return properties.number(parameter);
}

export type Constants<Table> = Readonly<Record<keyof Table, number>>;

/** The values of parameters, under the symbols that their paper gives them. */
export function constantsOf<Table extends Record<string, NumberParameter>>(
  properties: Properties,
  table: Table,
): Constants<Table> {
  const entries = Object.entries(table).map(([symbol, parameter]) => [symbol, properties.number(parameter)]);
  return Object.fromEntries(entries);
}
