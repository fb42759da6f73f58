import type { Model } from '../model/model.js';
import type { RunSettings } from './settings.js';

type Named = Record<
  'energy' | 'fracture' | 'history' | 'neutral' | 'overtime' | 'report' | 'restart' | 'series',
  string
>;

/**
 * Returns the names of the files that a deck need not name. The packet file and the batch messages have no name while
 * they are off.
 */
export function namesOf({
  model,
  requests: { settings },
}: {
  readonly model: Model;
  readonly requests: { readonly settings: RunSettings };
}): Named & Record<'packets' | 'batchMessages', string | undefined> {
  const { shortName, fileName } = model;
  return {
    energy: 'energy',
    fracture: `${shortName}_fracture.csv`,
    history: `${fileName}_history.csv`,
    neutral: `${shortName}.neutral`,
    overtime: `${shortName}_overtime_db`,
    report: `${fileName}.html`,
    restart: `${shortName}_db`,
    series: fileName,
    packets: settings.packets ? (settings.packetFile ?? `${shortName}.bpf`) : undefined,
    batchMessages: settings.batchMessages ? (settings.batchFile ?? `${shortName}.batch_messages`) : undefined,
  };
}
