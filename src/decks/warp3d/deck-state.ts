import { FileError } from '../../formats/files.js';
import { InputError, type Location } from '../../formats/location.js';
import { MeshFileError } from '../../formats/meshes/raw-mesh.js';
import { indexOf, LIMITS, ModelError } from '../../model/checks.js';
import type { ConventionsName } from '../../model/conventions.js';
import { Model } from '../../model/model.js';
import { NameIndex } from '../../model/name-index.js';
import type { Numeration } from '../../model/numeration.js';
import type { Range } from '../../model/ranges.js';
import { countOf, expand } from '../../model/ranges.js';
import { describeSets, facesWithin, setsNamed } from '../../model/sets.js';
import type { Job, OutputRequests } from '../../run/job.js';
import { defaultRequests, restoreRequests, storeRequests } from '../../run/job.js';
import type { JobFiles } from '../../run/job-files.js';
import type { Holding } from '../../store/convert.js';
import type { DeckRecord, Frozen, OpenedRun } from '../../store/saved-run.js';
import { DomainDraft } from './builders/domain-draft.js';
import { type DomainCommand, NAMED_FACES } from './commands.js';
import type { Counted, Definitions, ListResolver } from './definitions.js';
import { emptyDefinitions } from './definitions.js';
import type { List } from './lists.js';
import { suggest } from './scanner/keyword.js';

const LIST_NAME_LENGTH = 24;

type NamedList = Definitions['lists'][number];

/** Runs `action`, and gives a fault of the model or of a file its place in the deck. */
export function at<T>(location: Location, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof MeshFileError) throw new InputError(error.reason, { ...error.place, column: 1 });
    throw error instanceof ModelError || error instanceof FileError ? new InputError(error.message, location) : error;
  }
}

export const singles = (numbers: readonly number[]): Range[] =>
  numbers.map((number) => ({ first: number, last: number, stride: 1 }));

const allOf = (numeration: Numeration): Range => ({
  first: numeration.numberOf(0),
  last: numeration.numberOf(Math.max(0, numeration.count - 1)),
  stride: 1,
});

function withinGaps(numeration: Numeration, range: Range): Range[] {
  const { first, last, stride } = range;
  if (first === last) return [range];
  const numbers: number[] = [];
  const end = numeration.rankOf(Math.max(first, last) + 1);
  for (let index = numeration.rankOf(Math.min(first, last)); index < end; index++)
    if ((numeration.numberOf(index) - first) % stride === 0) numbers.push(numeration.numberOf(index));
  if (numbers.length === 0) throw new ModelError(`the mesh has none of the numbers from ${first} to ${last}`);
  return singles(stride < 0 ? numbers.reverse() : numbers);
}

function checkNumber(number: number, what: Counted, numeration: Numeration | undefined): void {
  if (numeration) numeration.indexOf(number);
  else indexOf(number, LIMITS.steps, what);
}

function checkEnds(range: Range, what: Counted, numeration: Numeration | undefined): void {
  checkNumber(range.first, what, numeration);
  if (range.last !== range.first) checkNumber(range.first + (countOf([range]) - 1) * range.stride, what, numeration);
}

/** What the commands of a deck have defined so far. The check of a deck and its run each have their own. */
export class DeckState implements Job, ListResolver {
  readonly model: Model;
  readonly requests: OutputRequests;
  readonly definitions: Definitions;
  /** The last step that is solved; in a check, the last that would be. */
  step: number;
  /** What the reading of a mesh file has skipped or changed. */
  meshNotes: readonly string[] = [];
  private draft: DomainDraft | undefined;
  private readonly lists: NameIndex<NamedList>;

  /** `conventions` are those that the user has asked for, which hold over the deck's own. */
  constructor(
    readonly files: JobFiles,
    saved: OpenedRun | undefined,
    readonly conventions: ConventionsName | undefined,
  ) {
    const options = { plugins: files.plugins, conventions };
    this.model = saved ? new Model(structuredClone(saved.model), options) : new Model(undefined, options);
    this.requests = saved?.deck ? restoreRequests(saved.deck.requests) : defaultRequests();
    this.definitions = structuredClone(saved?.deck?.definitions) ?? emptyDefinitions();
    this.lists = new NameIndex(this.definitions.lists, LIST_NAME_LENGTH);
    this.step = saved?.progress.step ?? 0;
    if (this.definitions.domain) this.draft = new DomainDraft(this, this.definitions.domain);
  }

  /** Returns what a restart file holds of the deck. */
  readonly record = (): Frozen<DeckRecord> => {
    const definitions: Holding<DeckRecord['definitions'], Definitions> = this.definitions;
    return { requests: storeRequests(this.requests), definitions };
  };

