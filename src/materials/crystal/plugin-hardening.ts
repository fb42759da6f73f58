// A plug-in's hardening law gives each system its own resistance. The kernels solve for the stress with those held, the
// law updates them from the slips, and the two take turns until they agree.

import * as at from '../../kernels/grain-layout.js';
import { PropertyError } from '../core/declaration.js';
import { messageOf } from '../plugins/exchange.js';
import type { PluginHardening, PluginHardeningUpdate } from '../plugins/interface.js';
import { writeNote } from './notes.js';
import { END_TEMPERATURE, type KernelBatch, STEP_TIME } from './phase.js';

const [TOLERANCE, MOST_TURNS] = [1e-12, 60];

const isResistance = (value: number): boolean => value > 0 && value < Infinity;

export class HardeningAdapter {
  readonly stateSize: number;
  private readonly subject: string;
  private readonly user: PluginHardeningUpdate;
  private readonly grain: Record<'slips' | 'resistances' | 'state', Float64Array> &
    Record<'temperature' | 'timeStep', number>;

  constructor(
    declaration: PluginHardening,
    parameters: Readonly<Record<string, number>>,
    private readonly systemCount: number,
  ) {
    this.subject = `the hardening law ${declaration.name}`;
    this.stateSize = (declaration.statePerSystem ?? 0) * systemCount;
    const [slips, resistances, state] = [systemCount, systemCount, this.stateSize].map(
      (size) => new Float64Array(size),
    );
    this.grain = { slips, resistances, state, temperature: 0, timeStep: 1 };
    try {
      this.user = declaration.create(parameters, systemCount);
      this.user.initialize(resistances, state);
    } catch (error) {
      throw new PropertyError(messageOf(error));
    }
    if (!resistances.every(isResistance))
      throw new PropertyError(`${this.subject} must start each resistance above 0, and finite`);
    if (!state.every(Number.isFinite)) throw new PropertyError(`${this.subject} must start with a finite state`);
  }

  initialize(record: Float64Array, slipCapacity: number): void {
    const first = at.SLIPS + slipCapacity;
    this.user.initialize(
      record.subarray(first, first + this.systemCount),
      record.subarray(first + slipCapacity, first + slipCapacity + this.stateSize),
    );
  }

  run(batch: KernelBatch, method: number): void {
    const { kernels, slipCapacity, count } = batch;
    const sumSize = at.SLIP_SUMS + slipCapacity;
    for (let turn = 0; ; turn++) {
      kernels.sums.fill(0, 0, (kernels.owners[count - 1] + 1) * sumSize);
      kernels.update(count, method, batch.flags | at.GIVEN_RESISTANCES | (turn > 0 ? at.FROM_GUESS : 0));
      let isSettled = true;
      for (let grain = 0; grain < count; grain++) {
        const change = this.harden(batch, grain);
        if (typeof change === 'string') this.fail(batch, grain, change);
        else if (change <= TOLERANCE) continue;
        else if (turn < MOST_TURNS) isSettled = false;
        else this.fail(batch, grain, `did not agree with the stress after ${MOST_TURNS} turns`);
      }
      if (isSettled) return;
    }
  }

  /** Records a fault of the law, unless the point's slips did not converge, in which case the law is not to blame. */
  private fail(
    { kernels, slipCapacity, exchange, firstOffset, exchangeSize, note }: KernelBatch,
    grain: number,
    fault: string,
  ): void {
    const owner = kernels.owners[grain];
    if (kernels.sums[owner * (at.SLIP_SUMS + slipCapacity) + at.FAILURES] === 0)
      writeNote(exchange, firstOffset + owner * exchangeSize + note, `${this.subject} ${fault}`);
  }

  /**
   * Calls the law for one grain. Returns the largest relative change of a resistance, or a description of its fault.
   */
  private harden(
    { kernels, slipCapacity, recordSize, exchange, firstOffset, exchangeSize }: KernelBatch,
    index: number,
  ): number | string {
    const { before, after, owners } = kernels;
    const { grain, systemCount, stateSize } = this;
    const first = index * recordSize + at.SLIPS;
    for (let s = 0; s < systemCount; s++) {
      grain.slips[s] = after[first + s];
      grain.resistances[s] = before[first + slipCapacity + s];
    }
    for (let k = 0; k < stateSize; k++) grain.state[k] = before[first + 2 * slipCapacity + k];
    grain.temperature = exchange[firstOffset + owners[index] * exchangeSize + END_TEMPERATURE];
    grain.timeStep = exchange[firstOffset + owners[index] * exchangeSize + STEP_TIME];
    try {
      this.user.harden(grain);
    } catch (error) {
      return `threw "${messageOf(error)}"`;
    }
    if (!grain.resistances.every(isResistance))
      return `gave the resistance ${grain.resistances.find((value) => !isResistance(value))}`;
    if (!grain.state.every(Number.isFinite)) return 'gave a state that is not finite';
    let change = 0;
    for (let s = 0; s < systemCount; s++) {
      change = Math.max(change, Math.abs(grain.resistances[s] / after[first + slipCapacity + s] - 1));
      after[first + slipCapacity + s] = grain.resistances[s];
    }
    for (let k = 0; k < stateSize; k++) after[first + 2 * slipCapacity + k] = grain.state[k];
    return change;
  }
}
