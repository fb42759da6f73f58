import { FACES_PER_ELEMENT } from '../mesh/faces.js';
import type { ElementLoad, PatternData } from './load-pattern.js';

/** Faces count from 1, and 0 stands for the body. */
export const loadKey = (element: number, face: number): number => (FACES_PER_ELEMENT + 1) * element + face;

export function placeOfLoad(key: number): { readonly element: number; readonly face: number } {
  return { element: Math.floor(key / (FACES_PER_ELEMENT + 1)), face: key % (FACES_PER_ELEMENT + 1) };
}

type LoadKind = 'pressure' | 'traction' | 'body' | 'piston';

function kindsOf(load: ElementLoad): LoadKind[] {
  if (load.kind === 'piston') return ['piston'];
  if (load.kind !== 'face' && load.kind !== 'body') return [];
  const kinds: LoadKind[] = load.x || load.y || load.z ? [load.kind === 'face' ? 'traction' : 'body'] : [];
  return load.kind === 'face' && load.pressure ? [...kinds, 'pressure'] : kinds;
}

/** What every step asks of all the load patterns. It reads a pattern again only after that has changed. */
export class PatternSummary {
  /** The index of the pattern of each change so far. Whoever keeps something made of patterns looks at the new ones. */
  readonly changes: number[] = [];
  private readonly unread = new Set<number>();
  private readonly loaded: Record<LoadKind, Set<number>> = {
    pressure: new Set(),
    traction: new Set(),
    body: new Set(),
    piston: new Set(),
  };
  private readonly withRoutine = new Set<number>();

  constructor(private readonly patterns: readonly PatternData[]) {
    this.forget();
  }

  get hasRoutine(): boolean {
    this.read();
    return this.withRoutine.size > 0;
  }

  /** Returns the `loadKey` of each face or body on which any pattern has a load of this kind. */
  keysOf(kind: LoadKind): number[] {
    this.read();
    return [...this.loaded[kind]];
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
    for (const keys of Object.values(this.loaded)) keys.clear();
    this.withRoutine.clear();
    for (const index of this.patterns.keys()) this.unread.add(index);
  }

  private read(): void {
    for (const index of this.unread) {
      const { routine, elementLoads } = this.patterns[index];
      if (routine) this.withRoutine.add(index);
      for (const { elements, load } of elementLoads)
        for (const kind of kindsOf(load))
          for (const element of elements) this.loaded[kind].add(loadKey(element, 'face' in load ? load.face : 0));
    }
    this.unread.clear();
  }
}
