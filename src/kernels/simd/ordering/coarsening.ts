import { Graph, randomBelow, reserveGraph } from './graph';
import { filled, Integers, integers, rewind, stackTop } from './memory';

/** Pairs each vertex with the free neighbour across its heaviest edge, or with itself. */
function matchHeavyEdges(graph: Graph, heaviest: i32, isShuffled: bool): Integers {
  const size = graph.size;
  const start = graph.start;
  const neighbours = graph.neighbours;
  const weights = graph.weights;
  const edgeWeights = graph.edgeWeights;
  const mates = filled(size, -1);
  const order = integers(size);
  for (let i = 0; i < size; i++) {
    const j = isShuffled ? randomBelow(i + 1) : i;
    order[i] = order[j];
    order[j] = i;
  }
  for (let i = 0; i < size; i++) {
    const vertex = order[i];
    if (mates[vertex] >= 0) continue;
    const room = heaviest - weights[vertex];
    let mate = vertex;
    let strongest = 0;
    for (let k = start[vertex], end = start[vertex + 1]; k < end; k++) {
      const neighbour = neighbours[k];
      if (edgeWeights[k] <= strongest || mates[neighbour] >= 0 || weights[neighbour] > room) continue;
      strongest = edgeWeights[k];
      mate = neighbour;
    }
    mates[vertex] = mate;
    mates[mate] = vertex;
  }
  return mates;
}

/**
 * Returns a graph of about half the size, in which no merged vertex weighs more than `heaviest`, and writes the coarse
 * vertex of each fine one. Unless `isShuffled`, vertices pair up in their own order, which keeps a mapped mesh regular.
 */
export function coarsen(fine: Graph, heaviest: i32, isShuffled: bool, coarseOf: Integers): Graph {
  const coarse = reserveGraph(fine.size, fine.start[fine.size]);
  const mark = stackTop();
  const mates = matchHeavyEdges(fine, heaviest, isShuffled);
  let size = 0;
  for (let vertex = 0; vertex < fine.size; vertex++)
    coarseOf[vertex] = mates[vertex] < vertex ? coarseOf[mates[vertex]] : size++;
  coarse.size = size;

  const fineNeighbours = fine.neighbours;
  const fineEdgeWeights = fine.edgeWeights;
  const neighbours = coarse.neighbours;
  const edgeWeights = coarse.edgeWeights;
  const slotOf = filled(size, -1);
  let count = 0;
  for (let first = 0; first < fine.size; first++) {
    if (mates[first] < first) continue;
    const merged = coarseOf[first];
    const rowStart = count;
    let weight = 0;
    for (let vertex = first, left = mates[first] === first ? 1 : 2; left > 0; left--, vertex = mates[first]) {
      weight += fine.weights[vertex];
      for (let k = fine.start[vertex], end = fine.start[vertex + 1]; k < end; k++) {
        const neighbour = coarseOf[fineNeighbours[k]];
        if (neighbour === merged) continue;
        const slot = slotOf[neighbour];
        if (slot >= rowStart) edgeWeights[slot] += fineEdgeWeights[k];
        else {
          slotOf[neighbour] = count;
          neighbours[count] = neighbour;
          edgeWeights[count++] = fineEdgeWeights[k];
        }
      }
    }
    coarse.weights[merged] = weight;
    coarse.start[merged + 1] = count;
  }
  rewind(mark);
  return coarse;
}
