// What a plug-in module exports by default. All of this is public API.

/** One attempt at a step at one point. Tensors are xx, yy, zz, xy, yz, xz, and strains have engineering shears. */
export interface PluginPoint {
  /**
   * The strain increment without its thermal part. A material of the kind `deformation gradient` should use the
   * gradients instead.
   */
  readonly strainIncrement: Float64Array;
  readonly previousStress: Float64Array;
  /** For the kind `deformation gradient`: F at the start and at the end of the step, row by row. */
  readonly previousGradient: Float64Array;
  readonly gradient: Float64Array;
  /** The element's volume over its initial volume. With B-bar, the gradients are already scaled to it. */
  readonly volumeRatio: number;
  readonly previousTemperature: number;
  readonly temperature: number;
  readonly timeStep: number;
  readonly wantsTangent: boolean;

  /** The committed state variables, in the order of their declaration. Bring them to the end of the step. */
  readonly state: Float64Array;
  /** Write the Cauchy stress here. */
  readonly stress: Float64Array;
  /** With `givesTangent`, write ∂σ/∂ε here, row by row. See also `hasUnsymmetricTangent`. */
  readonly tangent: Float64Array;
  /** The step's plastic work per volume; 0 unless it is set. */
  plasticWork: number;
}

/** A material with its parameters bound. Each thread has its own, which may keep scratch space but no history. */
export interface PluginUpdate {
  initialize?(state: Float64Array): void;
  /** Updates one point. Returns undefined on success, or a reason for failure, which cuts the step. */
  update(point: PluginPoint): string | undefined;
}

export interface PluginMaterial {
  /** The model's word in a deck. */
  readonly name: string;
  /**
   * The default is `strain increment`, which works in the unrotated frame. The other kind needs `nonlinear` elements.
   */
  readonly kind?: 'strain increment' | 'deformation gradient';
  /**
   * The numeric parameters with their defaults. Every material also has `e`, `nu`, `rho` and `alpha`; a `umat` has
   * `um_1` to `um_50`.
   */
  readonly parameters?: Readonly<Record<string, number>>;
  /** The size of each state variable. The first three numbers are c1, c2 and c3 of the stress output. */
  readonly state?: Readonly<Record<string, number>>;
  /** Whether `update` writes the tangent. Otherwise the tangent is found by finite differences. */
  readonly givesTangent?: boolean;
  /**
   * Whether the solver takes the whole tangent, as non-associated flow needs, or only its symmetric part, which is faster.
   * By default a material of the strain increment that gives no tangent is tried at a few strains, to find out. Of any
   * other, the symmetric part is taken.
   */
  readonly hasUnsymmetricTangent?: boolean;
  /** Binds the parameters. It may throw an error that says what is wrong with them. */
  create(parameters: Readonly<Record<string, number>>): PluginUpdate;
}

/** One grain in one attempt at a step. Each array but `state` has an entry for each slip system. */
export interface PluginGrain {
  /** The signed slips of the step. */
  readonly slips: Float64Array;
  /** `resistances` and `state` arrive as they were at the start of the step. Bring both to its end. */
  readonly resistances: Float64Array;
  readonly state: Float64Array;
  readonly temperature: number;
  readonly timeStep: number;
}

export interface PluginHardeningUpdate {
  initialize(resistances: Float64Array, state: Float64Array): void;
  /**
   * Hardens one grain. It is called several times in a step. An error, or a resistance that is not positive, cuts the
   * step.
   */
  harden(grain: PluginGrain): void;
}

/** A hardening law for the crystals of the `cp` model. */
export interface PluginHardening {
  /** The word after `hardening` in a deck. */
  readonly name: string;
  /** How many numbers the law keeps for each slip system, beside the resistance. Default: none. */
  readonly statePerSystem?: number;
  /**
   * Binds the law to a crystal, all of whose numeric properties are in `parameters`, in lower case. It may throw an
   * error that says what is wrong with them.
   */
  create(parameters: Readonly<Record<string, number>>, systemCount: number): PluginHardeningUpdate;
}

export interface NodalLoadRequest {
  readonly pattern: string;
  /** The name that follows `user_routine` in the deck, if one does. */
  readonly file: string | undefined;
  readonly step: number;
  /** The time at the start of the step. */
  readonly time: number;
  readonly timeStep: number;
  /** x, y and z of each node, undeformed. */
  readonly coordinates: Float64Array;
  /** Adds to the load increment of this step. The step's multiplier of the pattern scales it. */
  add(node: number, load: { x?: number; y?: number; z?: number; temperature?: number }): void;
}

export interface InitialStressRequest {
  readonly file: string | undefined;
  readonly element: number;
  /** The mean position of the element's nodes. */
  readonly centre: readonly number[];
}

export interface PluginDefinition {
  readonly materials?: readonly PluginMaterial[];
  readonly hardeningLaws?: readonly PluginHardening[];
  nodalLoads?(request: NodalLoadRequest): void;
  /** The six stresses of an element. */
  initialStress?(request: InitialStressRequest): readonly number[];
}
