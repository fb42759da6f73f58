// Opens a restart file. Its checksum shows that it is as it was written, the schema of its format that it has every part
// and no other, and the checks of consistency that today's code can go on with it.

import * as v from 'valibot';
import { FileError } from '../formats/files.js';
import { ModelError } from '../model/checks.js';
import type { ModelOptions } from '../model/model.js';
import { checkConsistency } from './consistency.js';
import type { Container } from './container.js';
import { damaged, readContainer } from './container.js';
import { fromFormat2 } from './convert.js';
import { unknownFeatures } from './features.js';
import { completeEarlyFile } from './format-1/early-files.js';
import { format1 } from './format-1/file.js';
import { format2 } from './format-2/file.js';
import type { MigratedFile } from './migrate.js';
import { migrateFormat1 } from './migrate.js';
import type { OpenedRun } from './saved-run.js';

export const NEWEST_FORMAT = 2;

function parse<T>(file: string, schema: v.GenericSchema<unknown, T>, contents: unknown): T {
  const { success, output, issues } = v.safeParse(schema, contents, { abortEarly: true });
  if (success) return output;
  const [issue] = issues;
  const path = v.getDotPath(issue) ?? 'contents';
  if (issue.expected === 'never') throw damaged(file, `it has ${path}, which its format does not`);
  throw damaged(file, issue.received === 'undefined' ? `it lacks ${path}` : `its ${path} cannot be right`);
}

function parseContents(file: string, { version, contents }: Container): MigratedFile {
  const features = v.is(v.object({ features: v.array(v.string()) }), contents)
    ? unknownFeatures(contents.features)
    : [];
  if (features.length > 0)
    throw new FileError(`${file} needs what this release lacks: ${features.join(', ')}; upgrade weft3d`);
  const mesh = v.looseObject({
    placed: v.instance(Uint8Array),
    sectionNumbers: v.instance(Int32Array),
    sections: v.array(v.looseObject({})),
  });
  const outline = parse(file, v.looseObject({ model: v.looseObject({ mesh }) }), contents);
  const counts = { nodes: outline.model.mesh.placed.length, elements: outline.model.mesh.sectionNumbers.length };
  if (version === 2) return parse(file, format2(counts), contents);
  return migrateFormat1(parse(file, format1(counts), completeEarlyFile(outline, counts)));
}

/** Runs an action, and turns a `ModelError` into a `FileError` that names the restart file. */
export function usingRestartFile<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof ModelError ? new FileError(`cannot use the restart file ${file}: ${error.message}`) : error;
  }
}

/** Returns what a file holds, without the checks that need its plug-ins. Throws a `FileError` that names the file. */
export function readContents(file: string): OpenedRun {
  return usingRestartFile(file, () => fromFormat2(parseContents(file, readContainer(file, NEWEST_FORMAT))));
}

export function requireUsable(file: string, run: OpenedRun, options: ModelOptions): void {
  usingRestartFile(file, () => checkConsistency(run, options));
}

export function readSavedRun(file: string, options: ModelOptions): OpenedRun {
  const run = readContents(file);
  requireUsable(file, run, options);
  return run;
}
