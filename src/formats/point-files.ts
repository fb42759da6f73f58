// What `weft3d point` writes for a path.

import { COMPONENTS } from '../model/path.js';
import { csvText } from './escapes.js';
import type { Content } from './files.js';
import { linePlots, type Series } from './plot.js';

type Columns = Readonly<Record<string, Float64Array>>;

export function* pointTable(columns: Columns): Content {
  const values = Object.values(columns);
  yield `${Object.keys(columns).map(csvText).join(',')}\n`;
  for (let row = 0; row < columns.step.length; row++)
    yield `${values.map((column) => Number(column[row].toPrecision(12))).join(',')}\n`;
}

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Plots the stresses and strains of a path, leaving out the components that stay zero. */
export function pointPlot(title: string, columns: Columns): Content {
  const series = (quantity: string, against: (name: string) => Float64Array): Series[] => {
    const all = COMPONENTS.map((name, colour) => ({
      name,
      colour,
      x: against(name),
      y: columns[`${quantity}_${name}`],
    }));
    const size = Math.max(...all.map(({ y }) => largest(y)));
    return all.filter(({ y }) => largest(y) > 1e-6 * size);
  };
  const time = (): Float64Array => columns.time;
  return linePlots(title, [
    { xLabel: 'strain', yLabel: 'stress', series: series('stress', (name) => columns[`strain_${name}`]) },
    { xLabel: 'time', yLabel: 'strain', series: series('strain', time) },
    { xLabel: 'time', yLabel: 'stress', series: series('stress', time) },
    {
      xLabel: 'mean stress',
      yLabel: 'Mises stress',
      series: [{ name: '', colour: 6, x: columns.mean_stress, y: columns.mises }],
    },
  ]);
}
