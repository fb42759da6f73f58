/** Wall time by phase. It is only ever reported: no decision may depend on it. */
export class PhaseClock {
  readonly seconds = new Map<string, number>();

  measure<T>(phase: string, work: () => T): T {
    const start = performance.now();
    try {
      return work();
    } finally {
      this.add(phase, start);
    }
  }

  async measureUntilDone<T>(phase: string, work: () => T | Promise<T>): Promise<T> {
    const start = performance.now();
    try {
      return await work();
    } finally {
      this.add(phase, start);
    }
  }

  private add(phase: string, start: number): void {
    this.seconds.set(phase, (this.seconds.get(phase) ?? 0) + (performance.now() - start) / 1000);
  }
}
