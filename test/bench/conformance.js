// Times real decks beside WARP3D, where the conformance cases lie next to the repository.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PROGRAM } from './processes.js';

const CHECK = fileURLToPath(new URL('../../../shared/conformance/check.mjs', import.meta.url));

/** Each case of a group, with its seconds here and WARP3D's on the reference machine. */
export function timeCases(group, flags) {
  if (!existsSync(CHECK)) return [];
  const command = [`"${process.execPath}"`, `"${PROGRAM}"`, ...flags].join(' ');
  const { stdout } = spawnSync(process.execPath, [CHECK, '--cmd', command, group], { encoding: 'utf8' });
  return [...stdout.matchAll(/^(ok|FAIL) +\w+\/(\S+) +([\d.]+) s \(WARP3D ([\d.]+) s\)/gm)].map(
    ([, verdict, name, seconds, warp3d]) => ({
      name,
      passed: verdict === 'ok',
      seconds: Number(seconds),
      warp3d: Number(warp3d),
    }),
  );
}
