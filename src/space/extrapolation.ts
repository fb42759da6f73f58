// How values at the integration points of an element are carried to its nodes.

import type { ShapeFunctions } from '../mesh/cell.js';
import { invertDefinite } from '../tensor/dense.js';
import type { Quadrature } from './quadrature.js';

/** For each node, the weights that give its value from those at the points. */
export type Extrapolation = readonly (readonly number[])[];

/**
 * Returns the extrapolation that fits the shape functions of the cell's corners to the points, by least squares. It is
 * exact for a field that is linear in space, in any cell with straight edges.
 */
export function fitToPoints(
  { points, weights }: Quadrature,
  corners: ShapeFunctions,
  { nodes }: ShapeFunctions,
): Extrapolation {
  const values = points.map((point) => corners.values(point));
  const weighted = values.map((row, p) => row.map((value) => Math.abs(weights[p]) * value));
  const order = corners.nodes.length;
  const inverse = invertDefinite(
    Float64Array.from({ length: order * order }, (_, k) =>
      values.reduce((sum, row, p) => sum + weighted[p][Math.floor(k / order)] * row[k % order], 0),
    ),
  );
  if (!inverse) throw new Error('the rule has too few points for a fit');
  return nodes.map((node) => {
    const atNode = corners.values(node);
    return weighted.map((row) =>
      inverse.reduce((sum, entry, k) => sum + atNode[Math.floor(k / order)] * entry * row[k % order], 0),
    );
  });
}
