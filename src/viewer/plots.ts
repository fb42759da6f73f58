import uPlot from 'uplot';
import type { Column, FrontEntry, ReportContent } from '../formats/report/content.js';
import { choice, create, formatted, labelled } from './dom.js';

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const HEIGHT = 250;
const MOST_DOTS = 120;

/** uPlot's own lines need a rising x, and a load against a displacement may turn back. */
const anyCurve: uPlot.Series.PathBuilder = (plot, series) => {
  const stroke = new Path2D();
  for (const [k, y] of plot.data[series].entries()) {
    const x = plot.data[0][k];
    if (y != null && x != null) stroke.lineTo(plot.valToPos(x, 'x', true), plot.valToPos(y, 'y', true));
  }
  return { stroke };
};

function rangeOf(columns: readonly Column[]): [number, number] {
  let [least, most] = [0, 0];
  for (const value of columns.flatMap(({ values }) => values))
    [least, most] = [Math.min(least, value ?? 0), Math.max(most, value ?? 0)];
  const margin = 0.04 * (most - least) || 1;
  return [least < -margin ? least - margin : least, most + (most > margin || least === 0 ? margin : 0)];
}

/** Returns the ticks of a logarithmic axis: whole powers of ten, and no more of them than fit. */
function decades(_: uPlot, __: number, least: number, most: number): number[] {
  const [first, last] = [Math.ceil(Math.log10(least)), Math.floor(Math.log10(most))];
  const stride = Math.max(1, Math.ceil((last - first) / 5));
  return Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, k) => 10 ** (last - k * stride)).reverse();
}

/** One plot, which can be drawn again with other columns. */
class Chart {
  readonly element = create('div', { className: 'chart' });
  private plot: uPlot | undefined;

  constructor() {
    new ResizeObserver(() => this.plot?.setSize({ width: this.element.clientWidth, height: HEIGHT })).observe(
      this.element,
    );
  }

  draw(x: Column, ys: readonly Column[], isLogarithmic = false): void {
    const value = (_: uPlot, number: number | null): string => (number === null ? '–' : formatted(number, 5));
    const values = (_: uPlot, ticks: number[]): string[] => ticks.map((tick) => (tick === null ? '' : formatted(tick)));
    const nearest = (plot: uPlot): number => {
      const { left = 0, top = 0 } = plot.cursor;
      const distances = x.values.map((at, k) =>
        Math.hypot(plot.valToPos(at ?? 0, 'x') - left, 0.1 * (plot.valToPos(ys[0].values[k] ?? 1, 'y') - top)),
      );
      return distances.reduce((best, distance, k) => (distance < distances[best] ? k : best), 0);
    };
    const points = { show: x.values.length <= MOST_DOTS, size: 5 };
    const options: uPlot.Options = {
      width: this.element.clientWidth,
      height: HEIGHT,
      scales: { x: { time: false, range: rangeOf([x]) }, y: isLogarithmic ? { distr: 3 } : { range: rangeOf(ys) } },
      axes: [
        { label: x.name, values },
        {
          label: ys.length === 1 ? ys[0].name : undefined,
          values,
          size: 64,
          ...(isLogarithmic && { splits: decades, filter: (_, all) => all }),
        },
      ],
      series: [
        { label: x.name, value, sorted: 0 },
        ...ys.map(({ name }, k) => ({
          label: name,
          stroke: COLOURS[k % COLOURS.length],
          width: 2,
          paths: anyCurve,
          points,
          value,
        })),
      ],
      cursor: { drag: { x: false }, dataIdx: nearest },
    };
    this.plot?.destroy();
    this.plot = new uPlot(options, [x, ...ys].map((column) => [...column.values]) as uPlot.AlignedData, this.element);
  }
}

export function addCard(parent: HTMLElement, id: string, title: string, ...children: readonly Node[]): HTMLElement {
  return parent.appendChild(create('section', { id, className: 'card' }, create('h2', {}, title), ...children));
}

