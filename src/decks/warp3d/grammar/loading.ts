import { type GivenElementLoad, NAMED_FACES } from '../commands.js';
import { readList, seesList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import {
  type Context,
  type DeckSection,
  readAllValues,
  readFaceNumber,
  readRoutineFile,
  readSomeValues,
} from './context.js';

const NODAL = { FORCE_X: 'x', FORCE_Y: 'y', FORCE_Z: 'z', TEMPerature: 'temperature' } as const;
const BODY = { BX: 'x', BY: 'y', BZ: 'z' } as const;
const FACE = { PRESSure: 'pressure', TX: 'x', TY: 'y', TZ: 'z' } as const;

function readElementLoad(line: Line, isNamed: boolean): GivenElementLoad {
  const lacksFace = isNamed && ['PRESSure', 'TRACTions', 'PISTON'].some((keyword) => line.sees(keyword));
  const kind = lacksFace ? 'FACE' : line.expect('BODY', 'FACE', 'TEMPerature');
  if (kind === 'TEMPerature') return { kind: 'temperature', change: line.number('the temperature') };
  if (kind === 'BODY') {
    line.accept('FORCEs');
    return { kind: 'body', ...readSomeValues(line, BODY) };
  }
  const face = isNamed && line.peekWord() && !line.sees('ABAQus') ? NAMED_FACES : readFaceNumber(line);
  line.hasMore();
  if (line.accept('PISTON')) return { kind: 'piston', face, table: line.name('a table') };
  line.skip('FORCE', 'TRACTions');
  return { kind: 'face', face, ...readSomeValues(line, FACE) };
}

function readElementLoads(line: Line, context: Context): void {
  const elements = readList(line, 'elements');
  const loads: GivenElementLoad[] = [];
  line.hasMore();
  do loads.push(readElementLoad(line, elements.kind === 'named'));
  while (line.hasMore());
  context.emit({ kind: 'element load', elements, loads });
}

function readSteps(line: Line, context: Context): void {
  const steps = readList(line, 'steps');
  const multipliers = new Map<string, number>();
  let constraints = 1;
  line.hasMore();
  do {
    if (line.accept('CONSTRAInts')) constraints = line.number('the constraints multiplier');
    else {
      const { location } = line;
      const name = line.name('a load pattern').toLowerCase();
      if (multipliers.has(name)) line.fail(`the pattern ${name} is named twice in one step`, location);
      multipliers.set(name, line.number(`the multiplier of ${name}`));
    }
  } while (line.hasMore());
  context.emit({ kind: 'steps', steps, multipliers: Object.fromEntries(multipliers), constraints });
}

/** Whether a line that starts with `nonlinear`, `dynamic` or `solution` heads the solution parameters. */
export function headsParameters(line: Line): boolean {
  return line.sees('ANALysis', 1) || line.sees('PARAMeters', 1);
}

export function readLoading(heading: Line, context: Context): DeckSection {
  const name = heading.name('the loading');
  let section: 'nodal' | 'element' | 'steps' | undefined;

  function begin(next: NonNullable<typeof section>, line?: Line): void {
    if (!section) context.emit({ kind: next === 'steps' ? 'step loading' : 'pattern', name }, heading.start);
    else if ((section === 'steps') !== (next === 'steps'))
      line?.fail(`loading ${name} cannot hold both loads and steps`, line.start);
    section = next;
  }

  function readLoads(line: Line): void {
    if (section === 'element') readElementLoads(line, context);
    else if (section === 'nodal')
      context.emit({ kind: 'nodal load', nodes: readList(line, 'nodes'), load: readAllValues(line, NODAL) });
    else line.expected(section ? '"steps"' : '"nodal loads", "element loads" or "nonlinear"');
  }

  const block: DeckSection = {
    lineName: 'a load or a step',
    take(line: Line): boolean {
      if (seesList(line)) readLoads(line);
      else if (line.sees('NODAL') || (section !== 'steps' && line.sees('ELEMent'))) {
        begin(line.choose({ NODAL: 'nodal', ELEMent: 'element' } as const), line);
        line.accept('LOADs', 'FORCEs');
        if (seesList(line)) readLoads(line);
      } else if (!section && !headsParameters(line) && line.accept('NONLINear', 'DYNAMIC')) {
        begin('steps');
        if (line.accept('STEPs')) readSteps(line, context);
      } else if (line.accept('STEPs')) {
        begin('steps', line);
        readSteps(line, context);
      } else if (line.accept('USER_routine')) {
        begin('nodal', line);
        context.emit({ kind: 'load routine', file: readRoutineFile(line) });
      } else return false;
      return true;
    },
    end: () => begin(section ?? 'nodal'),
  };
  if (heading.hasMore() && !seesList(heading)) block.take(heading);
  return block;
}
