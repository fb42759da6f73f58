// What a report holds. The viewer in the page reads the same types.

export interface Column {
  readonly name: string;
  /** The values, with null where there is none. */
  readonly values: readonly (number | null)[];
}

/** The id of the page element that holds a payload: arrays of numbers, as gzip in base64. */
export type PayloadId = string;

/** What can be seen of the mesh. It changes as elements die. */
export interface SurfaceEntry {
  readonly vertexCount: number;
  readonly triangleCount: number;
  readonly edgeCount: number;
  readonly barCount: number;
  /**
   * The payload has Float32 positions relative to the centre, and then as Int32: node numbers, triangles, their
   * elements, edges, bars, and their elements.
   */
  readonly block: PayloadId;
}

export interface FrameEntry {
  readonly step: number;
  readonly time: number;
  readonly surface: number;
  /** The fields in the order in which the payload has them, each as Float32 for all vertices. */
  readonly fields: readonly (readonly [name: string, width: number])[];
  readonly block: PayloadId;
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
