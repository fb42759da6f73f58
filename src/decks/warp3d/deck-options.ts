import type { Diagnostic } from '../../formats/location.js';
import type { FileOptions } from '../../run/job-files.js';
import type { RunOptions } from '../../run/options.js';

/** A deck in a file, or its text with a name for messages. */
export type Deck =
  | { readonly file: string }
  | {
      readonly text: string | Uint8Array;
      readonly name?: string;
      /**
       * The descriptor of the open file that the text came from.
       * @internal
       */
      readonly descriptor?: number;
    };

export interface DeckOptions extends RunOptions, FileOptions {
  /** Goes on from the deck's newest good checkpoint, with the options that it was run with unless others are given. */
  readonly resume?: boolean;
  /** Receives the printed output. Default: it is discarded. */
  readonly print?: (text: string) => void;
  /** Receives each error and warning as it is found. Those of the input all come before any solving. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
  /**
   * Receives the last step that the deck will solve, before the run begins.
   * @internal
   */
  readonly onPlan?: (lastStep: number) => void;
}
