import { InputError } from '../../../formats/location.js';
import type { MaterialModel, Parameter } from '../../../model/materials.js';
import type { GivenProperty } from '../commands.js';
import { readList } from '../lists.js';
import { bestMatch } from '../scanner/keyword.js';
import type { Line } from '../scanner/line.js';
import { type Context, type DeckSection, notSupported, readNumbers } from './context.js';

const DEFAULT_MODEL = 'bilinear';
/** In WARP3D this is a flag, which makes any model elastic. */
const ELASTIC_MODEL = 'linear_elastic';
const MISSING_MODELS = ['UMAT', 'CAVITation', 'bilinear_intf', 'ramp_intf', 'exp2_intf'];
const IDLE_FLAGS = ['PROPerties', 'DEBUg', 'nonlocal', 'type', 'COHESIve'];

export function keywordTable(parameters: readonly Parameter[]): Record<string, Parameter> {
  return Object.fromEntries(
    parameters.flatMap((parameter) => parameter.keywords.map((keyword) => [keyword, parameter])),
  );
}

/** Reads what follows the keyword of a property. A table is given by the name of its file. */
export function readPropertyValue(line: Line, parameter: Parameter): GivenProperty['value'] {
  const { name } = parameter;
  switch (parameter.kind) {
    case 'number':
      return line.peek()?.kind === 'string' && line.peek()?.text.toLowerCase() === 'fgm'
        ? line.take().text.toLowerCase()
        : line.number(name);
    case 'numbers': {
      const numbers = readNumbers(line, parameter.count, name);
      while (parameter.isRepeated && line.hasMore() && line.seesNumber())
        numbers.push(...readNumbers(line, parameter.count, name));
      return numbers;
    }
    case 'choice':
      if (!parameter.takesAnyWord) return line.expect(...parameter.choices);
      return line.atEnd ? line.expected(`a value for ${name}`) : line.take().text.toLowerCase();
    case 'table':
      return line.fileName();
    case 'curves':
      return readList(line, 'curves');
    default:
      return true;
  }
}

/** The models and the parameters of all models, by their keywords. */
interface MaterialWords {
  readonly models: Readonly<Record<string, MaterialModel>>;
  readonly parameters: Readonly<Record<string, Parameter>>;
}

/** Gathering the words costs more than reading a material, and a deck may have thousands of those. */
const wordsOfModels = new WeakMap<readonly MaterialModel[], MaterialWords>();

function wordsOf(models: readonly MaterialModel[]): MaterialWords {
  const words = wordsOfModels.get(models) ?? {
    models: Object.fromEntries(models.map((model) => [model.keyword, model])),
    parameters: keywordTable(models.flatMap(({ parameters }) => parameters)),
  };
  wordsOfModels.set(models, words);
  return words;
}

/** The properties line of a material. As in WARP3D, the model is one of its words, in any place. */
class PropertyReader {
  private readonly models: MaterialWords['models'];
  private readonly parameters: MaterialWords['parameters'];
  private readonly given = new Map<string, GivenProperty>();
  private readonly named: string[] = [];

  constructor(private readonly context: Context) {
    ({ models: this.models, parameters: this.parameters } = wordsOf(context.vocabulary.materialModels));
  }

  knows(word: string): boolean {
    const keywords = [...IDLE_FLAGS, ...MISSING_MODELS, ...Object.keys(this.models), ...Object.keys(this.parameters)];
    return bestMatch(keywords, word) !== undefined;
  }

