import type { Parameter } from '../../model/materials.js';
import type { GivenProperty } from '../commands.js';
import type { Line } from '../line.js';
import type { Block, Context } from './context.js';
import { keywordTable, readPropertyValue } from './material.js';

/** `crystal n` and its properties, which may take several lines. */
export function readCrystal(heading: Line, context: Context): Block {
  const number = heading.integer('the crystal');
  const parameters: Readonly<Record<string, Parameter>> = keywordTable(context.vocabulary.crystalParameters);
  const given = new Map<string, GivenProperty>();
  const block: Block = {
    lineName: 'the properties of a crystal',
    take(line: Line): boolean {
      if (!line.accept('PROPerties') && !Object.hasOwn(parameters, line.peekWord())) return false;
      while (!line.atEnd) {
        // WARP3D goes on to the next line at any comma, and a real deck has a stray number behind one.
        if (line.seesSymbol(',') && line.seesNumber(1) && !line.peek(2)) line.ignoreRest();
        if (!line.hasMore()) break;
        const { location } = line;
        if (!line.peekWord()) line.expected('a crystal property');
        const parameter = line.lookUp(parameters) ?? line.fail(`there is no crystal property "${line.peekWord()}"`);
        const { name } = parameter;
        if (given.has(name)) line.warn(`${name} is given twice; the last value holds`, location);
        given.set(name, { name, value: readPropertyValue(line, parameter), location });
      }
      return true;
    },
    end: () => context.emit({ kind: 'crystal', number, properties: [...given.values()] }, heading.start),
  };
  if (heading.hasMore()) block.take(heading);
  return block;
}
