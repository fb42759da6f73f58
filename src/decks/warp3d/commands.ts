// What a deck says, as typed data. Nothing here has been checked against a model yet.

import type { Diagnostic, Location } from '../../formats/location.js';
import type { Box } from '../../model/box.js';
import type { Components, EquationTerm } from '../../model/constraints.js';
import type { ContactShape } from '../../model/contact.js';
import type { ConventionsName } from '../../model/conventions.js';
import type { Domain, DomainPrinting } from '../../model/domain.js';
import type { GradedProperty } from '../../model/grading.js';
import type { GrowthParameters } from '../../model/growth.js';
import type { ElementLoad, NodalLoad } from '../../model/load-pattern.js';
import type { Curve } from '../../model/materials.js';
import type { SolutionParameters } from '../../model/parameters.js';
import type { PathLeg, PointPath } from '../../model/path.js';
import type { PistonRow } from '../../model/piston.js';
import type { Range } from '../../model/ranges.js';
import type { ElementProperties } from '../../model/sections.js';
import type { NodeSelector, Point } from '../../model/selection.js';
import type { GrowthOutput } from '../../run/job.js';
import type { RunSettings } from '../../run/settings.js';
import type { List } from './lists.js';

export interface GivenProperty {
  readonly name: string;
  /** A `List` holds the numbers of stress–strain curves. */
  readonly value: number | string | boolean | readonly number[] | List;
  readonly location: Location;
}

export type MaterialCommand =
  | { kind: 'material'; name: string; model: string; properties: readonly GivenProperty[] }
  | { kind: 'crystal'; number: number; properties: readonly GivenProperty[] }
  | { kind: 'curve'; number: number; curve: Curve }
  | { kind: 'grading'; nodes: List; values: Partial<Record<GradedProperty, number>> }
  | { kind: 'expansion'; elements: List; coefficients: readonly number[] };

export type MeshPart = 'coordinates' | 'elements' | 'incidences';

/**
 * Many lines of one file, which are kept in one command since a mesh has millions of them. Line k has the values
 * `values[ends[k − 1] … ends[k]]`.
 */
export interface Rows {
  readonly lines: number[];
  readonly numbers: number[];
  readonly ends: number[];
  readonly values: number[];
}

export type MeshCommand =
  | { kind: 'structure'; name: string }
  | { kind: 'count'; of: 'nodes' | 'elements'; count: number }
  | { kind: 'mesh block'; part: MeshPart }
  | { kind: 'mesh rows'; part: 'coordinates' | 'incidences'; rows: Rows }
  | { kind: 'mesh file'; part: 'coordinates' | 'incidences'; file: string; stream: boolean }
  | { kind: 'mesh import'; file: string; scale: number | undefined }
  | { kind: 'mesh box'; box: Box }
  | { kind: 'blocking'; blocks: readonly Range[] }
  | { kind: 'elements'; elements: List; properties: Partial<ElementProperties> };

type ListCommand = { kind: 'list'; name: string; source: List | NodeSelector } | { kind: 'delete list'; name: string };

export type ConstraintCommand =
  | { kind: 'constraints' }
  | { kind: 'fix'; nodes: List; values: Components }
  | { kind: 'plane'; axis: number; coordinate: number; proximity?: number; verify: boolean; values: Components }
  | { kind: 'axes'; nodes: List; axes: readonly [Point, Point, Point] }
  | { kind: 'equation'; terms: readonly EquationTerm[] }
  | { kind: 'rigid'; first: List; second: List }
  | {
      kind: 'release';
      nodes: List;
      components: readonly EquationTerm['component'][];
      steps: number;
      partners: List | undefined;
    }
  | { kind: 'surface'; name: string }
  | { kind: 'surface faces'; elements: List; face: number }
  | { kind: 'tie'; primary: string; secondary: string; tolerance: number; exact: boolean }
  | { kind: 'contact shape'; number: number; shape: ContactShape }
  | { kind: 'clear contact' }
  | { kind: 'initial stress'; elements: List; stress: readonly number[] }
  | { kind: 'initial stress routine'; file: string | undefined }
  | { kind: 'initial motion'; of: 'displacement' | 'velocity'; nodes: List; values: Components }
  | { kind: 'initial temperature'; nodes: List; temperature: number };

/** This stands in place of the number of a face when the list names a set of faces, or the nodes of some faces. */
export const NAMED_FACES = -1;

/** An element load as the deck gives it. A piston load has the name of its table, and not yet the rows. */
export type GivenElementLoad =
  Exclude<ElementLoad, { kind: 'piston' }> | { kind: 'piston'; face: number; table: string };

type LoadCommand =
  | { kind: 'pattern'; name: string }
  | { kind: 'nodal load'; nodes: List; load: NodalLoad }
  | { kind: 'element load'; elements: List; loads: readonly GivenElementLoad[] }
  | { kind: 'load routine'; file: string | undefined }
  | { kind: 'piston table'; name: string; rows: readonly PistonRow[] }
  /** Begins a loading that holds steps, and not the loads of a pattern. */
  | { kind: 'step loading'; name: string }
  | { kind: 'steps'; steps: List; multipliers: Readonly<Record<string, number>>; constraints: number };

