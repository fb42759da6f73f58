// The nodal table of graded properties, and the tables of piston loads.

import type { PistonRow } from '../../../model/piston.js';
import { readList, seesList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { type Context, type DeckSection, readAllValues, takeDump } from './context.js';

const GRADED = {
  e: 'e',
  nu: 'nu',
  ALPHA: 'alpha',
  rho: 'rho',
  TAN_E: 'tan_e',
  YLD_PT: 'yld_pt',
  N_POWer: 'n_power',
  VOL_FRACt_ductile: 'ductile',
} as const;

export function readGrading(heading: Line, context: Context): DeckSection {
  heading.skip('GRADed', 'MATERial', 'PROPerties');
  return {
    lineName: 'a list of nodes with their properties',
    take(line: Line): boolean {
      if (!line.accept('NODEs') && !seesList(line)) return takeDump(line, context, 'grading');
      const nodes = readList(line, 'nodes');
      const { ductile, ...values } = readAllValues(line, GRADED);
      if (ductile !== undefined) line.warn('vol_fract_ductile has no effect, as in WARP3D', line.start);
      context.emit({ kind: 'grading', nodes, values });
      return true;
    },
  };
}

const COLUMNS = ['TIME', 'FLOWpressure', 'VELocity', 'MACH', 'ISENTropic', 'XDIRection', 'YDIRection', 'ZDIRection'];

export function readTable(heading: Line, context: Context): DeckSection {
  const name = heading.name('the table');
  heading.expect('ROWS');
  const count = heading.integer('the number of rows');
  heading.accept('TYPE');
  heading.expect('PISTon');
  const order: string[] = [];
  const rows: PistonRow[] = [];
  return {
    lineName: 'a row of the table',
    take(line: Line): boolean {
      if (order.length === 0) {
        line.accept('COLumns');
        while (line.hasMore()) order.push(line.expect(...COLUMNS.filter((column) => !order.includes(column))));
        if (order.length < COLUMNS.length) line.expect(...COLUMNS.filter((column) => !order.includes(column)));
        return true;
      }
      if (!line.seesNumber()) return false;
      const values = order.map((column) => {
        line.hasMore();
        return line.number(column.toLowerCase());
      });
      line.requireEnd();
      const [time, pressure, velocity, mach, gamma, ...direction] = COLUMNS.map(
        (column) => values[order.indexOf(column)],
      );
      rows.push({ time, pressure, velocity, mach, gamma, direction });
      return true;
    },
    end(): void {
      if (rows.length !== count)
        heading.complain(`table ${name} should have ${count} rows, but has ${rows.length}`, heading.start);
      context.emit({ kind: 'piston table', name, rows }, heading.start);
    },
  };
}
