import { readBinaryCoordinates, readBinaryIncidences } from '../../../formats/binary-mesh.js';
import { diagnosticAt, type Location } from '../../../formats/location.js';
import { ModelError } from '../../../model/checks.js';
import { type ElementProperties, type Section, typeOf } from '../../../model/sections.js';
import { cached } from '../../../parallel/cached.js';
import { loadMesh } from '../../../run/mesh-files.js';
import type { Located, MeshCommand, MeshPart } from '../commands.js';
import type { DeckState } from '../deck-state.js';
import type { Report } from '../scanner/line.js';

type Of<Kind> = Located<Extract<MeshCommand, { kind: Kind }>>;

/** Applies the commands that define the mesh. */
export class MeshBuilder {
  private lastStated: Partial<ElementProperties> = {};
  private readonly incidenceRows: Of<'mesh rows'>[] = [];

  constructor(
    private readonly deck: DeckState,
    private readonly report: Report,
  ) {}

  setCount({ of, count }: Of<'count'>): void {
    const { mesh } = this.deck.model;
    if (of === 'nodes') mesh.setNodeCount(count);
    else mesh.setElementCount(count);
  }

  /**
   * Checks the heading of a block. WARP3D refuses a block whose data are already complete, so such a block is more
   * likely a slip than a change that is meant.
   */
  beginBlock(part: MeshPart): void {
    const { placed, sectionNumbers, incidenceCount } = this.deck.model.mesh.data;
    const given = { coordinates: placed, elements: sectionNumbers, incidences: incidenceCount }[part];
    if (given.length === 0) throw new ModelError(`"number of nodes … elements …" must come before the ${part}`);
    if (!given.includes(0)) throw new ModelError(`the ${part} are already complete`);
  }

  addRows(command: Of<'mesh rows'>): void {
    const { mesh } = this.deck.model;
    const { lines, numbers, ends, values } = command.rows;
    const isCoordinates = command.part === 'coordinates';
    // The heading of the block has already reported that the counts are missing.
    if (mesh.nodeCount === 0 || (!isCoordinates && mesh.elementCount === 0)) return;
    if (!isCoordinates) this.incidenceRows.push(command);
    const given = isCoordinates ? mesh.data.placed : mesh.data.incidenceCount;
    const tell = (row: number, severity: 'error' | 'warning', message: string): void =>
      this.report(diagnosticAt({ file: command.location.file, line: lines[row], column: 1 }, severity, message));
    for (let row = 0, start = 0; row < numbers.length; start = ends[row++]) {
      if (given[numbers[row] - 1])
        tell(row, 'warning', `${isCoordinates ? 'node' : 'element'} ${numbers[row]} is given again; this line holds`);
      try {
        if (isCoordinates) mesh.setCoordinates(numbers[row], values[start], values[start + 1], values[start + 2]);
        else mesh.setIncidences(numbers[row], values.slice(start, ends[row]));
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        tell(row, 'error', error.message);
      }
    }
  }

  readFile({ part, file, stream, location }: Of<'mesh file'>): void {
    const { model, files } = this.deck;
    const read = part === 'coordinates' ? readBinaryCoordinates : readBinaryIncidences;
    const path = files.inputPath(file, location);
    files.noteData(path);
    read(model.mesh, path, stream);
  }

  importMesh({ file, scale, location }: Of<'mesh import'>): void {
    const { model, files } = this.deck;
    const { notes, warnings } = loadMesh(model, files, files.inputPath(file, location), { scale });
    this.deck.meshNotes = notes.map((note) => `${file}: ${note}`);
    for (const warning of warnings) model.onWarning(`${file}: ${warning}`);
  }

  /**
   * Sets the properties of elements. Where a line leaves a property out, an element keeps its own if it has one, and
   * otherwise takes that of the line before.
   */
  setElements({ elements, properties }: Of<'elements'>): void {
    const { model } = this.deck;
    if (model.mesh.elementCount === 0) return;
    // Elements that have no section yet go by the type that their mesh gave them, if any.
    const groups = new Map<Section | string | undefined, number[]>();
    for (const element of this.deck.numbersOf(elements, 'element')) {
      const index = model.mesh.elements.indexOf(element);
      const key = model.mesh.sectionAt(index) ?? model.mesh.typeAt(index)?.name;
      cached(groups, key, () => []).push(element);
    }
    const inherited = this.lastStated;
    this.lastStated = { type: properties.type ?? inherited.type, material: properties.material ?? inherited.material };
    for (const [key, numbers] of groups) {
      const section = typeof key === 'string' ? undefined : key;
      const kept = section && { ...section, material: model.data.materials.definitions[section.material].name };
      const { type, material, ...options } = {
        ...(kept ?? inherited),
        ...(typeof key === 'string' && { type: key }),
        finiteStrain: undefined,
        bbar: true,
        ...properties,
      };
      if (!type || !material) throw new ModelError(`these elements need a ${type ? 'material' : 'type'}`);
      if (section && this.losesKinematics(section, properties))
        model.onWarning(
          `as in WARP3D, this resets ${model.mesh.elements.describe(model.mesh.elements.indicesOf(numbers))} to "linear bbar"`,
        );
      if (properties.area !== undefined && typeOf({ type }).kind !== 'bar')
        model.onWarning(`${type} has no area; it is ignored`);
      if (properties.surface && !typeOf({ type }).interface)
        model.onWarning('only interface elements have a surface; the option is ignored');
      // Elements that have a type keep it, and the mesh is told whether the deck has chosen it.
      const chosen = key === undefined ? type : properties.type;
      model.mesh.setElements(numbers, {
        ...options,
        type: chosen,
        material,
        rule: this.usableRule(type, options.rule),
      });
    }
  }

  setBlocking({ blocks }: Of<'blocking'>): void {
    const { definitions, model } = this.deck;
    let next = 1;
    for (const { first, last } of blocks.toSorted((a, b) => a.first - b.first))
      next = first === next && last >= first ? last + 1 : Number.NaN;
    const isWhole = next === model.mesh.elementCount + 1 && !model.mesh.elements.hasGaps;
    if (blocks.length > 0 && !isWhole)
      model.onWarning('the blocking table does not hold each element once, and is ignored');
    definitions.blockOrder = isWhole && blocks.some(({ first }, k) => first < blocks[k - 1]?.first) ? blocks : null;
  }

  /** Returns the place of the line that gave an element its nodes, if a line did. */
  locateElement(element: number): Location | undefined {
    const command = this.incidenceRows.findLast(({ rows }) => rows.numbers.includes(element));
    return (
      command && { ...command.location, line: command.rows.lines[command.rows.numbers.lastIndexOf(element)], column: 1 }
    );
  }

  private losesKinematics(section: Section, { finiteStrain, bbar }: Partial<ElementProperties>): boolean {
    const losesPlainStrains = !section.bbar && typeOf(section).allowsBbar && bbar === undefined;
    return (section.finiteStrain && finiteStrain === undefined) || losesPlainStrains;
  }

  private usableRule(type: string, rule: string | undefined): string | undefined {
    const { rules } = typeOf({ type });
    if (rule === undefined || rules.some(({ name }) => name === rule)) return rule;
    this.deck.model.onWarning(`${type} has no rule ${rule}; it uses ${rules[0].name}`);
    return undefined;
  }
}
