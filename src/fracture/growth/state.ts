// What crack growth remembers beside the solution's state.

/** The internal force that a dead element left behind as a load. */
export interface ElementRelease {
  readonly element: number;
  readonly force: Float64Array;
  /** The share of the force that is gone. */
  removed: number;
  /** The share that the rule of release last gave. */
  progress: number;
  isActive: boolean;
  /** At its death: the opening, for traction–separation; or the plastic strain and largest stress, for regularization. */
  readonly onset: number;
  readonly onsetStress: number;
}

/** The reaction that a released node left behind as a load. */
export interface NodeRelease {
  readonly node: number;
  readonly force: readonly number[];
  /** The first step in which it was free. */
  readonly step: number;
  /** The node whose opening releases the force. */
  readonly leader: number;
  removed: number;
  progress: number;
}

export interface GrowthState {
  /** The step for which the tests were last made, and the factor on its loads alone. */
  step: number;
  overshootFactor: number;
  wasCut: boolean;

  elementReleases: ElementRelease[];
  /** By element: what load control watches, at the start of the last step. */
  watched: Float64Array;
  isReduced: boolean;
  /** The changes of the last steps in a row that were well within the limit. */
  calmChanges: number[];
  /** By element: see smcs-criterion.ts. */
  smcsSums: Float64Array;

  readonly nodeReleases: NodeRelease[];
  /** Where each master node of the parameters has moved to. */
  readonly masters: Record<number, number>;
  /** The angles of the last prediction of overshoot. */
  readonly angles: Record<string, number>;
  enforced: number;
}

export function emptyGrowthState(): GrowthState {
  const none = (): Float64Array => new Float64Array(0);
  return {
    step: 0,
    overshootFactor: 1,
    wasCut: false,
    elementReleases: [],
    watched: none(),
    isReduced: false,
    calmChanges: [],
    smcsSums: none(),
    nodeReleases: [],
    masters: {},
    angles: {},
    enforced: 0,
  };
}
