import type { ElementProperties } from '../../../model/sections.js';
import { readList, seesList } from '../lists.js';
import { bestMatch } from '../scanner/keyword.js';
import type { Line } from '../scanner/line.js';
import { type Context, type DeckSection, readNumbers } from './context.js';

type Stated = Partial<ElementProperties>;

const FLAGS: Readonly<Record<string, Stated>> = {
  LINEAR: { finiteStrain: false },
  NONLINear: { finiteStrain: true },
  NLGEOm: { finiteStrain: true },
  GEONL: { finiteStrain: true },
  BBAR: { bbar: true },
  NO_BBAr: { bbar: false },
  NOBBAR: { bbar: false },
  GAUSSPTS: { outputLocation: 'points' },
  NODPTS: { outputLocation: 'nodes' },
  CENTER_output: { outputLocation: 'centre' },
  SHORT: { longOutput: false },
  LONG: { longOutput: true },
  PROPerties: {},
  CURRent: {},
  REFerence: {},
};

/** All the integration rules of WARP3D. A rule that the element lacks gives way to the element's default. */
const RULES: Readonly<Record<string, string>> = {
  '2X2X2': '2x2x2',
  '3X3X3': '3x3x3',
  '2X2GS': '2x2gs',
  '2X2NDl': '2x2ndl',
  ...Object.fromEntries(
    ['1', '3', '3M', '4', '5', '6', '7', '9', '14'].map((n) => [`${n}PT_rule`, `${n.toLowerCase()}pt_rule`]),
  ),
};

const SURFACES = { TOP: 'top', MIDdle: 'middle', BOTtom: 'bottom' } as const;

/** Reads one of the table's keywords, which may be quoted. */
function readChoice<T>(line: Line, table: Readonly<Record<string, T>>, what: string): T {
  const token = line.peek();
  const quoted = token?.kind === 'string' ? bestMatch(Object.keys(table), token.text.trim().toLowerCase()) : undefined;
  if (quoted) line.take();
  return quoted ? table[quoted] : (line.lookUp(table) ?? line.expected(what));
}

function readProperty(line: Line, context: Context): Stated {
  const types = context.vocabulary.elementTypes.map(({ name }) => name);
  if (line.accept('TYPE') || types.includes(line.peekWord())) {
    const typeLocation = line.location;
    const type = line.name('an element type').toLowerCase();
    if (!types.includes(type))
      line.fail(`there is no element type ${type}; the types are ${types.join(', ')}`, typeLocation);
    return { type };
  }
  if (line.accept('MATERial')) return { material: line.name('a material') };
  if (line.accept('ORDER')) return { rule: readChoice(line, RULES, 'an integration rule') };
  if (line.accept('AREA')) return { area: line.number('the area') };
  if (line.accept('axes')) return { axes: readNumbers(line, 6, 'the material axes') };
  if (line.accept('SURFace')) return { surface: readChoice(line, SURFACES, 'top, middle or bottom') };
  return line.lookUp(FLAGS) ?? line.expected('an element property');
}

export function readElements(_heading: Line, context: Context): DeckSection {
  context.emit({ kind: 'mesh block', part: 'elements' });
  return {
    lineName: 'a list of elements with their properties',
    take(line: Line): boolean {
      if (!seesList(line)) return false;
      const elements = readList(line, 'elements');
      const properties: Stated = {};
      while (line.hasMore()) Object.assign(properties, readProperty(line, context));
      context.emit({ kind: 'elements', elements, properties });
      return true;
    },
  };
}
