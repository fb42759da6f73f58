import { ModelError } from '../../../model/checks.js';
import type { LoadPattern } from '../../../model/load-pattern.js';
import { NameIndex } from '../../../model/name-index.js';
import { checkPistonTable, type PistonRow } from '../../../model/piston.js';
import type { NodeSelector } from '../../../model/selection.js';
import { checkValues } from '../../../model/settings.js';
import { RUN_SETTINGS } from '../../../run/settings.js';
import type { Command, Located, ModelCommand } from '../commands.js';
import { type GivenElementLoad, NAMED_FACES } from '../commands.js';
import { at, type DeckState } from '../deck-state.js';
import type { Definitions } from '../definitions.js';
import type { List } from '../lists.js';
import type { Report } from '../scanner/line.js';
import { constraintHandlers, type Handlers } from './constraint-builder.js';
import { MaterialBuilder } from './material-builder.js';
import { MeshBuilder } from './mesh-builder.js';

type Of<Kind> = Located<Extract<ModelCommand, { kind: Kind }>>;

const TABLE_NAME_LENGTH = 24;

/** Applies the commands that define a model. */
export class ModelBuilder {
  readonly mesh: MeshBuilder;
  private pattern: LoadPattern | undefined;
  /** The elements that have a temperature in the pattern that is being defined. */
  private readonly heated = new Set<number>();
  private readonly tables: NameIndex<Definitions['tables'][number]>;
  private readonly handlers: Handlers<ModelCommand>;

  constructor(
    private readonly deck: DeckState,
    report: Report,
  ) {
    const { model, requests, definitions } = deck;
    const nodesOf = (list: List): number[] => deck.numbersOf(list, 'node');
    this.tables = new NameIndex(definitions.tables, TABLE_NAME_LENGTH);
    this.mesh = new MeshBuilder(deck, report);
    const materials = new MaterialBuilder(deck, report);
    this.handlers = {
      structure: ({ name }) => {
        model.data.name = name;
      },
      material: (command) => materials.defineMaterial(command),
      crystal: (command) => materials.defineCrystal(command),
      curve: ({ number, curve }) => model.materials.defineCurve(number, curve),
      expansion: ({ elements, coefficients }) =>
        model.mesh.setThermalExpansion(deck.numbersOf(elements, 'element'), coefficients),
      count: (command) => this.mesh.setCount(command),
      'mesh block': ({ part }) => this.mesh.beginBlock(part),
      'mesh rows': (command) => this.mesh.addRows(command),
      'mesh import': (command) => this.mesh.importMesh(command),
      'mesh box': ({ box }) => model.mesh.generateBox(box),
      'mesh file': (command) => this.mesh.readFile(command),
      elements: (command) => this.mesh.setElements(command),
      blocking: (command) => this.mesh.setBlocking(command),
      list: ({ name, source }) => this.defineList(name, source),
      'delete list': ({ name }) => deck.deleteList(name),
      ...constraintHandlers(deck),
      grading: ({ nodes, values }) => model.grading.set(nodesOf(nodes), values),
      'load routine': ({ file }) => this.pattern?.useRoutine(file),
      'piston table': ({ name, rows }) => {
        this.tables.add({ name, rows });
        checkPistonTable(rows);
      },
      pattern: ({ name }) => {
        this.heated.clear();
        this.pattern = undefined;
        this.pattern = model.loads.definePattern(name);
      },
      'nodal load': ({ nodes, load }) => this.pattern?.addNodal(nodesOf(nodes), load),
      'element load': (command) => this.loadElements(command),
      'step loading': ({ name }) => model.loads.defineStepLoading(name),
      steps: ({ steps, multipliers, constraints }) =>
        model.loads.defineSteps(deck.numbersOf(steps, 'step'), multipliers, constraints),
      parameters: ({ changes }) => model.setParameters(changes),
      settings: ({ changes }) => {
        checkValues(RUN_SETTINGS, changes, 'run setting');
        requests.settings = { ...requests.settings, ...changes };
      },
      conventions: ({ name }) => {
        if (!deck.conventions) model.setConventions(name);
        else if (name !== deck.conventions)
          model.onWarning(`this line has no effect, since the run is asked for the conventions ${deck.conventions}`);
      },
      growth: (command) => this.setGrowth(command),
      'delete elements': ({ elements }) => model.growth.deleteElements(deck.numbersOf(elements, 'element')),
      'skip extrapolation': () => model.setParameters({ unextrapolatedStep: deck.step + 1 }),
    };
  }

