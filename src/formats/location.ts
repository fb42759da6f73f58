/** A place in a deck. Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** An error or a warning about a deck. */
export interface Diagnostic extends Location {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** Warnings with one topic say the same thing, and those with different topics are each worth showing. */
  readonly topic?: string;
}

/** Ends the reading of one line or the running of one command. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly location: Location,
  ) {
    super(message);
  }
}

export function diagnosticAt(
  { file, line, column }: Location,
  severity: Diagnostic['severity'],
  message: string,
): Diagnostic {
  return { file, line, column, severity, message };
}

/** Formats a diagnostic in the form that editors and compilers share: `file:line:column: error: cause`. */
export function formatDiagnostic({ file, line, column, severity, message }: Diagnostic): string {
  return `${file}:${line}:${column}: ${severity}: ${message}`;
}
