import { type Diagnostic, formatDiagnostic } from '../formats/location.js';

/** The errors and warnings of a run, each once. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  /** Without those about resuming, which an unbroken run would not have. */
  readonly lasting: Diagnostic[] = [];
  hasErrors = false;
  private readonly seen = new Set<string>();

  constructor(private readonly listener: ((diagnostic: Diagnostic) => void) | undefined) {}

  readonly report = (diagnostic: Diagnostic): void => {
    if (this.mention(diagnostic)) this.lasting.push(diagnostic);
  };

  /** Says whether it is new. A file that is read several times would repeat itself. */
  readonly mention = (diagnostic: Diagnostic): boolean => {
    if (this.seen.size === this.seen.add(formatDiagnostic({ ...diagnostic, severity: 'error' })).size) return false;
    this.hasErrors ||= diagnostic.severity === 'error';
    this.all.push(diagnostic);
    this.listener?.(diagnostic);
    return true;
  };
}
