import { diagnosticAt, InputError, type Location } from '../../../formats/location.js';
import { type Parameter, Properties, PropertyError } from '../../../materials/core/declaration.js';
import { CRYSTAL_PARAMETERS } from '../../../materials/crystal/crystal.js';
import { tableColumns } from '../../../materials/crystal/texture.js';
import { MATERIAL_MODELS } from '../../../materials/registry.js';
import { bindPlugin, checkProperty, modelOf, type PropertyValue } from '../../../model/materials.js';
import type { GivenProperty, Located, MaterialCommand } from '../commands.js';
import { at, type DeckState } from '../deck-state.js';
import { readNumberTable } from '../number-table.js';
import type { Line, Report } from '../scanner/line.js';

type Values = Record<string, PropertyValue>;

/** Applies the commands that define materials and crystals, and reports each of their faults where it lies. */
export class MaterialBuilder {
  constructor(
    private readonly deck: DeckState,
    private readonly report: Report,
  ) {}

  defineMaterial({ name, model, properties, location }: Located<MaterialCommand & { kind: 'material' }>): void {
    const { materials, plugins } = this.deck.model;
    const { parameters, onlyElementTypes } = modelOf(bindPlugin({ name, model, properties: {} }, plugins));
    const values = this.valuesOf(properties, parameters);
    if (values && this.attempt(location, () => materials.define(name, model, values))) return;
    // A stand-in material keeps the elements that use it from failing too. A deck with an error is never run.
    const standIn = MATERIAL_MODELS.find((other) => other.onlyElementTypes?.[0] === onlyElementTypes?.[0]);
    if (standIn && !materials.has(name)) materials.define(name, standIn.name, {});
  }

  defineCrystal({ number, properties, location }: Located<MaterialCommand & { kind: 'crystal' }>): void {
    const { materials } = this.deck.model;
    const values = this.valuesOf(properties, CRYSTAL_PARAMETERS) as Record<string, number | string> | undefined;
    if (values && this.attempt(location, () => materials.defineCrystal(number, values))) return;
    if (number > 0 && !materials.hasCrystal(number)) materials.defineCrystal(number, { tau_y: 1, tau_v: 1 });
  }

  /** Returns the values of the properties, or undefined if any of them is at fault. */
  private valuesOf(properties: readonly GivenProperty[], parameters: readonly Parameter[]): Values | undefined {
    const { deck } = this;
    const values: Values = {};
    const parameterOf = (name: string): Parameter => parameters.find((each) => each.name === name) as Parameter;
    // Tables are read last, since their columns follow from the other properties.
    const isTable = ({ name }: GivenProperty): number => Number(parameterOf(name).kind === 'table');
    const outcomes = properties
      .toSorted((a, b) => isTable(a) - isTable(b))
      .map(({ name, value, location }) =>
        this.attempt(location, () => {
          const parameter = parameterOf(name);
          if (parameter.kind === 'table') values[name] = this.readGrains(value as string, values, location);
          else if (typeof value === 'object' && 'kind' in value)
            values[name] = deck.numbersOf(value, 'curve').map((number) => deck.model.materials.curve(number));
          else values[name] = value;
          checkProperty(parameter, values[name]);
        }),
      );
    return outcomes.every(Boolean) ? values : undefined;
  }

  private readGrains(name: string, values: Values, location: Location): Float64Array {
    const { files, model } = this.deck;
    const columns = tableColumns(new Properties(values));
    if (columns.length === 1) return new Float64Array(0);
    const readers = columns.map((what) => (line: Line): number => {
      if (what === 'angle') return line.number('an angle');
      const place = line.location;
      // Programs that write tables often give every column as a real number.
      const isWhole = line.seesNumber() && Number.isSafeInteger(line.peek()?.value);
      const number = isWhole ? line.take().value : line.integer(`the ${what}`);
      if (what === 'crystal' && !model.materials.hasCrystal(number))
        line.fail(`crystal ${number} is not defined`, place);
      return number > 0 ? number : line.fail('the numbers of elements start at 1', place);
    });
    return readNumberTable(files.openData(files.inputPath(name, location)), readers, this.report);
  }

  /** Runs an action, and reports its fault if it has one. Returns whether it succeeded. */
  private attempt(location: Location, action: () => void): boolean {
    try {
      at(location, action);
      return true;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof PropertyError)) throw error;
      this.report(diagnosticAt(error instanceof InputError ? error.location : location, 'error', error.message));
      return false;
    }
  }
}
