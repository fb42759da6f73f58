// All that a program can reach from weft3d. `npm run api -- --write` makes this file.

import { NdArray } from 'ndarray';

declare interface AdapterInfo {
    readonly name: string;
    /** Whether the adapter runs on the CPU. Such an adapter can check the kernels, but says nothing about their speed. */
    readonly isSoftware: boolean;
}

/** A step could not be solved. The message says which, why, and where in the mesh. */
export declare class AnalysisError extends Error {
    readonly step: number;
    readonly name = "AnalysisError";
    constructor(message: string, step: number);
}

/** A rectangular box to be meshed with bricks. Each triple is for x, y and z. */
export declare interface Box {
    readonly size: Point;
    readonly divisions: Point;
    /** The corner with the lowest coordinates. Default: the origin. */
    readonly origin?: Point;
    /** The length of the last element over that of the first. Default: 1. */
    readonly grading?: Point;
    /** The element type. Default: `l3disop`. */
    readonly type?: 'l3disop' | 'q3disop';
}

/** How often a run saves itself. */
declare type CheckpointInterval = {
    readonly steps: number;
} | {
    readonly minutes: number;
};

declare type Component = (typeof COMPONENT_NAMES)[number];

declare const COMPONENT_NAMES: readonly ['u', 'v', 'w'];

declare const COMPONENTS: readonly ['xx', 'yy', 'zz', 'xy', 'yz', 'xz'];

/** Values along the three axes. An axis that is left out is not touched. */
declare interface Components {
    readonly u?: number;
    readonly v?: number;
    readonly w?: number;
}

/** Prescribed displacements. They may be changed between steps. */
declare class Constraints {
    /** Removes all constraints, local axes and multipoint equations, but not ties. */
    clear(): void;
    /** Σ coefficient × displacement = 0, in the local axes of each node. The first term depends on the others. */
    addEquation(terms: readonly EquationTerm[]): void;
    /**
     * Makes each node of the secondary surface move with the nearest primary face, if that is within the tolerance.
     * Under WARP3D's conventions, a tie that is not `exact` leaves out the fixed nodes of a face, and disturbs the stress.
     */
    tie(primary: Surface, secondary: Surface, tolerance?: number, { exact }?: {
        readonly exact?: boolean;
    }): void;
    /** Frees fixed displacements. Their reactions fall to zero in equal parts over the next steps. */
    release(nodes: Numbers, components: readonly Component[], steps?: number): void;
    /**
     * Frees the multipoint equations that join just these two nodes. Their forces fall to zero in equal parts over the
     * next steps.
     */
    releaseEquations(node: number, partner: number, components: readonly Component[], steps?: number): void;
    /** Prescribes the displacement that each step adds, which the step's constraints multiplier scales. */
    fix(nodes: Numbers, increments: Components): void;
    /** Makes the constraints of some nodes act along local axes, each given in global components. */
    setAxes(nodes: Numbers, axes: readonly [Point, Point, Point]): void;
}

/** Rigid contact shapes. They may be changed between steps. */
declare class Contact {
    /** Defines a shape at the position given, and replaces any shape of that number. */
    define(number: number, shape: ContactShape): void;
    clear(): void;
}

/** A rigid body without friction, which pushes on every node that enters it. */
declare type ContactShape = {
    /** The penalty stiffness: the force on a node per length of penetration. */
    readonly stiffness: number;
    readonly velocity?: Point;
} & ({
    readonly kind: 'plane';
    /** A corner and the ends of two edges at right angles. (P₂ − P₁) × (P₃ − P₁) points out of the body. */
    readonly points: readonly [Point, Point, Point];
    /** How far the body reaches behind the plane. Default: 10¹⁰. */
    readonly depth?: number;
} | {
    readonly kind: 'cylinder';
    readonly point: Point;
    readonly direction: Point;
    readonly radius: number;
    readonly length: number;
    readonly inside?: boolean;
} | {
    readonly kind: 'sphere';
    readonly centre: Point;
    readonly radius: number;
    readonly inside?: boolean;
});

declare const CONVENTIONS_NAMES: readonly ['exact', 'warp3d'];

/** `exact` corrects WARP3D's errors, and `warp3d` gives WARP3D's numbers. */
export declare type ConventionsName = (typeof CONVENTIONS_NAMES)[number];

declare const CONVERGENCE_TESTS: readonly ['norm displacement', 'norm residual', 'maximum displacement', 'maximum residual', 'norm displacement absolute', 'maximum displacement absolute'];

declare type ConvergenceTest = (typeof CONVERGENCE_TESTS)[number];

/** The crack growth settings of a model. They may be defined, and changed, between steps. */
declare class CrackGrowth {
    get parameters(): GrowthParameters;
    /** Changes the given parameters and keeps the others. */
    set(changes: Partial<GrowthParameters>): void;
    /** Kills killable elements before the next step. */
    deleteElements(elements: Numbers): void;
    /** Releases the whole front before the next step, whatever its angle. */
    enforceRelease(): void;
}

/** A kind of crystal, with the URL of the plug-in that has its hardening law. */
declare interface Crystal {
    readonly number: number;
    readonly properties: Readonly<Record<string, number | string>>;
    readonly plugin?: string;
}

/** A stress–strain curve. Plain curves hold total strains; the others hold plastic strains. */
declare type Curve = {
    readonly strains: readonly number[];
    readonly stresses: readonly number[];
} & ({
    readonly kind: 'plain';
    readonly smooth?: boolean;
} | {
    readonly kind: 'temperature';
    readonly temperature: number;
    readonly e: number;
    readonly nu: number;
    readonly alpha: number;
    /** For generalized plasticity, in place of points: the yield stress, h_u, beta_u and delta_u. */
    readonly generalized?: readonly number[];
} | {
    readonly kind: 'rate';
    readonly rate: number;
});

