import { type Diagnostic, formatDiagnostic } from '../formats/location.js';

/** Collects the errors and warnings of a run, without repeats. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  /** The diagnostics that an unbroken run would have too, which are all but those about resuming. */
  readonly lasting: Diagnostic[] = [];
  hasErrors = false;
  private readonly seen = new Set<string>();

  constructor(private readonly listener: ((diagnostic: Diagnostic) => void) | undefined) {}

  readonly report = (diagnostic: Diagnostic): void => {
    if (this.mention(diagnostic)) this.lasting.push(diagnostic);
  };

  /**
   * Adds a diagnostic without making it a lasting one. Returns false for a repeat, such as comes from a file that is
   * read several times.
   */
  readonly mention = (diagnostic: Diagnostic): boolean => {
    const text = formatDiagnostic({ ...diagnostic, severity: 'error' });
    if (this.seen.has(text)) return false;
    this.seen.add(text);
    this.hasErrors ||= diagnostic.severity === 'error';
    this.all.push(diagnostic);
    this.listener?.(diagnostic);
    return true;
  };
}
