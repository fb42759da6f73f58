import { type Section, typeOf } from '../model/sections.js';
import { type TensorQuantity, WIDTHS } from '../results/derived.js';
import { blanks, integer, text, wrap } from './fortran.js';
import { columnsOf, Pages, type TableOptions } from './page.js';
import { flushed, rowOf, type Snapshot } from './snapshot.js';

const ANGLES = [1, 2, 3].flatMap((principal) => ['x', 'y', 'z'].map((axis) => `angle${principal}_${axis}`));

const LABELS: Readonly<Record<TensorQuantity, readonly string[]>> = {
  stresses: [
    ...['xx', 'yy', 'zz', 'xy', 'yz', 'xz'].map((axes) => `sigma_${axes}`),
    ...['eng_dens', ' mises  ', '   c1   ', '   c2   ', '   c3   ', 'sig_mean', ' triaxi ', 'Lode prm'],
    ...[' sig_1  ', ' sig_2  ', ' sig_3  ', ...ANGLES],
  ],
  strains: [
    ...['  eps_xx', '  eps_yy', '  eps_zz', '  gam_xy', '  gam_yz', '  gam_xz', ' eff_eps'],
    ...[' inv_1  ', ' inv_2  ', ' inv_3  ', ' eps_1  ', ' eps_2  ', ' eps_3  ', ...ANGLES],
  ],
};

const FINITE_STRAIN_TITLES = { stresses: 'cauchy stresses', strains: 'logarithmic strains' };
const INTERFACE_TITLES = { stresses: 'tractions', strains: 'displacement jumps' };
const LOCATION_LABELS = { points: 'g.p.', nodes: 'node', centre: 'cent' };

interface Heading {
  readonly title: string;
  readonly labels: string;
  readonly width: number;
}

function headingOf({ results }: Snapshot, section: Section, quantity: TensorQuantity, options: TableOptions): Heading {
  const names =
    results.ownLabels(section, quantity) ??
    LABELS[quantity].slice(0, WIDTHS[quantity][section.longOutput ? 'long' : 'short']);
  const width = names.length;
  const { perLine } = columnsOf(options);
  const [first, next] = options.precision ? [15, 23] : [9, 12];
  const labels = names.map((label, k) => blanks(k % perLine > 0 ? next : first) + label);
  return {
    title:
      blanks(8) +
      text(
        typeOf(section).interface
          ? INTERFACE_TITLES[quantity]
          : section.finiteStrain
            ? FINITE_STRAIN_TITLES[quantity]
            : quantity,
        30,
      ),
    labels: `      elem  ${LOCATION_LABELS[section.outputLocation]}${wrap(labels, perLine, blanks(16))}`,
    width,
  };
}

/** Each element prints where its properties say: at its points, at its nodes or at its centre. */
export function* elementTable(
  snapshot: Snapshot,
  quantity: TensorQuantity,
  elements: Iterable<number>,
  options: TableOptions,
): Generator<string> {
  const { results } = snapshot;
  const { mesh } = results.model;
  const { perLine, gap, format } = columnsOf(options);
  const [firstGap, indent] = options.precision ? [gap, blanks(18)] : [blanks(4), blanks(14)];
  const headings = new Map(
    mesh.data.sections.map((section) => [section, headingOf(snapshot, section, quantity, options)]),
  );
  const pages = new Pages(snapshot, options);
  let current: Heading | undefined;

  for (const element of elements) {
    const index = mesh.elements.indexOf(element);
    const section = mesh.sectionAt(index);
    const heading = headings.get(section) as Heading;
    const { title, labels, width } = heading;
    if (title !== current?.title || labels !== current.labels) yield pages.heading(title, labels);
    current = heading;
    const field = results.inElement(index, quantity, section.outputLocation);
    let showsElement = true;
    for (let row = 0; row < field.values.length / field.width; row++) {
      const values = Array.from(rowOf(field, row).subarray(0, width), (value) => format(flushed(value, 1e-50)));
      const point = section.outputLocation === 'nodes' ? mesh.nodes.numberOf(mesh.nodesAt(index)[row]) : row + 1;
      pages.fits(1);
      for (let k = 0; k < width; k += perLine) {
        const startsPage = k > 0 && !pages.fits(1);
        if (startsPage) yield pages.heading(title, labels);
        const line = values.slice(k, k + perLine).join(gap);
        if (k === 0 || startsPage) {
          const name = showsElement || startsPage ? integer(element, 7) : blanks(7);
          yield `\n    ${name} ${startsPage ? blanks(6) : integer(point, 6)}${firstGap}${line}\n`;
        } else yield `${indent}${gap}${line}\n`;
        showsElement = false;
      }
    }
  }
  yield '\f\n';
}
