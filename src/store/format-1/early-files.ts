// Files of format 1 from before crack growth, contact and multipoint equations have no `fracture`, and lack the parts
// below too. The release opened them, and so they are completed here. Any other file must have every part.

import type { Counts } from './parts.js';

type Tree = Readonly<Record<string, unknown>>;

const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);

/** Adds to `given` whatever only `missing` has, at any depth. */
function completed(given: unknown, missing: unknown): unknown {
  if (!(isTree(given) && isTree(missing))) return given === undefined ? missing : given;
  return {
    ...given,
    ...Object.fromEntries(Object.entries(missing).map(([key, part]) => [key, completed(given[key], part)])),
  };
}

const NO_GROWTH = {
  type: null,
  release: null,
  releaseSteps: 5,
  releaseFraction: 0.1,
  planeNormal: null,
  planeCoordinate: 0,
  planeTolerance: 1e-5,
  cellHeight: null,
  criticalPorosity: 0.2,
  cohesiveMultiplier: 5,
  pprFraction: 0.9,
  smcs: null,
  smcsWeighted: true,
  regularization: null,
  distortion: null,
  sequential: false,
  killOrder: [],
  initiationAngle: null,
  releaseAngle: null,
  initiationDistance: null,
  releaseDistance: null,
  characteristicLength: null,
  constantFront: false,
  masters: [],
  frontNodeCount: null,
  overshootControl: false,
  overshootPercent: 5,
  minimumPercent: 0.1,
  loadControl: false,
  minimumSteps: 6,
  porosityChange: null,
  strainChange: 0.01,
  displacementChange: 0.2,
  alphaMin: 0.75,
  alphaMax: 2,
  allowableRelease: 100,
  killLimit: null,
  stopElements: [],
  stopNodes: [],
};

function missingParts({ nodes, elements }: Counts): Tree {
  const none = new Float64Array(0);
  const growth = {
    step: 0,
    overshootFactor: 1,
    wasCut: false,
    elementReleases: [],
    watched: none,
    isReduced: false,
    calmChanges: [],
    smcsSums: none,
    nodeReleases: [],
    masters: {},
    angles: {},
    enforced: 0,
  };
  return {
    model: {
      materials: { crystals: [] },
      constraints: { equations: [], ties: [], releases: [] },
      initial: { stresses: none },
      contact: { shapes: [], definedCount: 0 },
      grading: {},
      growth: { parameters: NO_GROWTH, deletions: [], enforced: 0 },
      parameters: { initialStateStep: 0, jCutoff: null, jRatioIncrease: null, secondStepK: null },
    },
    history: {
      routineForce: none,
      contactClock: {},
      loadFactor: 1,
      contractions: [],
      iterations: 2,
      energies: { killed: 0, killedPlastic: 0 },
    },
    state: {
      support: new Float64Array(3 * nodes),
      element_status: new Uint8Array(elements),
      released: new Uint8Array(3 * nodes),
      orphaned: new Uint8Array(nodes),
      killed_work: new Float64Array(2),
    },
    fracture: { growth, initialWork: none, j: {} },
  };
}

const MISSING_OF_DECK = {
  growthOutput: {
    status: false,
    order: [],
    top: null,
    states: null,
    stateSteps: [],
    deletedFile: null,
    removedFile: null,
  },
  surfaces: [],
  tables: [],
  vtk: null,
  history: [],
  domain: null,
};

/** The part of the contents that is known before their schema is tested. */
export interface Outline extends Tree {
  readonly model: Tree & { readonly mesh: Tree & { readonly sections: readonly Tree[] } };
}

export function completeEarlyFile(contents: Outline, counts: Counts): unknown {
  const { model, fracture, deck } = contents;
  if (fracture !== undefined || model.growth !== undefined) return contents;
  const sections = model.mesh.sections.map((section) => ({ area: 0, surface: 'middle', ...section }));
  const missing = { ...missingParts(counts), deck: deck === undefined ? undefined : MISSING_OF_DECK };
  return completed({ ...contents, model: { ...model, mesh: { ...model.mesh, sections } } }, missing);
}
