import { writeWhole } from '../formats/files.js';
import type { Column, FrontEntry } from '../formats/report/content.js';
import { Frames, type FramesMemory } from '../formats/report/frames.js';
import { reportPage } from '../formats/report/page.js';
import type { SimulationEvent } from '../procedures/events.js';
import { type DomainResult, meanValue, outerRings } from '../results/fracture-values.js';
import { mostGrains } from '../results/pole-request.js';
import type { Simulation } from '../simulation/simulation.js';

interface RunEnd {
  readonly deck: string;
  readonly messages: readonly string[];
  readonly hasFailed: boolean;
  readonly historyNames: readonly string[];
  readonly historyRows: readonly (readonly string[])[];
}

/** What a checkpoint holds of the report. */
export interface ReportMemory {
  readonly frames: FramesMemory;
  readonly energies: number[][];
  readonly iterations: { readonly steps: number[]; readonly residuals: number[] };
  readonly fronts: FrontEntry[];
  readonly poleFigures: string[];
  /** The last domain that was not part of a whole front. */
  readonly lastDomain?: Pick<DomainResult, 'step' | 'position'>;
}

const MOST_POLE_FIGURES = 12;
const MOST_MESSAGES = 500;

const columnsOf = (names: readonly string[], rows: readonly (readonly (number | string)[])[]): Column[] =>
  ['step', 'time', ...names].map((name, k) => ({
    name,
    values: rows.map((row) => ((row[k] ?? '') === '' ? null : Number(row[k]))),
  }));

/** Gathers what a report shows while a run goes on. */
export class ReportRecorder {
  private readonly frames = new Frames();
  private energies: ReportMemory['energies'] = [];
  private iterations: ReportMemory['iterations'] = { steps: [], residuals: [] };
  private fronts: FrontEntry[] = [];
  private poleFigures: string[] = [];
  private lastDomain: ReportMemory['lastDomain'];

  /** What a checkpoint holds of the report. It leaves out the iterations of a step that has not ended. */
  get memory(): ReportMemory {
    const { energies, fronts, poleFigures, lastDomain } = this;
    const { steps, residuals } = this.iterations;
    const count = steps.findLastIndex((step) => step <= (energies.at(-1)?.[0] ?? 0)) + 1;
    const iterations = { steps: steps.slice(0, count), residuals: residuals.slice(0, count) };
    return { frames: this.frames.memory, energies, iterations, fronts, poleFigures, lastDomain };
  }

  restore({ frames, energies, iterations, fronts, poleFigures, lastDomain }: ReportMemory): void {
    this.frames.restore(frames);
    Object.assign(this, { energies, iterations, fronts, poleFigures, lastDomain });
  }

  addStep(simulation: Simulation): void {
    const { snapshot, step, time, energies } = simulation;
    if (this.energies.at(-1)?.[0] === step) return;
    this.energies.push([step, time, energies.internal, energies.plastic, energies.kinetic]);
    this.frames.add(snapshot.results, step, time);
  }

  addEvent(event: SimulationEvent): void {
    if (event.kind !== 'iteration') return;
    this.iterations.steps.push(event.step);
    this.iterations.residuals.push(Number(Math.abs(event.largestResidual.value).toPrecision(4)));
  }

  /** Records the values of J. The single domains of one step are joined into one front, in the order of the deck. */
  addIntegrals(results: readonly DomainResult[], isWhole: boolean): void {
    const values = results.map((result) => meanValue(outerRings(result.values.J)));
    const [{ name, step, position }] = results;
    const last = isWhole ? undefined : this.lastDomain;
    const front = last?.step === step ? this.fronts.at(-1) : undefined;
    const gap = Math.hypot(...position.map((value, i) => value - (last?.position[i] ?? 0)));
    if (front && gap > 0) {
      front.distances.push(front.distances[front.distances.length - 1] + gap);
      front.values.push(values[0]);
    } else this.fronts.push({ name, step, distances: results.map(({ distance }) => distance), values });
    this.lastDomain = isWhole ? undefined : { step, position };
  }

  addPoleFigure(svg: string): void {
    this.poleFigures.push(svg);
    if (this.poleFigures.length > MOST_POLE_FIGURES) this.poleFigures.shift();
  }

  write(path: string, simulation: Simulation, { deck, messages, hasFailed, historyNames, historyRows }: RunEnd): void {
    const { mesh, data } = simulation.model;
    const extents = mesh.extents();
    const centre = extents.map(
      (extent, axis) =>
        extent / 2 +
        mesh.data.coordinates.reduce(
          (least, value, k) => (k % 3 === axis ? Math.min(least, value) : least),
          Number.POSITIVE_INFINITY,
        ),
    );
    const { payloads, ...views } = this.frames.pack(mesh, centre);
    const counts = `${mesh.nodeCount.toLocaleString('en')} nodes, ${mesh.elementCount.toLocaleString('en')} elements`;
    const materials = data.materials.definitions.slice(0, 6).map(({ name, model }) => `${name} (${model})`);
    const more = messages.length > MOST_MESSAGES ? [`and ${messages.length - MOST_MESSAGES} more`] : [];
    const content = {
      ...views,
      title: data.name,
      summary: [
        deck,
        counts,
        materials.join(', '),
        `${hasFailed ? 'failed after' : 'solved to'} step ${simulation.step}`,
      ].join(' · '),
      hasFailed,
      centre,
      extents,
      history: historyNames.length > 0 ? columnsOf(historyNames, historyRows) : [],
      energies: columnsOf(['internal', 'plastic', 'kinetic'], this.energies),
      fronts: this.fronts,
      iterations: this.iterations,
      poleFigures: this.poleFigures.length > 0 ? this.poleFigures : defaultPoleFigures(simulation),
      messages: [...messages.slice(0, MOST_MESSAGES), ...more],
    };
    writeWhole(path, reportPage(content, payloads));
  }
}

function defaultPoleFigures(simulation: Simulation): string[] {
  const planes = [
    [1, 1, 1],
    [1, 0, 0],
  ] as const;
  return mostGrains(simulation.model) === 0 ? [] : planes.map((plane) => simulation.poleFigure({ plane }));
}
