import type { PluginDefinition } from '../materials/plugins/interface.js';
import type { Plugin } from '../materials/plugins/loaded.js';
import { checkChoice, type ModelContext, ModelError } from './checks.js';
import { Constraints, type ConstraintsData, emptyConstraints } from './constraints.js';
import { Contact, type ContactData } from './contact.js';
import type { Conventions, ConventionsName } from './conventions.js';
import { CONVENTIONS_NAMES, conventionsOf } from './conventions.js';
import { Grading, type GradingData } from './grading.js';
import { CrackGrowth, emptyGrowth, type GrowthData } from './growth.js';
import { emptyInitialData, InitialConditions, type InitialData } from './initial-conditions.js';
import { Loads, type LoadsData } from './loads.js';
import { bindPlugin, Materials, type MaterialsData } from './materials.js';
import { Mesh } from './mesh.js';
import type { MeshData } from './mesh-data.js';
import { emptyMesh } from './mesh-data.js';
import { checkParameters, DEFAULT_PARAMETERS, type SolutionParameters } from './parameters.js';
import { type NodeSelector, selectNodes } from './selection.js';
import { warnOfUnknownKeys } from './unknown-keys.js';

/**
 * A whole model as JSON values and typed arrays.
 * @internal
 */
export interface ModelData {
  name: string;
  readonly materials: MaterialsData;
  readonly mesh: MeshData;
  readonly constraints: ConstraintsData;
  readonly initial: InitialData;
  readonly loads: LoadsData;
  readonly contact: ContactData;
  readonly grading: GradingData;
  readonly growth: GrowthData;
  parameters: SolutionParameters;
  conventions: Conventions;
  /** Set when an analysis begins. */
  locked: boolean;
}

/** @internal */
export function emptyModel(name: string): ModelData {
  return {
    name,
    materials: { definitions: [], curves: [], crystals: [], thicknessRatio: 1 },
    mesh: emptyMesh(),
    constraints: emptyConstraints(),
    initial: emptyInitialData(),
    loads: { patterns: [], histories: [], stepRuns: [] },
    contact: { shapes: [], definedCount: 0 },
    grading: {},
    growth: emptyGrowth(),
    parameters: DEFAULT_PARAMETERS,
    conventions: conventionsOf('exact'),
    locked: false,
  };
}

export interface ModelOptions {
  /** From `loadPlugin`. Of several that offer one model or routine, the first counts. */
  readonly plugins?: readonly Plugin[];
  /** `warp3d` gives WARP3D's numbers also where those are wrong. Default: `exact`, or those of the run that is continued. */
  readonly conventions?: ConventionsName;
}

/**
 * A structure and how it is loaded. Every change is checked at once, and a bad one throws a `ModelError`.
 * Once a simulation has begun, the mesh and the initial conditions are fixed.
 */
export class Model {
  readonly materials: Materials;
  readonly mesh: Mesh;
  readonly constraints: Constraints;
  readonly initial: InitialConditions;
  readonly loads: Loads;
  readonly contact: Contact;
  readonly grading: Grading;
  readonly growth: CrackGrowth;
  /** @internal */
  readonly plugins: readonly Plugin[];
  /** Gets remarks on input that is valid but probably not meant. By default they are Node process warnings. */
  onWarning: (message: string) => void = (message) => process.emitWarning(message, 'Weft3dWarning');
  /** @internal */
  readonly data: ModelData;

