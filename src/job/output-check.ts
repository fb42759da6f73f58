// Whether the files that a deck will write can be written, and may be.

import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { ActionCommand } from '../decks/warp3d/commands.js';
import { accessing, FileError } from '../formats/files.js';
import { modelFileName } from '../formats/model-files.js';
import { isResultName } from '../formats/result-files.js';
import type { DeckFiles } from './deck-files.js';
import { namesOf } from './file-names.js';
import type { Workspace } from './workspace.js';

/** The files that a command writes, as far as their names do not depend on the step. */
export function outputsOf(command: ActionCommand, workspace: Workspace): string[] {
  const { files, state } = workspace;
  const names = namesOf(workspace);
  const given = (...all: readonly (string | false | null | undefined)[]): string[] => all.flatMap((name) => name || []);
  switch (command.kind) {
    case 'model file':
      return [modelFileName(command)];
    case 'neutral file':
      return [command.file ?? names.neutral];
    case 'save':
      return [command.file ?? names.restart];
    case 'pole figure':
    case 'redirect':
      return given(command.file);
    case 'vtk':
      return [`${command.name ?? names.series}.pvd`];
    case 'history column':
      return [names.history];
    case 'integrals':
      return [names.fracture];
    case 'packet':
      return given(names.packets);
    case 'result file':
      return [...files.inputs.paths].flatMap((path) =>
        dirname(path) === files.outputDirectory && isResultName(basename(path)) ? [basename(path)] : [],
      );
    case 'compute':
      return given(
        names.energy,
        names.packets,
        names.batchMessages,
        state.growthOutput.deletedFile,
        state.growthOutput.removedFile,
      );
    default:
      return [];
  }
}

export function requireWritable(files: DeckFiles, name: string): void {
  const path = files.checkedOutputPath(name);
  accessing('write', name, () => {
    // The run makes the output directory.
    if (dirname(path) !== files.outputDirectory || existsSync(dirname(path))) accessSync(dirname(path), constants.W_OK);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
      throw new FileError(`cannot write ${name}: it is a directory`);
  });
}
