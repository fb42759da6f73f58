import { readList, seesList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { COMPONENTS, type Context, type DeckSection, readAllValues, readRoutineFile, takeDump } from './context.js';

const SECTIONS = { DISPLacements: 'displacement', VELocities: 'velocity', TEMPeratures: 'temperature' } as const;
const TEMPERATURE = { TEMPerature: 'temperature' } as const;

export function readInitialConditions(heading: Line, context: Context): DeckSection {
  heading.accept('CONDitions');
  let section: (typeof SECTIONS)[keyof typeof SECTIONS] | 'stress' | undefined;

  function readNodes(line: Line): void {
    if (!section) line.fail('say first whether these are displacements, velocities, temperatures or stresses');
    if (section === 'stress') {
      line.accept('ELEMents');
      const elements = readList(line, 'elements');
      const stress = [0, 0, 0, 0, 0, 0];
      // Stresses that were written as whole numbers have been read as more elements of the list.
      if (line.atEnd) line.expected('stresses, each with a decimal point');
      for (let k = 0; k < 6 && line.hasMore(); k++) stress[k] = line.number('a stress');
      line.requireEnd();
      context.emit({ kind: 'initial stress', elements, stress });
      return;
    }
    line.accept('NODEs');
    const nodes = readList(line, 'nodes');
    if (section === 'temperature') {
      const { temperature = 0 } = readAllValues(line, TEMPERATURE);
      context.emit({ kind: 'initial temperature', nodes, temperature });
    } else context.emit({ kind: 'initial motion', of: section, nodes, values: readAllValues(line, COMPONENTS) });
  }

  const block: DeckSection = {
    lineName: 'an initial condition',
    take(line: Line): boolean {
      if (seesList(line) || line.sees('NODEs') || (section === 'stress' && line.sees('ELEMents') && seesList(line, 1)))
        readNodes(line);
      else if (line.sees('STREsses') && !line.peek(1)) {
        section = 'stress';
        line.take();
      } else if (section === 'stress' && line.accept('USER_ROUtine'))
        context.emit({ kind: 'initial stress routine', file: readRoutineFile(line) });
      else if (line.accept('NODAl') || Object.keys(SECTIONS).some((keyword) => line.sees(keyword))) {
        section = line.choose(SECTIONS);
        if (seesList(line) || line.sees('NODEs')) readNodes(line);
      } else return takeDump(line, context, 'initial stresses');
      return true;
    },
  };
  return block;
}
