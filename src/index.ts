// The public API. Whatever is exported here must keep working in every later release.

export type { Deck, DeckOptions } from './decks/warp3d/deck-options.js';
export { runDeck } from './decks/warp3d/run-deck.js';
export { FileError } from './formats/files.js';
export type { Diagnostic } from './formats/location.js';
export type { PluginDefinition, PluginHardening, PluginMaterial, PluginPoint } from './materials/plugins/interface.js';
export type { Box } from './model/box.js';
export { ModelError } from './model/checks.js';
export type { ConventionsName } from './model/conventions.js';
export type { Domain, WholeFront } from './model/domain.js';
export type { GrowthParameters } from './model/growth.js';
export { Model } from './model/model.js';
export type { SolutionParameters } from './model/parameters.js';
export type { PathLeg, PointPath } from './model/path.js';
export { type SimulationEvent, StopCondition } from './procedures/events.js';
export { drivePoint } from './procedures/point/path-run.js';
export type { SolverName } from './procedures/solvers/solver-choice.js';
export type { DomainResult } from './results/fracture-values.js';
export type { VolumeMeans } from './results/volume-means.js';
export { GpuError } from './run/gpu.js';
export { readMesh } from './run/mesh-files.js';
export type { DeckOutcome } from './run/outcome.js';
export { loadPlugin } from './run/plugins.js';
export { Simulation, type SimulationOptions } from './simulation/simulation.js';
export { AnalysisError } from './terms/failure.js';
