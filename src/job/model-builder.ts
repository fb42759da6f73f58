import type { Command, Located, ModelCommand } from '../decks/warp3d/commands.js';
import { type GivenElementLoad, NAMED_FACES } from '../decks/warp3d/commands.js';
import type { List } from '../decks/warp3d/lists.js';
import type { Report } from '../decks/warp3d/scanner/line.js';
import { ModelError, sameName } from '../model/checks.js';
import type { LoadPattern } from '../model/load-pattern.js';
import { checkPistonTable, type PistonRow } from '../model/piston.js';
import type { NodeSelector } from '../model/selection.js';
import { constraintHandlers, type Handlers } from './constraint-builder.js';
import { MaterialBuilder } from './material-builder.js';
import { MeshBuilder } from './mesh-builder.js';
import { at, singles, type Workspace } from './workspace.js';

type Of<Kind> = Located<Extract<ModelCommand, { kind: Kind }>>;

/** Applies the commands that define a model. */
export class ModelBuilder {
  readonly mesh: MeshBuilder;
  private pattern: LoadPattern | undefined;
  /** The elements that have a temperature in that pattern. */
  private readonly heated = new Set<number>();
  private readonly handlers: Handlers<ModelCommand>;

  constructor(
    private readonly workspace: Workspace,
    report: Report,
  ) {
    const { model, state } = workspace;
    const nodesOf = (list: List): number[] => workspace.numbersOf(list, 'node');
    this.mesh = new MeshBuilder(workspace, report);
    const materials = new MaterialBuilder(workspace, report);
    this.handlers = {
      structure: ({ name }) => {
        model.data.name = name;
      },
      material: (command) => materials.defineMaterial(command),
      crystal: (command) => materials.defineCrystal(command),
      curve: ({ number, curve }) => model.materials.defineCurve(number, curve),
      expansion: ({ elements, coefficients }) =>
        model.mesh.setThermalExpansion(workspace.numbersOf(elements, 'element'), coefficients),
      count: (command) => this.mesh.setCount(command),
      'mesh block': ({ part }) => this.mesh.beginBlock(part),
      'mesh rows': (command) => this.mesh.addRows(command),
      'mesh import': (command) => this.mesh.importMesh(command),
      'mesh box': ({ box }) => model.mesh.generateBox(box),
      'mesh file': (command) => this.mesh.readFile(command),
      elements: (command) => this.mesh.setElements(command),
      blocking: (command) => this.mesh.setBlocking(command),
      list: ({ name, source }) => this.defineList(name, source),
      'delete list': ({ name }) => workspace.deleteList(name),
      ...constraintHandlers(workspace),
      grading: ({ nodes, values }) => model.grading.set(nodesOf(nodes), values),
      'load routine': ({ file }) => this.pattern?.useRoutine(file),
      'piston table': ({ name, rows }) => {
        state.tables.push({ name, rows });
        checkPistonTable(rows);
      },
      pattern: ({ name }) => {
        this.heated.clear();
        this.pattern = undefined;
        this.pattern = model.loads.definePattern(name);
      },
      'nodal load': ({ nodes, load }) => this.pattern?.addNodal(nodesOf(nodes), load),
      'element load': (command) => this.loadElements(command),
      history: ({ name }) => model.loads.defineHistory(name),
      steps: ({ steps, multipliers, constraints }) =>
        model.loads.defineSteps(workspace.numbersOf(steps, 'step'), multipliers, constraints),
      parameters: ({ changes }) => model.setParameters(changes),
      settings: ({ changes }) => {
        state.settings = { ...state.settings, ...changes };
      },
      growth: (command) => this.setGrowth(command),
      'delete elements': ({ elements }) => model.growth.deleteElements(workspace.numbersOf(elements, 'element')),
      'skip extrapolation': () => model.setParameters({ unextrapolatedStep: workspace.step + 1 }),
    };
  }

  handles(command: Command): command is Located<ModelCommand> & Command {
    return command.kind in this.handlers;
  }

  /** Throws an `InputError` if the command does not fit the model. */
  apply(command: Located<ModelCommand>): void {
    const handler = this.handlers[command.kind] as (command: Located<ModelCommand>) => void;
    at(command.location, () => handler(command));
  }

  private setGrowth({ changes, output, lists = {}, stateSteps, enforces }: Of<'growth'>): void {
    const { workspace } = this;
    const { model, state } = workspace;
    const { order, ...numbers } = Object.fromEntries(
      Object.entries(lists).map(([key, list]) => [
        key,
        workspace.numbersOf(list, key === 'masters' || key === 'stopNodes' ? 'node' : 'element'),
      ]),
    );
    if (changes || Object.keys(numbers).length > 0) model.growth.set({ ...changes, ...numbers });
    if (enforces) model.growth.enforceRelease();
    state.growthOutput = {
      ...state.growthOutput,
      ...output,
      ...(order && { order }),
      ...(stateSteps && { stateSteps: workspace.rangesOf(stateSteps, 'step') }),
    };
  }

  private defineList(name: string, source: List | NodeSelector): void {
    const { workspace } = this;
    if ('location' in source) {
      workspace.defineList(name, workspace.rangesOf(source));
      return;
    }
    const nodes = workspace.model.selectNodes(source);
    if (nodes.length === 0) workspace.model.onWarning(`no node lies there, so the list "${name}" is empty`);
    workspace.defineList(name, singles(nodes));
  }

  private pistonTable(name: string): readonly PistonRow[] {
    const table = this.workspace.state.tables.findLast((each) => sameName(each.name, name, 24));
    if (!table) throw new ModelError(`there is no table named ${name}`);
    return table.rows;
  }

  private setLoad(elements: readonly number[], load: GivenElementLoad): void {
    this.pattern?.setOnElements(
      elements,
      load.kind === 'piston' ? { ...load, table: this.pistonTable(load.table) } : load,
    );
  }

  /** As in WARP3D, every line sets the temperature of its elements, to 0 if it gives none. */
  private loadElements({ elements, loads: all }: Of<'element load'>): void {
    const isOnSet = (load: GivenElementLoad): boolean => 'face' in load && load.face === NAMED_FACES;
    for (const load of all.filter(isOnSet))
      for (const group of this.workspace.facesOf(elements, NAMED_FACES))
        this.setLoad(group.elements, { ...load, face: group.face } as GivenElementLoad);
    const loads = all.filter((load) => !isOnSet(load));
    if (loads.length === 0) return;
    const numbers = this.workspace.numbersOf(elements, 'element');
    const { mesh } = this.workspace.model;
    const isInterface = (number: number): boolean =>
      mesh.typeAt(mesh.elements.indexOf(number))?.interface !== undefined;
    if (loads.some((load) => 'face' in load) && numbers.some(isInterface))
      this.workspace.model.onWarning('interface elements have no faces to load; their face loads are ignored');
    for (const load of loads)
      this.setLoad('face' in load ? numbers.filter((number) => !isInterface(number)) : numbers, load);
    if (loads.some(({ kind }) => kind === 'temperature')) {
      for (const number of numbers) this.heated.add(number);
      return;
    }
    const cooled = numbers.filter((number) => this.heated.delete(number));
    if (cooled.length === 0) return;
    this.pattern?.setOnElements(cooled, { kind: 'temperature', change: 0 });
    const which = mesh.elements.describe(mesh.elements.indicesOf(cooled));
    this.workspace.model.onWarning(
      `as in WARP3D, this line erases the temperature of ${which}; give the temperature last to keep it`,
    );
  }
}
