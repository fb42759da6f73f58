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
  /**
   * The values at the element's death. `onset` is the opening for traction–separation, and the plastic strain for
   * regularization, which also keeps the largest principal stress.
   */
  readonly onset: number;
  readonly onsetStress: number;
}

/** The reaction that a released node left behind as a load. */
export interface NodeRelease {
  readonly node: number;
  readonly force: readonly number[];
  /** The first step in which the node was free. */
  readonly step: number;
  /** The node whose opening releases the force. */
  readonly leader: number;
  removed: number;
  progress: number;
}

export interface GrowthState {
  /** The step for which the tests were last made, and the factor on the loads that holds for that step alone. */
  step: number;
  overshootFactor: number;
  wasCut: boolean;

  elementReleases: ElementRelease[];
  /** For each element, the measure that load control watches, as it was at the start of the last step. */
  watched: Float64Array;
  isReduced: boolean;
  /** The changes in the latest run of steps that all stayed well within the limit. */
  calmChanges: number[];
  /** The sums of each element; see smcs-criterion.ts. */
  smcsSums: Float64Array;

  readonly nodeReleases: NodeRelease[];
  /** The index of the node to which each master node of the parameters has moved. */
  readonly masters: Record<number, number>;
  /** The half angles at the last prediction of overshoot. */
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
