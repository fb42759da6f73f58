import type { PatternData } from './load-pattern.js';

/** What every step asks of all the load patterns. It reads a pattern again only after that has changed. */
export class PatternSummary {
  /** The index of the pattern of each change so far. Whoever keeps something made of patterns looks at the new ones. */
  readonly changes: number[] = [];
  private readonly unread = new Set<number>();
  private readonly pressed = new Set<number>();
  private readonly withRoutine = new Set<number>();

  constructor(private readonly patterns: readonly PatternData[]) {
    this.forget();
  }

  get hasRoutine(): boolean {
    this.read();
    return this.withRoutine.size > 0;
  }

  /** The indices of the elements on whose faces any pattern has a pressure. */
  get pressedElements(): ReadonlySet<number> {
    this.read();
    return this.pressed;
  }

  /** Records that a pattern is new, or has more loads. */
  noteGrowth(index: number): void {
    this.changes.push(index);
    this.unread.add(index);
  }

  noteReplacement(index: number): void {
    this.changes.push(index);
    this.forget();
  }

  private forget(): void {
    this.pressed.clear();
    this.withRoutine.clear();
    for (const index of this.patterns.keys()) this.unread.add(index);
  }

  private read(): void {
    for (const index of this.unread) {
      const { routine, elementLoads } = this.patterns[index];
      if (routine) this.withRoutine.add(index);
      for (const { elements, load } of elementLoads)
        if (load.kind === 'face' && load.pressure) for (const element of elements) this.pressed.add(element);
    }
    this.unread.clear();
  }
}
