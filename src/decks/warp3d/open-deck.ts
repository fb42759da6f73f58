import { FileError } from '../../formats/files.js';
import type { Location } from '../../formats/location.js';
import { InputError } from '../../formats/location.js';
import { inPieces } from '../../formats/reading.js';
import type { SourceFile } from '../../formats/text.js';
import { CRYSTAL_PARAMETERS } from '../../materials/crystal/crystal.js';
import { MATERIAL_MODELS } from '../../materials/registry.js';
import type { JobFiles } from '../../run/job-files.js';
import { ELEMENT_TYPES } from '../../space/element-types.js';
import type { Deck } from './deck-options.js';
import type { ParsedDeck } from './parser.js';
import { parseDeck } from './parser.js';

export function openDeck(deck: Deck, files: JobFiles): SourceFile {
  if ('file' in deck) return files.open(files.resolve(deck.file), deck.file);
  if (deck.descriptor !== undefined) files.inputs.add(deck.descriptor);
  const content = typeof deck.text === 'string' ? deck.text : inPieces(deck.text);
  return { name: deck.name ?? '<deck>', identity: '', content };
}

/** Parses a file of commands and the files that it includes, in the vocabulary of the job's plug-ins. */
export function parseFile(main: SourceFile, files: JobFiles): ParsedDeck {
  const include = (name: string, location: Location): SourceFile => {
    try {
      return files.open(files.inputPath(name, location));
    } catch (error) {
      throw error instanceof FileError ? new InputError(error.message, location) : error;
    }
  };
  // If two models have the same keyword, the grammar takes the later one.
  const materialModels = [...files.plugins.toReversed().flatMap(({ models }) => models), ...MATERIAL_MODELS];
  return parseDeck(main, include, {
    materialModels,
    crystalParameters: CRYSTAL_PARAMETERS,
    elementTypes: ELEMENT_TYPES,
  });
}
