// Compares today's declarations with those of release 0.1.0, which reaches further than its example programs do.
// Nothing here runs: `npm run api` compiles it. Members, options, events and the words of a union may be added.

import type { NdArray } from 'ndarray';
import type * as Today from 'weft3d';
import type * as Released from './0.1.0/api.js';

type Foreign = Float64Array | Int32Array | Uint8Array | NdArray<Float64Array> | AbortSignal;
/** Without those that each class of errors inherits. */
type OwnKeys<T> = Exclude<keyof T, keyof ErrorConstructor>;
type Plugin<Load extends (file: string) => unknown> = Awaited<ReturnType<Load>>;

/** What an old program passes today. Its models and plug-ins come from today's library, and it hears today's events. */
type Passed<T> = T extends Released.Model
  ? Today.Model
  : T extends Plugin<typeof Released.loadPlugin>
    ? Plugin<typeof Today.loadPlugin>
    : T extends (event: Released.SimulationEvent) => void
      ? (event: Today.SimulationEvent) => void
      : T extends readonly unknown[]
        ? { [Key in keyof T]: Passed<T[Key]> }
        : T extends Foreign | Iterable<unknown> | ((...given: never) => unknown)
          ? T
          : { [Key in keyof T]: Passed<T[Key]> };

/** What an old program needs of a value that it gets. Methods become functions, whose parameters are checked strictly. */
type Needed<T> = T extends string
  ? string
  : T extends Foreign
    ? T
    : unknown extends T
      ? T
      : T extends Promise<infer Result>
        ? Promise<Needed<Result>>
        : T extends new (
              ...given: infer Given
            ) => infer Made
          ? (new (...given: Passed<Given>) => Needed<Made>) & { [Key in OwnKeys<T>]: Needed<T[Key]> }
          : T extends (...given: infer Given) => infer Result
            ? (...given: Passed<Given>) => Needed<Result>
            : { [Key in keyof T]: Needed<T[Key]> };

type KeysOf<Union> = Union extends unknown ? keyof Union : never;
type MemberOf<Union, Key> = Union extends unknown ? (Key extends keyof Union ? Union[Key] : never) : never;
type Signature<T> = T extends new (
  ...given: infer Given
) => infer Made
  ? { given: Required<Given>; result: Made }
  : T extends (...given: infer Given) => infer Result
    ? { given: Required<Given>; result: Awaited<Result> }
    : never;

/** The paths of the members that are gone. An assignment alone does not notice the loss of an optional one. */
type Lost<Old, New, Path extends string> = Old extends Foreign | string | number | boolean | null | undefined
  ? never
  : Old extends readonly unknown[]
    ? number extends Old['length']
      ? Lost<Old[number], MemberOf<New, number>, `${Path}[]`>
      : LostMembers<Old, New, Path, keyof Old & `${number}`>
    :
        | ([Signature<Old>] extends [never] ? never : LostMembers<Signature<Old>, Signature<New>, Path>)
        | LostMembers<Old, New, Path>;

type LostMembers<Old, New, Path extends string, Key = OwnKeys<Old>> = Key extends keyof Old & string
  ? Key extends KeysOf<New>
    ? Lost<Old[Key], MemberOf<New, Key>, `${Path}.${Key}`>
    : `${Path}.${Key}`
  : never;

/** The types that a program can name and make values of. */
interface ReleasedInputs {
  Box: Released.Box;
  Deck: Released.Deck;
  DeckOptions: Released.DeckOptions;
  Domain: Released.Domain;
  GrowthParameters: Partial<Released.GrowthParameters>;
  PathLeg: Released.PathLeg;
  PluginDefinition: Released.PluginDefinition;
  PluginHardening: Released.PluginHardening;
  PluginMaterial: Released.PluginMaterial;
  PointPath: Released.PointPath;
  SimulationOptions: Released.SimulationOptions;
  SolutionParameters: Partial<Released.SolutionParameters>;
  SolverName: Released.SolverName;
  WholeFront: Released.WholeFront;
}

interface Inputs {
  Box: Today.Box;
  Deck: Today.Deck;
  DeckOptions: Today.DeckOptions;
  Domain: Today.Domain;
  GrowthParameters: Partial<Today.GrowthParameters>;
  PathLeg: Today.PathLeg;
  PluginDefinition: Today.PluginDefinition;
  PluginHardening: Today.PluginHardening;
  PluginMaterial: Today.PluginMaterial;
  PointPath: Today.PointPath;
  SimulationOptions: Today.SimulationOptions;
  SolutionParameters: Partial<Today.SolutionParameters>;
  SolverName: Today.SolverName;
  WholeFront: Today.WholeFront;
}

type ByKind<Event extends { kind: string }> = { [Each in Event as Each['kind']]: Each };
type Values =
  | 'AnalysisError'
  | 'drivePoint'
  | 'FileError'
  | 'GpuError'
  | 'loadPlugin'
  | 'Model'
  | 'ModelError'
  | 'readMesh'
  | 'runDeck'
  | 'Simulation'
  | 'StopCondition';

/** The values of the library, and the types that a program only reads. */
interface ReleasedOutputs extends Pick<typeof Released, Values> {
  DeckOutcome: Released.DeckOutcome;
  Diagnostic: Released.Diagnostic;
  DomainResult: Released.DomainResult;
  PluginPoint: Released.PluginPoint;
  SimulationEvent: ByKind<Released.SimulationEvent>;
}

interface Outputs extends Pick<typeof Today, Values> {
  DeckOutcome: Today.DeckOutcome;
  Diagnostic: Today.Diagnostic;
  DomainResult: Today.DomainResult;
  PluginPoint: Today.PluginPoint;
  SimulationEvent: ByKind<Today.SimulationEvent>;
}

export const isStillAccepted = (inputs: Passed<ReleasedInputs>): Inputs => inputs;
export const isStillGiven = (outputs: Outputs): Needed<ReleasedOutputs> => outputs;
export const isNothingLost = (path: Lost<ReleasedInputs & ReleasedOutputs, Inputs & Outputs, 'weft3d'>): never => path;
