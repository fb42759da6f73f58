import type { AdapterInfo } from '../kernels/gpu/library.js';
import type { ConvergenceTest } from '../model/parameters.js';
import type { NodeDirection } from '../space/nodal-space.js';

export interface TestResult {
  readonly test: ConvergenceTest;
  readonly value: number;
  /** What the value is compared with; 1 for an absolute test. */
  readonly reference: number;
  readonly passed: boolean;
}

/**
 * What a simulation reports as it goes. Later releases may add kinds, so a program should pass over those that it does
 * not know. A fraction is the part of the step that is done at the end of an increment.
 */
export type SimulationEvent =
  | { readonly kind: 'solver'; readonly description: string }
  | { readonly kind: 'gpu'; readonly adapter: AdapterInfo; readonly backEnd: string }
  | {
      readonly kind: 'start';
      readonly step: number;
      readonly fraction: number;
      readonly extrapolation: number | undefined;
    }
  | {
      readonly kind: 'iteration';
      readonly step: number;
      readonly fraction: number;
      readonly iteration: number;
      readonly largestResidual: NodeDirection & { readonly value: number };
      readonly tests: readonly TestResult[];
      readonly linearIterations: number;
      readonly negativePivots: number;
      /** The multiple of the correction that the line search took. */
      readonly stepLength: number;
    }
  | { readonly kind: 'cut'; readonly step: number; readonly from: number; readonly to: number; readonly reason: string }
  | {
      readonly kind: 'accepted';
      readonly step: number;
      readonly fraction: number;
      readonly iterations: number;
      readonly converged: boolean;
      readonly time: number;
    }
  | { readonly kind: 'killed'; readonly step: number; readonly element: number; readonly cause: string }
  | {
      readonly kind: 'released';
      readonly step: number;
      readonly nodes: readonly { readonly node: number; readonly angle: number }[];
    }
  | {
      readonly kind: 'force release';
      readonly step: number;
      readonly of: 'element' | 'node';
      readonly shares: readonly (readonly [number: number, share: number])[];
    }
  | { readonly kind: 'load factor'; readonly step: number; readonly factor: number }
  | { readonly kind: 'note'; readonly message: string }
  | {
      readonly kind: 'warning';
      readonly message: string;
      /** Warnings with one topic say the same thing, and those with different topics are each worth showing. */
      readonly topic?: string;
    };

export type Listener = (event: SimulationEvent) => void;

/** A limit that the model set has been reached. Nothing is lost: lift the limit, and the step can be solved. */
export class StopCondition extends Error {
  override readonly name = 'StopCondition';

  constructor(
    message: string,
    readonly step: number,
    /**
     * The name of the restart file in which a deck's run saves itself.
     * @internal
     */
    readonly restartFile: string,
  ) {
    super(message);
  }
}
