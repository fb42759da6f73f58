import type { Components } from '../../../model/constraints.js';
import type { Point } from '../../../model/selection.js';
import { readList, seesList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { COMPONENTS, type Context, type DeckSection, readAllValues, readTriple, takeDump } from './context.js';
import { readMultipoint, seesMultipoint } from './multipoint.js';

function readPlane(line: Line, context: Context): void {
  const axis = line.choose({ X: 0, Y: 1, Z: 2 });
  const coordinate = line.seesSymbol('=') || line.seesNumber() ? line.number('the position of the plane') : 0;
  let values: Components = {};
  let proximity: number | undefined;
  let verify = false;
  while (line.hasMore()) {
    if (line.accept('PROXimity')) proximity = line.number('the proximity');
    else if (line.accept('VERify')) verify = true;
    else if (line.accept('FIXed')) values = { u: 0, v: 0, w: 0 };
    else if (line.accept('SYMmetry', 'SYMmetric')) values = { ...values, ['uvw'[axis]]: 0 };
    else {
      const component = line.lookUp(COMPONENTS) ?? line.expected('"fixed", "symmetry", u, v or w');
      values = { ...values, [component]: line.number(component) };
    }
  }
  if (Object.keys(values).length === 0) line.expected('"fixed", "symmetry", u, v or w');
  context.emit({ kind: 'plane', axis, coordinate, proximity, verify, values });
}

function readTransformation(line: Line, context: Context): void {
  line.skip('MATRIx', 'NODEs');
  const nodes = readList(line, 'nodes');
  const axes: [Point, Point, Point] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  do {
    line.hasMore();
    const row = line.choose({ ROW_1: 0, ROW_2: 1, ROW_3: 2 });
    axes[row] = readTriple(line, `row_${row + 1}`);
  } while (line.hasMore());
  context.emit({ kind: 'axes', nodes, axes });
}

export function readConstraints(_heading: Line, context: Context): DeckSection {
  context.emit({ kind: 'constraints' });
  let isInMultipoint = false;
  return {
    lineName: 'a constraint',
    take(line: Line): boolean {
      if (isInMultipoint && seesMultipoint(line)) readMultipoint(line, context);
      else if (seesList(line)) {
        const nodes = readList(line, 'nodes');
        context.emit({ kind: 'fix', nodes, values: readAllValues(line, COMPONENTS) });
      } else if (line.accept('PLANE')) readPlane(line, context);
      else if (line.accept('TRANSformation')) readTransformation(line, context);
      else if (line.accept('MULTIpoint')) isInMultipoint = true;
      else return takeDump(line, context, 'constraints');
      return true;
    },
  };
}
