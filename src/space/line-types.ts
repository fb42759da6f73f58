// The types of element that have two nodes.

import type { ShapeFunctions } from '../mesh/cell.js';
import type { ElementType, LineKind } from './element-type.js';
import { withMeanAtNodes } from './element-type.js';
import type { Quadrature } from './quadrature.js';

const SHAPE: ShapeFunctions = {
  nodes: [
    [-1, 0, 0],
    [1, 0, 0],
  ],
  values: ([xi]) => [(1 - xi) / 2, (1 + xi) / 2],
  derivatives: () => [
    [-0.5, 0, 0],
    [0.5, 0, 0],
  ],
  clamp: (point) => point,
};
const MIDPOINT: Quadrature = { points: [[0, 0, 0]], weights: [2] };

function lineType(name: string, kind: 'bar' | 'link', warp3d: number, line: LineKind): ElementType {
  return {
    name,
    kind,
    shape: SHAPE,
    rules: [withMeanAtNodes('1pt_rule', MIDPOINT, SHAPE)],
    massQuadrature: MIDPOINT,
    bodyQuadrature: MIDPOINT,
    cornerCount: 2,
    faces: [],
    allowsBbar: false,
    isUniform: true,
    fileCodes: { warp3d, patran: 2 },
    patranOrder: [0, 1],
    line,
  };
}

export const LINES: readonly ElementType[] = [
  lineType('bar2', 'bar', 18, {
    labels: { stresses: [' sigma  ', 'force   '], strains: ['  eps   '] },
  }),
  lineType('link2', 'link', 19, {
    labels: { stresses: ['force_x ', 'force_y ', 'force_z '], strains: ['   du   ', '   dv   ', '   dw   '] },
  }),
];
