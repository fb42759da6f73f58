// The printed tables of J, K and T. Scripts read their headings and rows.

import type { DomainOptions, DomainPrinting } from '../model/domain.js';
import {
  type DomainResult,
  type InteractionQuantity,
  meanValue,
  outerRings,
  type RingValue,
} from '../results/fracture-values.js';
import { blanks, exponential, integer, text, wrap } from './fortran.js';
import { flushed, type Snapshot } from './snapshot.js';

const PLANES = ['plane stress', 'plane strain'] as const;
const short = (value: number, width = 13): string => exponential(flushed(value, 1e-99), width, 4);
const long = (value: number, width = 14): string => exponential(value, width, 6);
const labels = (prefix: string, width: number): string =>
  [1, 2, 3, 4, 5, 6, 7, 8].map((k) => text(prefix + k, width)).join('');
const killedMark = ({ killed }: RingValue): string => `(${integer(killed, 3)})`;

const row = (ring: RingValue, ...values: number[]): string =>
  `${integer(ring.ring, 6)}  ${[...ring.terms, ...values].map((value) => short(value)).join('')}   ${killedMark(ring)}\n`;

function statistics(rings: readonly RingValue[]): number[] {
  const values = rings.map(({ value }) => value);
  return [meanValue(rings), Math.min(...values), Math.max(...values)];
}

const bare = (rings: readonly RingValue[]): string =>
  `${statistics(rings)
    .map((value, k) => short(value, k ? 13 : 12))
    .join('')}\n`;

function summary(rings: readonly RingValue[], name: string): string {
  if (rings.length < 2) return '';
  const [mean, least, most] = statistics(rings);
  return `\n    average:${short(mean, 12)}   minimum:${short(least, 12)}   maximum:${short(most, 11)}     (${name})\n${bare(rings)}`;
}

function heading({ results, loading }: Snapshot, { step, time, name }: DomainResult): string {
  return `
${blanks(25)}domain-integral post-processing
${blanks(25)}${'-'.repeat(31)}

 structure: ${text(results.model.shortName, 8)}
 loading: ${text(loading, 8)}     step: ${integer(step, 5)}        model analysis time: ${long(time)}
 domain id: ${name}
`;
}

function* frontLines({ details, node, values }: DomainResult, { coincident }: DomainPrinting): Generator<string> {
  if (coincident) {
    yield '\n coincident nodes on crack front:\n\n   listed node           /--- coincident nodes ---/\n\n';
    for (const [first, ...others] of details.positions)
      yield `${integer(first, 10)}     ${
        others.length > 0
          ? wrap(
              others.map((other) => integer(other, 8)),
              7,
              blanks(15),
            )
          : '    none\n'
      }`;
  }
  if (values['T11 plane strain'])
    yield `\n crack front tangential strain (e_33) for T11, T33:${long(details.tangentialStrain)}\n`;
  yield `\n area under q along front:      ${long(details.area)}\n length of crack front segment: ${long(details.length)}\n`;
  const at = (label: string, numbers: readonly number[]): string =>
    ` ${text(`${label} at crack front node`, 35)}${integer(node, 10)} :${numbers.map((value, k) => long(value, k ? 15 : 14)).join('')}\n`;
  if (details.thermal)
    yield at('temperature', [details.thermal.temperature]) + at('alpha values', details.thermal.expansion);
  yield at("Young's modulus", [details.young]) + at("Poisson's ratio", [details.poisson]);
}

function* ringDetails({ details, values, name }: DomainResult, printing: DomainPrinting): Generator<string> {
  const byRing = printing.elements || printing.extents ? details.elementTerms() : [];
  const narrow = (terms: readonly number[]): string => terms.map((term) => short(term, 12)).join('');
  for (const [k, ring] of values.J.entries()) {
    if (printing.extents)
      yield `\n elements of domain ${ring.ring}:\n${wrap(
        byRing[k].map(([element]) => integer(element, 8)),
        10,
      )}`;
    if (printing.elements) {
      yield `\n       element      ${labels('dm', 12)}\n`;
      for (const [element, terms] of byRing[k]) yield `${integer(element, 15)}${narrow(terms)}\n`;
    }
    if (!printing.totals) continue;
    yield `\n${blanks(26)}domain integral components\n${blanks(26)}${'-'.repeat(26)}\n`;
    yield `        domain      ${labels('dm', 12).slice(0, -2)}total J  killed ele\n`;
    yield ` J ${ring.ring ? integer(ring.ring, 12) : `     ${text(name, 7)}`}${narrow([...ring.terms, ring.value])}  ${killedMark(ring)}\n`;
  }
}