/** A deck in a file, or its text with a name for messages. */
export declare type Deck = {
    readonly file: string;
} | {
    readonly text: string | Uint8Array;
    readonly name?: string;
};

export declare interface DeckOptions extends RunOptions, FileOptions {
    /** Goes on from the deck's newest good checkpoint, with the options that it was run with unless others are given. */
    readonly resume?: boolean;
    /** Receives the printed output. Default: it is discarded. */
    readonly print?: (text: string) => void;
    /** Receives each error and warning as it is found. Those of the input all come before any solving. */
    readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
}

export declare interface DeckOutcome {
    /** How the run ended. A run that its `signal` has ended is `interrupted`. */
    readonly status: 'done' | 'failed' | 'interrupted' | 'bad input';
    readonly diagnostics: readonly Diagnostic[];
    /** The closed simulation, with the results of the last step. A deck that solves and retrieves nothing has none. */
    readonly simulation: Simulation | undefined;
    /** The full paths of the files that were written. */
    readonly files: readonly string[];
}

/** An error or a warning about a deck. */
export declare interface Diagnostic extends Location_2 {
    readonly severity: 'error' | 'warning';
    readonly message: string;
    /** Warnings with one topic say the same thing, and those with different topics are each worth showing. */
    readonly topic?: string;
}

/** Components in global axes. One that is left out is not touched. */
declare interface Directions {
    readonly x?: number;
    readonly y?: number;
    readonly z?: number;
}

/** A piece of a crack front, and the domains around it. The crack grows along normal × tangent. */
export declare interface Domain extends DomainOptions {
    /** The positions on the front, in order along the tangent. */
    readonly front: readonly FrontPosition[];
    readonly order: 'linear' | 'quadratic';
    /** Where the weight q is 1: at the first position (a), the middle one (b), the last one (c), or all of them (d). */
    readonly type: 'a' | 'b' | 'c' | 'd';
    /** Replaces the tangent that follows from the front. */
    readonly tangent?: Point;
    /** The rings of elements to evaluate, from 1. */
    readonly rings?: readonly number[];
    /** In place of rings: q at some nodes, and 0 at the others, in these elements. */
    readonly weights?: readonly {
        readonly nodes: readonly number[];
        readonly q: number;
    }[];
    readonly elements?: readonly number[];
}

/** What a single domain and a whole front have in common. */
declare interface DomainOptions {
    readonly name?: string;
    /** The unit normal of the crack plane. */
    readonly normal: Point;
    /** Whether the model is half of the body, cut at the crack plane. */
    readonly symmetric?: boolean;
    /** Also find K and the T-stresses, for these conditions. */
    readonly interaction?: readonly ('plane stress' | 'plane strain')[];
    /** Nodes coincide within this share of the distance between the first two positions. Default: 0.0003. */
    readonly tolerance?: number;
    /** Integrate 8-node bricks at their centres. */
    readonly onePoint?: boolean;
    readonly ignoreFaceLoads?: boolean;
    /** Leave the terms for inhomogeneity out of the elements that touch the front. */
    readonly omitFrontElements?: boolean;
    /** For K: the traction on the crack face that lies towards the normal, in place of the loads there. */
    readonly faceTraction?: Point;
    /** For K: take a curved quadratic front as a circle. */
    readonly circular?: boolean;
}

/** The integrals at one place of a crack front. */
export declare interface DomainResult {
    readonly name: string;
    readonly step: number;
    readonly time: number;
    readonly node: number;
    readonly position: Point;
    /** The distance from the start of a whole front, or 0 for a single domain. */
    readonly distance: number;
    readonly values: Readonly<Partial<Record<FractureQuantity, readonly RingValue[]>> & {
        J: readonly RingValue[];
    }>;
    readonly warnings: readonly string[];
}

/**
 * Drives a material of the model along a path, without a mesh. Returns the columns of `weft3d point` by name, each with
 * the start and then a value for each step. Throws a `ModelError` for a bad path, and an `AnalysisError` at a step that
 * cannot be solved.
 */
export declare function drivePoint(model: Model, path: PointPath): Record<string, Float64Array>;

declare type ElementLoad = 
/** A body force, per unit volume. */
({
    readonly kind: 'body';
} & Directions)
/** Faces count from 1. A positive pressure pushes into the element; x, y and z are a traction. */
| ({
    readonly kind: 'face';
    readonly face: number;
    readonly pressure?: number;
} & Directions)
/** A pressure from the flow of a gas over the face. */
| {
    readonly kind: 'piston';
    readonly face: number;
    readonly table: readonly PistonRow[];
} | {
    readonly kind: 'temperature';
    readonly change: number;
};

/** The properties of an element. */
declare interface ElementProperties {
    readonly type: string;
    readonly material: string;
    /** Whether the element works in finite strain. By default only interface elements do. */
    readonly finiteStrain?: boolean;
    /** Whether the element takes its dilatation from its mean (B-bar). By default it does, where the type allows it. */
    readonly bbar?: boolean;
    /** The name of the integration rule. Default: the type's first. */
    readonly rule?: string;
    /** Where printed tables give strains and stresses. Default: at the integration points. */
    readonly outputLocation?: OutputLocation;
    /** Whether printed tables add invariants and principal values. */
    readonly longOutput?: boolean;
    /** The cross-section of a bar. */
    readonly area?: number;
    /** The face that gives an interface element its axes. Default: the middle surface. */
    readonly surface?: InterfaceSurface;
    /** The first material axis, and then a vector in the plane of the first two. Default: the global axes. */
    readonly axes?: readonly number[];
}

