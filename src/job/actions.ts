// The commands that write something, or ask for it, and leave the model as it is.

import type { ActionCommand, Located } from '../decks/warp3d/commands.js';
import { writeWhole } from '../formats/files.js';
import { type Diagnostic, diagnosticAt, InputError, type Location } from '../formats/location.js';
import { modelFile, modelFileName, neutralFile } from '../formats/model-files.js';
import { ModelError } from '../model/checks.js';
import type { DeckRun } from './deck-run.js';
import { namesOf } from './file-names.js';
import { writeIntegrals } from './fracture-output.js';
import { listing } from './listings.js';
import { readOutputCommands, useOutputCommands } from './output-commands.js';
import { writeOutput } from './step-output.js';

export function saveRun(name: string, { simulation, workspace, printer }: DeckRun): void {
  if (!simulation) return;
  simulation.save(workspace.files.outputPath(name));
  printer.print(`\n >> restart file written after step ${workspace.step}: ${name}\n`);
}

export function act(command: Located<ActionCommand>, run: DeckRun): void {
  const { workspace, printer, simulation, runFiles } = run;
  const { model, files } = workspace;
  switch (command.kind) {
    case 'table':
    case 'packet':
    case 'result file':
    case 'pole figure':
      if (simulation) writeOutput(command, simulation.snapshot, run);
      break;
    case 'vtk':
    case 'history column':
      run.recorders.take(command, simulation);
      break;
    case 'domain':
    case 'domain part':
      workspace.defineDomain(command);
      break;
    case 'integrals':
      for (const warning of simulation ? writeIntegrals(command, simulation, run) : [])
        run.warnOnce(warning, command.location);
      break;
    case 'dump':
    case 'display list':
      printer.printAll(listing(workspace, command));
      break;
    case 'output commands':
      useOutputCommands(workspace, command);
      break;
    case 'model file': {
      const path = files.outputPath(modelFileName(command));
      writeWhole(path, modelFile(model, command));
      printer.print(`\n >> model file written: ${files.shown(path)}\n`);
      break;
    }
    case 'neutral file': {
      const name = command.file ?? namesOf(workspace).neutral;
      writeWhole(files.outputPath(name), neutralFile(model));
      printer.print(`\n >> Patran neutral file written: ${name}\n`);
      break;
    }
    case 'save':
      saveRun(command.file ?? namesOf(workspace).restart, run);
      break;
    case 'redirect':
      printer.flush();
      runFiles.redirect(command.file);
      printer.redirect(runFiles.printout);
      break;
    case 'time':
      printer.print(`\n >> elapsed wall time: ${run.seconds.toFixed(2)} s\n`);
  }
}

/** The file may have been edited since the check. A slip in it must not end a long run, but a failed write does. */
export function runOutputCommands(run: DeckRun): void {
  const warn = (diagnostic: Diagnostic): void => run.read.diagnostics.report({ ...diagnostic, severity: 'warning' });
  const attempt = (location: Location, action: () => void): void => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ModelError)) throw error;
      warn(diagnosticAt(error instanceof InputError ? error.location : location, 'warning', error.message));
    }
  };
  attempt(run.location, () => {
    for (const command of readOutputCommands(run.workspace, run.location, warn))
      attempt(command.location, () => act(command, run));
  });
}
