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