declare interface Energies {
    readonly kinetic: number;
    readonly internal: number;
    readonly plastic: number;
    /** The parts of the internal and of the plastic work that lie in killed elements. */
    readonly killed: number;
    readonly killedPlastic: number;
}

declare interface EquationTerm {
    readonly node: number;
    readonly component: Component;
    readonly coefficient: number;
}

/** A file could not be read or written, or does not hold what it should. */
export declare class FileError extends Error {
    readonly name = "FileError";
}

declare interface FileOptions extends ModelOptions {
    /** Where files are read and written. Default: the working directory. */
    readonly directory?: string;
    /** Where files are written, in place of `directory`. It is made if need be. */
    readonly outputDirectory?: string;
}

declare type FractureQuantity = 'J' | InteractionQuantity | InPlane<'T33' | 'K from J'> | 'KIII from J';

/**
 * A place on a crack front: either one node, which stands for all that coincide with it, or a list of its nodes, for
 * which the first stands.
 */
declare type FrontPosition = number | readonly number[];

/** There is no GPU to use, or it has failed. */
export declare class GpuError extends Error {
    readonly name = "GpuError";
}

/** What a GPU has done for an analysis. */
declare interface GpuUsage {
    readonly adapter: AdapterInfo;
    /** The back end of gpu.js that ran the kernels. */
    backEnd: string;
    launches: number;
    bytesSent: number;
    bytesReceived: number;
    /** The number of linear solves done on the GPU, and the number that fell back to the CPU. */
    solves: number;
    cpuSolves: number;
    /** The number of grain updates that converged on the GPU, and the number that were left to the CPU. */
    grains: number;
    cpuGrains: number;
    /**
     * The CPU refines the GPU's grains in double precision. These count its iterations and the grains that it refined.
     */
    refiningIterations: number;
    refinedGrains: number;
}

/** The properties that a table of nodal values can give. */
declare const GRADED_PROPERTIES: readonly ['e', 'nu', 'alpha', 'rho', 'yld_pt', 'tan_e', 'n_power'];

declare type GradedProperty = (typeof GRADED_PROPERTIES)[number];

declare const GRADIENT_COMPONENTS: readonly ['xx', 'xy', 'xz', 'yx', 'yy', 'yz', 'zx', 'zy', 'zz'];

/** The nodal values of the properties that a material gives as `fgm`. Those that are not set are 0. */
declare class Grading {
    set(nodes: Numbers, values: Readonly<Partial<Record<GradedProperty, number>>>): void;
}

/** The grains of one element. Tensors are xx, yy, zz, xy, yz, xz. */
declare interface GrainFields {
    /** The Euler angles, shaped (points, grains, 3), in the convention and the units of the material. */
    readonly angles: NdArray<Float64Array>;
    /** The orientations, shaped (points, grains, 3, 3). Row i is axis i of the crystal, in global components. */
    readonly orientations: NdArray<Float64Array>;
    /** The slips of the last step, shaped (points, grains, systems). */
    readonly slipIncrements: NdArray<Float64Array>;
    /** The signed slips so far, as means over the grains, shaped (points, systems). */
    readonly slips: NdArray<Float64Array>;
    /** The plastic strains, shaped (points, 6), in global axes and with engineering shears. */
    readonly plasticStrains: NdArray<Float64Array>;
}

export declare interface GrowthParameters {
    /** `user` kills only what `deleteElements` names. */
    readonly type: 'none' | 'gurson' | 'smcs' | 'cohesive' | 'node release' | 'user' | null;
    /** How the forces of dead elements and released nodes are brought to zero. With null they stay. */
    readonly release: 'steps' | 'traction-separation' | null;
    readonly releaseSteps: number;
    readonly releaseFraction: number;
    readonly planeNormal: 'x' | 'y' | 'z' | null;
    readonly planeCoordinate: number;
    readonly planeTolerance: number;
    readonly cellHeight: number | null;
    readonly criticalPorosity: number;
    readonly cohesiveMultiplier: number;
    readonly pprFraction: number;
    readonly smcs: Smcs | null;
    /** Whether the critical strain takes the stress state's means over the plastic strain, or its present values. */
    readonly smcsWeighted: boolean;
    readonly regularization: Regularization | null;
    /** Also kill at this multiple of the initial Oddy distortion, or at this plastic strain. */
    readonly distortion: {
        readonly ratio: number;
        readonly strain: number;
    } | null;
    /** Whether killing an element also kills all that come before it, in `killOrder` or else by number. */
    readonly sequential: boolean;
    readonly killOrder: readonly number[];
    /** Full opening angles in degrees, and with a constant front the distances behind it where they are measured. */
    readonly initiationAngle: number | null;
    readonly releaseAngle: number | null;
    readonly initiationDistance: number | null;
    readonly releaseDistance: number | null;
    readonly characteristicLength: number | null;
    readonly constantFront: boolean;
    readonly masters: readonly number[];
    readonly frontNodeCount: number | null;
    readonly overshootControl: boolean;
    readonly overshootPercent: number;
    /** The smallest share of a step's load that any control leaves. */
    readonly minimumPercent: number;
    /** Scale the loads to keep the changes in a step within the limits below. */
    readonly loadControl: boolean;
    readonly minimumSteps: number;
    readonly porosityChange: number | null;
    readonly strainChange: number;
    readonly displacementChange: number;
    readonly alphaMin: number;
    readonly alphaMax: number;
    readonly allowableRelease: number;
    /** The analysis stops at this many dead elements, or once one of these is killed or released. */
    readonly killLimit: number | null;
    readonly stopElements: readonly number[];
    readonly stopNodes: readonly number[];
}

