// The text that a run prints as it solves. Users' scripts read the convergence tests and the line of a converged step.

import { blanks, exponential, fixed, general, integer, text, wrap } from '../formats/fortran.js';
import { CONVERGENCE_TESTS, type ConvergenceTest } from '../model/parameters.js';
import { cached } from '../parallel/cached.js';
import type { SimulationEvent, TestResult } from '../procedures/events.js';
import type { Discretization } from '../terms/discretization.js';
import { describeAdapter } from './gpu.js';
import type { RunSettings } from './settings.js';

type Event<Kind> = Extract<SimulationEvent, { kind: Kind }>;

const TEST_LABELS: Readonly<Record<ConvergenceTest, readonly [value: string, reference?: string]>> = {
  'norm displacement': ['norm of corrective displacements:', 'norm of first iteration displacements:'],
  'norm residual': ['norm of residual load vector:', 'norm of total load vector:'],
  'maximum displacement': ['max corrective displacement:', 'norm of first iteration displacements:'],
  'maximum residual': ['max entry in residual load vector:', 'average of all nodal forces:'],
  'norm displacement absolute': ['norm of corrective displacements:'],
  'maximum displacement absolute': ['max corrective displacement:'],
};

function describeTest({ test, value, reference, passed }: TestResult): string[] {
  const [valueLabel, referenceLabel] = TEST_LABELS[test];
  const first = `    test ${CONVERGENCE_TESTS.indexOf(test) + 1}: ${text(valueLabel, 38)}${exponential(value, 12, 5)}`;
  const verdict = passed ? '   (passed)' : '   (failed)';
  if (!referenceLabel) return [first + verdict];
  const ratio = fixed(reference === 0 ? 0 : (100 * value) / reference, 16, 5);
  return [
    first,
    blanks(12) + text(referenceLabel, 38) + exponential(reference, 12, 5),
    `${blanks(12)}ratio*100:${ratio}${verdict}`,
  ];
}

function describeIteration(event: Event<'iteration'>, seconds: number, { linearTrace }: RunSettings): string {
  const { node, direction, value } = event.largestResidual;
  const lines = [
    `\n    newton convergence tests step: ${integer(event.step, 7)} iteration: ${integer(event.iteration, 3)} @ wall time: ${fixed(seconds, 8, 1)}`,
    `    ${'-'.repeat(75)}`,
    `    completed fraction over step: ${fixed(event.fraction, 7, 4)}`,
    `    maximum residual force: ${exponential(value, 14, 6)} @ (node,dir): ${integer(node, 7)} ${direction}`,
    ...event.tests.flatMap(describeTest),
  ];
  if (event.linearIterations > 0 || linearTrace) lines.push(`    linear solver iterations: ${event.linearIterations}`);
  if (event.negativePivots > 0) lines.push(`    negative pivots in the stiffness: ${event.negativePivots}`);
  if (event.stepLength !== 1) lines.push(`    step length from the line search: ${event.stepLength.toFixed(4)}`);
  return `${lines.join('\n')}\n\n`;
}

function describeAccepted({ step, fraction, iterations, converged, time }: Event<'accepted'>): string {
  const name = fraction < 1 ? fixed(step - 1 + fraction, 12, 3) : integer(step, 8);
  const outcome = converged ? 'converged' : 'NOT converged';
  return `\n >> solution for step:${name} ${outcome}:${integer(iterations, 3)} iters.   model time:${exponential(time, 14, 6)}\n`;
}

function describeRelease({ of, shares }: Event<'force release'>): string {
  const lines = shares.map(([number, share]) =>
    of === 'node'
      ? `      % of forces released from node ${integer(number, 7)} : ${fixed(100 * share, 6, 1)}\n`
      : `        element: ${integer(number, 7)}. forces released (%): ${fixed(100 * share, 5, 1)}\n`,
  );
  return `\n   >> ${of === 'node' ? 'Force release information for released nodes' : 'force release information for killed elements'}:\n${lines.join('')}`;
}

