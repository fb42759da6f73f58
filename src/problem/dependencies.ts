import { isDeepStrictEqual } from 'node:util';
import type { Model } from '../model/model.js';
import type { TiedNode } from '../model/multipoint.js';
import { resolveDependencies } from '../model/multipoint.js';
import type { Dependencies } from '../space/nodal-space.js';

/** Returns what the model's equations and ties now say. `orphaned` has a 1 for each node that has lost all its elements. */
export function dependenciesOf({ constraints, mesh, data }: Model, orphaned?: Uint8Array): Dependencies {
  const { trueTies, deadNodes } = data.conventions;
  const holds = ({ masters, weights }: TiedNode): boolean =>
    !masters.some((master, k) => orphaned?.[master] && weights[k] !== 0);
  const living = deadNodes ? constraints.data.ties.filter(holds) : constraints.data.ties;
  const ties = trueTies ? living.map((tie) => ({ ...tie, isRescaled: false })) : living;
  return resolveDependencies({ ...constraints.data, ties }, mesh.nodes);
}

/** Resolves the equations and ties of a model again only when something that they rest on has changed. */
export class KeptDependencies {
  private kept: { readonly sources: unknown; readonly dependencies: Dependencies } | undefined;

  constructor(
    private readonly model: Model,
    private readonly orphaned?: Uint8Array,
  ) {}

  /** Throws a `ModelError` if the equations conflict or form a cycle. */
  update(): Dependencies {
    const { fixed, equations, ties, transformations } = this.model.constraints.data;
    // No entry of these lists is ever edited, so shallow copies suffice, and they compare quickly.
    const lists = [equations, ties, transformations, fixed, this.orphaned ?? []];
    const sources = equations.length + ties.length > 0 ? lists : [];
    if (!this.kept || !isDeepStrictEqual(sources, this.kept.sources))
      this.kept = {
        dependencies: dependenciesOf(this.model, this.orphaned),
        sources: sources.map((list) => list.slice()),
      };
    return this.kept.dependencies;
  }
}
