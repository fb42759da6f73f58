// Stress–strain curves and the table of thermal expansion coefficients.

import type { Curve } from '../../../model/materials.js';
import { readList, seesList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { type Context, type DeckSection, readAllValues, readValues, takeDump } from './context.js';

type Points = Pick<Curve, 'strains' | 'stresses'>;

const CONSTANTS = {
  e: 'e',
  nu: 'nu',
  ALPHA: 'alpha',
  gp_sigma_0: 'yieldStress',
  gp_sig_0: 'yieldStress',
  gp_yld_pt: 'yieldStress',
  gp_h_u: 'hardening',
  gp_beta_u: 'limit',
  gp_delta_u: 'approach',
} as const;

function readCurveKind(line: Line, points: Points): Curve {
  if (line.accept('PLAStic')) {
    line.accept('STRAin');
    line.acceptSymbol('-');
    line.accept('RATE');
    return { kind: 'rate', rate: line.number('the plastic strain rate'), ...points };
  }
  if (!line.accept('TEMPerature')) return { kind: 'plain', smooth: Boolean(line.accept('PCHIP', 'SMOOTh')), ...points };
  const temperature = line.number('the temperature');
  const { e, nu, alpha, ...others } = readValues(line, CONSTANTS);
  const constants = [others.yieldStress, others.hardening, others.limit, others.approach].filter(
    (value) => value !== undefined,
  );
  if (constants.length % 4 !== 0) line.expected('all of gp_sigma_0, gp_h_u, gp_beta_u and gp_delta_u');
  if (e === undefined || nu === undefined || alpha === undefined) line.expected('e, nu and alpha at this temperature');
  return {
    kind: 'temperature',
    temperature,
    e,
    nu,
    alpha,
    ...points,
    ...(constants.length > 0 && { generalized: constants }),
  };
}

export function readCurve(heading: Line, context: Context): DeckSection {
  heading.acceptSymbol('-');
  heading.skip('STRAIn', 'CURVE');
  const number = heading.integer('the curve');
  const points = { strains: [] as number[], stresses: [] as number[] };
  heading.hasMore();
  const curve = readCurveKind(heading, points);
  const block: DeckSection = {
    lineName: 'a pair of strain and stress',
    take(line: Line): boolean {
      if (!line.seesNumber()) return false;
      while (line.hasMore()) {
        const strain = line.number('the strain');
        line.hasMore();
        points.stresses.push(line.number('the stress'));
        points.strains.push(strain);
      }
      return true;
    },
    end: () => context.emit({ kind: 'curve', number, curve }, heading.start),
  };
  if (heading.hasMore()) block.take(heading);
  return block;
}

const AXES = ['x', 'y', 'z', 'xy', 'yz', 'xz'];
const COEFFICIENTS = Object.fromEntries(
  AXES.flatMap((axes) => [[`alpha${axes}`, axes] as const, [axes, axes] as const]),
);

export function readThermalTable(heading: Line, context: Context): DeckSection {
  heading.skip('EXPAnsion', 'COEFficients');
  return {
    lineName: 'a line of expansion coefficients',
    take(line: Line): boolean {
      if (line.sees('ELEMents') && seesList(line, 1)) line.take();
      if (!seesList(line)) return takeDump(line, context, 'expansion');
      const elements = readList(line, 'elements');
      const values = readAllValues(line, COEFFICIENTS);
      context.emit({ kind: 'expansion', elements, coefficients: AXES.map((axes) => values[axes] ?? 0) });
      return true;
    },
  };
}
