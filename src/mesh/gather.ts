/** Copies the three values of each of an element's nodes, which are `nodes[first …]`, from a nodal field. */
export function gatherNodal(field: Float64Array, nodes: Int32Array, first: number, local: Float64Array): void {
  for (let k = 0, node = first; k < local.length; k += 3, node++) {
    const source = 3 * nodes[node];
    local[k] = field[source];
    local[k + 1] = field[source + 1];
    local[k + 2] = field[source + 2];
  }
}
