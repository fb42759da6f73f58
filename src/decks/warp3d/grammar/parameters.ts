// The block of solution parameters.

import type { ConvergenceTest, SolutionParameters } from '../../../model/parameters.js';
import { SOLUTION_PARAMETERS } from '../../../model/parameters.js';
import type { Line } from '../scanner/line.js';
import { after, type Context, type DeckSection, notSupported, readValues } from './context.js';
import { withDeclaredLines } from './declared-lines.js';
import { headsParameters } from './loading.js';
import { SETTINGS } from './settings.js';

type Changes = Partial<SolutionParameters>;

function readConvergenceTests(line: Line): Changes {
  line.accept('TESTs');
  const convergence: Partial<Record<ConvergenceTest, number>> = {};
  line.hasMore();
  do {
    const measure = line.choose({ NORM: 'norm', MAXimum: 'maximum' } as const);
    const isResidual = line.choose({ RESidual: true, DISPlacement: false });
    if (isResidual) line.accept('LOADs', 'FORCEs');
    const isAbsolute = !isResidual && line.accept('ABSOLute');
    line.accept('TOLerance');
    const test = isResidual ? 'residual' : isAbsolute ? 'displacement absolute' : 'displacement';
    convergence[`${measure} ${test}`] = line.number('the tolerance');
  } while (line.hasMore());
  return { convergence };
}

function readMaximum(line: Line): Changes {
  const isLinear = line.accept('LINEAR');
  line.expect('ITERations');
  const limit = line.integer('the maximum number of iterations');
  return isLinear ? { maximumLinearIterations: limit } : { maximumIterations: limit };
}

function readExtrapolation(line: Line, context: Context): Changes {
  line.accept('SOLUtion');
  const extrapolate = line.onOrOff();
  if (line.accept('NExt')) {
    line.accept('STEP');
    // WARP3D suppresses extrapolation once, whether the word before was "on" or "off".
    context.emit({ kind: 'skip extrapolation' });
    return extrapolate ? { extrapolate } : {};
  }
  const hasFactor = [line.accept('MULTiply'), line.accept('by'), line.seesNumber()].some(Boolean);
  return { extrapolate, extrapolationFactor: hasFactor ? line.number('the extrapolation factor') : null };
}

const LINE_SEARCH = {
  rho: 'lineSearchRho',
  min_step: 'lineSearchMinimum',
  max_step: 'lineSearchMaximum',
  SLACK_toler: 'lineSearchSlack',
} as const;

function readLineSearch(line: Line, context: Context): Changes {
  line.accept('SEARCh');
  let changes: Changes = { lineSearch: true };
  let dumps = false;
  while (line.hasMore()) {
    const word = line.peekWord();
    const key = line.lookUp(LINE_SEARCH);
    if (key) changes = { ...changes, [key]: line.number(word) };
    else if (word === 'on' || word === 'off') changes = { ...changes, lineSearch: line.onOrOff() };
    else if (line.accept('DUMP')) dumps = true;
    else if (!line.accept('DETAIls')) break;
  }
  if (!dumps) return changes;
  context.emit({ kind: 'parameters', changes });
  context.emit({ kind: 'dump', of: 'line search' });
  return {};
}

const SPARSE_WORDS = ['DIRect', 'SPARse', 'ITERative', 'ASYMmetric', 'CLUSter', 'HYPRE', 'PARDiso', 'MKL'];

function readTechnique(line: Line): Changes {
  line.skip('TECHnique', 'TYPE');
  if (line.accept('LNPCG', 'LPCG', 'LNR_PCG')) return { technique: 'lpcg' };
  line.expect(...SPARSE_WORDS);
  while (line.accept(...SPARSE_WORDS));
  return { technique: 'sparse' };
}

function readPreconditioner(line: Line): Changes {
  line.accept('TYPE');
  const preconditioner = line.choose({ DIAGonal: 'diagonal', HUGHes: 'hughes-winget', ebe: 'hughes-winget' } as const);
  line.acceptSymbol('-');
  line.accept('WINGet');
  return { preconditioner };
}

