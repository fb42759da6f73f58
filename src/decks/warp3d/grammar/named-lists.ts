import type { NodeSelector, Point } from '../../../model/selection.js';
import { readList, seesList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { type Context, readValues } from './context.js';

function readPoint(line: Line, heading: readonly string[], prefix = ''): Point {
  line.hasMore();
  line.expect(...heading);
  line.accept('point');
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => {
    line.hasMore();
    line.accept(prefix + axis, axis);
    return line.number(prefix + axis);
  });
  return [x, y, z];
}

function readRadius(line: Line): number {
  line.hasMore();
  line.expect('RADIUS');
  return line.number('the radius');
}

function readSurface(line: Line): NodeSelector {
  if (line.accept('PLANE'))
    return { kind: 'plane', point: readPoint(line, ['point']), normal: readPoint(line, ['normal'], 'n') };
  if (line.accept('CYLINDer'))
    return {
      kind: 'cylinder',
      first: readPoint(line, ['first']),
      second: readPoint(line, ['SECONd']),
      radius: readRadius(line),
    };
  if (line.accept('SPHERe'))
    return { kind: 'sphere', centre: readPoint(line, ['origin', 'center']), radius: readRadius(line) };
  const { x, y, z, tolerance } = readValues(line, { x: 'x', y: 'y', z: 'z', TOLERance: 'tolerance' });
  if ((x ?? y ?? z) === undefined) line.expected('a list of numbers, x, y, z, "plane", "cylinder" or "sphere"');
  return { kind: 'coordinates', x, y, z, tolerance };
}

export function readNamedList(line: Line, context: Context): undefined {
  const { location } = line;
  const name = line.name('the list');
  line.hasMore();
  if (line.accept('DELEte')) context.emit({ kind: 'delete list', name });
  else if (line.accept('COPY'))
    context.emit({ kind: 'list', name: line.name('the copy'), source: { kind: 'named', name, location } });
  else if (seesList(line)) context.emit({ kind: 'list', name, source: readList(line, 'numbers') });
  else if (!line.sees('DISPlay')) {
    const source = { ...readSurface(line), ...readValues(line, { TOLERance: 'tolerance' }) };
    context.emit({ kind: 'list', name, source });
  }
  if (line.hasMore() && line.accept('DISPlay'))
    context.emit({ kind: 'display list', name, coordinates: Boolean(line.accept('COORdinates')) });
  // A list that stops at a mistyped number must not pass for a shorter one.
  line.requireEnd();
}
