import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { accessing, FileError } from '../formats/files.js';
import type { JobFiles } from './job-files.js';

/** Throws a `FileError` unless a file can be written, and may be. */
export function requireWritable(files: JobFiles, name: string): void {
  const path = files.checkedOutputPath(name);
  accessing('write', name, () => {
    // The run makes the output directory.
    if (dirname(path) !== files.outputDirectory || existsSync(dirname(path))) accessSync(dirname(path), constants.W_OK);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
      throw new FileError(`cannot write ${name}: it is a directory`);
  });
}
