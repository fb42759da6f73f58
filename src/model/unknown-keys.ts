/** Warns of the keys that an argument should not have. A program in plain JavaScript has no compiler to find them. */
export function warnOfUnknownKeys(
  given: object,
  known: readonly string[],
  what: string,
  listener: { warn(message: string): void },
): void {
  for (const key of Object.keys(given))
    if (!known.includes(key)) listener.warn(`"${key}" is ignored, since ${what} has only ${known.join(', ')}`);
}
