import type { Location } from '../../../formats/location.js';
import type { ContactShape } from '../../../model/contact.js';
import type { Point } from '../../../model/selection.js';
import type { Line } from '../scanner/line.js';
import { type Context, type DeckSection, readTriple } from './context.js';

interface Draft {
  readonly number: number;
  readonly kind: ContactShape['kind'];
  readonly location: Location;
  readonly points: Point[];
  readonly values: Partial<Record<'stiffness' | 'depth' | 'radius' | 'length', number>>;
  readonly vectors: Partial<Record<'velocity' | 'direction', Point>>;
  inside: boolean;
}

function shapeOf({ kind, points, values, vectors, inside }: Draft): ContactShape {
  const { stiffness = 0, depth, radius = 0, length = 0 } = values;
  const common = { stiffness, velocity: vectors.velocity };
  if (kind === 'plane') return { ...common, kind, points: [points[0], points[1], points[2]], depth };
  if (kind === 'sphere') return { ...common, kind, centre: points[0], radius, inside };
  return { ...common, kind, point: points[0], direction: vectors.direction ?? [0, 0, 0], radius, length, inside };
}

const VALUES = { STIFFness: 'stiffness', DEPTH: 'depth', RADius: 'radius', LENgth: 'length' } as const;
const VECTORS = { RATE: 'velocity', VELocity: 'velocity', DIRection: 'direction' } as const;
const FOREIGN = {
  plane: ['radius', 'length', 'direction'],
  cylinder: ['depth'],
  sphere: ['depth', 'length', 'direction'],
};

function readItem(line: Line, draft: Draft): boolean {
  const value = line.lookUp(VALUES);
  const vector = value ? undefined : line.lookUp(VECTORS);
  if (FOREIGN[draft.kind].includes(value ?? vector ?? ''))
    line.warn(`a contact ${draft.kind} has no ${value ?? vector}`, line.start);
  if (value) draft.values[value] = line.number(`the ${value}`);
  else if (vector) draft.vectors[vector] = readTriple(line, `the ${vector}`);
  else if (line.accept('POINT', 'CENTer')) draft.points.push(readTriple(line, 'the point'));
  else if (line.sees('OUTSide') || line.sees('INSide')) draft.inside = line.choose({ OUTSide: false, INSide: true });
  else if (!line.accept('FRICtion')) return false;
  else if (line.number('the friction') !== 0)
    line.warn('friction is unused, as in WARP3D: contact is frictionless', line.start);
  return true;
}

export function readContact(heading: Line, context: Context): DeckSection {
  heading.accept('PLANes', 'SURFaces');
  let draft: Draft | undefined;

  function end(): void {
    if (!draft) return;
    const wanted = draft.kind === 'plane' ? 3 : 1;
    if (draft.points.length === wanted)
      context.emit({ kind: 'contact shape', number: draft.number, shape: shapeOf(draft) }, draft.location);
    else
      heading.complain(
        `a contact ${draft.kind} takes ${wanted} point${wanted > 1 ? 's' : ''}, not ${draft.points.length}`,
        draft.location,
      );
    draft = undefined;
  }

  function take(line: Line): boolean {
    if (line.seesNumber(1) && line.accept('SURFace', 'SHAPe')) {
      end();
      const number = line.integer('the shape');
      const kind = line.choose({ PLANe: 'plane', CYLinder: 'cylinder', SPHere: 'sphere' } as const);
      draft = { number, kind, location: line.start, points: [], values: {}, vectors: {}, inside: false };
    } else if (line.sees('CLEAR') || line.sees('DUMP')) {
      end();
      context.emit(
        line.accept('CLEAR', 'DUMP') === 'CLEAR' ? { kind: 'clear contact' } : { kind: 'dump', of: 'contact' },
      );
    } else return draft !== undefined && readItem(line, draft);
    return true;
  }

  return { lineName: 'an item of a contact shape', take, end };
}
