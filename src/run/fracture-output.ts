import { domainTables, wholeFrontTable } from '../formats/domain-tables.js';
import { writeWhole } from '../formats/files.js';
import { integer } from '../formats/fortran.js';
import { fractureRows } from '../formats/fracture-csv.js';
import { statusLines, statusTable } from '../formats/growth-tables.js';
import type { Domain, DomainPrinting, WholeFront } from '../model/domain.js';
import { includes } from '../model/ranges.js';
import { cached } from '../parallel/cached.js';
import type { SimulationEvent } from '../procedures/events.js';
import type { DomainResult } from '../results/fracture-values.js';
import type { Simulation } from '../simulation/simulation.js';
import type { RunContext } from './plan.js';

/** Returns one warning of each kind for a whole front. Warnings are of one kind if they differ only in numbers. */
function summarize(results: readonly DomainResult[]): string[] {
  const kinds = new Map<string, { text: string; nodes: number[] }>();
  for (const { warnings, node } of results)
    for (const text of warnings) {
      const kind = text.replace(/^elements? .*?: each /, '').replace(/-?\d[\d.]*(e[-+]?\d+)?/g, '');
      cached(kinds, kind, () => ({ text, nodes: [] })).nodes.push(node);
    }
  return [...kinds.values()].map(({ text, nodes: [first, ...others] }) => {
    const count = others.length + 1 === results.length ? 'all' : `${others.length} of the`;
    return `${text}; at node ${first}${others.length > 0 ? `, and at ${count} other nodes of the front` : ''}`;
  });
}

/** Takes the integrals of a domain or of a whole front, and prints and records them. Returns the warnings. */
export function writeIntegrals(
  { isWhole, domain }: { isWhole: true; domain: WholeFront } | { isWhole: false; domain: Domain },
  printing: DomainPrinting,
  simulation: Simulation,
  { printer, growingFiles, recorders: { report } }: RunContext,
): string[] {
  const { snapshot } = simulation;
  const results = isWhole ? simulation.frontIntegrals(domain) : [simulation.domainIntegrals(domain)];
  printer.printAll(
    isWhole ? wholeFrontTable(snapshot, results, domain) : domainTables(snapshot, results[0], domain, printing),
  );
  growingFiles.addFractureRows(
    snapshot.step,
    results.flatMap((result) => fractureRows(result, isWhole || printing.jToK === true)),
  );
  report?.addIntegrals(results, isWhole);
  const subject = `step ${snapshot.step}, domain ${domain.name}`;
  return (isWhole ? summarize(results) : results[0].warnings).map((warning) => `${subject}: ${warning}`);
}

/** Prints the status table and writes the file of SMCS states, if the deck asks for them after this step. */
export function writeGrowthStatus(simulation: Simulation, { job, printer }: RunContext): void {
  const { status, order, top, states, stateSteps } = job.requests.growthOutput;
  const table = status ? simulation.growthStatus(false) : undefined;
  if (table) {
    const byNumber = new Map(table.rows.map((row) => [row.number, row]));
    const listed =
      order.length > 0 && table.of === 'element' ? order.flatMap((number) => byNumber.get(number) ?? []) : table.rows;
    const rows = top ? table.rows.toSorted((a, b) => b.damage - a.damage).slice(0, top) : listed;
    const total = table.of === 'node' ? simulation.releasedNodes : simulation.killedElements;
    printer.printAll(statusTable({ ...table, rows }, total.length));
  }
  const whole = states && includes(stateSteps, simulation.step) ? simulation.growthStatus(true) : undefined;
  if (!whole) return;
  const numbers = Float64Array.from(whole.rows.flatMap(({ number, values }) => [number, ...values]));
  const name = `smcs_states_${String(simulation.step).padStart(7, '0')}_${states}`;
  writeWhole(job.files.outputPath(name), states === 'text' ? statusLines(whole) : [new Uint8Array(numbers.buffer)]);
}

/** Lists each death in the file of deleted elements, and each end of a release in that of removed ones. */
export function recordGrowth(event: SimulationEvent, { job, growingFiles }: RunContext): void {
  const { deletedFile, removedFile } = job.requests.growthOutput;
  const row = (step: number, element: number, cause = ''): string =>
    `${integer(step, 8)}${integer(element, 10)}  ${cause}\n`;
  if (event.kind === 'killed' && deletedFile)
    growingFiles.addElementRows(deletedFile, [row(event.step, event.element, event.cause)]);
  if (event.kind === 'force release' && event.of === 'element' && removedFile)
    growingFiles.addElementRows(
      removedFile,
      event.shares.flatMap(([element, share]) => (share === 1 ? [row(event.step, element)] : [])),
    );
}
