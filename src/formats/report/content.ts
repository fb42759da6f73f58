// What a report holds. The viewer in the page reads the same types.

export interface Column {
  readonly name: string;
  /** Nothing where there is no value. */
  readonly values: readonly (number | null)[];
}

/** Numbers that lie in the page as gzip in base64, in the element with this id. */
export type BlockId = string;

/** What can be seen of the mesh. It changes as elements die. */
export interface SurfaceEntry {
  readonly vertexCount: number;
  readonly triangleCount: number;
  readonly edgeCount: number;
  readonly barCount: number;
  /** Float32 positions less the centre; then Int32: node numbers, triangles, their elements, edges, bars, their elements. */
  readonly block: BlockId;
}

export interface FrameEntry {
  readonly step: number;
  readonly time: number;
  readonly surface: number;
  /** In the order in which the block has them, each as Float32 for all vertices. */
  readonly fields: readonly (readonly [name: string, width: number])[];
  readonly block: BlockId;
}

export interface FrontEntry {
  readonly name: string;
  readonly step: number;
  readonly distances: number[];
  readonly values: number[];
}

export interface ReportContent {
  readonly title: string;
  readonly summary: string;
  readonly hasFailed: boolean;
  readonly centre: readonly number[];
  readonly extents: readonly number[];
  readonly surfaces: readonly SurfaceEntry[];
  readonly frames: readonly FrameEntry[];
  /** Each table begins with the step and the time. */
  readonly history: readonly Column[];
  readonly energies: readonly Column[];
  readonly fronts: readonly FrontEntry[];
  /** For each Newton iteration: its step, and its largest residual force. */
  readonly iterations: { readonly steps: readonly number[]; readonly residuals: readonly number[] };
  readonly poleFigures: readonly string[];
  readonly messages: readonly string[];
}