/** The state at time zero. Whatever is not given is zero. */
declare class InitialConditions {
    /** Sets the initial displacements of some nodes. They strain the body, except under WARP3D's conventions. */
    setDisplacement(nodes: Numbers, values: Components): void;
    setVelocity(nodes: Numbers, values: Components): void;
    /** Sets the initial temperature of some nodes, which is also the temperature that is free of thermal strain. */
    setTemperature(nodes: Numbers, temperature: number): void;
    /**
     * Sets the stresses xx, yy, zz, xy, yz and xz at every point of the elements. Step 1 brings them into equilibrium.
     */
    setStress(elements: Numbers, stress: readonly number[]): void;
}

declare interface InitialStressRequest {
    readonly file: string | undefined;
    readonly element: number;
    /** The mean position of the element's nodes. */
    readonly centre: readonly number[];
}

declare type InPlane<Name extends string> = `${Name} plane ${'stress' | 'strain'}`;

/** What an interaction integral gives. */
declare type InteractionQuantity = InPlane<'KI' | 'KII' | 'T11'> | 'KIII' | 'T13';

/** The surface that gives a finite-strain interface element its axes. */
declare type InterfaceSurface = 'top' | 'middle' | 'bottom';

/** A distribution of loads, which steps apply in multiples. */
declare class LoadPattern {
    /** Adds forces and a temperature change to some nodes. Loads given twice for one node add up. */
    addNodal(nodes: Numbers, load: NodalLoad): void;
    /** Makes the pattern ask a plug-in's `nodalLoads` in each step for what that step adds. */
    useRoutine(file?: string): void;
    /** Puts a load on some elements. A value given twice for one element, face and direction replaces the first. */
    setOnElements(elements: Numbers, load: ElementLoad): void;
}

/** Runs a JavaScript module that adds materials or user routines. Nothing else ever runs one. */
export declare function loadPlugin(file: string): Promise<Plugin_2>;

/** Load patterns, and the steps that apply them. Both may be changed between steps. */
declare class Loads {
    /** Starts an empty pattern, in place of any of that name. Only the first eight characters of a name count. */
    definePattern(name: string): LoadPattern;
    /** Each of the steps adds these multiples of the patterns, and this multiple of the prescribed displacements. */
    defineSteps(steps: Numbers, multipliers: Readonly<Record<string, number>>, constraints?: number): void;
}

/** A place in a deck. Lines and columns count from 1. */
declare interface Location_2 {
    readonly file: string;
    readonly line: number;
    readonly column: number;
}

/** The named materials of a model. */
declare class Materials {
    /** Defines a material. `model` and the keys of `properties` are the words of the deck language. */
    define(name: string, model: string, properties: Readonly<Record<string, PropertyValue>>): void;
    /** Defines a kind of crystal for materials of the `cp` model, in the words of the deck language. */
    defineCrystal(number: number, properties: Readonly<Record<string, number | string>>): void;
}

/** Nodes and elements. They are numbered from 1 without gaps, unless the mesh comes from a file. */
declare class Mesh {
    /** The numbers of all nodes in ascending order, which is the order of the rows of nodal results. */
    get nodeNumbers(): Int32Array;
    get elementNumbers(): Int32Array;
    /** The row of a node in result arrays. */
    rowOfNode(node: number): number;
    rowOfElement(element: number): number;
    /**
     * Returns the numbers in a node set or, if no node set has this name, the nodes of such a set of faces or elements.
     */
    nodeSet(name: string): number[];
    elementSet(name: string): number[];
    /**
     * Returns a set of faces, grouped by the number of the face. For a node set, these are the outer faces that lie
     * wholly in it.
     */
    faceSet(name: string): {
        elements: number[];
        face: number;
    }[];
    /** Makes the mesh a box of bricks, with the sets `xmin`, `xmax` and so on. Its elements still need `setElements`. */
    generateBox(box: Box): void;
    get nodeCount(): number;
    get elementCount(): number;
    setNodeCount(count: number): void;
    setElementCount(count: number): void;
    setCoordinates(node: number, x: number, y: number, z: number): void;
    /** Gives an element its nodes. A node may be repeated, to collapse an edge or a face. */
    setIncidences(element: number, nodes: ArrayLike<number>): void;
    /**
     * Gives some elements their type, material and options. In a mesh that was read or generated, the type may be left
     * out. A wedge or a pyramid of a mesh file that is given the type of a brick becomes a collapsed brick.
     */
    setElements(elements: Numbers, properties: Omit<ElementProperties, 'type'> & {
        readonly type?: string;
    }): void;
    /** Replaces the material's expansion coefficients (xx, yy, zz, xy, yz, xz) in some elements. */
    setThermalExpansion(elements: Numbers, coefficients: readonly number[]): void;
}

declare interface MeshFileOptions {
    /** A factor on all coordinates. Default: 1. */
    readonly scale?: number;
}

/**
 * A structure and how it is loaded. Every change is checked at once, and a bad one throws a `ModelError`.
 * Once a simulation has begun, the mesh and the initial conditions are fixed.
 */