export function describeInertia({ masses, model }: Discretization): string {
  const mass = masses.reduce((sum, each) => sum + each, 0);
  return mass > 0
    ? `on, with a mass of ${Number(mass.toPrecision(4))} and a time step of ${model.parameters.timeStep}`
    : 'off, since no material has a density';
}

/** Returns the text that is printed for an event, which may be empty. */
export function describeEvent(event: SimulationEvent, seconds: number, settings: RunSettings): string {
  switch (event.kind) {
    case 'solver':
      return `\n >> linear solver: ${event.description}\n`;
    case 'gpu':
      return `\n >> GPU: ${describeAdapter(event.adapter)}; back end ${event.backEnd}\n`;
    case 'start':
      return '';
    case 'iteration':
      return settings.trace ? describeIteration(event, seconds, settings) : '';
    case 'cut':
      return `\n >> step ${event.step} is cut in four from ${event.from} to ${event.to} of its length: ${event.reason}\n`;
    case 'accepted':
      return describeAccepted(event);
    case 'killed':
      return `\n >> element death invoked for element: ${integer(event.element, 7)}.   ${event.cause}\n`;
    case 'released':
      return `\n >> node release option invoked after step: ${integer(event.step - 1, 9)}\n${event.nodes.map(({ node, angle }) => `        node: ${integer(node, 7)}  CTOA: ${fixed(angle, 6, 2)} (degrees)\n`).join('')}`;
    case 'force release':
      return describeRelease(event);
    case 'load factor':
      return `\n >> from step ${event.step} on, the loads are scaled by ${event.factor.toPrecision(5)}\n`;
    case 'note':
      return `\n >> note: ${event.message}\n`;
    case 'warning':
      return `\n >> warning: ${event.message}\n`;
  }
}

export function describeFactors(step: number, factors: readonly (readonly [name: string, factor: number])[]): string {
  const entries = factors.map(
    ([name, factor], k) => `${k % 3 === 0 ? '' : '  '}${text(name, 12)}${general(factor, 13, 5)}`,
  );
  return ` >> total applied load pattern factors through step: ${integer(step, 7)}\n      > ${wrap(entries, 3, '      > ')}  \n`;
}

/** Returns an event's line in the file of batch messages, or an empty string if it has none. */
export function batchMessage(event: SimulationEvent, seconds: number): string {
  const at = `at ${seconds.toFixed(1)} s:`;
  if (event.kind === 'iteration') {
    const tests = event.tests.map(
      ({ test, value, passed }) => `${test} ${value.toPrecision(4)} ${passed ? 'passed' : 'failed'}`,
    );
    return `${at} step ${event.step} iteration ${event.iteration}: ${tests.join(', ')}\n`;
  }
  if (event.kind === 'start') return '';
  const description = describeEvent(event, seconds, {} as RunSettings);
  return `${at} ${description.replace('>>', '').trim().replace(/ +/g, ' ')}\n`;
}

export const peakMegabytes = (): number => Math.round(process.resourceUsage().maxRSS / 1024);

export function describeTimes(seconds: number, phases: ReadonlyMap<string, number>): string {
  const parts = [...phases]
    .filter(([phase, time]) => phase !== 'records' || time >= 0.01)
    .map(([phase, time]) => `${phase} ${time.toFixed(2)} s`);
  return `\n >> wall time: ${[`${seconds.toFixed(2)} s`, ...parts].join(', ')}; peak memory ${peakMegabytes()} MB\n`;
}

/** Returns the list of the written files. Files whose names differ only in their step share a line. */
export function describeFiles(names: readonly string[]): string {
  const series = new Map<string, string[]>();
  for (const name of names) {
    const key = name.replace(/\d{5,}/g, '#');
    cached(series, key, () => []).push(name);
  }
  const lines = [...series.values()].map(
    ([first, ...rest]) => `      ${first}${rest.length > 0 ? ` to ${rest.at(-1)} (${rest.length + 1} files)` : ''}\n`,
  );
  return names.length > 0 ? `\n >> files written:\n${lines.join('')}` : '';
}
