// What passes between weft3d and the code of a plug-in, be it a material or a hardening law.

import type { Parameter, Properties } from '../core/declaration.js';

/** The numeric parameters by name, with their defaults, as `create` gets them. */
export function numbersOf(properties: Properties, parameters: readonly Parameter[]): Record<string, number> {
  return Object.fromEntries(
    parameters.flatMap((parameter) =>
      parameter.kind === 'number' ? [[parameter.name, properties.number(parameter)]] : [],
    ),
  );
}

/** Returns the message of whatever a plug-in has thrown, which need not be an `Error`. */
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
