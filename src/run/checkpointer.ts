// Saves a run as it goes and when it ends early, and says how to go on.

import { fileURLToPath } from 'node:url';
import { FileError } from '../formats/files.js';
import type { Simulation } from '../simulation/simulation.js';
import { Checkpoints } from './checkpoints.js';
import { optionsToRemember } from './options.js';
import type { Plan, RunContext } from './plan.js';

const forShell = (word: string): string => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

export class Checkpointer {
  private readonly checkpoints: Checkpoints;
  private readonly structure: string;
  private readonly firstStep: number;
  private ownsCheckpoints: boolean;

  /** `runState` returns the operation that the run has come to, and the kinds of warning that it has given. */
  constructor(
    private readonly run: RunContext,
    private readonly simulation: Simulation,
    private readonly plan: Plan,
    private readonly runState: () => { operation: number; warnedOf: string[] },
  ) {
    this.firstStep = simulation.step;
    this.structure = simulation.model.fileName;
    this.checkpoints = new Checkpoints(run.job.files, this.structure, run.options.checkpoint, plan.retrievedPath);
    this.ownsCheckpoints = plan.resumption !== undefined;
  }

  /**
   * Writes a first checkpoint, if checkpoints are wanted. It holds the options, and the state from a restart file that
   * the deck may write over.
   */
  begin(): void {
    if (!this.run.options.checkpoint || this.ownsCheckpoints) return;
    this.beforeStep();
    this.save(false);
  }

  /**
   * Sets the checkpoints of an earlier run aside, once this run needs its own. A deck that only writes results leaves
   * them to the run that made them.
   */
  beforeStep(): void {
    const earlier = this.ownsCheckpoints ? undefined : this.checkpoints.setAsideEarlier();
    this.ownsCheckpoints = true;
    if (earlier) this.run.printer.print(`\n >> the last checkpoint of an earlier run is kept as ${earlier}\n`);
  }

  afterStep(): void {
    if (this.checkpoints.isDue(this.simulation.step)) this.save(false);
  }

  /** Ends the checkpoints of a finished run. After the last one, `resume` runs only what has been added to the deck. */
  finish(): void {
    if (this.run.options.checkpoint) this.save(true);
    if (this.ownsCheckpoints) this.checkpoints.keep(this.run.options.checkpoint ? 1 : 0);
  }

  /** Saves a run that ends early between two steps. Returns the sentence that tells the user how to go on. */
  rescue(needsChange: boolean): string {
    const { step } = this.simulation;
    return this.attempt(() => {
      // A resumed run that has solved no step keeps its checkpoint, so that changes that have not helped can be
      // changed again.
      const { resumption } = this.plan;
      const { files } = this.run.job;
      const name = resumption && step === this.firstStep ? files.shown(resumption.path) : this.save(false);
      if (!name) return `Step ${step} is still in the file that the deck retrieves`;
      const retrieve = `, or start a new deck with "retrieve from file '${name}'"`;
      const change = needsChange ? 'put any new steps or solution parameters just before this command and ' : '';
      return `Step ${step} is saved in ${name}; to go on, ${change}run "${this.resumeCommand}"${needsChange ? retrieve : ''}`;
    });
  }

  /**
   * Saves a run that ends amid the output of a step, and returns the sentence that tells the user how to go on.
   * `resume` could not take over there, so the state goes to a plain restart file.
   */
  rescueState(): string {
    const { simulation } = this;
    const { files } = this.run.job;
    if (simulation.step === this.firstStep) return '';
    const name = `${this.structure}_step_${simulation.step}_db`;
    const resume = this.run.options.checkpoint ? `"${this.resumeCommand}" goes on from the last checkpoint. ` : '';
    return (
      resume +
      this.attempt(() => {
        const path = files.outputPath(name);
        simulation.save(path);
        return `Step ${simulation.step} is saved; a new deck can go on with "retrieve from file '${files.shown(path)}'"`;
      })
    );
  }

  private attempt(save: () => string): string {
    if (this.simulation.step === 0) return '';
    try {
      return save();
    } catch (error) {
      if (!(error instanceof FileError || error instanceof RangeError)) throw error;
      return `Step ${this.simulation.step} could not be saved: ${error.message}`;
    }
  }

  private get resumeCommand(): string {
    const { inputFile } = this.plan;
    const { files } = this.run.job;
    const folder = files.shown(files.outputDirectory);
    return [
      'weft3d resume',
      ...(folder ? ['--output-dir', forShell(folder)] : []),
      ...files.plugins.flatMap(({ url }) => ['--plugin', forShell(files.shown(fileURLToPath(url)))]),
      ...(this.run.options.gpu ? ['--gpu'] : []),
      inputFile === undefined ? '< the same deck' : forShell(inputFile),
    ].join(' ');
  }

  /** Writes a checkpoint, and returns its name. Returns undefined if it would replace the file that was retrieved. */
  private save(isFinished: boolean): string | undefined {
    const { simulation, plan } = this;
    const { job, printer, options, growingFiles, recorders, diagnostics } = this.run;
    const { operation, warnedOf } = this.runState();
    printer.flush();
    const path = simulation.clock.measure('checkpoints', () =>
      this.checkpoints.write(simulation, {
        place: plan.placeBefore(operation),
        dataFiles: Object.fromEntries(job.files.dataHashes ?? []),
        isFinished,
        deckFile: plan.inputFile ?? null,
        options: optionsToRemember(options),
        files: growingFiles.memory,
        records: recorders.memory,
        warnings: diagnostics.lasting.map((warning) => ({ ...warning, severity: 'warning' })),
        warnedOf,
      }),
    );
    return path && job.files.shown(path);
  }
}
