// The weight function q, and the elements in which it is not zero.

import type { Topology } from '../../mesh/topology.js';
import { checkFinite, ModelError } from '../../model/checks.js';
import type { Domain } from '../../model/domain.js';
import type { Mesh } from '../../model/mesh.js';
import { isSolid } from '../../space/element-type.js';
import type { Front } from './front.js';

export interface Ring {
  readonly number: number;
  /** The ring has the first so many of `Rings.elements`. */
  readonly elementCount: number;
  /** Returns the weight at a corner node. */
  q(node: number): number;
}

export interface Rings {
  readonly elements: readonly number[];
  readonly rings: readonly Ring[];
  /** Whether q is a function of position, and does not go by layers of elements. */
  readonly isByDistance?: boolean;
}

const MOST_RINGS = 300;
/** The bits of the three classes of nodes, which spread from the ends of the front's element edges. */
const CLASSES = {
  a: { first: 1, last: 2, active: 1 },
  b: { first: 1, last: 4, active: 2 },
  c: { first: 2, last: 4, active: 4 },
};

/** Returns the nodes of the next ring, given the elements so far. */
type Spreading = (elements: readonly number[]) => Iterable<number>;

function byElements({ mesh }: Topology<Mesh>, front: Front): Spreading {
  let done = 0;
  return (elements) => {
    const nodes =
      elements.length === 0 ? front.nodes : elements.slice(done).flatMap((element) => [...mesh.nodesAt(element)]);
    done = elements.length;
    return nodes;
  };
}

/**
 * Spreads the rings along element edges. A node joins the highest class of each neighbour, in the first ring that
 * reaches it.
 */
function byEdges(topology: Topology<Mesh>, { positions, origin }: Front, type: keyof typeof CLASSES): Spreading {
  const { first, last, active } = CLASSES[type];
  const classes = new Map<number, number>();
  let joining = new Map<number, number>();
  const join = (node: number, bit: number): unknown => joining.set(node, (joining.get(node) ?? 0) | bit);
  for (const [k, bit] of [
    [0, first],
    [origin, active],
    [positions.length - 1, last],
  ])
    for (const node of positions[k]) join(node, bit);
  let done = 0;
  return (elements) => {
    const classOf = (node: number): number => classes.get(node) ?? 0;
    while (
      done < elements.length &&
      topology
        .edgesOf(elements[done])
        .every(([a, b]) => [a, b].every((end) => classOf(topology.mesh.nodesAt(elements[done])[end])))
    )
      done++;
    for (const element of elements.slice(done)) {
      const nodes = topology.mesh.nodesAt(element);
      for (const [a, b] of topology.edgesOf(element)) {
        const [one, other] = [classOf(nodes[a]), classOf(nodes[b])];
        if (!one !== !other) join(nodes[one ? b : a], 1 << (31 - Math.clz32(one | other)));
      }
    }
    const joined = [...joining];
    joining = new Map();
    for (const [node, bits] of joined) classes.set(node, bits);
    return joined.filter(([, bits]) => bits & active).map(([node]) => node);
  };
}

function automaticRings(topology: Topology<Mesh>, front: Front, { type, rings = [] }: Domain): Rings {
  for (const ring of rings)
    if (!(Number.isInteger(ring) && ring >= 1 && ring <= MOST_RINGS))
      throw new ModelError(`rings run from 1 to ${MOST_RINGS}, so there is no ring ${ring}`);
  const spread = type === 'd' ? byElements(topology, front) : byEdges(topology, front, type);
  const ringOfNode = new Map<number, number>();
  const elements = new Set<number>();
  const chosen: Ring[] = [];
  for (let number = 1; number <= Math.max(...rings); number++) {
    for (const node of spread([...elements])) {
      if (ringOfNode.has(node)) continue;
      ringOfNode.set(node, number);
      for (const element of topology.solidsAt(node)) elements.add(element);
    }
    const q = (node: number): number => ((ringOfNode.get(node) ?? MOST_RINGS + 1) <= number ? 1 : 0);
    if (rings.includes(number)) chosen.push({ number, elementCount: elements.size, q });
  }
  return { elements: [...elements], rings: chosen };
}

function givenWeights(topology: Topology<Mesh>, front: Front, domain: Domain): Rings {
  const { mesh } = topology;
  const values = new Map<number, number>();
  for (const { nodes, q } of domain.weights ?? [])
    for (const node of mesh.nodes.indicesOf(nodes)) values.set(node, checkFinite(q, 'q'));
  for (const [k, [leader, ...others]] of front.positions.entries())
    if (typeof domain.front[k] === 'number') for (const node of others) values.set(node, values.get(leader) ?? 0);
  const listed = new Set(mesh.elements.indicesOf(domain.elements ?? []));
  const elements = [...listed].filter((element) => isSolid(topology.typeAt(element)));
  if (elements.length === 0)
    throw new ModelError('q-values at nodes need the list of the solid elements of the domain');
  return { elements, rings: [{ number: 0, elementCount: elements.length, q: (node) => values.get(node) ?? 0 }] };
}

export function buildRings(topology: Topology<Mesh>, front: Front, domain: Domain): Rings {
  if (!domain.rings?.length === !domain.weights?.length)
    throw new ModelError('the domain needs either automatic rings or q-values at nodes');
  return (domain.rings?.length ? automaticRings : givenWeights)(topology, front, domain);
}
