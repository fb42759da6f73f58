// The lines of the solution parameters that cannot change results.

import type { RunSettings } from '../../../run/settings.js';
import { RUN_SETTINGS } from '../../../run/settings.js';
import type { Line } from '../scanner/line.js';
import { withDeclaredLines } from './declared-lines.js';

type Changes = Partial<RunSettings>;
type Reader = (line: Line) => Changes;

function readTimeLimit(line: Line): Changes {
  line.skip('TIME', 'LIMIT');
  if (line.accept('OFf')) return { timeLimit: null };
  line.accept('ON');
  const { location } = line;
  const timeLimit = line.number('the time limit in seconds');
  if (timeLimit <= 0) line.fail(`the time limit must be positive, not ${timeLimit}`, location);
  line.accept('SEConds', 'secs');
  return { timeLimit };
}

const TRACES = {
  SOLution: 'trace',
  LNPCG_solution: 'linearTrace',
  LPCG_solution: 'linearTrace',
  LNR_PCG_solution: 'linearTrace',
  MATerial: 'other',
  ACCELeration: 'other',
} as const;

function readTraces(line: Line): Changes {
  let changes: Changes = {};
  for (
    let key = line.choose(TRACES) as string | undefined;
    key;
    key = line.hasMore() ? line.lookUp(TRACES) : undefined
  ) {
    const isOn = line.onOrOff();
    if (key !== 'other') changes = { ...changes, [key]: isOn };
    else if (isOn) line.warn('only the solution can be traced', line.start);
  }
  return changes;
}

/** A command that has no counterpart. Unless it switches its feature off, the user is told. */
function withoutEffect(reason: string): Reader {
  return (line) => {
    let isOff = false;
    while (!line.atEnd) isOff = line.take().text.toLowerCase() === 'off' || isOff;
    if (!isOff) line.warn(`this line has no effect: ${reason}`, line.start);
    return {};
  };
}

const OWN_SOLVERS = withoutEffect('weft3d has its own solvers, which --solver and --threads control');

export const SETTINGS = withDeclaredLines(RUN_SETTINGS, {
  CPU: readTimeLimit,
  WALl: readTimeLimit,
  TRACE: readTraces,
  MATErial: withoutEffect('materials print no messages; a failed update is always reported'),
  DISPlay: withoutEffect('"dump" among the constraints lists the equations of ties'),
  LINEAR: withoutEffect('every iteration uses the tangent stiffness, as in WARP3D today'),
  PRINT: withoutEffect('the trace of the solution gives the largest residual of each iteration'),
  SPARSe: withoutEffect('the stiffness matrix is not written to a file'),
  SOLVER: OWN_SOLVERS,
  HYPRE: OWN_SOLVERS,
  ASSEMbly: (line) => {
    if (!line.sees('ASYMmetric') || !line.sees('on', 1)) return OWN_SOLVERS(line);
    // An unsymmetric tangent is always kept.
    line.skip('ASYMmetric', 'on');
    return {};
  },
  UMAT: withoutEffect('plug-in materials always run on all threads'),
});