function addChart(parent: HTMLElement, id: string, title: string, ...controls: readonly Node[]): Chart {
  const chart = new Chart();
  addCard(
    parent,
    id,
    title,
    ...(controls.length > 0 ? [create('div', { className: 'controls' }, ...controls)] : []),
    chart.element,
  );
  return chart;
}

/**
 * Adds the plot of the history, whose first columns are the step and the time. It opens with the user's second column
 * against the first, which is usually a load curve.
 */
function addHistory(parent: HTMLElement, columns: readonly Column[]): void {
  const names = columns.map(({ name }) => name);
  const [up, across] = [
    choice('history-y', names, Math.min(3, names.length - 1)),
    choice('history-x', names, names.length > 3 ? 2 : 0),
  ];
  const chart = addChart(parent, 'history', 'History', labelled('Show', up), labelled('against', across));
  const draw = (): void => chart.draw(columns[across.selectedIndex], [columns[up.selectedIndex]]);
  for (const select of [up, across]) select.addEventListener('input', draw);
  draw();
}

function addGrowthOfJ(parent: HTMLElement, fronts: readonly FrontEntry[]): void {
  const steps = [...new Set(fronts.map(({ step }) => step))];
  if (steps.length < 2) return;
  const columns = [...new Set(fronts.map(({ name }) => name))].map((name) => {
    const largest = new Map(
      fronts.filter((front) => front.name === name).map(({ step, values }) => [step, Math.max(...values)]),
    );
    return { name: `J of ${name}`, values: steps.map((step) => largest.get(step) ?? null) };
  });
  addChart(parent, 'j-by-step', 'Largest J').draw({ name: 'step', values: steps }, columns);
}

/** Adds a plot of J along each front. Returns a function that redraws them for the step that the view shows. */
function addFronts(parent: HTMLElement, all: readonly FrontEntry[]): (step: number) => void {
  const fronts = all.filter(({ distances }) => distances.length > 1);
  const followers = [...new Set(fronts.map(({ name }) => name))].map((name, k) => {
    const [own, chart] = [
      fronts.filter((front) => front.name === name),
      addChart(parent, `front-${k}`, `J along the front ${name}`),
    ];
    return (step: number): void => {
      const front = own.findLast((each) => each.step <= step) ?? own[0];
      chart.draw({ name: 'distance along the front', values: front.distances }, [
        { name: `J after step ${front.step}`, values: front.values },
      ]);
    };
  });
  return (step) => {
    for (const follow of followers) follow(step);
  };
}

function addConvergence(parent: HTMLElement, { steps, residuals }: ReportContent['iterations']): void {
  if (steps.length === 0) return;
  const counts = new Map<number, number>();
  for (const step of steps) counts.set(step, (counts.get(step) ?? 0) + 1);
  const passed = new Map<number, number>();
  const places = steps.map((step) => {
    const iteration = (passed.get(step) ?? 0) + 1;
    passed.set(step, iteration);
    return step - 1 + iteration / (counts.get(step) as number);
  });
  const forces = { name: 'largest residual force', values: residuals.map((residual) => residual || null) };
  if (residuals.some(Boolean))
    addChart(parent, 'convergence', 'Convergence').draw({ name: 'step', values: places }, [forces], true);
  addChart(parent, 'iterations', 'Newton iterations').draw({ name: 'step', values: [...counts.keys()] }, [
    { name: 'iterations', values: [...counts.values()] },
  ]);
}

/** Adds all plots. Returns a function to call whenever the view shows another step. */
export function addPlots(
  parent: HTMLElement,
  { history, energies, fronts, iterations }: ReportContent,
): (step: number) => void {
  if (history.length > 0) addHistory(parent, history);
  const follow = addFronts(parent, fronts);
  addGrowthOfJ(parent, fronts);
  addChart(parent, 'energies', 'Energies').draw(
    energies[0],
    energies.slice(2).filter(({ values }, k) => k === 0 || values.some(Boolean)),
  );
  addConvergence(parent, iterations);
  return follow;
}
