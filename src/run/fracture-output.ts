import { domainTables, wholeFrontTable } from '../formats/domain-tables.js';
import { writeWhole } from '../formats/files.js';
import { integer } from '../formats/fortran.js';
import { fractureRows } from '../formats/fracture-csv.js';
import { statusLines, statusTable } from '../formats/growth-tables.js';
import type { Domain, DomainPrinting, WholeFront } from '../model/domain.js';
import { includes } from '../model/ranges.js';
import type { SimulationEvent } from '../procedures/events.js';
import type { Simulation } from '../simulation/simulation.js';
import type { RunContext } from './plan.js';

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
  return results.flatMap(({ warnings, node }) =>
    warnings.map((warning) => `${subject}: ${warning}${isWhole ? `; at node ${node}` : ''}`),
  );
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
