// A plug-in's hardening law gives each system its own resistance. The kernels solve for the stress with those held,
// the law answers to the slips, and the two take turns until they agree.

import * as at from '../../kernels/grain-layout.js';
import { PropertyError } from '../declaration.js';
import { messageOf } from '../plugins/exchange.js';
import type { PluginHardening, PluginHardeningUpdate } from '../plugins/interface.js';
import { END_TEMPERATURE, type Load, STEP_TIME } from './phase.js';

const [TOLERANCE, MOST_TURNS] = [1e-12, 60];

export class HardeningAdapter {
  readonly stateSize: number;
  private readonly user: PluginHardeningUpdate;
  private readonly grain: Record<'slips' | 'resistances' | 'state', Float64Array> &
    Record<'temperature' | 'timeStep', number>;

  constructor(
    declaration: PluginHardening,
    parameters: Readonly<Record<string, number>>,
    private readonly systemCount: number,
  ) {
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
    if (!resistances.every((value) => value > 0))
      throw new PropertyError(`the hardening law ${declaration.name} must start each resistance above 0`);
  }

  initialize(record: Float64Array, room: number): void {
    const first = at.SLIPS + room;
    this.user.initialize(
      record.subarray(first, first + this.systemCount),
      record.subarray(first + room, first + room + this.stateSize),
    );
  }

  run(load: Load, method: number): void {
    const { kernels, room, count } = load;
    const sumSize = at.SLIP_SUMS + room;
    for (let turn = 0; ; turn++) {
      kernels.sums.fill(0, 0, (kernels.owners[count - 1] + 1) * sumSize);
      kernels.update(count, method, load.flags | at.GIVEN_RESISTANCES | (turn > 0 ? at.FROM_GUESS : 0));
      let isSettled = true;
      for (let grain = 0; grain < count; grain++) {
        const change = this.harden(load, grain);
        if (change <= TOLERANCE) continue;
        if (turn < MOST_TURNS && change < Infinity) isSettled = false;
        else kernels.sums[kernels.owners[grain] * sumSize + at.FAILURES]++;
      }
      if (isSettled) return;
    }
  }

  /** Returns the largest relative change of a resistance, which is infinite if the law fails. */
  private harden({ kernels, room, recordSize, sheets, firstSheet, sheetSize }: Load, index: number): number {
    const { before, after, owners } = kernels;
    const { grain, systemCount, stateSize } = this;
    const first = index * recordSize + at.SLIPS;
    for (let s = 0; s < systemCount; s++) {
      grain.slips[s] = after[first + s];
      grain.resistances[s] = before[first + room + s];
    }
    for (let k = 0; k < stateSize; k++) grain.state[k] = before[first + 2 * room + k];
    grain.temperature = sheets[firstSheet + owners[index] * sheetSize + END_TEMPERATURE];
    grain.timeStep = sheets[firstSheet + owners[index] * sheetSize + STEP_TIME];
    try {
      this.user.harden(grain);
    } catch {
      return Infinity;
    }
    let change = 0;
    for (let s = 0; s < systemCount; s++) {
      if (!(grain.resistances[s] > 0)) return Infinity;
      change = Math.max(change, Math.abs(grain.resistances[s] / after[first + room + s] - 1));
      after[first + room + s] = grain.resistances[s];
    }
    for (let k = 0; k < stateSize; k++) after[first + 2 * room + k] = grain.state[k];
    return change;
  }
}
