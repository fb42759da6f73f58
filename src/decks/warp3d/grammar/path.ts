import type { PathLeg, PointPath } from '../../../model/path.js';
import type { Located } from '../commands.js';
import type { Line } from '../scanner/line.js';
import { type Context, type DeckSection, readNumbers, readValues } from './context.js';

const named = (...names: string[]): Record<string, string> => Object.fromEntries(names.map((name) => [name, name]));
const SYMMETRIC = named('xx', 'yy', 'zz', 'xy', 'yz', 'xz');
const GENERAL = { ...SYMMETRIC, ...named('yx', 'zy', 'zx') };

type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

function readComponents(line: Line, components: Record<string, string>, earlier: object = {}): object {
  if (!Object.hasOwn(components, line.peekWord())) line.choose(components);
  return readValues(line, components, earlier);
}

function readLeg(line: Line): Located<PathLeg> {
  const leg: Draft<PathLeg> = { steps: line.integer('the number of steps') };
  while (line.hasMore()) {
    const word = line.expect('time', 'temperature', 'stress', 'strain', 'gradient');
    if (word === 'time' || word === 'temperature') leg[word] = line.number(word);
    else {
      const tensor = word as 'stress' | 'strain' | 'gradient';
      leg[tensor] = readComponents(line, tensor === 'gradient' ? GENERAL : SYMMETRIC, leg[tensor]);
    }
  }
  return { ...leg, location: line.start };
}

/** Reads one option of a path, and returns false if the next word does not begin one. */
function readOption(line: Line, options: Draft<Partial<PointPath>>): boolean {
  const word = line.accept('material', 'linear', 'nonlinear', 'axes', 'initial');
  if (word === 'material') options.material = line.name('a material');
  else if (word === 'axes') options.axes = readNumbers(line, 6, 'the material axes');
  else if (word === 'linear' || word === 'nonlinear') options.finiteStrain = word === 'nonlinear';
  else if (word && line.expect('stress', 'temperature') === 'stress')
    options.initialStress = readComponents(line, SYMMETRIC, options.initialStress);
  else if (word) options.initialTemperature = line.number('the temperature');
  return word !== undefined;
}

export function readPath(heading: Line, context: Context): DeckSection {
  const name = heading.name('the path');
  const options: Draft<Partial<PointPath>> = {};
  const legs: Located<PathLeg>[] = [];
  let faulty = 0;
  while (heading.hasMore())
    if (!readOption(heading, options)) heading.expected('"material", "linear", "nonlinear", "axes" or "initial"');
  const material = options.material ?? heading.expected('"material" and its name');
  return {
    lineName: 'a line of steps of a path',
    take(line: Line): boolean {
      if (!line.accept('steps', 'step')) return false;
      faulty++;
      legs.push(readLeg(line));
      faulty--;
      return true;
    },
    end(): void {
      if (legs.length > 0 || faulty === 0)
        context.emit({ kind: 'path', name, path: { ...options, material, legs } }, heading.start);
    },
  };
}