export declare class Model {
    readonly materials: Materials;
    readonly mesh: Mesh;
    readonly constraints: Constraints;
    readonly initial: InitialConditions;
    readonly loads: Loads;
    readonly contact: Contact;
    readonly grading: Grading;
    readonly growth: CrackGrowth;
    /** Gets remarks on input that is valid but probably not meant. By default they are Node process warnings. */
    onWarning: (message: string) => void;
    /** The first eight characters of the name head tables and files. */
    constructor(name?: string, options?: ModelOptions);
    /** Whether WARP3D's errors are corrected (`exact`), or kept (`warp3d`). */
    get conventions(): ConventionsName;
    get parameters(): SolutionParameters;
    /** Changes the given parameters and keeps the others. */
    setParameters(changes: Partial<SolutionParameters>): void;
    /** The numbers of the nodes on a surface, ascending. */
    selectNodes(selector: NodeSelector): number[];
    /** Sets the initial stress of every element from a plug-in's `initialStress`. */
    setStressByRoutine(file?: string): void;
}

/** A model was given something that it cannot take, or is not complete. */
export declare class ModelError extends Error {
    /** The number of the element at fault, if the fault lies in one. */
    readonly element?: number | undefined;
    readonly name = "ModelError";
    constructor(message: string, 
    /** The number of the element at fault, if the fault lies in one. */
    element?: number | undefined);
}

declare interface ModelOptions {
    /** From `loadPlugin`. Of several that offer one model or routine, the first counts. */
    readonly plugins?: readonly Plugin_2[];
    /** `warp3d` gives WARP3D's numbers also where those are wrong. Default: `exact`, or those of the run that is continued. */
    readonly conventions?: ConventionsName;
}

declare interface NodalLoad extends Directions {
    /** A change of temperature. */
    readonly temperature?: number;
}

declare interface NodalLoadRequest {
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
    add(node: number, load: {
        x?: number;
        y?: number;
        z?: number;
        temperature?: number;
    }): void;
}

declare type NodalQuantity = VectorQuantity | 'temperatures';

/** One direction at one node. Nodes count from 1; a node with local axes has its directions in those. */
declare interface NodeDirection {
    readonly node: number;
    readonly direction: 'X' | 'Y' | 'Z';
}

/** A surface on which nodes are sought, in the undeformed mesh. */
declare type NodeSelector = {
    readonly tolerance?: number;
} & ({
    readonly kind: 'coordinates';
    readonly x?: number;
    readonly y?: number;
    readonly z?: number;
} | {
    readonly kind: 'plane';
    readonly point: Point;
    readonly normal: Point;
} | {
    readonly kind: 'cylinder';
    readonly first: Point;
    readonly second: Point;
    readonly radius: number;
} | {
    readonly kind: 'sphere';
    readonly centre: Point;
    readonly radius: number;
});

/** Numbers of nodes, elements or steps, counted from 1. */
declare type Numbers = Iterable<number>;

declare type OutputLocation = 'points' | 'nodes' | 'centre';

/**
 * One leg of a path, which goes in equal steps to the values that it names. Those are totals, not increments. A
 * component that is not named keeps the kind of control and the value that it last had. At first all six stresses are
 * controlled.
 */
export declare interface PathLeg {
    readonly steps: number;
    /** The duration of the whole leg. Default: 1. */
    readonly time?: number;
    readonly temperature?: number;
    /** Cauchy stresses. */
    readonly stress?: TensorValues;
    /** Logarithmic strains, or small ones, with engineering shears. */
    readonly strain?: TensorValues;
    /** Entries of F. The entries that are not named are held, except those that a `stress` of the same leg sets free. */
    readonly gradient?: Readonly<Partial<Record<(typeof GRADIENT_COMPONENTS)[number], number>>>;
}

declare type PatranNames = 'current' | '1994';

/** The flow over a face at one time. */
declare interface PistonRow {
    readonly time: number;
    readonly pressure: number;
    readonly velocity: number;
    readonly mach: number;
    /** The isentropic exponent γ. */
    readonly gamma: number;
    readonly direction: readonly number[];
}

/** A loaded plug-in module. */
declare interface Plugin_2 {
    readonly url: string;
}

export declare interface PluginDefinition {
    readonly materials?: readonly PluginMaterial[];
    readonly hardeningLaws?: readonly PluginHardening[];
    nodalLoads?(request: NodalLoadRequest): void;
    /** The six stresses of an element. */
    initialStress?(request: InitialStressRequest): readonly number[];
}

/** One grain in one attempt at a step. Each array but `state` has an entry for each slip system. */
declare interface PluginGrain {
    /** The signed slips of the step. */
    readonly slips: Float64Array;
    /** `resistances` and `state` arrive as they were at the start of the step. Bring both to its end. */
    readonly resistances: Float64Array;
    readonly state: Float64Array;
    readonly temperature: number;
    readonly timeStep: number;
}

