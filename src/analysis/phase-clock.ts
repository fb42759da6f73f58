/** Wall time by phase. It is only ever reported: no decision may depend on it. */
export class PhaseClock {
  readonly seconds = new Map<string, number>();

  measure<T>(phase: string, work: () => T): T {
    const start = performance.now();
    try {
      return work();
    } finally {
      this.seconds.set(phase, (this.seconds.get(phase) ?? 0) + (performance.now() - start) / 1000);
    }
  }
}
