// The public API. Whatever is exported here must keep working in every later release.

export { FileError } from './formats/files.js';
export { GpuError } from './job/gpu.js';
export { readMesh } from './job/mesh-files.js';
export { loadPlugin } from './job/plugins.js';
export { type Deck, type DeckOptions, type DeckOutcome, type Diagnostic, runDeck } from './job/run-deck.js';
export { Simulation, type SimulationOptions } from './job/simulation.js';
export type { PluginDefinition, PluginHardening, PluginMaterial, PluginPoint } from './materials/plugins/interface.js';
export type { Box } from './model/box.js';
export { ModelError } from './model/checks.js';
export type { Domain, WholeFront } from './model/domain.js';
export type { GrowthParameters } from './model/growth.js';
export { Model } from './model/model.js';
export type { SolutionParameters } from './model/parameters.js';
export type { PathLeg, PointPath } from './model/path.js';
export { type SimulationEvent, StopCondition } from './procedures/events.js';
export { drivePoint } from './procedures/point/path-run.js';
export type { SolverName } from './procedures/solvers/solver-choice.js';
export type { DomainResult } from './results/fracture-values.js';
export { AnalysisError } from './terms/failure.js';
