import { bisectByLevels, bisectByPlane } from './bisection';
import { EdgeCut } from './edge-cut';
import { Graph, reserveGraph, seedRandom } from './graph';
import { Bytes, Integers, integers, record, values } from './memory';
import { EQUATION_WEIGHT, Mesh } from './mesh';
import { HALO, SEPARATOR, Separator } from './separator';

/** In a part of up to this many cells, planes find cuts as good as those of coarsening, and sooner. */
const LARGEST_PLANE_PART = 500;
// A cut of the cells is given up if it costs more than these multiples of the best one, before and after refinement.
const WORTH_REFINING = 1.4;
const WORTH_CONSIDERING = 1.2;
/** How much more an equation of the halo counts in the balance of the sides than one of the part. */
const HALO_IMPORTANCE = 2.5;

/**
 * A range of the order that is to be divided. Its cells are cut in half, and the vertices that both halves touch are
 * the separator. Its halo is the vertices of earlier separators that it touches.
 */
@unmanaged
export class Part {
  private mesh: Mesh;
  private vertices: Integers;
  private size: i32;
  /** The cells that have a vertex in the part, and their graph. */
  private cells: Integers;
  private graph: Graph;
  /** The weight that each of those cells has from the halo. */
  private haloWeights: Integers;
  private separator: Separator;
  private bestSides: Bytes;
  private bestCost: f64;

  static reserve(mesh: Mesh, first: i32, end: i32): Part {
    const part = record<Part>();
    part.mesh = mesh;
    part.vertices = mesh.order.from(first);
    part.size = end - first;
    part.gatherCells();
    part.separator = Separator.reserve(mesh.graph, part.vertices, part.size, mesh.sides, mesh.queuePositions);
    part.bestSides = values<u8>(part.size).fill(SEPARATOR, part.size);
    part.bestCost = Infinity;
    return part;
  }

  /**
   * Rearranges the part as side 0, side 1 and separator, and writes the sizes of the two sides. Both are empty if no
   * separator was found.
   */
  divide(sizes: Integers): void {
    if (this.graph.size > 1) this.findSeparator();
    const unsorted = integers(this.size);
    unsorted.copy(this.vertices, this.size);
    let next = 0;
    for (let side: u8 = 0; side <= SEPARATOR; side++) {
      const first = next;
      for (let i = 0; i < this.size; i++) if (this.bestSides[i] === side) this.vertices[next++] = unsorted[i];
      if (side < SEPARATOR) sizes[side] = next - first;
    }
    for (let i = sizes[0] + sizes[1]; i < this.size; i++) this.mesh.sides[this.vertices[i]] = HALO;
  }

  private findSeparator(): void {
    const graph = this.graph;
    const cut = EdgeCut.reserve(graph.size);
    const cellSides = values<u8>(graph.size);
    const coordinates = values<f32>(graph.size);
    seedRandom(graph.size);
    // The large separators near the root decide the cost of the factor, so they get the most trials.
    const share = (this.size as f64) / this.mesh.graph.size;
    const isLarge = share > 0.1;
    const trials = isLarge ? 3 : share > 0.03 ? 2 : graph.size > LARGEST_PLANE_PART ? 1 : 0;
    let bestCut: f64 = Infinity;
    for (let trial = 0; trial < trials + 3; trial++) {
      const axis = trial - trials;
      if (axis < 0) bisectByLevels(graph, trial > 0, cut, cellSides);
      else {
        for (let i = 0; i < graph.size; i++) coordinates[i] = this.mesh.centres[3 * this.cells[i] + axis];
        bisectByPlane(graph, coordinates, cut, cellSides);
        if (cut.cost > WORTH_REFINING * bestCut) continue;
        cut.refine();
      }
      bestCut = min(bestCut, cut.cost);
      if (cut.cost <= WORTH_CONSIDERING * bestCut) this.consider(cellSides, isLarge);
    }
    if (this.bestCost < Infinity) return;
    bisectByLevels(graph, true, cut, cellSides);
    this.consider(cellSides, isLarge);
  }