  /** The last domain that was defined. */
  get domain(): DomainDraft {
    if (!this.draft) throw new ModelError('no domain is defined');
    return this.draft;
  }

  defineDomain(command: DomainCommand): void {
    if (command.kind === 'domain') {
      this.definitions.domain = { options: { name: command.name }, printing: {}, sets: {} };
      this.draft = new DomainDraft(this, this.definitions.domain);
    } else this.domain.add(command);
  }

  defineList(name: string, source: List): void {
    const ranges = this.rangesOf(source);
    const holdsNodes = source.kind === 'named' && this.findList(source.name)?.holdsNodes;
    this.putList(holdsNodes ? { name, ranges, holdsNodes } : { name, ranges });
  }

  defineNodeList(name: string, nodes: readonly number[]): void {
    this.putList({ name, ranges: singles(nodes), holdsNodes: true });
  }

  deleteList(name: string): void {
    if (!this.findList(name)) throw new ModelError(`there is no list named "${name}"`);
    this.lists.remove(name);
  }

  /** Returns the ranges of a list of the deck, or else of a set of the mesh. */
  namedRanges(name: string, what?: Counted): readonly Range[] {
    const { mesh } = this.model;
    const list = this.findList(name);
    if (list?.holdsNodes && what && what !== 'node')
      this.model.onWarning(`the list "${name}" holds nodes, and their numbers are taken here as those of ${what}s`);
    if (list) return list.ranges;
    const kinds = setsNamed(mesh, name).map(({ of }) => of);
    if (kinds.length === 0 || what === 'step' || what === 'curve') {
      const known = [...this.definitions.lists, ...(mesh.data.source?.sets ?? [])].map((each) => each.name);
      throw new ModelError(`there is no list named "${name}"${suggest(name, known) || describeSets(mesh)}`);
    }
    if (!what && kinds.includes('elements') && kinds.length > 1)
      throw new ModelError(
        `the mesh has both nodes and elements named "${name}"; use the name where one kind is meant`,
      );
    return singles(
      what === 'element' || (!what && kinds[0] === 'elements') ? mesh.elementSet(name) : mesh.nodeSet(name),
    );
  }

  /**
   * Returns the ranges of a list. With `what`, every number is checked to be a thing of that kind. In a mesh with gaps
   * in its numbers, a range holds the numbers that exist between its ends.
   */
  rangesOf(list: List, what?: Counted): readonly Range[] {
    const { nodes, elements } = this.model.mesh;
    const numeration = what === 'node' ? nodes : what === 'element' ? elements : undefined;
    return at(list.location, () => {
      if (list.kind === 'all' && !numeration)
        throw new ModelError('"all" stands for nodes or elements only; give the numbers');
      const given =
        list.kind === 'ranges'
          ? list.ranges
          : list.kind === 'named'
            ? this.namedRanges(list.name, what)
            : [allOf(numeration as Numeration)];
      const ranges = numeration?.hasGaps ? given.flatMap((range) => withinGaps(numeration, range)) : given;
      if (what) for (const range of ranges) checkEnds(range, what, numeration);
      if (countOf(ranges) > LIMITS.listLength)
        throw new ModelError(`a list may hold at most ${LIMITS.listLength} numbers`);
      return ranges;
    });
  }

  numbersOf(list: List, what: Counted): number[] {
    return expand(this.rangesOf(list, what));
  }

  /**
   * Returns the face with this number of each listed element or, for `NAMED_FACES`, the faces that the list stands for.
   */
  facesOf(list: List, face: number): { elements: number[]; face: number }[] {
    const { mesh } = this.model;
    if (face !== NAMED_FACES) return [{ elements: this.numbersOf(list, 'element'), face }];
    const isSet = list.kind === 'named' && !this.findList(list.name) && setsNamed(mesh, list.name).length > 0;
    return at(list.location, () => (isSet ? mesh.faceSet(list.name) : facesWithin(mesh, this.numbersOf(list, 'node'))));
  }

  private putList(list: NamedList): void {
    this.warnOfShortName(list.name);
    this.lists.put(list);
  }

  private findList(name: string): NamedList | undefined {
    this.warnOfShortName(name);
    return this.lists.find(name);
  }

  private warnOfShortName(name: string): void {
    const list = this.lists.find(name);
    if (list && list.name.toLowerCase() !== name.toLowerCase())
      this.model.onWarning(
        `only ${LIST_NAME_LENGTH} characters of the name of a list count, so "${name}" and "${list.name}" are one list`,
      );
  }
}
