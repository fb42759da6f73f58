import type { PatranNames } from '../formats/result-files.js';
import { CONVENTIONS_NAMES } from '../model/conventions.js';
import { SOLVER_NAMES } from '../procedures/solvers/solver-choice.js';
import type { SimulationOptions } from '../simulation/simulation.js';
import { checkOptions } from '../simulation/simulation.js';

/** How often a run saves itself. */
export type CheckpointInterval = { readonly steps: number } | { readonly minutes: number };

export interface RunOptions extends SimulationOptions {
  /** Writes every step for ParaView, as `output vtk` at the head of the deck does. */
  readonly vtk?: boolean;
  /** Writes a report as one HTML file, also if the analysis fails. */
  readonly report?: boolean;
  /** `1994` names Patran files like `pbd00010`. Default: `current`, like `wnbd0000010`. */
  readonly patranNames?: PatranNames;
  /** How often the run saves a checkpoint, from which `resume` can go on. */
  readonly checkpoint?: CheckpointInterval;
  /** Ends the run at the next iteration, and saves the last whole step. */
  readonly signal?: AbortSignal;
}

/**
 * How an option is given on the command line, where its flag is its name with hyphens.
 * @internal
 */
export interface Flag<Value> {
  readonly description: string;
  readonly defaultDescription?: string;
  /**
   * The flag takes no value, one of some words, or a text that this function reads. The function throws a `RangeError`
   * for a bad text.
   */
  readonly takes: 'nothing' | readonly string[] | ((text: string) => Value);
  /** Returns whether a stored value is valid for the option. Only the options that checkpoints remember have this. */
  readonly accepts?: (value: unknown) => boolean;
}

function isInterval(value: unknown): boolean {
  const { steps, minutes } = (value ?? {}) as { steps?: number; minutes?: number };
  return steps === undefined ? Number(minutes) > 0 : Number.isInteger(steps) && steps >= 1;
}

function readInterval(text: string): CheckpointInterval {
  const [, count, unit = ''] = /^(\d*\.?\d+) *(steps?|m|min|minutes?|h|hours?)?$/i.exec(text) ?? [];
  const minutes = { m: 1, h: 60 }[unit.slice(0, 1).toLowerCase()];
  if (Number(count) > 0 && minutes) return { minutes: minutes * Number(count) };
  if (Number(count) > 0 && Number.isInteger(Number(count))) return { steps: Number(count) };
  throw new RangeError(`--checkpoint takes steps as in 50, minutes as in 30m or hours as in 2h; not "${text}"`);
}

function readNumber(name: 'threads' | 'memory', text: string): number {
  try {
    checkOptions({ [name]: Number(text) });
  } catch (error) {
    throw new RangeError((error as Error).message.replace('NaN', `"${text}"`));
  }
  return Number(text);
}

const rememberedSwitch = (description: string): Flag<boolean> => ({
  description,
  takes: 'nothing',
  accepts: (value) => typeof value === 'boolean',
});

const rememberedChoice = <Choice extends string>(description: string, choices: readonly Choice[]): Flag<Choice> => ({
  description,
  takes: choices,
  accepts: (value) => choices.includes(value as Choice),
});

/** @internal */
export const RUN_FLAGS: { readonly [Name in Exclude<keyof RunOptions, 'signal' | 'onEvent'>]: Flag<RunOptions[Name]> } =
  {
    checkpoint: {
      description: 'Save the run for "resume" every so many steps (50), minutes (30m) or hours (2h)',
      takes: readInterval,
      accepts: isInterval,
    },
    memory: {
      description: 'The gigabytes that the job may use',
      defaultDescription: 'what the machine allows',
      takes: (text) => readNumber('memory', text),
    },
    // The model of a checkpoint has its conventions, so they need not be remembered here.
    conventions: {
      description: "Correct WARP3D's errors (exact), or give WARP3D's numbers (warp3d)",
      defaultDescription: "the deck's, or exact",
      takes: CONVENTIONS_NAMES,
    },
    report: rememberedSwitch('Write a report with a 3D view and plots, as one HTML file'),
    vtk: rememberedSwitch('Write every step for ParaView'),
    threads: {
      description: 'Threads to use',
      defaultDescription: 'the cores',
      takes: (text) => readNumber('threads', text),
    },
    solver: rememberedChoice("The linear solver, in place of the deck's", SOLVER_NAMES),
    gpu: { description: 'Update grains and solve equations on a GPU', takes: 'nothing' },
    patranNames: rememberedChoice('Name Patran files like wnbd0000010 (current) or pbd00010 (1994)', [
      'current',
      '1994',
    ]),
  };

/** @internal */
export function checkRunOptions(options: RunOptions): void {
  checkOptions(options);
  if (options.checkpoint && !isInterval(options.checkpoint))
    throw new RangeError('checkpoints need a whole number of steps from 1 up, or a positive number of minutes');
}

const flagOf = (name: string): Flag<unknown> | undefined =>
  Object.entries(RUN_FLAGS).find(([key]) => key === name)?.[1];

/**
 * Returns the options that a checkpoint remembers.
 * @internal
 */
export function optionsToRemember(options: RunOptions): Record<string, unknown> {
  return Object.fromEntries(Object.entries(options).filter(([name]) => flagOf(name)?.accepts));
}

/**
 * Returns the options of a resumed run: those that it had, and over them those that are given now. None of the former
 * can change a result, so one that this release does not know is left out, with a warning.
 * @internal
 */
export function withRemembered(
  options: RunOptions,
  remembered: Readonly<Record<string, unknown>>,
  warn: (message: string) => void,
): RunOptions {
  const known = Object.entries(remembered).filter(([name, value]) => {
    const isKnown = flagOf(name)?.accepts?.(value) === true;
    if (!isKnown)
      warn(`the checkpoint has the option ${name} ${JSON.stringify(value)}, which this release lacks; it is left out`);
    return isKnown;
  });
  return Object.fromEntries([...known, ...Object.entries(options).filter(([, value]) => value !== undefined)]);
}
