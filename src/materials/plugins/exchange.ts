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

/** A plug-in may throw anything. */
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
