import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { accessing, FileError } from '../formats/files.js';
import type { JobFiles } from './job-files.js';

/** Throws a `FileError` if a file cannot be written, or is part of the input. */
export function requireWritable(files: JobFiles, name: string): void {
  const path = files.checkedOutputPath(name);
  accessing('write', name, () => {
    // The output directory need not exist yet, since the run makes it.
    if (dirname(path) !== files.outputDirectory || existsSync(dirname(path))) accessSync(dirname(path), constants.W_OK);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
      throw new FileError(`cannot write ${name}: it is a directory`);
  });
}
