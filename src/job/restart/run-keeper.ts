// Saves a deck's run as it goes and when it ends early, and says how to go on.

import { fileURLToPath } from 'node:url';
import { type Command, isCommand } from '../../decks/warp3d/commands.js';
import { FileError } from '../../formats/files.js';
import type { DeckRun, RunOptions } from '../deck-run.js';
import type { ReadDeck } from '../read-deck.js';
import type { Simulation } from '../simulation.js';
import { Checkpoints } from './checkpoints.js';
import { Fingerprint } from './fingerprint.js';
import type { RunMemory } from './saved-run.js';

const forShell = (word: string): string => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

export class RunKeeper {
  private readonly checkpoints: Checkpoints;
  private readonly commands: readonly Command[];
  private readonly fingerprint: Fingerprint;
  private readonly structure: string;
  private readonly firstStep: number;
  private ownsCheckpoints: boolean;

  constructor(
    private readonly run: DeckRun,
    private readonly simulation: Simulation,
    private readonly read: ReadDeck,
    private readonly options: RunOptions,
  ) {
    const { files, items, resumption } = read;
    this.commands = items.filter(isCommand);
    this.fingerprint = new Fingerprint(this.commands);
    this.firstStep = simulation.step;
    this.structure = simulation.model.fileName;
    const retrieve = this.commands.find((command) => command.kind === 'retrieve');
    const retrieved = retrieve && files.restartPath(retrieve.file, retrieve.location);
    this.checkpoints = new Checkpoints(files, this.structure, options.checkpoint, retrieved);
    this.ownsCheckpoints = resumption !== undefined;
  }

  /** The first checkpoint holds the options, and the state from a restart file that the deck may write over. */
  begin(): void {
    if (!this.options.checkpoint || this.ownsCheckpoints) return;
    this.beforeStep();
    this.save(false);
  }

  /** A deck that only writes results leaves the checkpoints of its structure to the run that made them. */
  beforeStep(): void {
    const earlier = this.ownsCheckpoints ? undefined : this.checkpoints.setAsideEarlier();
    this.ownsCheckpoints = true;
    if (earlier) this.run.printer.print(`\n >> the last checkpoint of an earlier run is kept as ${earlier}\n`);
  }

  afterStep(): void {
    if (this.checkpoints.isDue(this.simulation.step)) this.save(false);
  }

  /** With the last checkpoint, `resume` finds nothing left to do but what is added to the deck. */
  finish(): void {
    if (this.options.checkpoint) this.save(true);
    if (this.ownsCheckpoints) this.checkpoints.keep(this.options.checkpoint ? 1 : 0);
  }

  /** For a run that ends between two steps. Returns the rest of its message. */
  rescue(needsChange: boolean): string {
    const { step } = this.simulation;
    return this.attempt(() => {
      // The checkpoint stays as it is, so that changes that have not helped can be changed again.
      const { resumption, files } = this.read;
      const name = resumption && step === this.firstStep ? files.shown(resumption.path) : this.save(false);
      if (!name) return `Step ${step} is still in the file that the deck retrieves`;
      const retrieve = `, or start a new deck with "retrieve from file '${name}'"`;
      const change = needsChange ? 'put any new steps or solution parameters just before this command and ' : '';
      return `Step ${step} is saved in ${name}; to go on, ${change}run "${this.resumeCommand}"${needsChange ? retrieve : ''}`;
    });
  }

  /** For a run that ends amid the output of a step, where `resume` could not take over. */
  rescueState(): string {
    const { simulation, read } = this;
    if (simulation.step === this.firstStep) return '';
    const name = `${this.structure}_step_${simulation.step}_db`;
    const resume = this.options.checkpoint ? `"${this.resumeCommand}" goes on from the last checkpoint. ` : '';
    return (
      resume +
      this.attempt(() => {
        const path = read.files.outputPath(name);
        simulation.save(path);
        return `Step ${simulation.step} is saved; a new deck can go on with "retrieve from file '${read.files.shown(path)}'"`;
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
    const { deck, files } = this.read;
    const folder = files.shown(files.outputDirectory);
    return [
      'weft3d resume',
      ...(folder ? ['--output-dir', forShell(folder)] : []),
      ...files.plugins.flatMap(({ url }) => ['--plugin', forShell(files.shown(fileURLToPath(url)))]),
      ...(this.options.gpu ? ['--gpu'] : []),
      'file' in deck ? forShell(deck.file) : '< the same deck',
    ].join(' ');
  }

  /** Returns the name of the checkpoint. */
  private save(isFinished: boolean): string | undefined {
    const { run, simulation, read } = this;
    const { position, printer } = run;
    const { vtk, report, solver, patranNames, checkpoint } = this.options;
    printer.flush();
    const path = simulation.clock.measure('checkpoints', () => {
      const memory: RunMemory = {
        position,
        fingerprint: this.fingerprint.upTo(position),
        underWay: this.commands[position]?.kind === 'compute' ? Fingerprint.of([this.commands[position]]) : null,
        isFinished,
        deckFile: 'file' in read.deck ? read.deck.file : null,
        options: { vtk, report, solver, patranNames, checkpoint },
        files: run.runFiles.memory,
        records: run.recorders.memory,
        warnings: read.diagnostics.lasting,
        warnedOf: [...run.warnedOf],
      };
      return this.checkpoints.write({ ...simulation.saved, run: memory });
    });
    return path && read.files.shown(path);
  }
}
