// Taylor's polycrystal: all grains of a point deform alike, and the point answers with their plain mean.

import * as at from '../../kernels/grain-layout.js';
import { polarRotation } from '../../tensor/dense.js';
import { IDENTITY } from '../../tensor/matrix.js';
import type { Properties, StateVariable } from '../core/declaration.js';
import type { GrainBatch, GrainLayout, Grains } from '../core/grains.js';
import type { InitialConditions, Material } from '../core/material.js';
import type { MaterialPoint, UpdateFailure } from '../core/point.js';
import { Thermoelastic } from '../core/thermoelasticity.js';
import { BatchRunner } from './batches.js';
import { NOTE_SIZE, readNote } from './notes.js';
import * as own from './phase.js';
import { Texture } from './texture.js';

const evenAbove = (count: number): number => count + (count % 2);

function layOut(phases: readonly own.Phase[], count: number): GrainLayout {
  const slipCapacity = evenAbove(Math.max(...phases.map(({ lattice }) => lattice.length / 9)));
  const partCount = Math.ceil(count / at.BATCH_SIZE);
  const sumSize = at.SLIP_SUMS + slipCapacity;
  const firstSum = own.CONDITION_SIZE + (phases.some(({ hasPluginLaw }) => hasPluginLaw) ? partCount * NOTE_SIZE : 0);
  return {
    count,
    headerSize: own.SLIP_SUMS + slipCapacity,
    recordSize: evenAbove(at.SLIPS + slipCapacity + Math.max(...phases.map((phase) => phase.extraSize(slipCapacity)))),
    slipCapacity,
    partCount,
    partSize: evenAbove(Math.ceil(count / partCount)),
    pointsPerBatch: Math.max(1, Math.floor(at.BATCH_SIZE / count)),
    exchangeSize: firstSum + partCount * sumSize,
    firstSum,
    sumSize,
  };
}

export abstract class Aggregate extends Thermoelastic implements Material, Grains {
  abstract readonly isIsotropic: boolean;
  abstract readonly gradientOf: number | undefined;
  readonly takesDeformation = true;
  readonly grains: Grains = this;
  readonly texture: Texture;
  readonly layout: GrainLayout;
  /** The means over the grains of the point that is being collected. */
  protected readonly means: Float64Array;
  protected readonly rotation = new Float64Array(9);
  private runners: BatchRunner[] | undefined;

  /**
   * `properties` must hold the `e` and `nu` that stand for the whole polycrystal. `numbers` has the crystal number of
   * each phase.
   */
  constructor(
    properties: Properties,
    readonly phases: readonly own.Phase[],
    private readonly numbers: readonly number[],
  ) {
    super(properties);
    this.texture = new Texture(properties);
    this.layout = layOut(phases, this.texture.count);
    this.means = new Float64Array(this.layout.sumSize);
  }

  get variables(): StateVariable[] {
    const { slipCapacity, count, recordSize } = this.layout;
    const scalars = [
      'grain_work',
      'grain_plastic_work',
      'equivalent_plastic_strain',
      'time_step',
      'strain_rate',
      'temperature',
    ];
    return [
      ...scalars.map((name) => ({ name, size: 1, isHidden: name === 'time_step' })),
      { name: 'plastic_strain', size: 6 },
      { name: 'rotation', size: 9 },
      { name: 'lattice', size: 9 },
      { name: 'slip', size: slipCapacity },
      { name: 'grains', size: count * recordSize, isHidden: true },
    ];
  }

  initialize(state: Float64Array, { element, stress, orientation }: InitialConditions): void {
    const { texture, phases } = this;
    const { headerSize, recordSize, slipCapacity, count } = this.layout;
    state.set(IDENTITY, own.ROTATION);
    state.set(IDENTITY, own.LATTICE);
    for (let grain = 0; grain < count; grain++) {
      const record = state.subarray(headerSize + grain * recordSize, headerSize + (grain + 1) * recordSize);
      record.set(texture.readsMesh ? (orientation ?? IDENTITY) : texture.orientation(element, grain), at.ORIENTATION);
      record[at.CRYSTAL] = this.numbers.indexOf(texture.crystal(element, grain));
      phases[record[at.CRYSTAL]].initialize(record, slipCapacity, stress);
    }
  }

