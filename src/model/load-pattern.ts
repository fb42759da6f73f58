import type { ModelContext } from './checks.js';
import { checkFinite, ModelError, type Numbers } from './checks.js';
import type { Mesh } from './mesh.js';
import { checkPistonTable, type PistonRow } from './piston.js';
import { faceOf } from './sections.js';
import { warnOfUnknownKeys } from './unknown-keys.js';

/** Components in global axes. One that is left out is not touched. */
export interface Directions {
  readonly x?: number;
  readonly y?: number;
  readonly z?: number;
}

export interface NodalLoad extends Directions {
  /** A change of temperature. */
  readonly temperature?: number;
}

export type ElementLoad =
  /** A body force, per unit volume. */
  | ({ readonly kind: 'body' } & Directions)
  /** Faces count from 1. A positive pressure pushes into the element; x, y and z are a traction. */
  | ({ readonly kind: 'face'; readonly face: number; readonly pressure?: number } & Directions)
  /** A pressure from the flow of a gas over the face. */
  | { readonly kind: 'piston'; readonly face: number; readonly table: readonly PistonRow[] }
  | { readonly kind: 'temperature'; readonly change: number };

const ELEMENT_LOAD_KEYS: Record<ElementLoad['kind'], readonly string[]> = {
  body: ['kind', 'x', 'y', 'z'],
  face: ['kind', 'face', 'pressure', 'x', 'y', 'z'],
  piston: ['kind', 'face', 'table'],
  temperature: ['kind', 'change'],
};

export interface PatternData {
  readonly name: string;
  routine?: { readonly file?: string };
  /** Node indices, which may repeat, and for each the force along x, y and z and the temperature change. */
  readonly nodes: number[];
  readonly nodalValues: number[];
  /** The element loads in the order given, since a later value replaces an earlier one. */
  readonly elementLoads: { readonly elements: readonly number[]; readonly load: ElementLoad }[];
}

/** A distribution of loads, which steps apply in multiples. */
export class LoadPattern {
  /** @internal */
  constructor(
    private readonly data: PatternData,
    private readonly mesh: Mesh,
    private readonly context: ModelContext,
    private readonly onChange: () => void,
  ) {}

  /** Adds forces and a temperature change to some nodes. Loads given twice for one node add up. */
  addNodal(nodes: Numbers, load: NodalLoad): void {
    warnOfUnknownKeys(load, ['x', 'y', 'z', 'temperature'], 'a nodal load', this.context);
    const values = [load.x, load.y, load.z, load.temperature].map((value) => checkFinite(value ?? 0, 'a nodal load'));
    for (const index of this.mesh.nodes.indicesOf(nodes)) {
      this.data.nodes.push(index);
      this.data.nodalValues.push(...values);
    }
    this.onChange();
  }

  /** Makes the pattern ask a plug-in's `nodalLoads` in each step for what that step adds. */
  useRoutine(file?: string): void {
    this.data.routine = { file };
    this.onChange();
  }

  /** Puts a load on some elements. A value given twice for one element, face and direction replaces the first. */
  setOnElements(elements: Numbers, load: ElementLoad): void {
    const indices = this.mesh.elements.indicesOf(elements);
    for (const value of Object.values(load)) if (typeof value === 'number') checkFinite(value, 'an element load');
    const known = ELEMENT_LOAD_KEYS[load.kind];
    if (known) warnOfUnknownKeys(load, known, `a load of the kind ${load.kind}`, this.context);
    else this.context.warn(`there is no element load of the kind ${load.kind}`);
    if (load.kind === 'piston') checkPistonTable(load.table);
    if ('face' in load) {
      for (const index of indices) {
        const section = this.mesh.sectionAt(index);
        if (!section)
          throw new ModelError(`${this.mesh.elements.describe([index])} needs a type before its faces can be loaded`);
        faceOf(section, load.face);
      }
    }
    this.data.elementLoads.push({ elements: indices, load: { ...load } });
    this.onChange();
  }
}