const J_LEGEND = `
 * dm1: work density
 * dm2: stress times displacement gradient
 * dm3: kinetic energy
 * dm4: inertia
 * dm5: loads on faces and in the body, and the surfaces where the front ends
 * dm6: thermal strain, in a homogeneous body
 * dm7: stress times strain gradient, in an inhomogeneous body
 * dm8: gradient of the work density, in an inhomogeneous body
 * ( ): killed elements that were left out
`;

const INTERACTION_LEGEND = `
 * II1: stress times auxiliary displacement gradient
 * II2: auxiliary stress times displacement gradient
 * II3: auxiliary stress times strain
 * II4 to II6: the curvature of the front, the surfaces where it ends, and changing moduli; under WARP3D's conventions all are for graded elasticity
 * II7: thermal strain and residual stress; zero under WARP3D's conventions
 * II8: loads and inertia
`;

function* jTables(
  { values, name, details }: DomainResult,
  domain: DomainOptions,
  { jToK }: DomainPrinting,
): Generator<string> {
  const { J } = values;
  yield `\n${blanks(46)}J-integral components\n${blanks(43)}${'='.repeat(27)}\n domain        ${labels('dm', 13).slice(0, -3)}total J   killed ele\n`;
  for (const ring of J) yield row(ring, ring.value);
  yield summary(J, name);
  const inertia = ({ terms }: RingValue): number => (terms[2] + terms[3]) / details.area;
  if (J.length > 1 && J.every((ring) => inertia(ring) !== 0 && Math.abs(inertia(ring)) >= 1e-5 * Math.abs(ring.value)))
    yield `\n          Static J-values\n${summary(
      J.map((ring) => ({ ...ring, value: ring.value - inertia(ring) })),
      name,
    )}`;
  yield J_LEGEND + (domain.symmetric ? '\n * note: J-values doubled for symmetry *\n' : '');
  if (!jToK) return;
  yield `
          Stress intensity factors obtained from J-values assuming pure mode I, mode II or mode III loading

                pure mode I loading                 pure mode II loading            pure mode III loading
          ---------------------------------   -----------------------------------   ---------------------
 domain   KI plane stress   KI plane strain   KII plane stress   KII plane strain   KIII anti-plane shear
`;
  const planes = PLANES.map((plane) => values[`K from J ${plane}`]);
  for (const [k, { ring }] of J.entries())
    yield `${integer(ring, 6)}${[...planes, ...planes, values['KIII from J']].map((rings, column) => short(rings?.[k].value ?? 0, [16, 18, 19, 18, 21][column])).join('')}\n`;
}

/** The subtitle of each table, and the headings of its last columns. */
const TITLES: Readonly<Record<InteractionQuantity, readonly [string, string]>> = {
  'KI plane stress': [' KI = 1, KII = 0, KIII = 0, plane stress ', '     KI (pstrs)'],
  'KI plane strain': [' KI = 1, KII = 0, KIII = 0, plane strain ', '     KI (pstrn)'],
  'KII plane stress': [' KI = 0, KII = 1, KIII = 0, plane stress ', '     KII (pstrs)'],
  'KII plane strain': [' KI = 0, KII = 1, KIII = 0, plane strain ', '     KII (pstrn)'],
  KIII: [' KI = 0, KII = 0, KIII = 1 ', '        KIII   '],
  'T11 plane stress': ['T-stress (plane stress auxiliary fields)', '    T11 (pstrs)      T33    '],
  'T11 plane strain': ['T-stress ("plane strain" auxiliary fields)', '    T11 (pstrn)      T33    '],
  T13: ['T-stress (anti-plane shear auxiliary fields)', '        T13    '],
};