  /** The first eight characters of the name head tables and files. */
  constructor(name?: string, options?: ModelOptions);
  /** @internal */
  constructor(data: ModelData, options?: ModelOptions);
  constructor(source: string | ModelData = 'model', { plugins = [], conventions }: ModelOptions = {}) {
    const data = typeof source === 'string' ? emptyModel(source) : source;
    const context: ModelContext = {
      plugins,
      warn: (message) => this.onWarning(message),
      isLocked: () => data.locked,
      requireUnlocked: (what) => {
        if (data.locked) throw new ModelError(`${what} cannot change once the analysis has begun`);
      },
    };
    const { definitions } = data.materials;
    for (const [k, definition] of definitions.entries()) definitions[k] = bindPlugin(definition, plugins);
    this.plugins = plugins;
    this.data = data;
    this.materials = new Materials(data.materials, context);
    this.mesh = new Mesh(data.mesh, this.materials, data.materials.definitions, context);
    this.constraints = new Constraints(data.constraints, this.mesh, context);
    this.contact = new Contact(data.contact);
    this.grading = new Grading(data.grading, this.mesh, context);
    this.growth = new CrackGrowth(data.growth, this.mesh);
    this.initial = new InitialConditions(data.initial, this.mesh, context);
    this.loads = new Loads(data.loads, this.mesh, context);
    if (conventions !== undefined) this.setConventions(conventions);
  }

  /** Whether WARP3D's errors are corrected (`exact`), or kept (`warp3d`). */
  get conventions(): ConventionsName {
    return this.data.conventions.name;
  }

  /** @internal */
  setConventions(name: ConventionsName): void {
    checkChoice(name, CONVENTIONS_NAMES, 'the conventions');
    if (name === this.conventions) return;
    if (this.data.locked)
      throw new ModelError(
        `the analysis began with the conventions ${this.conventions}, and cannot go on with ${name}`,
      );
    this.data.conventions = conventionsOf(name);
  }

  get parameters(): SolutionParameters {
    return this.data.parameters;
  }

  /** Changes the given parameters and keeps the others. */
  setParameters(changes: Partial<SolutionParameters>): void {
    const known = Object.keys(this.data.parameters);
    warnOfUnknownKeys(changes, known, 'the set of parameters', { warn: (message) => this.onWarning(message) });
    const kept = Object.fromEntries(Object.entries(changes).filter(([key]) => known.includes(key)));
    const parameters = { ...this.data.parameters, ...structuredClone(kept) };
    checkParameters(parameters);
    this.data.parameters = parameters;
  }

  /** The numbers of the nodes on a surface, ascending. */
  selectNodes(selector: NodeSelector): number[] {
    return selectNodes(this.mesh, selector, this.data.conventions, (message) => this.onWarning(message));
  }

  /** Sets the initial stress of every element from a plug-in's `initialStress`. */
  setStressByRoutine(file?: string): void {
    const routine = this.routine('initialStress');
    for (const gap of this.mesh.findGaps()) throw gap;
    const { coordinates } = this.mesh.data;
    for (const [index, element] of this.mesh.elementNumbers.entries()) {
      const nodes = this.mesh.nodesAt(index);
      const centre = [0, 1, 2].map(
        (i) => nodes.reduce((sum, node) => sum + coordinates[3 * node + i], 0) / nodes.length,
      );
      try {
        this.initial.setStress([element], routine({ file, element, centre }));
      } catch (error) {
        throw new ModelError(`the user routine failed for element ${element}: ${(error as Error).message ?? error}`);
      }
    }
  }

  /** @internal */
  routine<Name extends 'nodalLoads' | 'initialStress'>(name: Name): NonNullable<PluginDefinition[Name]> {
    const routine = this.plugins.find(({ definition }) => definition[name])?.definition[name];
    if (!routine) throw new ModelError(`a user routine needs a plug-in that has ${name}; load one with --plugin`);
    return routine;
  }

  /**
   * The name as tables and default file names have it.
   * @internal
   */
  get shortName(): string {
    return this.data.name.slice(0, 8);
  }

  /**
   * The name as the files that WARP3D does not have take it: whole, but for what a file system might refuse.
   * @internal
   */
  get fileName(): string {
    return this.data.name.replace(/[^\p{L}\p{N}_.-]|^[.-]/gu, '_').slice(0, 60) || 'model';
  }
}