type ParameterCommand =
  | { kind: 'parameters'; changes: Partial<SolutionParameters> }
  | { kind: 'settings'; changes: Partial<RunSettings> }
  | { kind: 'skip extrapolation' }
  | { kind: 'conventions'; name: ConventionsName };

/** What one line of the crack growth parameters says. */
export interface GrowthPart {
  readonly changes?: Partial<GrowthParameters>;
  readonly output?: Partial<GrowthOutput>;
  readonly lists?: Partial<Record<'killOrder' | 'stopElements' | 'stopNodes' | 'masters' | 'order', List>>;
  readonly stateSteps?: List;
  readonly enforces?: boolean;
}

type GrowthCommand = ({ kind: 'growth' } & GrowthPart) | { kind: 'delete elements'; elements: List };

export type OutputQuantity =
  'displacements' | 'velocities' | 'accelerations' | 'reactions' | 'temperatures' | 'stresses' | 'strains';

export interface Selection {
  readonly of: 'nodes' | 'elements';
  readonly list: List;
}

interface TableStyle {
  readonly wide: boolean;
  readonly exponent: boolean;
  readonly precision: boolean;
  readonly header: boolean;
  readonly totalsOnly: boolean;
}

export type FileFormat = 'patran binary' | 'patran formatted' | 'flat text' | 'flat compressed' | 'flat stream';

export type OutputCommand =
  | { kind: 'table'; quantity: OutputQuantity; selection: Selection; style: TableStyle }
  | { kind: 'packet'; quantity: OutputQuantity; selection: Selection }
  | {
      kind: 'result file';
      quantity: OutputQuantity | 'states';
      format: FileFormat;
      at: 'nodes' | 'elements';
      type?: number;
      crystal?: number;
    }
  | {
      kind: 'pole figure';
      plane: readonly [number, number, number];
      elements?: List;
      point?: number;
      normal?: 'x' | 'y' | 'z';
      file?: string;
    };

/** What one line adds to the definition of a domain. */
export interface DomainPart {
  readonly options?: Partial<Domain>;
  readonly printing?: DomainPrinting;
  readonly set?: { readonly number: number; readonly first: number | undefined; readonly nodes: List };
  readonly front?: { readonly list: List; readonly areSets: boolean; readonly isWhole: boolean };
  readonly rings?: List;
  readonly weights?: { readonly nodes: List; readonly q: number };
  readonly elements?: List;
  readonly plane?: 'plane stress' | 'plane strain';
}

export type DomainCommand = { kind: 'domain'; name: string } | ({ kind: 'domain part' } & DomainPart);

export type Dumped =
  | 'domain'
  | 'crack growth'
  | 'coordinates'
  | 'constraints'
  | 'expansion'
  | 'line search'
  | 'contact'
  | 'grading'
  | 'initial stresses';

/** What a column of the history file holds. */
export type HistorySubject =
  | { kind: 'nodal'; quantity: Exclude<OutputQuantity, 'stresses' | 'strains'>; column: number; list: List }
  | { kind: 'element' | 'volume'; quantity: 'stresses' | 'strains'; column: number | 'plastic strain'; list: List }
  | { kind: 'energy'; part: 'kinetic' | 'internal' | 'plastic' }
  | { kind: 'j' };

type RecordCommand =
  | { kind: 'history column'; name: string; subject: HistorySubject }
  /** Without `steps`, this writes the last step that was solved. Before the first step it asks for all steps. */
  | { kind: 'vtk'; name: string | undefined; steps: List | undefined };

export type ListingCommand =
  { kind: 'dump'; of: Dumped } | { kind: 'display list'; name: string; coordinates: boolean };

export type ActionCommand =
  | OutputCommand
  | RecordCommand
  | ListingCommand
  | DomainCommand
  | { kind: 'integrals'; j: boolean; interaction: boolean }
  | { kind: 'compute'; loading: string; steps: List }
  | { kind: 'output commands'; file: string; steps: List }
  | { kind: 'model file'; file: string; convention: 'patran' | 'warp3d'; encoding: 'text' | 'compressed' | 'stream' }
  | { kind: 'neutral file'; file: string | undefined }
  | { kind: 'save'; file: string | undefined }
  | { kind: 'retrieve'; file: string }
  | { kind: 'redirect'; file: string | undefined }
  | { kind: 'path'; name: string; path: Omit<PointPath, 'legs'> & { readonly legs: readonly Located<PathLeg>[] } }
  | { kind: 'time' };

export type ModelCommand =
  MaterialCommand | MeshCommand | ListCommand | ConstraintCommand | LoadCommand | ParameterCommand | GrowthCommand;

export type Located<T> = Readonly<T> & { readonly location: Location };

export type Command = Located<ModelCommand | ActionCommand>;

/** The commands of a deck in order, with the lines to echo and what the grammar found wrong between them. */
export type Item =
  | Command
  | { readonly kind: 'echo'; readonly lines: string[] }
  | { readonly kind: 'diagnostic'; readonly diagnostic: Diagnostic; readonly isStray: boolean };

export const isCommand = (item: Item): item is Command => item.kind !== 'echo' && item.kind !== 'diagnostic';