function readLinearTolerance(line: Line): Changes {
  line.skip('CONVergence', 'TESTs', 'RESidual', 'TOLerance');
  return { linearTolerance: line.number('the tolerance') };
}

/** The plastic work is always at hand, so the option itself has nothing to switch on. */
function readInitialState(line: Line): Changes {
  if (after(line, 'state').expect('OPTion', 'STEP') === 'STEP') return { initialStateStep: line.integer('the step') };
  return line.onOrOff() ? {} : { initialStateStep: 0 };
}

function readJControl(line: Line): Changes {
  const key = after(line, 'kr', 'ratio').choose({
    cutoff: 'jCutoff',
    ADAPtive: 'jRatioIncrease',
    AUTOmatic: 'secondStepK',
  } as const);
  if (line.accept('STEP') && line.seesNumber() && line.integer('the step') !== 2)
    line.fail('only step 2 can be automatic', line.start);
  if (!line.onOrOff()) {
    line.dropRest();
    return { [key]: null };
  }
  const value = after(line, 'ratio', 'target', 'INCRease', 'delta', 'k').number('the control by J');
  if (key === 'jCutoff') readValues(line, { e: 'e', nu: 'nu' });
  after(line, 'restart').requireEnd();
  line.warn(
    'the control by J follows the rule in the manual of weft3d, so its steps may differ from those of WARP3D',
    line.start,
  );
  return { [key]: value };
}

/** A switch of a feature that weft3d lacks. It may be switched off. */
function refuseIfOn(what: string): (line: Line) => Changes {
  return (line) => {
    while (!line.atEnd && !line.sees('off')) line.take();
    if (!line.accept('off')) notSupported(line, what);
    return {};
  };
}

const PARAMETERS = withDeclaredLines(SOLUTION_PARAMETERS, {
  MAXimum: readMaximum,
  CONVErgence: readConvergenceTests,
  EXTRAPOlate: readExtrapolation,
  EXTRAPOlation: readExtrapolation,
  line: readLineSearch,
  DIVERgence: (line): Changes => ({
    divergenceCheck: !after(line, 'CHeck').onOrOff() ? 'off' : line.accept('STRIct') ? 'strict' : 'on',
  }),
  CONSIstent: (line) => {
    after(line, 'Q').acceptSymbol('-');
    return { consistentQ: after(line, 'MATRix').onOrOff() };
  },
  SOLUtion: readTechnique,
  PRECONditioner: readPreconditioner,
  LNPCG: readLinearTolerance,
  LPCG: readLinearTolerance,
  LNR_PCG: readLinearTolerance,
  INITial: readInitialState,
  j: readJControl,
  kr: readJControl,
  ratio: readJControl,
  USER_Routine: refuseIfOn('a user routine that changes the solution parameters'),
  UNLOADing: refuseIfOn('the unloading option of crystal plasticity'),
});

/** The top-level commands that start with the same word as a parameter. */
function isTopLevel(line: Line): boolean {
  if (line.sees('MATErial')) return !['MESSages', 'on', 'off'].some((keyword) => line.sees(keyword, 1));
  if (line.sees('INITial')) return !line.sees('state', 1);
  return (
    line.sees('CONVERT') ||
    line.sees('conventions') ||
    (line.sees('SOLUtion') && (headsParameters(line) || !line.peek(1)))
  );
}

export function readParameters(heading: Line, context: Context): DeckSection {
  heading.skip('ANALysis', 'PARAMeters');
  return {
    lineName: 'a solution parameter',
    take(line: Line): boolean {
      if (isTopLevel(line)) return false;
      const readParameter = line.lookUp(PARAMETERS);
      const readSetting = readParameter ? undefined : line.lookUp(SETTINGS);
      if (readParameter) context.emit({ kind: 'parameters', changes: readParameter(line, context) });
      if (readSetting) context.emit({ kind: 'settings', changes: readSetting(line, context) });
      return Boolean(readParameter ?? readSetting);
    },
  };
}