  /** Always defines the material, so that a fault here is not reported again for each element that uses it. */
  read(line: Line, name: string): void {
    let isSound = true;
    let keyword = DEFAULT_MODEL;
    for (let ahead = 0; line.peek(ahead); ahead++)
      keyword = bestMatch(Object.keys(this.models), line.peekWord(ahead)) ?? keyword;
    const own = keywordTable(this.models[keyword].parameters);
    while (line.hasMore()) {
      const before = line.peek();
      try {
        this.readWord(line, own);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        line.complain(error.message, error.location);
        isSound = false;
        if (line.peek() === before) line.take();
        while (!line.atEnd && !line.peekWord()) line.take();
      }
    }
    const model = this.chooseModel(line);
    const properties = [...this.given.values()].filter((property) => {
      const isUsed = model.parameters.some((parameter) => parameter.name === property.name);
      if (!isUsed && isSound) line.warn(`the ${model.name} model does not use ${property.name}`, property.location);
      return isUsed;
    });
    const definition = isSound ? { model: model.name, properties } : { model: ELASTIC_MODEL, properties: [] };
    this.context.emit({ kind: 'material', name, ...definition });
  }

  /**
   * Reads one word and its value. `own` has the keywords of the line's model, which take precedence over those of other
   * models.
   */
  private readWord(line: Line, own: Readonly<Record<string, Parameter>>): void {
    const { location } = line;
    const word = line.peekWord();
    // A property of the line's model is not read as a word that only starts alike, as `cohesion` does with `cohesive`.
    const idle = Object.hasOwn(own, word) ? undefined : line.accept(...IDLE_FLAGS);
    if (idle === 'DEBUg') line.accept('on', 'off');
    if (idle) return;
    const model = line.lookUp(this.models);
    if (model) {
      this.named.push(model.name);
      for (const { name, isResetByModel } of model.parameters)
        if (isResetByModel && this.given.delete(name))
          line.warn(`as in WARP3D, this word resets ${name}; give that after it`, location);
      return;
    }
    const missing = line.accept(...MISSING_MODELS);
    if (missing) line.dropRest();
    if (missing === 'UMAT')
      line.fail('a umat needs a plug-in that has a material of that name; load one with --plugin', location);
    if (missing) notSupported(line, `the material model ${word}`, location);
    if (!word) line.expected('a material property');
    const parameter =
      line.lookUp(own) ??
      line.lookUp(this.parameters) ??
      line.fail(`there is no material model or property "${word}"${line.suggestion()}`);
    const { name, kind } = parameter;
    const value = readPropertyValue(line, parameter);
    if (kind !== 'flag' && this.given.has(name)) line.warn(`${name} is given twice; the last value holds`, location);
    this.given.set(name, { name, value, location });
  }

  private chooseModel(line: Line): MaterialModel {
    const named = [...new Set(this.named)];
    if (named.length > 1 && !named.includes(ELASTIC_MODEL)) {
      // WARP3D lets such words change each other's defaults, so the last one alone would be a guess.
      if (named.includes('gurson') && named.includes('mises'))
        line.complain('name only one of mises and gurson', line.start);
      else line.warn(`several models are named; the last, ${this.named.at(-1)}, holds`, line.start);
    }
    const name = named.includes(ELASTIC_MODEL) ? ELASTIC_MODEL : (this.named.at(-1) ?? DEFAULT_MODEL);
    return Object.values(this.models).find((model) => model.name === name) as MaterialModel;
  }
}

export function readMaterial(heading: Line, context: Context): DeckSection {
  const name = heading.name('the material');
  const reader = new PropertyReader(context);
  let isDefined = false;
  const block: DeckSection = {
    lineName: 'the properties of a material',
    take(line: Line): boolean {
      if (!(line.sees('PROPerties') || reader.knows(line.peekWord())) || line.sees('DEBUG')) return false;
      if (isDefined)
        line.fail(`material ${name} already has its properties; to go on with them, end the line before with a comma`);
      isDefined = true;
      reader.read(line, name);
      return true;
    },
    end(): void {
      if (isDefined) return;
      heading.warn(`material ${name} has no properties line, so all its properties have their defaults`, heading.start);
      context.emit({ kind: 'material', name, model: DEFAULT_MODEL, properties: [] }, heading.start);
    },
  };
  if (heading.sees('PROPerties')) block.take(heading);
  return block;
}
