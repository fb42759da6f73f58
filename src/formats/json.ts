// Equal contents must give equal bytes, whether they were built up in a run or read from its checkpoint.

export function sortedRecord(record: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Returns JSON with its keys in order, leaving out every key named `omitted`. */
export function sortedJson(value: object, omitted?: string): string {
  return JSON.stringify(value, (key, part: unknown) => {
    if (key === omitted) return undefined;
    return typeof part === 'object' && part !== null && !Array.isArray(part) ? sortedRecord(part) : part;
  });
}