  /** Finds the separator between two sides of cells, and keeps it if it is the best so far. */
  private consider(cellSides: Bytes, isLarge: bool): void {
    const mesh = this.mesh;
    const sides = mesh.sides;
    const weights = this.separator.weights.fill(0, 3);
    for (let i = 0; i < this.size; i++) {
      const vertex = this.vertices[i];
      const side = mesh.hasCells ? this.sideByCells(vertex, cellSides) : this.sideByNeighbours(vertex, cellSides);
      sides[vertex] = side;
      weights[side] += mesh.graph.weights[vertex];
    }
    const haloWeights = this.separator.haloWeights.fill(0, 2);
    for (let i = 0; i < this.graph.size; i++) haloWeights[cellSides[i]] += this.haloWeights[i];
    for (let side = 0; side < 2; side++) haloWeights[side] /= EQUATION_WEIGHT;
    // Where cells meet, the separator is nearly as small as it can be already.
    if (isLarge || !mesh.hasCells) this.separator.refine();
    if (this.separator.cost >= this.bestCost) return;
    this.bestCost = this.separator.cost;
    for (let i = 0; i < this.size; i++) this.bestSides[i] = sides[this.vertices[i]];
  }

  @inline private sideByCells(vertex: i32, cellSides: Bytes): u8 {
    const mesh = this.mesh;
    const first = mesh.cellStart[vertex];
    const end = mesh.cellStart[vertex + 1];
    let onSideOne = 0;
    for (let k = first; k < end; k++) onSideOne += cellSides[mesh.localCellOf[mesh.cellsOfVertex[k]]];
    return onSideOne === 0 ? 0 : onSideOne === end - first ? 1 : SEPARATOR;
  }

  private sideByNeighbours(vertex: i32, cellSides: Bytes): u8 {
    const graph = this.graph;
    const cell = this.mesh.localCellOf[vertex];
    if (cellSides[cell] === 1) return 1;
    for (let k = graph.start[cell]; k < graph.start[cell + 1]; k++)
      if (cellSides[graph.neighbours[k]] === 1) return SEPARATOR;
    return 0;
  }

  private gatherCells(): void {
    const mesh = this.mesh;
    const whole = mesh.cells;
    const localOf = mesh.localCellOf;
    let capacity = 0;
    for (let i = 0; i < this.size; i++)
      capacity += mesh.cellStart[this.vertices[i] + 1] - mesh.cellStart[this.vertices[i]];
    capacity = min(capacity, whole.size);
    const cells = integers(capacity);
    const ownWeights = integers(capacity);
    let count = 0;
    let edgeCount = 0;
    // An entry of `localOf` may be stale or another thread's. It counts only if the list of cells agrees with it.
    for (let i = 0; i < this.size; i++) {
      const vertex = this.vertices[i];
      const share = mesh.shares[vertex];
      for (let k = mesh.cellStart[vertex], end = mesh.cellStart[vertex + 1]; k < end; k++) {
        const cell = mesh.cellsOfVertex[k];
        const local = localOf[cell];
        if (local < count && cells[local] === cell) ownWeights[local] += share;
        else {
          localOf[cell] = count;
          cells[count] = cell;
          ownWeights[count++] = share;
          edgeCount += whole.start[cell + 1] - whole.start[cell];
        }
      }
    }
    const graph = reserveGraph(count, edgeCount);
    this.haloWeights = integers(count);
    for (let i = 0, slot = 0; i < count; i++) {
      const cell = cells[i];
      for (let k = whole.start[cell], end = whole.start[cell + 1]; k < end; k++) {
        const local = localOf[whole.neighbours[k]];
        if (local >= count || cells[local] !== whole.neighbours[k]) continue;
        graph.neighbours[slot] = local;
        graph.edgeWeights[slot++] = whole.edgeWeights[k];
      }
      graph.start[i + 1] = slot;
      this.haloWeights[i] = (HALO_IMPORTANCE * (whole.weights[cell] - ownWeights[i])) as i32;
      graph.weights[i] = ownWeights[i] + this.haloWeights[i];
    }
    this.cells = cells;
    this.graph = graph;
  }
}
