import { createHash } from 'node:crypto';
import type { Command } from '../../decks/warp3d/commands.js';
import { sortedJson } from '../../formats/json.js';

/**
 * Tells whether the commands of two decks are the same. Their layout, comments and files do not count.
 * Checkpoints hold it, so the fields of existing commands are part of the restart format.
 */
export class Fingerprint {
  private readonly hash = createHash('sha256');
  private count = 0;

  constructor(private readonly commands: readonly Command[]) {}

  static of(commands: readonly Command[]): string {
    return new Fingerprint(commands).upTo(commands.length);
  }

  /** Of the first commands. The count must not fall from call to call. */
  upTo(count: number): string {
    for (const command of this.commands.slice(this.count, count)) {
      if (command.kind !== 'mesh rows') this.hash.update(sortedJson(command, 'location'));
      else for (const list of [command.rows.numbers, command.rows.values]) this.hash.update(Float64Array.from(list));
    }
    this.count = count;
    return this.hash.copy().digest('hex');
  }
}