  handles(command: Command): command is Located<ModelCommand> & Command {
    return command.kind in this.handlers;
  }

  /** Applies a command to the model. Throws an `InputError` if the command does not fit it. */
  apply(command: Located<ModelCommand>): void {
    const handler = this.handlers[command.kind] as (command: Located<ModelCommand>) => void;
    at(command.location, () => handler(command));
  }

  private setGrowth({ changes, output, lists = {}, stateSteps, enforces }: Of<'growth'>): void {
    const { deck } = this;
    const { model, requests } = deck;
    const { order, ...numbers } = Object.fromEntries(
      Object.entries(lists).map(([key, list]) => [
        key,
        deck.numbersOf(list, key === 'masters' || key === 'stopNodes' ? 'node' : 'element'),
      ]),
    );
    if (changes || Object.keys(numbers).length > 0) model.growth.set({ ...changes, ...numbers });
    if (enforces) model.growth.enforceRelease();
    requests.growthOutput = {
      ...requests.growthOutput,
      ...output,
      ...(order && { order }),
      ...(stateSteps && { stateSteps: deck.rangesOf(stateSteps, 'step') }),
    };
  }

  private defineList(name: string, source: List | NodeSelector): void {
    const { deck } = this;
    if ('location' in source) {
      deck.defineList(name, source);
      return;
    }
    const nodes = deck.model.selectNodes(source);
    if (nodes.length === 0) deck.model.onWarning(`no node lies there, so the list "${name}" is empty`);
    deck.defineNodeList(name, nodes);
  }

  private pistonTable(name: string): readonly PistonRow[] {
    const table = this.tables.find(name);
    if (!table) throw new ModelError(`there is no table named ${name}`);
    return table.rows;
  }

  private setLoad(elements: readonly number[], load: GivenElementLoad): void {
    this.pattern?.setOnElements(
      elements,
      load.kind === 'piston' ? { ...load, table: this.pistonTable(load.table) } : load,
    );
  }

  /**
   * Applies a line of element loads. As in WARP3D, every line sets the temperature of its elements, to 0 if it gives
   * none.
   */
  private loadElements({ elements, loads: all }: Of<'element load'>): void {
    const isOnSet = (load: GivenElementLoad): boolean => 'face' in load && load.face === NAMED_FACES;
    for (const load of all.filter(isOnSet))
      for (const group of this.deck.facesOf(elements, NAMED_FACES))
        this.setLoad(group.elements, { ...load, face: group.face } as GivenElementLoad);
    const loads = all.filter((load) => !isOnSet(load));
    if (loads.length === 0) return;
    const numbers = this.deck.numbersOf(elements, 'element');
    const { mesh } = this.deck.model;
    const isInterface = (number: number): boolean =>
      mesh.typeAt(mesh.elements.indexOf(number))?.interface !== undefined;
    if (loads.some((load) => 'face' in load) && numbers.some(isInterface))
      this.deck.model.onWarning('interface elements have no faces to load; their face loads are ignored');
    for (const load of loads)
      this.setLoad('face' in load ? numbers.filter((number) => !isInterface(number)) : numbers, load);
    if (loads.some(({ kind }) => kind === 'temperature')) {
      for (const number of numbers) this.heated.add(number);
      return;
    }
    const cooled = [...new Set(numbers)].filter((number) => this.heated.has(number));
    if (cooled.length === 0) return;
    for (const number of cooled) this.heated.delete(number);
    this.pattern?.setOnElements(cooled, { kind: 'temperature', change: 0 });
    const which = mesh.elements.describe(mesh.elements.indicesOf(cooled));
    this.deck.model.onWarning(
      `as in WARP3D, this line erases the temperature of ${which}; give the temperature last to keep it`,
    );
  }
}
