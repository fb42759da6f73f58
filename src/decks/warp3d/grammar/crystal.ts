import type { Parameter } from '../../../model/materials.js';
import type { GivenProperty } from '../commands.js';
import type { Line } from '../scanner/line.js';
import type { Token } from '../scanner/tokens.js';
import type { Context, DeckSection } from './context.js';
import { keywordTable, readPropertyValue } from './material.js';

/** `crystal n` and its properties, which may take several lines. */
export function readCrystal(heading: Line, context: Context): DeckSection {
  const number = heading.integer('the crystal');
  const parameters: Readonly<Record<string, Parameter>> = keywordTable(context.vocabulary.crystalParameters);
  const given = new Map<string, GivenProperty>();
  /** WARP3D goes on to the next line at any comma, and a real deck has a stray number behind one. */
  let stray: { readonly kept: Token; readonly dropped: Token } | undefined;

  /** Reports the stray number. Unless the next line continues the properties, the comma can only be a decimal one. */
  function settleStray(goesOn: boolean): void {
    if (!stray) return;
    const { kept, dropped } = stray;
    const advice = `if it is a decimal comma, write ${kept.text}.${dropped.text}`;
    if (goesOn)
      heading.warn(`as in WARP3D, this comma continues the line, and "${dropped.text}" is ignored; ${advice}`, dropped);
    else heading.complain(`this comma continues nothing; ${advice}`, dropped);
    stray = undefined;
  }

  function readValue(line: Line, parameter: Parameter): GivenProperty['value'] {
    const endsInStray = line.seesNumber() && line.seesSymbol(',', 1) && line.seesNumber(2) && !line.peek(3);
    if (parameter.kind !== 'number' || !endsInStray) return readPropertyValue(line, parameter);
    stray = { kept: line.take(), dropped: line.peek(1) as Token };
    line.dropRest();
    return stray.kept.value;
  }

  const block: DeckSection = {
    lineName: 'the properties of a crystal',
    take(line: Line): boolean {
      const isHeaded = line.accept('PROPerties') !== undefined;
      if (!isHeaded && !Object.hasOwn(parameters, line.peekWord())) return false;
      settleStray(!isHeaded);
      while (line.hasMore()) {
        const { location } = line;
        if (!line.peekWord()) line.expected('a crystal property');
        const parameter = line.lookUp(parameters) ?? line.fail(`there is no crystal property "${line.peekWord()}"`);
        const { name } = parameter;
        if (given.has(name)) line.warn(`${name} is given twice; the last value holds`, location);
        given.set(name, { name, value: readValue(line, parameter), location });
      }
      return true;
    },
    end(): void {
      settleStray(false);
      context.emit({ kind: 'crystal', number, properties: [...given.values()] }, heading.start);
    },
  };
  if (heading.hasMore()) block.take(heading);
  return block;
}
