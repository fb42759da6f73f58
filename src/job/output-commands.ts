import type { ActionCommand, Command, Located } from '../decks/warp3d/commands.js';
import type { Report } from '../decks/warp3d/scanner/line.js';
import { diagnosticAt, type Location } from '../formats/location.js';
import { includes } from '../model/ranges.js';
import { at, type Workspace } from './workspace.js';

const OUTPUT_KINDS: readonly Command['kind'][] = [
  'table',
  'packet',
  'result file',
  'pole figure',
  'vtk',
  'model file',
  'neutral file',
  'domain',
  'domain part',
  'integrals',
];

/** Whether `output commands` asks for output after a step. */
export function isOutputStep({ state }: Workspace, step: number): boolean {
  return includes(state.outputCommands?.steps ?? [], step);
}

/** Reads the file of `output commands` as it now is. `location` is blamed if it cannot be opened. */
export function readOutputCommands(
  { files, state }: Workspace,
  location: Location,
  report: Report,
): Located<ActionCommand>[] {
  const file = at(location, () => files.open(files.resolve(state.outputCommands?.file ?? '')));
  return files.parse(file).flatMap((item) => {
    if (item.kind === 'diagnostic') report(item.diagnostic);
    else if (OUTPUT_KINDS.includes(item.kind as Command['kind'])) return [item as Located<ActionCommand>];
    else if (item.kind !== 'echo')
      report(diagnosticAt(item.location, 'error', 'a file of output commands may hold nothing else'));
    return [];
  });
}

export function useOutputCommands(
  workspace: Workspace,
  command: Located<ActionCommand & { kind: 'output commands' }>,
): void {
  const { files, state } = workspace;
  const file = files.shown(files.inputPath(command.file, command.location));
  state.outputCommands = { file, steps: workspace.rangesOf(command.steps, 'step') };
}