function* interactionTable({ values, name }: DomainResult, quantity: InteractionQuantity): Generator<string> {
  const rings = values[quantity];
  if (!rings) return;
  const [subtitle, columns] = TITLES[quantity];
  const across = quantity.startsWith('T11') ? values[quantity.replace('11', '33') as 'T33 plane strain'] : undefined;
  yield `${blanks(31)}I-integral components\n${blanks(26)}--${subtitle}--\n\n domain        ${labels('II', 13).slice(0, -3)}total I${columns} killed ele\n`;
  for (const [k, ring] of rings.entries())
    yield row(ring, ring.integral, ring.value, ...(across ? [across[k].value] : []));
  if (!across) yield summary(rings, name);
  else if (rings.length > 1)
    yield `\n    average:      minimum:      maximum:     (${name})\n${bare(rings)}${bare(across)}`;
}

function* jFromK({ values, details: { young, poisson } }: DomainResult): Generator<string> {
  const planes = PLANES.filter((plane) => values[`KI ${plane}`]);
  yield `\n          J-values computed from mixed-mode stress intensity factors KI, KII and KIII.\n`;
  yield `          KI- and KII-values correspond to ${planes.length > 1 ? 'either ' : ''}${planes.join(' or ')} conditions.\n`;
  yield `\n domain${planes.map((plane) => `   J ${plane}`).join('')}\n`;
  for (const [k, { ring }] of values.J.entries()) {
    const squared = (quantity: InteractionQuantity): number => (values[quantity]?.[k].value ?? 0) ** 2;
    const rates = planes.map((plane) => {
      const inPlane =
        (squared(`KI ${plane}`) + squared(`KII ${plane}`)) * (plane === 'plane strain' ? 1 - poisson ** 2 : 1);
      return (inPlane + squared('KIII') * (1 + poisson)) / young;
    });
    yield `\n${integer(ring, 6)}${rates.map((rate, column) => short(rate, 16 + column)).join('')}\n`;
  }
  yield '\n';
}

export function* domainTables(
  snapshot: Snapshot,
  result: DomainResult,
  domain: DomainOptions,
  printing: DomainPrinting,
): Generator<string> {
  yield heading(snapshot, result);
  yield* frontLines(result, printing);
  if (printing.j) {
    yield* ringDetails(result, printing);
    yield* jTables(result, domain, printing);
  }
  if (domain.interaction?.length) {
    const quantities = Object.keys(TITLES) as InteractionQuantity[];
    yield '\n               Static I-values\n';
    for (const quantity of quantities.slice(0, 5)) yield* interactionTable(result, quantity);
    yield* jFromK(result);
    for (const quantity of quantities.slice(5)) yield* interactionTable(result, quantity);
    yield INTERACTION_LEGEND;
  }
  yield '\n>>> Completed domain integral calculations\n\n';
}

/** Prints a row for each position on the front, with the means over the rings beyond the first. */
export function* wholeFrontTable(
  snapshot: Snapshot,
  results: readonly DomainResult[],
  domain: DomainOptions,
): Generator<string> {
  const plane = `${domain.interaction}` === 'plane stress' ? 'plane stress' : 'plane strain';
  const columns = (['J', `K from J ${plane}`, `KI ${plane}`, `KII ${plane}`, 'KIII', `T11 ${plane}`] as const).filter(
    (quantity) => results[0].values[quantity],
  );
  const rings = outerRings(results[0].values.J).map(({ ring }) => ring);
  const names = ['distance', 'x', 'y', 'z', ...columns.map((quantity) => quantity.replace(` ${plane}`, ''))];
  yield `${heading(snapshot, results[0])}\n along the front, in ${plane}: means over ring${rings.length > 1 ? 's' : ''} ${rings.join(' ')}\n\n`;
  yield `      node${names.map((name) => name.padStart(14)).join('')}\n`;
  for (const { node, distance, position, values } of results) {
    const means = columns.map((quantity) => meanValue(outerRings(values[quantity] ?? [])));
    yield `${integer(node, 10)}${[distance, ...position, ...means].map((value) => exponential(flushed(value, 1e-99), 14, 5)).join('')}\n`;
  }
  yield '\n';
}
