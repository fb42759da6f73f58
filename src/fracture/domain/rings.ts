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
  /** If the rings go by layers: for each node that one reaches, the number of the first ring in which its q is 1. */
  readonly firstRingOf?: ReadonlyMap<number, number>;
}

const MOST_RINGS = 300;
/** The bits of the three classes of nodes, which spread from the ends of the front's element edges. */
const CLASSES = {
  a: { first: 1, last: 2, active: 1 },
  b: { first: 1, last: 4, active: 2 },
  c: { first: 2, last: 4, active: 4 },
};

/** Calls `reach` for the nodes of the next ring, given the elements so far. */
type Spreading = (elements: readonly number[], reach: (node: number) => void) => void;

function byElements({ mesh }: Topology<Mesh>, front: Front): Spreading {
  const { incidences, incidenceStart, incidenceCount } = mesh.data;
  let done = 0;
  return (elements, reach) => {
    if (elements.length === 0) {
      for (const node of front.nodes) reach(node);
      return;
    }
    for (const end = elements.length; done < end; done++) {
      const first = incidenceStart[elements[done]];
      for (let k = first; k < first + incidenceCount[elements[done]]; k++) reach(incidences[k]);
    }
  };
}

/**
 * Spreads the rings along element edges. A node joins the highest class of each neighbour, in the first ring that
 * reaches it.
 */
function byEdges(topology: Topology<Mesh>, { positions, origin }: Front, type: keyof typeof CLASSES): Spreading {
  const { first, last, active } = CLASSES[type];
  const { incidences, incidenceStart } = topology.mesh.data;
  const classes = new Uint8Array(topology.mesh.nodeCount);
  const joiningClasses = new Uint8Array(classes.length);
  const joining: number[] = [];
  const join = (node: number, bit: number): void => {
    if (joiningClasses[node] === 0) joining.push(node);
    joiningClasses[node] |= bit;
  };
  for (const [k, bit] of [
    [0, first],
    [origin, active],
    [positions.length - 1, last],
  ])
    for (const node of positions[k]) join(node, bit);
  /** Lets the classes cross the edges of an element, and returns whether a corner had none. */
  const spreadIn = (element: number): boolean => {
    const edges = topology.edgesOf(element);
    const start = incidenceStart[element];
    let isOpen = false;
    for (let k = 0; k < edges.length; k++) {
      const one = incidences[start + edges[k][0]];
      const other = incidences[start + edges[k][1]];
      if (classes[one] !== 0 && classes[other] !== 0) continue;
      isOpen = true;
      const bits = classes[one] | classes[other];
      if (bits !== 0) join(classes[one] === 0 ? one : other, 1 << (31 - Math.clz32(bits)));
    }
    return isOpen;
  };
  let open: number[] = [];
  let done = 0;
  return (elements, reach) => {
    open = open.concat(elements.slice(done)).filter(spreadIn);
    done = elements.length;
    for (const node of joining.splice(0)) {
      classes[node] = joiningClasses[node];
      if (classes[node] & active) reach(node);
    }
  };
}

function layer(number: number, elementCount: number, firstRingOf: ReadonlyMap<number, number>): Ring {
  return { number, elementCount, q: (node) => ((firstRingOf.get(node) ?? MOST_RINGS + 1) <= number ? 1 : 0) };
}

function automaticRings(topology: Topology<Mesh>, front: Front, { type, rings = [] }: Domain): Rings {
  for (const ring of rings)
    if (!(Number.isInteger(ring) && ring >= 1 && ring <= MOST_RINGS))
      throw new ModelError(`rings run from 1 to ${MOST_RINGS}, so there is no ring ${ring}`);
  const spread = type === 'd' ? byElements(topology, front) : byEdges(topology, front, type);
  const firstRingOf = new Map<number, number>();
  const isReached = new Uint8Array(topology.mesh.nodeCount);
  const isSeen = new Uint8Array(topology.mesh.elementCount);
  const elements: number[] = [];
  const chosen: Ring[] = [];
  let ring = 1;
  const reach = (node: number): void => {
    if (isReached[node]) return;
    isReached[node] = 1;
    firstRingOf.set(node, ring);
    const around = topology.elementsAt(node);
    for (let k = 0; k < around.length; k++) {
      if (!isSeen[around[k]] && topology.typeAt(around[k]).faces.length > 0) elements.push(around[k]);
      isSeen[around[k]] = 1;
    }
  };
  for (; ring <= Math.max(...rings); ring++) {
    spread(elements, reach);
    if (rings.includes(ring)) chosen.push(layer(ring, elements.length, firstRingOf));
  }
  return { elements, rings: chosen, firstRingOf };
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
