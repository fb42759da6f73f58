import { POSITIVE } from '../model/checks.js';
import type { ValuesOf } from '../model/settings.js';
import { fileSetting, optionalNumberSetting, switchSetting } from '../model/settings.js';

/** The solution parameters of a deck that concern the run, and cannot change its results. */
export const RUN_SETTINGS = {
  /** Whether the convergence tests of each iteration are printed. */
  trace: switchSetting(true),
  /** Whether the count of linear iterations is printed even when it is zero. */
  linearTrace: switchSetting(false, 'SHOW DETAils'),
  batchMessages: switchSetting(false, 'BATCH MESSages', 'batchFile'),
  batchFile: fileSetting(),
  packets: switchSetting(false, 'BINARy PACKEts', 'packetFile'),
  packetFile: fileSetting(),
  /** The limit of the run's wall time, in seconds. */
  timeLimit: optionalNumberSetting('the time limit', POSITIVE),
};

export type RunSettings = ValuesOf<typeof RUN_SETTINGS>;
