import type { Box } from '../../../model/box.js';
import type { Range } from '../../../model/ranges.js';
import { countOf, expand } from '../../../model/ranges.js';
import type { Rows } from '../commands.js';
import { readRanges } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { type Context, type DeckSection, readNumbers, takeDump } from './context.js';

const AXES = { X: 0, Y: 1, Z: 2 };
/** This limit only guards against a mistyped range. The element's type sets the real number of nodes. */
const MOST_NODES = 1000;

export function readStructure(line: Line, context: Context): undefined {
  if (line.peek(1)) line.accept('name');
  context.emit({ kind: 'structure', name: line.name('the structure') });
}

export function readCounts(line: Line, context: Context): undefined {
  do {
    line.skip('NUMber', 'of');
    const of = line.choose({ NODEs: 'nodes', ELEMents: 'elements' } as const);
    const { location } = line;
    context.emit({ kind: 'count', of, count: line.integer(`the number of ${of}`) }, location);
  } while (line.hasMore() && ['NUMber', 'NODEs', 'ELEMents'].some((keyword) => line.sees(keyword)));
}

function readBox(line: Line): Box {
  const box: Partial<Record<keyof Box, unknown>> = {};
  while (line.hasMore()) {
    const word = line.expect('size', 'divisions', 'origin', 'grading', 'type') as keyof Box;
    box[word] = word === 'type' ? line.expect('l3disop', 'q3disop') : readNumbers(line, 3, `the ${word}`);
  }
  return box as Box;
}

export function readWholeMesh(line: Line, context: Context): undefined {
  if (line.accept('box')) {
    context.emit({ kind: 'mesh box', box: readBox(line) });
    return;
  }
  if (![line.accept('from'), line.accept('file')].some(Boolean)) line.expected('"from file" or "box"');
  const { location } = line;
  const file = line.fileName();
  const scale = line.hasMore() && line.expect('scale') ? line.number('the scale') : undefined;
  context.emit({ kind: 'mesh import', file, scale }, location);
  line.requireEnd();
}

function readHeading(line: Line, context: Context, part: 'coordinates' | 'incidences'): void {
  context.emit({ kind: 'mesh block', part });
  const isFromFile = [line.accept('from'), line.accept('file')].some(Boolean);
  if (!isFromFile) return;
  const { location } = line;
  context.emit({ kind: 'mesh file', part, file: line.fileName(), stream: Boolean(line.accept('STREAm')) }, location);
}

function endRow(rows: Rows, line: number, number: number): void {
  rows.lines.push(line);
  rows.numbers.push(number);
  rows.ends.push(rows.values.length);
}

export function readCoordinates(heading: Line, context: Context): DeckSection {
  const clears = Boolean(heading.accept('CLEAR'));
  readHeading(heading, context, 'coordinates');
  const point = [0, 0, 0];
  let order = [0, 1, 2];

  function readNode(line: Line): void {
    const node = line.take();
    if (clears) point.fill(0);
    let unnamed = 0;
    let named = 0;
    while (line.hasMore()) {
      const axis = line.seesNumber() ? undefined : line.lookUp(AXES);
      if (axis !== undefined) named++;
      else if (unnamed === order.length) line.expected('the end of the line');
      point[axis ?? order[unnamed++]] = line.number('a coordinate');
    }
    if (!clears && named === 0 && unnamed < order.length)
      line.warn('coordinates that are left out repeat those of the line before');
    addNode(node.line, node.value);
  }

  function addNode(line: number, node: number): void {
    const rows = context.rows('coordinates');
    rows.values.push(point[0], point[1], point[2]);
    endRow(rows, line, node);
  }

  return {
    lineName: 'the coordinates of a node',
    plainRows: {
      fits: ({ count }) => count === 1 + order.length,
      add({ line, values }): void {
        if (clears) point.fill(0);
        for (let k = 0; k < order.length; k++) point[order[k]] = values[1 + k];
        addNode(line, values[0] | 0);
      },
    },
    take(line: Line): boolean {
      if (line.peek()?.kind === 'integer') readNode(line);
      else if (line.accept('DEFAULT')) {
        const axes: number[] = [];
        while (line.hasMore()) axes.push(line.choose(AXES));
        order = axes.length > 0 ? axes : [0, 1, 2];
      } else return takeDump(line, context, 'coordinates');
      return true;
    },
  };
}

export function readIncidences(heading: Line, context: Context): DeckSection {
  readHeading(heading, context, 'incidences');
  return {
    lineName: 'the nodes of an element',
    plainRows: {
      fits: ({ count, realCount }) => count > 1 && realCount === 0,
      add({ line, values, count }): void {
        const rows = context.rows('incidences');
        for (let k = 1; k < count; k++) rows.values.push(values[k] | 0);
        endRow(rows, line, values[0] | 0);
      },
    },
    take(line: Line): boolean {
      if (line.peek()?.kind !== 'integer') return false;
      const element = line.take();
      line.hasMore();
      const ranges = readRanges(line, 'nodes');
      line.requireEnd();
      if (countOf(ranges) > MOST_NODES) line.fail(`no element has ${countOf(ranges)} nodes`, element);
      const rows = context.rows('incidences');
      expand(ranges, rows.values);
      endRow(rows, element.line, element.value);
      return true;
    },
  };
}

/**
 * Reads WARP3D's table of element blocks. The solver forms its own blocks, so the table only sets the order of rows in
 * flat element files.
 */
export function readBlocking(heading: Line, context: Context): DeckSection {
  while (heading.accept('AUTOmatic', 'SIZE', 'DOMAins', 'DISPlay') || heading.acceptSymbol('='))
    if (heading.seesNumber()) heading.take();
  const blocks = new Map<number, Range>();
  return {
    lineName: 'a line of the blocking table',
    take(line: Line): boolean {
      if (line.peek()?.kind !== 'integer') return false;
      const [block, size, first] = ['the block', 'its size', 'its first element'].map((what) => {
        line.hasMore();
        return line.integer(what);
      });
      if (line.hasMore() && line.seesNumber()) line.take();
      blocks.set(block, { first, last: first + size - 1, stride: 1 });
      return true;
    },
    end(): void {
      const inOrder = [...blocks].sort(([a], [b]) => a - b).map(([, range]) => range);
      context.emit({ kind: 'blocking', blocks: inOrder }, heading.start);
    },
  };
}
