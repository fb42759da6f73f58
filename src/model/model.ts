import { type ModelContext, ModelError } from './checks.js';
import { Constraints, type ConstraintsData, emptyConstraints } from './constraints.js';
import { emptyInitialData, InitialConditions, type InitialData } from './initial-conditions.js';
import { Loads, type LoadsData } from './loads.js';
import { Materials, type MaterialsData } from './materials.js';
import { emptyMesh, Mesh, type MeshData } from './mesh.js';
import { checkParameters, DEFAULT_PARAMETERS, type SolutionParameters } from './parameters.js';
import { type NodeSelector, selectNodes } from './selection.js';

/** A whole model as JSON values and typed arrays, which is how a restart file holds it. */
export interface ModelData {
  name: string;
  readonly materials: MaterialsData;
  readonly mesh: MeshData;
  readonly constraints: ConstraintsData;
  readonly initial: InitialData;
  readonly loads: LoadsData;
  parameters: SolutionParameters;
  /** Set when an analysis begins. */
  locked: boolean;
}

function emptyModel(name: string): ModelData {
  return {
    name,
    materials: { definitions: [], curves: [], thicknessRatio: 1 },
    mesh: emptyMesh(),
    constraints: emptyConstraints(),
    initial: emptyInitialData(),
    loads: { patterns: [], histories: [], stepRuns: [] },
    parameters: DEFAULT_PARAMETERS,
    locked: false,
  };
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
  /** Gets remarks on input that is valid but probably not meant. By default they are Node process warnings. */
  onWarning: (message: string) => void = (message) => process.emitWarning(message, 'Weft3dWarning');
  /** @internal */
  readonly data: ModelData;

  /** The first eight characters of the name head tables and files. */
  constructor(name?: string);
  /** @internal */
  constructor(data: ModelData);
  constructor(source: string | ModelData = 'model') {
    const data = typeof source === 'string' ? emptyModel(source) : source;
    const context: ModelContext = {
      warn: (message) => this.onWarning(message),
      requireUnlocked: (what) => {
        if (data.locked) throw new ModelError(`${what} cannot change once the analysis has begun`);
      },
    };
    this.data = data;
    this.materials = new Materials(data.materials, context);
    this.mesh = new Mesh(data.mesh, this.materials, data.materials.definitions, context);
    this.constraints = new Constraints(data.constraints, this.mesh);
    this.initial = new InitialConditions(data.initial, this.mesh, context);
    this.loads = new Loads(data.loads, this.mesh, context);
  }

  get parameters(): SolutionParameters {
    return this.data.parameters;
  }

  /** Changes the given parameters and keeps the others. */
  setParameters(changes: Partial<SolutionParameters>): void {
    const parameters = { ...this.data.parameters, ...structuredClone(changes) };
    checkParameters(parameters);
    this.data.parameters = parameters;
  }

  /** The numbers of the nodes on a surface, ascending. */
  selectNodes(selector: NodeSelector): number[] {
    return selectNodes(this.mesh, selector);
  }

  /**
   * The name as tables and default file names have it.
   * @internal
   */
  get shortName(): string {
    return this.data.name.slice(0, 8);
  }
}
