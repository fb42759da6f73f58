// Two ways to cut a graph of cells in half.

import { coarsen } from './coarsening';
import { EdgeCut } from './edge-cut';
import { Graph, randomBelow, totalWeight } from './graph';
import { Bytes, integers, rewind, stackTop, Values, values } from './memory';

const COARSEST_SIZE = 40;
const GROWTH_TRIALS = 2;
/** Coarsening ends when it leaves more than this share of the vertices and edges. */
const LEAST_SHRINKAGE = 0.85;

function extent(graph: Graph): f64 {
  return (graph.size + graph.start[graph.size]) as f64;
}

function bisectByGrowth(graph: Graph, cut: EdgeCut, sides: Bytes): void {
  const trial = values<u8>(graph.size);
  let bestCost: f64 = Infinity;
  for (let count = 0; count < GROWTH_TRIALS; count++) {
    cut.load(graph, trial.fill(1, graph.size));
    cut.grow(randomBelow(graph.size));
    if (count > 0 && cut.cost >= bestCost) continue;
    bestCost = cut.cost;
    sides.copy(trial, graph.size);
  }
}

/** Cuts a coarsened graph, and then refines the cut on each finer one (Karypis and Kumar 1998). */
export function bisectByLevels(graph: Graph, isShuffled: bool, cut: EdgeCut, sides: Bytes): void {
  const mark = stackTop();
  const coarseOf = integers(graph.size);
  const coarse =
    graph.size > COARSEST_SIZE ? coarsen(graph, 3 * (totalWeight(graph) / COARSEST_SIZE), isShuffled, coarseOf) : graph;
  if (extent(coarse) < LEAST_SHRINKAGE * extent(graph)) {
    const coarseSides = values<u8>(coarse.size);
    bisectByLevels(coarse, isShuffled, cut, coarseSides);
    for (let vertex = 0; vertex < graph.size; vertex++) sides[vertex] = coarseSides[coarseOf[vertex]];
  } else bisectByGrowth(graph, cut, sides);
  cut.load(graph, sides);
  cut.refine();
  rewind(mark);
}

/** Returns the coordinate that has half of the graph's weight below it, by Hoare's selection. */
function weightedMedian(graph: Graph, coordinates: Values<f32>): f32 {
  const mark = stackTop();
  const candidates = integers(graph.size);
  for (let vertex = 0; vertex < graph.size; vertex++) candidates[vertex] = vertex;
  let wanted = totalWeight(graph) / 2;
  let median: f32 = 0;
  for (let count = graph.size; count > 0; ) {
    median = coordinates[candidates[randomBelow(count)]];
    let below = 0;
    let level = 0;
    for (let i = 0; i < count; i++) {
      const vertex = candidates[i];
      below += graph.weights[vertex] * i32(coordinates[vertex] < median);
      level += graph.weights[vertex] * i32(coordinates[vertex] === median);
    }
    const direction: f32 = below > wanted ? -1 : 1;
    if (below <= wanted) wanted -= below + level;
    if (wanted < 0) break;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      candidates[kept] = candidates[i];
      kept += i32(direction * coordinates[candidates[i]] > direction * median);
    }
    count = kept;
  }
  rewind(mark);
  return median;
}

/** Divides a graph at the median of one coordinate. On mapped meshes this finds flat cuts that coarsening misses. */
export function bisectByPlane(graph: Graph, coordinates: Values<f32>, cut: EdgeCut, sides: Bytes): void {
  const median = weightedMedian(graph, coordinates);
  for (let vertex = 0; vertex < graph.size; vertex++) sides[vertex] = u8(coordinates[vertex] >= median);
  cut.load(graph, sides);
}