/** A hardening law for the crystals of the `cp` model. */
export declare interface PluginHardening {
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

declare interface PluginHardeningUpdate {
    initialize(resistances: Float64Array, state: Float64Array): void;
    /**
     * Hardens one grain. It is called several times in a step. An error, or a resistance that is not positive, cuts the
     * step.
     */
    harden(grain: PluginGrain): void;
}

export declare interface PluginMaterial {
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

/** One attempt at a step at one point. Tensors are xx, yy, zz, xy, yz, xz, and strains have engineering shears. */
export declare interface PluginPoint {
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
declare interface PluginUpdate {
    initialize?(state: Float64Array): void;
    /** Updates one point. Returns undefined on success, or a reason for failure, which cuts the step. */
    update(point: PluginPoint): string | undefined;
}

declare type Point = readonly [x: number, y: number, z: number];

export declare interface PointPath {
    readonly material: string;
    readonly legs: readonly PathLeg[];
    /** Whether the path is in finite strain. By default it is, where the material allows it. */
    readonly finiteStrain?: boolean;
    /** The first material axis, and then a vector in the plane of the first two, as in the properties of an element. */
    readonly axes?: readonly number[];
    readonly initialStress?: TensorValues;
    readonly initialTemperature?: number;
    /** Whether each step compares the tangent with finite differences. */
    readonly checkTangent?: boolean;
}

declare interface PoleFigureRequest {
    /** The Miller indices h, k and l. For a hexagonal crystal they are the h, k and l of (h k i l). */
    readonly plane: readonly [number, number, number];
    /** The numbers of the elements whose grains are drawn. Default: all elements that have grains. */
    readonly elements?: Iterable<number>;
    /** The integration point that is drawn of each element. Default: 1. */
    readonly point?: number;
    /** The axis that points at the viewer. Default: z. */
    readonly normal?: 'x' | 'y' | 'z';
}

/** The value of a property. The word `fgm` stands for a number from the nodal table of graded properties. */
declare type PropertyValue = number | string | boolean | readonly number[] | Float64Array | readonly Curve[] | readonly Crystal[];

declare type Quantity = NodalQuantity | TensorQuantity;

/**
 * Gives a model the mesh of a Gmsh, Abaqus or Patran neutral file, with its numbers and its sets. Its elements still need
 * `setElements`. Returns what was skipped or changed; what may change the answer also goes to `model.onWarning`. A bad
 * file throws a `FileError` that names the line.
 */
export declare function readMesh(model: Model, file: string, options?: MeshFileOptions): string[];

/** How the force of a dying element falls with its plastic strain times `length`. */
declare type Regularization = {
    readonly length: number;
} & ({
    readonly type: 1;
    readonly uf: number;
    readonly points: readonly (readonly [share: number, damage: number])[];
} | {
    readonly type: 2;
    readonly gf: number;
    readonly m: number;
} | {
    readonly type: 3;
    readonly uf: number;
    readonly beta: number;
});

declare interface ResultFileRequest extends StatesChoice {
    readonly quantity: Quantity | 'states';
    readonly format: 'patran binary' | 'patran formatted' | 'flat text' | 'flat compressed' | 'flat stream';
    /** Where stresses and strains are given. Default: nodes. */
    readonly at?: 'nodes' | 'elements';
    /** Where the files go. Default: the working directory. */
    readonly directory?: string;
    /** Whether Patran files get their current names, which is the default, or those of 1994. */
    readonly patranNames?: PatranNames;
}

declare interface RingValue {
    /** The number of the ring, or 0 if the weights were given node by node. */
    readonly ring: number;
    readonly value: number;
    /** The integral behind the value, and its eight terms before they are divided by the area under q. */
    readonly integral: number;
    readonly terms: readonly number[];
    /** The count of killed elements that were left out. */
    readonly killed: number;
}

/**
 * Checks a whole deck, and runs it if it has no errors. Throws a `FileError` if the deck itself cannot be read,
 * and a `GpuError` if a GPU is asked for and there is none.
 */
export declare function runDeck(deck: Deck, options?: DeckOptions): Promise<DeckOutcome>;

declare interface RunOptions extends SimulationOptions {
    /** Writes every step for ParaView, as `output vtk` at the head of the deck does. */
    readonly vtk?: boolean;
    /** Writes a report as one HTML file, also if the analysis fails. */
    readonly report?: boolean;
    /** `1994` names Patran files like `pbd00010`. Default: `current`, like `wnbd0000010`. */
    readonly patranNames?: PatranNames;
    /** How often the run saves a checkpoint, from which `resume` can go on. */
    readonly checkpoint?: CheckpointInterval;
    /** Ends the run at the next iteration, and saves the last whole step. */
    readonly signal?: AbortSignal;
}

declare interface Setting<Value> {
    readonly initial: Value;
    /** What messages call it, as in "the time step". */
    readonly subject?: string;
    /** Absent for a setting whose lines have so many forms that the grammar has a reader of its own for them. */
    readonly line?: SettingLine;
    /** Throws a `ModelError` about `subject` unless the setting can take the value. */
    check?(value: unknown, subject: string): void;
}

/** The line of a deck that gives a setting. */
declare interface SettingLine {
    /** Its keywords, of which only the first must be there. Only the capitals of a keyword are tested. */
    readonly phrase: string;
    /** What follows the keywords: a number, a whole number, `on` or `off`, or one of some keywords. */
    readonly takes: 'number' | 'integer' | 'switch' | Readonly<Record<string, string | boolean>>;
    /** The setting that takes the name of a file, if one ends the line. */
    readonly fileSetting?: string;
}

declare type Settings = Readonly<Record<string, Setting<unknown>>>;

/** Takes a model through its load steps. Call `close` when done, to end its threads. */
export declare class Simulation {
    readonly model: Model;
    /** Throws a `ModelError` unless the mesh is complete and valid. */
    constructor(model: Model, options?: SimulationOptions);
    /** Continues from a restart file, exactly as the run that saved it would have. */
    static retrieve(file: string, options?: SimulationOptions & ModelOptions): Simulation;
    /** The last step that was solved, or 0. */
    get step(): number;
    get time(): number;
    get energies(): Energies;
    /** What the GPU has done so far, if one is in use. */
    get gpuUsage(): Readonly<GpuUsage> | undefined;
    /** The numbers of the elements that crack growth has killed, in ascending order. */
    get killedElements(): number[];
    /** The numbers of the nodes that crack growth has released, in the order of their release. */
    get releasedNodes(): number[];
    /**
     * Solves all steps up to and including `step`. A step that fails rejects with an `AnalysisError`.
     * The simulation then stands at the last whole step, as it does after an abort or a `StopCondition`, and can go on.
     */
    solve(step: number, { signal }?: {
        readonly signal?: AbortSignal;
    }): Promise<void>;
    /**
     * Returns a result shaped (nodes, components), whose rows follow `mesh.nodeNumbers`. Displacements, velocities,
     * accelerations and reactions are views of the live state: do not write to them, and copy what must outlast the next
     * step.
     */
    atNodes(quantity: Quantity): NdArray<Float64Array>;
    /** Returns the mean over each element's integration points, shaped (elements, components). */
    atCentres(quantity: TensorQuantity): NdArray<Float64Array>;
    /**
     * Returns a result shaped (elements, points, components), for the given elements or for all. The points that an
     * element lacks are NaN.
     */
    atPoints(quantity: TensorQuantity, elements?: Iterable<number>): NdArray<Float64Array>;
    /**
     * Returns the means of the stress and the strain over the given elements or over all, in which each integration point
     * counts by its volume. Killed elements do not count. Throws a `ModelError` unless all the elements are solids.
     */
    meansByVolume(elements?: Iterable<number>): VolumeMeans;
    /** Returns the grains of an element. Throws a `ModelError` unless the element is a living polycrystal. */
    grains(element: number): GrainFields;
    /** Returns a pole figure as the text of an SVG file. */
    poleFigure(request: PoleFigureRequest): string;
    /** Returns J, and on request K and T, for each ring of a domain. Throws a `ModelError` if it describes no front. */
    domainIntegrals(domain: Domain): DomainResult;
    /** Returns the domain integrals at each corner node of a whole front, in order along the front. */
    frontIntegrals(front: WholeFront): DomainResult[];
    /** Writes Patran or flat files of the last step under their usual names, and returns their paths. */
    writeResults(request: ResultFileRequest): string[];
    /** Writes the last step as a VTU file, which ParaView opens. */
    writeVtk(file: string): void;
    /** Writes a restart file. An older file of that name is replaced only once the new one is whole. */
    save(file: string): void;
    /** Ends the threads and closes the GPU. Results can still be read afterwards. */
    close(): Promise<void>;
}

/**
 * What a simulation reports as it goes. Later releases may add kinds, so a program should pass over those that it does
 * not know. A fraction is the part of the step that is done at the end of an increment.
 */
export declare type SimulationEvent = {
    readonly kind: 'solver';
    readonly description: string;
} | {
    readonly kind: 'gpu';
    readonly adapter: AdapterInfo;
    readonly backEnd: string;
} | {
    readonly kind: 'start';
    readonly step: number;
    readonly fraction: number;
    readonly extrapolation: number | undefined;
} | {
    readonly kind: 'iteration';
    readonly step: number;
    readonly fraction: number;
    readonly iteration: number;
    readonly largestResidual: NodeDirection & {
        readonly value: number;
    };
    readonly tests: readonly TestResult[];
    readonly linearIterations: number;
    readonly negativePivots: number;
    /** The multiple of the correction that the line search took. */
    readonly stepLength: number;
} | {
    readonly kind: 'cut';
    readonly step: number;
    readonly from: number;
    readonly to: number;
    readonly reason: string;
} | {
    readonly kind: 'accepted';
    readonly step: number;
    readonly fraction: number;
    readonly iterations: number;
    readonly converged: boolean;
    readonly time: number;
} | {
    readonly kind: 'killed';
    readonly step: number;
    readonly element: number;
    readonly cause: string;
} | {
    readonly kind: 'released';
    readonly step: number;
    readonly nodes: readonly {
        readonly node: number;
        readonly angle: number;
    }[];
} | {
    readonly kind: 'force release';
    readonly step: number;
    readonly of: 'element' | 'node';
    readonly shares: readonly (readonly [number: number, share: number])[];
} | {
    readonly kind: 'load factor';
    readonly step: number;
    readonly factor: number;
} | {
    readonly kind: 'note';
    readonly message: string;
} | {
    readonly kind: 'warning';
    readonly message: string;
    /** Warnings with one topic say the same thing, and those with different topics are each worth showing. */
    readonly topic?: string;
};

export declare interface SimulationOptions {
    /** The number of threads. Results do not depend on it. Default: the number of cores. */
    readonly threads?: number;
    /** The linear solver, which overrides the choice in the model's parameters. */
    readonly solver?: SolverName;
    /** Runs grain updates and linear solves on a GPU. Without one, `solve` rejects with a `GpuError`. */
    readonly gpu?: boolean;
    /** The gigabytes that the job may use. A model that needs more is refused. Default: what the machine allows. */
    readonly memory?: number;
    /** Overrides the model's conventions, unless its analysis has begun. `warp3d` gives WARP3D's numbers. */
    readonly conventions?: ConventionsName;
    /** Receives the events of the analysis. Without it, warnings go to the model's `onWarning`. */
    readonly onEvent?: (event: SimulationEvent) => void;
}

/** A stress-modified critical strain. The constants have their names from the deck language. */
declare type Smcs = {
    readonly type: 1 | 2 | 3 | 4 | 5;
} & Readonly<Partial<Record<SmcsConstant, number>>>;

declare const SMCS_DEFAULTS: {
    alpha: number;
    beta: number;
    gamma: number;
    kappa: number;
    alpha_1: number;
    alpha_2: number;
    beta_1: number;
    beta_2: number;
    a_plus: number;
    a_minus: number;
    a: number;
    n: number;
    c_1: number;
    c_2: number;
    c_3: number;
    power: number;
    tp_critical: number;
    cutoff_triaxiality: number;
    max_eps_critical: number;
};

declare type SmcsConstant = keyof typeof SMCS_DEFAULTS;

declare const SOLUTION_PARAMETERS: {
    timeStep: Setting<number>;
    newmarkBeta: Setting<number>;
    maximumIterations: Setting<number>;
    minimumIterations: Setting<number>;
    /** The tolerance of each test that must pass, in percent unless the test is absolute. At least one is needed. */
    convergence: Setting<Readonly<Partial<Record<"maximum displacement" | "maximum displacement absolute" | "maximum residual" | "norm displacement" | "norm displacement absolute" | "norm residual", number>>>>;
    /** Whether the last iterate of a step that does not converge is accepted. */
    continueUnconverged: Setting<boolean>;
    /** Whether a failed step is cut into quarters, and a failed quarter into sixteenths. */
    adaptive: Setting<boolean>;
    extrapolate: Setting<boolean>;
    /** Replaces the ratio of this step's load to the last one's. */
    extrapolationFactor: Setting<number | null>;
    /** One step that starts without extrapolation, or 0. */
    unextrapolatedStep: Setting<number>;
    divergenceCheck: Setting<"off" | "on" | "strict">;
    lineSearch: Setting<boolean>;
    lineSearchRho: Setting<number>;
    lineSearchMinimum: Setting<number>;
    lineSearchMaximum: Setting<number>;
    lineSearchSlack: Setting<number>;
    bbarStabilization: Setting<number>;
    consistentQ: Setting<boolean>;
    /** Divides the loads, prescribed displacements and temperature changes of every step. Load controls change it. */
    loadReduction: Setting<number>;
    /** Whether element temperatures are scaled by a step's own multiplier. WARP3D takes the accumulated one, in every step. */
    incrementalElementTemperatures: Setting<boolean>;
    /** J leaves out the plastic work up to the end of this step; 0 for none. */
    initialStateStep: Setting<number>;
    /** The ratio of J to its elastic part at which the run stops. It needs J after every step, as do the next two. */
    jCutoff: Setting<number | null>;
    /** The rise of that ratio that each step aims at. */
    jRatioIncrease: Setting<number | null>;
    /** The rise of K that step 2 aims at. */
    secondStepK: Setting<number | null>;
    technique: Setting<"lpcg" | "sparse">;
    preconditioner: Setting<"diagonal" | "hughes-winget">;
    /** The residual at which element-by-element conjugate gradients stop, in percent of the first. */
    linearTolerance: Setting<number>;
    maximumLinearIterations: Setting<number>;
};

/** How steps are solved. They may be changed between steps. */
export declare interface SolutionParameters extends ValuesOf<typeof SOLUTION_PARAMETERS> {
}

declare const SOLVER_NAMES: readonly ['auto', 'direct', 'reused-factor', 'multigrid', 'lpcg-diagonal', 'lpcg-hughes-winget'];

export declare type SolverName = (typeof SOLVER_NAMES)[number];

declare interface StatesChoice {
    /** The type of output for polycrystals, from 1 to 8. Default: 1. */
    readonly type?: number;
    /** The one grain of each point to write, counted from 1. Default: all grains. */
    readonly crystal?: number;
}

/** A limit that the model set has been reached. Nothing is lost: lift the limit, and the step can be solved. */
export declare class StopCondition extends Error {
    readonly step: number;
    readonly name = "StopCondition";
    constructor(message: string, step: number, 
    /**
     * The name of the restart file in which a deck's run saves itself.
     * @internal
     */
    restartFile: string);
}

/** Faces of elements, each counted from 1. */
declare type Surface = readonly {
    readonly elements: Numbers;
    readonly face: number;
}[];

declare type TensorQuantity = 'stresses' | 'strains';

declare type TensorValues = Readonly<Partial<Record<(typeof COMPONENTS)[number], number>>>;

declare interface TestResult {
    readonly test: ConvergenceTest;
    readonly value: number;
    /** What the value is compared with; 1 for an absolute test. */
    readonly reference: number;
    readonly passed: boolean;
}

/** The values of a table of settings. */
declare type ValuesOf<Table extends Settings> = {
    readonly [Name in keyof Table]: Table[Name]['initial'];
};

declare type VectorQuantity = 'displacements' | 'velocities' | 'accelerations' | 'reactions';

/** Each is the integral of a result over some elements, divided by their volume. */
export declare interface VolumeMeans {
    /** The components xx, yy, zz, xy, yz and xz. Shear strains are engineering shears. */
    readonly stress: readonly number[];
    readonly strain: readonly number[];
    /** The mean of the points' Mises stresses, which is never below the Mises stress of `stress`. */
    readonly mises: number;
    /** A third of the trace of `stress`. */
    readonly meanStress: number;
    /** The equivalent plastic strain. */
    readonly plasticStrain: number;
}

/** All of a crack front, open or closed. */
export declare interface WholeFront extends DomainOptions {
    /** The positions on the front, in any order. */
    readonly front: readonly FrontPosition[];
    readonly rings: readonly number[];
}

export { }
