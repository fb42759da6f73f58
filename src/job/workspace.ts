import { FileError } from '../formats/files.js';
import type { DomainCommand } from '../language/commands.js';
import { countOf, expand, type List, type Range } from '../language/lists.js';
import { InputError, type Location } from '../language/location.js';
import { indexOf, LIMITS, ModelError, sameName } from '../model/checks.js';
import { Model } from '../model/model.js';
import type { DeckFiles } from './deck-files.js';
import { DomainDraft } from './domain-draft.js';
import { type DeckState, deckStateFrom, modelFrom, type SavedRun } from './saved-run.js';

export type Counted = 'node' | 'element' | 'step' | 'curve';

const LIST_NAME_LENGTH = 24;

/** Runs `action`, and gives a fault of the model or of a file its place in the deck. */
export function at<T>(location: Location, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof ModelError || error instanceof FileError ? new InputError(error.message, location) : error;
  }
}

/** What the commands of a deck have defined so far. The check of a deck and its run each have their own. */
export class Workspace {
  readonly model: Model;
  readonly state: DeckState;
  /** The last step that is solved; in a check, that would be. */
  step: number;
  private draft: DomainDraft | undefined;

  constructor(
    readonly files: DeckFiles,
    saved: SavedRun | undefined,
  ) {
    this.model = saved ? modelFrom(saved, files) : new Model(undefined, files);
    this.state = deckStateFrom(saved);
    this.step = saved?.history.step ?? 0;
  }

  /** The last one that was defined. */
  get domain(): DomainDraft {
    if (!this.draft) throw new ModelError('no domain is defined');
    return this.draft;
  }

  defineDomain(command: DomainCommand): void {
    if (command.kind === 'domain') this.draft = new DomainDraft(this, command.name);
    else this.domain.add(command);
  }

  defineList(name: string, ranges: readonly Range[]): void {
    const { lists } = this.state;
    const index = this.findList(name);
    lists[index < 0 ? lists.length : index] = { name, ranges };
  }

  deleteList(name: string): void {
    this.namedRanges(name);
    this.state.lists.splice(this.findList(name), 1);
  }

  namedRanges(name: string): readonly Range[] {
    const list = this.state.lists[this.findList(name)];
    if (!list) throw new ModelError(`there is no list named "${name}"`);
    return list.ranges;
  }

  /** With `what`, every number is checked to be one of those. */
  rangesOf(list: List, what?: Counted): readonly Range[] {
    const { nodeCount, elementCount } = this.model.mesh;
    const count = what === 'node' ? nodeCount : what === 'element' ? elementCount : LIMITS.steps;
    return at(list.location, () => {
      if (list.kind === 'all' && what !== 'node' && what !== 'element')
        throw new ModelError('"all" stands for nodes or elements only; give the numbers');
      const ranges =
        list.kind === 'all'
          ? [{ first: 1, last: count, stride: 1 }]
          : list.kind === 'named'
            ? this.namedRanges(list.name)
            : list.ranges;
      for (const range of what ? ranges : []) {
        indexOf(range.first, count, what as Counted);
        indexOf(range.first + (countOf([range]) - 1) * range.stride, count, what as Counted);
      }
      if (countOf(ranges) > LIMITS.listLength)
        throw new ModelError(`a list may hold at most ${LIMITS.listLength} numbers`);
      return ranges;
    });
  }

  numbersOf(list: List, what: Counted): number[] {
    return expand(this.rangesOf(list, what));
  }

  private findList(name: string): number {
    return this.state.lists.findIndex((list) => sameName(list.name, name, LIST_NAME_LENGTH));
  }
}
