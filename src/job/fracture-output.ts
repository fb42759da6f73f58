import { domainTables, wholeFrontTable } from '../formats/domain-tables.js';
import { writeWhole } from '../formats/files.js';
import { integer } from '../formats/fortran.js';
import { fractureRows } from '../formats/fracture-csv.js';
import { statusLines, statusTable } from '../formats/growth-tables.js';
import { includes } from '../model/ranges.js';
import type { SimulationEvent } from '../procedures/events.js';
import type { Simulation } from './simulation.js';
import type { OutputContext } from './step-output.js';

/** Carries out `compute domain integral`, and returns the warnings. */
export function writeIntegrals(
  { j, interaction }: { readonly j: boolean; readonly interaction: boolean },
  simulation: Simulation,
  { workspace, printer, runFiles, report }: OutputContext,
): string[] {
  const { printing } = workspace.domain.data;
  const { isWhole, domain } = workspace.domain.finish(interaction);
  const { snapshot } = simulation;
  const results = isWhole ? simulation.frontIntegrals(domain) : [simulation.domainIntegrals(domain)];
  printer.printAll(
    isWhole
      ? wholeFrontTable(snapshot, results, domain)
      : domainTables(snapshot, results[0], domain, { ...printing, j }),
  );
  runFiles.addFractureRows(
    snapshot.step,
    results.flatMap((result) => fractureRows(result, isWhole || printing.jToK === true)),
  );
  report?.addIntegrals(results, isWhole);
  const subject = `step ${snapshot.step}, domain ${domain.name}`;
  return results.flatMap(({ warnings, node }) =>
    warnings.map((warning) => `${subject}: ${warning}${isWhole ? `; at node ${node}` : ''}`),
  );
}

/** The status table and the file of SMCS states, where the deck asks for them after this step. */
export function writeGrowthStatus(simulation: Simulation, { workspace, printer }: OutputContext): void {
  const { status, order, top, states, stateSteps } = workspace.state.growthOutput;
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
  writeWhole(
    workspace.files.outputPath(name),
    states === 'text' ? statusLines(whole) : [new Uint8Array(numbers.buffer)],
  );
}

/** Lists each death in the file of deleted elements, and each end of a release in that of removed ones. */
export function recordGrowth(event: SimulationEvent, { workspace, runFiles }: OutputContext): void {
  const { deletedFile, removedFile } = workspace.state.growthOutput;
  const row = (step: number, element: number, cause = ''): string =>
    `${integer(step, 8)}${integer(element, 10)}  ${cause}\n`;
  if (event.kind === 'killed' && deletedFile)
    runFiles.addElementRows(deletedFile, [row(event.step, event.element, event.cause)]);
  if (event.kind === 'force release' && event.of === 'element' && removedFile)
    runFiles.addElementRows(
      removedFile,
      event.shares.flatMap(([element, share]) => (share === 1 ? [row(event.step, element)] : [])),
    );
}
