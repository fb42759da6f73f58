// Multipoint equations, their release, and tied meshes.

import { NAMED_FACES } from '../commands.js';
import { readList, seesList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { COMPONENTS, type Context, type DeckSection, readFaceNumber } from './context.js';

/**
 * Returns whether a line after `multipoint` is an equation or a rigid link. A plain constraint has no real number
 * before its first word.
 */
export function seesMultipoint(line: Line): boolean {
  if (line.seesSymbol('+') || line.seesSymbol('-') || line.peek(1)?.kind === 'real') return !line.peekWord();
  let ahead = 0;
  while (line.peek(ahead) && !line.sees('rigid', ahead)) ahead++;
  return seesList(line) && line.sees('rigid', ahead);
}

export function readMultipoint(line: Line, context: Context): void {
  if (seesList(line) && line.peek(1)?.kind !== 'real') {
    const first = readList(line, 'nodes');
    line.expect('rigid');
    context.emit({ kind: 'rigid', first, second: readList(line, 'nodes') });
    return;
  }
  const terms = [];
  while (line.hasMore() && !line.seesSymbol('=')) {
    const isNegative = !line.acceptSymbol('+') && line.acceptSymbol('-');
    const node = line.integer('a node');
    const coefficient = line.number('a coefficient') * (isNegative !== node < 0 ? -1 : 1);
    terms.push({ node: Math.abs(node), coefficient, component: line.choose(COMPONENTS) });
  }
  if (!line.seesSymbol('=')) line.expected('"= 0"');
  const { location } = line;
  if (line.number('the right side') !== 0) line.fail('the right side of a multipoint equation must be 0', location);
  line.requireEnd();
  context.emit({ kind: 'equation', terms });
}

export function readRelease(heading: Line, context: Context): DeckSection {
  heading.accept('CONStraints');
  const steps = heading.accept('STEPs') ? heading.integer('the number of steps') : 1;
  return {
    lineName: 'a list of nodes to release',
    take(line: Line): boolean {
      if (!seesList(line)) return false;
      const nodes = readList(line, 'nodes');
      const components = [line.choose(COMPONENTS)];
      while (line.hasMore() && !seesList(line)) components.push(line.choose(COMPONENTS));
      context.emit({
        kind: 'release',
        nodes,
        components,
        steps,
        partners: line.atEnd ? undefined : readList(line, 'nodes'),
      });
      line.requireEnd();
      return true;
    },
  };
}

export function readSurface(heading: Line, context: Context): DeckSection {
  const name = heading.name('the surface');
  context.emit({ kind: 'surface', name });
  return {
    lineName: 'a list of elements with a face',
    take(line: Line): boolean {
      if (line.sees('ELEMent') && (line.sees('SURFaces', 1) || line.sees('FACEs', 1))) line.dropRest();
      else if (seesList(line)) {
        const elements = readList(line, 'elements');
        const isSet = elements.kind === 'named' && !line.hasMore();
        if (!isSet) line.expect('FACE');
        context.emit({ kind: 'surface faces', elements, face: isSet ? NAMED_FACES : readFaceNumber(line) });
      } else return false;
      return true;
    },
  };
}

const ROLES = { MASTER: 'primary', PRIMARy: 'primary', SLAVE: 'secondary', SECONDary: 'secondary' } as const;

export function readTie(heading: Line, context: Context): DeckSection {
  heading.expect('MESH');
  heading.name('the tie');
  let tolerance = 0.05;
  let exact = false;
  return {
    lineName: 'a pair of surfaces',
    take(line: Line): boolean {
      const role = line.lookUp(ROLES);
      if (role) {
        const first = line.name('a surface');
        line.expect(...(role === 'primary' ? ['SECONDary', 'SLAVE'] : ['PRIMARy', 'MASTER']));
        const second = line.name('a surface');
        const [primary, secondary] = role === 'primary' ? [first, second] : [second, first];
        context.emit({ kind: 'tie', primary, secondary, tolerance, exact });
        return true;
      }
      if (!line.sees('TOLERance') && !line.sees('ADJust') && !line.sees('exact')) return false;
      if (line.accept('TOLERance')) tolerance = line.number('the tolerance');
      if (line.accept('ADJust')) line.onOrOff();
      if (line.accept('exact')) exact = line.onOrOff();
      return true;
    },
  };
}
