// Line plots side by side, as SVG.

import { nice, ticks } from 'd3-array';
import { escapeXml } from './escapes.js';
import type { Content } from './files.js';

export interface Series {
  readonly name: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** The same number gives the same colour in every panel. */
  readonly colour: number;
}

export interface Panel {
  readonly xLabel: string;
  readonly yLabel: string;
  readonly series: readonly Series[];
}

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const [WIDTH, HEIGHT, LEFT, TOP, PANEL_WIDTH] = [320, 280, 80, 60, 420];

interface Axis {
  readonly ticks: readonly number[];
  place(value: number): string;
}

/** Returns an axis that spans all the values, and always zero too. */
function axisOf(lists: readonly ArrayLike<number>[], from: number, to: number): Axis {
  let [least, most] = [0, 0];
  for (const list of lists)
    for (let k = 0; k < list.length; k++) [least, most] = [Math.min(least, list[k]), Math.max(most, list[k])];
  // Round-off on the other side of zero would cost a whole interval.
  const visible = (value: number): number => (Math.abs(value) > 1e-6 * (most - least) ? value : 0);
  const [low, high] = most > least ? nice(visible(least), visible(most), 5) : [-1, 1];
  return {
    ticks: ticks(low, high, 5),
    place: (value) => (from + ((value - low) / (high - low)) * (to - from)).toFixed(1),
  };
}

function label(value: number): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? value.toExponential() : String(value);
}

function* drawPanel({ xLabel, yLabel, series }: Panel): Content {
  const x = axisOf(
    series.map((each) => each.x),
    0,
    WIDTH,
  );
  const y = axisOf(
    series.map((each) => each.y),
    HEIGHT,
    0,
  );
  const grid = [
    ...x.ticks.map((at) => `M${x.place(at)} 0V${HEIGHT}`),
    ...y.ticks.map((at) => `M0 ${y.place(at)}H${WIDTH}`),
  ];
  yield `<path d="${grid.join('')}" stroke="#e2e2e2"/><rect width="${WIDTH}" height="${HEIGHT}" fill="none" stroke="#555"/>\n`;
  for (const at of x.ticks) yield `<text x="${x.place(at)}" y="${HEIGHT + 17}">${label(at)}</text>`;
  for (const at of y.ticks) yield `<text x="-6" y="${y.place(at)}" dy="4" text-anchor="end">${label(at)}</text>`;
  yield `\n<text x="${WIDTH / 2}" y="${HEIGHT + 38}">${escapeXml(xLabel)}</text>`;
  yield `<text transform="translate(-62 ${HEIGHT / 2}) rotate(-90)">${escapeXml(yLabel)}</text>\n`;
  for (const [k, each] of series.entries()) {
    const colour = COLOURS[each.colour % COLOURS.length];
    const points = Array.from(each.x, (value, i) => `${x.place(value)},${y.place(each.y[i])}`);
    const distinct = points.filter((point, i) => point !== points[i - 1]);
    yield `<polyline points="${distinct.join(' ')}" fill="none" stroke="${colour}" stroke-width="2" stroke-linejoin="round"/>`;
    yield `<text x="${40 * k}" y="-8" text-anchor="start" font-weight="bold" fill="${colour}">${escapeXml(each.name)}</text>\n`;
  }
}

export function* linePlots(title: string, panels: readonly Panel[]): Content {
  const [width, height] = [PANEL_WIDTH * panels.length + 10, TOP + HEIGHT + 55];
  yield `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="sans-serif" font-size="13" text-anchor="middle">
<title>${escapeXml(title)}</title>
<rect width="100%" height="100%" fill="white"/>
<text x="${width / 2}" y="24" font-size="16">${escapeXml(title)}</text>\n`;
  for (const [k, panel] of panels.entries()) {
    yield `<g transform="translate(${LEFT + k * PANEL_WIDTH} ${TOP})">\n`;
    yield* drawPanel(panel);
    yield '</g>\n';
  }
  yield '</svg>\n';
}
