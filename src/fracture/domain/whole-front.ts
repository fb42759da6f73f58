// Turns the nodes of a whole front into one domain for each corner node.

import type { Topology } from '../../mesh/topology.js';
import { ModelError } from '../../model/checks.js';
import type { Domain, WholeFront } from '../../model/domain.js';
import type { Mesh } from '../../model/mesh.js';
import { difference, dot, length } from '../../tensor/vector.js';
import { type Bonds, crackFacesAt } from './boundary.js';
import { COINCIDENCE, Front, integrateAlong, nodesOfPosition } from './front.js';

type Position = readonly number[];

interface PlacedDomain {
  readonly domain: Domain;
  readonly distance: number;
}

function findPositions(topology: Topology<Mesh>, { front, tolerance = COINCIDENCE }: WholeFront): Position[] {
  const seen = new Set<number>();
  const positions: Position[] = [];
  for (const given of front) {
    const [leader] = nodesOfPosition(topology, [given].flat(), 0);
    if (seen.has(leader)) continue;
    const spans = topology
      .neighboursOf(leader)
      .map((node) => length(difference(topology.positionOf(node), topology.positionOf(leader))));
    const shortest = Math.min(...spans.filter((span) => span > 1e-4 * Math.max(...spans)));
    if (!Number.isFinite(shortest))
      throw new ModelError(`no solid element has the front node ${topology.mesh.nodes.numberOf(leader)}`);
    const nodes = nodesOfPosition(topology, given, tolerance * shortest);
    for (const node of nodes) seen.add(node);
    positions.push(nodes);
  }
  return positions;
}

/** Orders the positions along the front. A closed front ends with its first position again. */
function putInOrder(topology: Topology<Mesh>, positions: readonly Position[]): Position[] {
  const positionOf = new Map(positions.flatMap((nodes) => nodes.map((node) => [node, nodes] as const)));
  const links = new Map(
    positions.map((nodes) => {
      const near = new Set(nodes.flatMap((node) => topology.neighboursOf(node)).map((node) => positionOf.get(node)));
      return [nodes, [...near].filter((other): other is Position => other !== undefined && other !== nodes)];
    }),
  );
  const fork = positions.find((nodes) => (links.get(nodes)?.length ?? 0) > 2);
  if (fork) throw new ModelError(`the front branches at node ${topology.mesh.nodes.numberOf(fork[0])}`);
  const chain = [positions.find((nodes) => links.get(nodes)?.length === 1) ?? positions[0]];
  while (chain.length === 1 || chain.at(-1) !== chain[0]) {
    const next = links.get(chain[chain.length - 1])?.find((other) => other !== chain.at(-2));
    if (!next) break;
    chain.push(next);
  }
  const rest = positions.filter((nodes) => !chain.includes(nodes)).map(([node]) => node);
  if (rest.length > 0)
    throw new ModelError(
      `the front nodes are not connected: no element edges lead from node ${topology.mesh.nodes.numberOf(chain[0][0])} to ${topology.mesh.nodes.describe(rest)}`,
    );
  if (chain.length < 2) throw new ModelError('a whole front needs the nodes of one element edge at least');
  return chain;
}

/**
 * Returns whether a position is a mid-side node. The one node of a collapsed edge counts as a corner, though it also
 * stands in the middle.
 */
function isMiddle(topology: Topology<Mesh>, [node]: Position): boolean {
  const [element] = topology.solidsAt(node);
  const nodes = topology.mesh.nodesAt(element);
  return topology
    .edgesOf(element)
    .some(([end, , middle]) => middle !== undefined && nodes[middle] === node && nodes[end] !== node);
}

function cutIntoDomains(topology: Topology<Mesh>, chain: readonly Position[], whole: WholeFront): PlacedDomain[] {
  const isClosed = chain[0] === chain.at(-1);
  const isQuadratic = chain.some((nodes) => isMiddle(topology, nodes));
  const stride = isQuadratic ? 2 : 1;
  const odd = chain.find((nodes, k) => isMiddle(topology, nodes) !== (k % stride === 1));
  if (odd || (chain.length - 1) % stride !== 0)
    throw new ModelError(
      `corner and mid-side nodes must alternate along the front, but do not at node ${topology.mesh.nodes.numberOf((odd ?? chain[chain.length - 1])[0])}`,
    );
  const points = chain.map(([node]) => topology.positionOf(node));
  const placed: PlacedDomain[] = [];
  for (let k = 0; k < chain.length - Number(isClosed); k += stride) {
    const before = k > 0 ? chain.slice(k - stride, k) : isClosed ? chain.slice(-1 - stride, -1) : [];
    const after = chain.slice(k + 1, k + 1 + stride);
    const front = [...before, chain[k], ...after].map((nodes) =>
      nodes.map((node) => topology.mesh.nodes.numberOf(node)),
    );
    const type = before.length === 0 ? 'a' : after.length === 0 ? 'c' : 'b';
    const distance = integrateAlong(
      points.slice(0, k + 1),
      isQuadratic,
      points.map(() => 1),
    );
    placed.push({ domain: { ...whole, front, type, order: isQuadratic ? 'quadratic' : 'linear' }, distance });
  }
  return placed;
}

/** Returns a number that is positive if the free faces at the front lie ahead of it, and 0 if there are none. */
function sideOfCrack(topology: Topology<Mesh>, domain: Domain, bonds: Bonds): number {
  const front = new Front(topology, domain);
  return crackFacesAt(topology, front, bonds).reduce(
    (sum, { centre }) => sum + dot(difference(centre, front.points[front.origin]), front.axes[0]),
    0,
  );
}

/**
 * Returns a domain for each corner node of a front. If the crack's faces can be found, the domains are in the order
 * that makes normal × tangent point away from the crack.
 */
export function planWholeFront(
  topology: Topology<Mesh>,
  whole: WholeFront,
  bonds: Bonds,
): { placed: PlacedDomain[]; chain: number[]; isOriented: boolean } {
  if (whole.front.length === 0) throw new ModelError('the front has no nodes');
  let chain = putInOrder(topology, findPositions(topology, whole));
  if (chain[0] === chain.at(-1) && isMiddle(topology, chain[0])) chain = [...chain.slice(1), chain[1]];
  const placed = cutIntoDomains(topology, chain, whole);
  const side = placed.reduce((sum, { domain }) => sum + sideOfCrack(topology, domain, bonds), 0);
  if (side > 0) chain.reverse();
  return {
    placed: side > 0 ? cutIntoDomains(topology, chain, whole) : placed,
    chain: chain.map(([node]) => node),
    isOriented: side !== 0,
  };
}