  prepare(
    point: MaterialPoint,
    isElastic: boolean,
    gradient: Float64Array,
    exchange: Float64Array,
    offset: number,
  ): void {
    const { rotation } = this;
    if (point.deformation) polarRotation(point.deformation.current, rotation);
    else rotation.set(IDENTITY);
    exchange[offset + own.IS_ACTIVE] = 1;
    exchange[offset + own.IS_ELASTIC] = Number(isElastic);
    exchange[offset + own.WANTS_SYMMETRY] = Number(point.wantsSymmetry);
    exchange[offset + own.STEP_TIME] = point.timeStep;
    exchange[offset + own.END_TEMPERATURE] = point.temperature;
    for (let i = 0; i < 6; i++) exchange[offset + own.STEP_STRAIN + i] = point.strainIncrement[i];
    for (let k = 0; k < 9; k++) exchange[offset + own.END_ROTATION + k] = rotation[k];
    this.writeGeometry(point, gradient, exchange, offset + own.GEOMETRY);
  }

  advance(batch: GrainBatch): void {
    const { phases, layout } = this;
    this.runners ??= phases.map((phase, index) => new BatchRunner(phase, phases.length > 1 ? index : -1, layout));
    for (const runner of this.runners) runner.advance(batch);
  }

  collect(point: MaterialPoint, exchange: Float64Array, offset: number): UpdateFailure | undefined {
    const { means } = this;
    const { count, sumSize, firstSum, exchangeSize, slipCapacity } = this.layout;
    const { state } = point;
    for (let place = offset + own.CONDITION_SIZE; place < offset + firstSum; place += NOTE_SIZE) {
      const note = readNote(exchange, place);
      if (note) return note;
    }
    const share = 1 / count;
    for (let k = 0; k < sumSize; k++) {
      let sum = 0;
      for (let entry = offset + firstSum + k; entry < offset + exchangeSize; entry += sumSize) sum += exchange[entry];
      means[k] = share * sum;
    }
    if (means[at.FAILURES] !== 0) return this.explainFailure();
    for (let k = 0; k < 9; k++) state[own.ROTATION + k] = exchange[offset + own.END_ROTATION + k];
    this.respond(point, exchange, offset + own.GEOMETRY);
    state[own.WORK] += point.work;
    state[own.PLASTIC_WORK] += point.plasticWork;
    state[own.EQUIVALENT_STRAIN] += means[at.EQUIVALENT_STRAIN];
    state[own.TIME_STEP] = point.timeStep;
    state[own.STRAIN_RATE] = (Math.sqrt(2 / 3) * own.strainSize(point.strainIncrement, 0)) / point.timeStep;
    state[own.TEMPERATURE] = point.temperature;
    for (let i = 0; i < 6; i++) state[own.PLASTIC_STRAIN + i] += means[at.PLASTIC_STRAIN + i];
    for (let s = 0; s < slipCapacity; s++) state[own.SLIP_SUMS + s] += means[at.SLIP_SUMS + s];
    return undefined;
  }

  /** Runs all three stages for a point on its own, outside any element, so that its gradient is zero. */
  update(point: MaterialPoint): UpdateFailure | undefined {
    const exchange = new Float64Array(this.layout.exchangeSize);
    const { state, wantsTangent } = point;
    const place = {
      committed: state,
      trial: state,
      firstState: 0,
      stateStride: 0,
      exchange,
      firstOffset: 0,
      pointCount: 1,
    };
    this.prepare(point, false, new Float64Array(27), exchange, 0);
    for (let part = 0; part < this.layout.partCount; part++)
      this.advance({ ...place, part, hasGuess: false, wantsTangent });
    return this.collect(point, exchange, 0);
  }

  report(state: Float64Array, values: Float64Array): void {
    values[0] = state[own.WORK] - state[own.PLASTIC_WORK];
    values[1] = state[own.PLASTIC_WORK];
    values[2] = state[own.EQUIVALENT_STRAIN];
  }

  /** Writes the model's own part of the conditions at `exchange[first]`. `rotation` is that of the step's end. */
  protected abstract writeGeometry(
    point: MaterialPoint,
    gradient: Float64Array,
    exchange: Float64Array,
    first: number,
  ): void;

  /** From `means`, sets the stress, the tangent, the two works and `LATTICE`. */
  protected abstract respond(point: MaterialPoint, exchange: Float64Array, first: number): void;

  protected abstract explainFailure(): UpdateFailure;
}
