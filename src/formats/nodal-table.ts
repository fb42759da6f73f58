import type { NodalQuantity } from '../results/results.js';
import { blanks, exponential, integer, text, wrap } from './fortran.js';
import { columnsOf, Pages, type TableOptions } from './page.js';
import { flushed, rowOf, type Snapshot, totalsOf } from './snapshot.js';

const MOTION_LABELS = ['   u    ', '   v    ', '   w    '];

const HEADINGS: Readonly<Record<NodalQuantity, readonly [title: string, labels: readonly string[]]>> = {
  displacements: ['displacements', MOTION_LABELS],
  velocities: ['velocities', MOTION_LABELS],
  accelerations: ['accelerations', MOTION_LABELS],
  reactions: ['reaction forces', ['Force X ', 'Force Y ', 'Force Z ']],
  temperatures: ['temperatures', ['   T    ', 'T - Tref', blanks(8)]],
};

/** Node numbers to print together. If `element` is given, they are that element's nodes. */
export interface NodeGroup {
  readonly element?: number;
  readonly nodes: readonly number[];
}

export function* nodalTable(
  snapshot: Snapshot,
  quantity: NodalQuantity,
  groups: readonly NodeGroup[],
  options: TableOptions,
): Generator<string> {
  const field = snapshot.results.atNodes(quantity);
  const { perLine, gap, format } = columnsOf(options);
  const [name, labels] = HEADINGS[quantity];
  const spaced = labels.map((label, k) => blanks(options.precision && k % perLine > 0 ? 21 : 12) + label);
  const pages = new Pages(snapshot, options);
  const heading = (): string =>
    pages.heading(`${blanks(9)}${text(`nodal ${name}`, 26)}`, `${blanks(8)}node${wrap(spaced, perLine, blanks(12))}`);
  const hasTotals = quantity === 'reactions';

  let isPageNew = true;
  if (!(hasTotals && options.totalsOnly)) {
    yield heading();
    for (const { element, nodes } of groups) {
      if (element !== undefined) {
        if (!pages.fits(5)) yield heading();
        yield `\n\n >>>>> element ${integer(element, 7)}\n\n\n`;
      }
      for (const node of nodes) {
        const extraLines = Math.ceil(field.width / perLine) - 1;
        if (!pages.fits(extraLines + (isPageNew ? 0 : 1))) yield heading();
        isPageNew = false;
        const values = Array.from(
          rowOf(field, snapshot.results.model.mesh.nodes.indexOf(node)),
          (value) => gap + format(flushed(value, 1e-80)),
        );
        yield `${blanks(6)}${integer(node, 7)}${wrap(values, perLine, blanks(13))}`;
      }
    }
  }
  if (!hasTotals) return;
  const totals = totalsOf(
    field,
    groups.flatMap(({ nodes }) => snapshot.results.model.mesh.nodes.indicesOf(nodes)),
  );
  yield `\n     Totals:${totals.map((total) => blanks(5) + exponential(total, 15, 8)).join('')}\n`;
}
