import { Aggregate } from '../materials/crystal/aggregate.js';
import { GRAIN_COUNT } from '../materials/crystal/texture.js';
import { gatherNodal } from '../mesh/gather.js';
import { ModelError } from '../model/checks.js';
import { conventionsOf } from '../model/conventions.js';
import { createMaterial, modelOf, uncorrectedWarnings } from '../model/materials.js';
import type { Model } from '../model/model.js';
import { findRescaledNodes } from '../model/multipoint.js';
import { ElementCache } from '../terms/elements/element-cache.js';
import { gradeMaterials } from '../terms/elements/grading.js';
import { GEOMETRY_ONLY } from '../terms/elements/working-element.js';
import type { KeptDependencies } from './dependencies.js';
import { warnOfDuplicateSolids } from './duplicate-solids.js';
import { checkInitialStresses } from './initial-stress-check.js';
import { usedMaterials } from './material-corrections.js';

/** The gradients would overflow at a point with a smaller volume than this. */
const LEAST_VOLUME = 1e-90;

function findFlatPoint(volumes: Float64Array): number {
  for (let point = 0; point < volumes.length; point++)
    if (volumes[point] > 0 && volumes[point] < LEAST_VOLUME) return point;
  return -1;
}

export function findInvertedElements(model: Model): ModelError[] {
  const { mesh, data } = model;
  const cache = new ElementCache(data.materials.definitions, data.conventions);
  const elements = mesh.data.sections.map((section) => cache.element(section));
  const { coordinates, incidences, incidenceStart, sectionNumbers } = mesh.data;
  const faults: ModelError[] = [];
  for (let index = 0; index < mesh.elementCount; index++) {
    const element = elements[sectionNumbers[index] - 1];
    gatherNodal(coordinates, incidences, incidenceStart[index], element.coordinates);
    const inverted = element.findStrains(GEOMETRY_ONLY);
    const point = inverted >= 0 ? inverted : findFlatPoint(element.volumes);
    if (point < 0) continue;
    const message = `${mesh.elements.describe([index])} is inside out or flat at integration point ${point + 1}; check the order of its nodes`;
    faults.push(new ModelError(message, mesh.elements.numberOf(index)));
  }
  return faults;
}

function findUnusedNodes({ mesh, constraints }: Model): number[] {
  const { incidences, incidenceStart, incidenceCount } = mesh.data;
  const used = new Uint8Array(mesh.nodeCount);
  for (let index = 0; index < mesh.elementCount; index++) {
    for (let k = 0; k < incidenceCount[index]; k++) used[incidences[incidenceStart[index] + k]] = 1;
  }
  for (const { entries } of constraints.data.equations) for (const entry of entries) used[Math.floor(entry / 3)] = 1;
  return used.includes(0) ? Array.from(used.keys()).filter((node) => !used[node]) : [];
}

/** Returns at most one fault for each crystal material, since its next element would have the same. */
function findGrainFaults({ mesh, data, onWarning }: Model): ModelError[] {
  const { definitions } = data.materials;
  const materials = definitions.map((each) =>
    modelOf(each).parameters.includes(GRAIN_COUNT) ? createMaterial(each) : undefined,
  );
  if (!materials.some(Boolean)) return [];
  const faults: ModelError[] = [];
  const warned = new Set<string>();
  for (let at = 0; at < mesh.elementCount; at++) {
    const element = mesh.elements.numberOf(at);
    const index = mesh.sectionAt(at).material;
    const material = materials[index];
    if (!(material instanceof Aggregate)) continue;
    const { name, model } = definitions[index];
    const [found, needed] = [material.texture.rowCount(element), material.texture.count];
    const rows = `the grains of material ${name} have ${found} rows for element ${element}, and n_crystals is ${needed}`;
    if (found > needed && !warned.has(name)) {
      warned.add(name);
      onWarning(`${rows}; the first ones are taken`);
    }
    const expands =
      modelOf(definitions[index]).startsUnstrained && !Number.isNaN(mesh.data.expansion[6 * at] ?? Number.NaN);
    const isUnoriented = material.texture.readsMesh && !mesh.orientationAt(at);
    if (found >= needed && !expands && !isUnoriented) continue;
    faults.push(
      new ModelError(
        expands
          ? `element ${element} has a thermal expansion, which the ${model} model cannot take`
          : isUnoriented
            ? `the mesh gives element ${element} no orientation for material ${name}`
            : rows,
        element,
      ),
    );
    materials[index] = undefined;
  }
  return faults;
}

/** A step with less strain than this moves too little for its slip resistance to matter. */
const LEAST_STEP_STRAIN = 1e-6;

/** Warns of crystals whose mechanical threshold has no meaning at the initial temperature and the rate of a step. */
function warnOfThresholds(model: Model): void {
  for (const definition of usedMaterials(model)) {
    const material = modelOf(definition).citedCrystals && createMaterial(definition);
    if (!(material instanceof Aggregate)) continue;
    const temperature = model.data.initial.temperatures.reduce((most, each) => Math.max(most, each), 0);
    const rate = Math.max(...material.phases.map((phase) => phase.leastRate?.(temperature) ?? 0));
    if (rate * model.parameters.timeStep > LEAST_STEP_STRAIN)
      model.onWarning(
        `material ${definition.name}: at the temperature ${temperature}, a threshold of mts hardening falls to zero at the strain rate ${rate.toPrecision(3)}. At lower rates its formula has no meaning, and may rise again as in WARP3D; check g_0_y, g_0_v, b and boltz`,
      );
  }
}

function findMaterialFaults(model: Model): ModelError[] {
  for (const definition of usedMaterials(model))
    for (const warning of uncorrectedWarnings(definition, model.data.conventions)) model.onWarning(warning);
  warnOfThresholds(model);
  const faults = findGrainFaults(model);
  let cache: ElementCache;
  try {
    // The check is of the true yield surface, which a virgin Gurson point of WARP3D does not keep to.
    cache = new ElementCache(model.data.materials.definitions, conventionsOf('exact'), gradeMaterials(model));
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return [...faults, error];
  }
  return [...faults, ...checkInitialStresses(model, cache)];
}

/** Returns all the faults that keep a mesh from being analysed. Warnings go to the model's listener. */
export function checkMesh(model: Model): ModelError[] {
  const gaps = model.mesh.findGaps();
  if (gaps.length > 0) return gaps;
  warnOfDuplicateSolids(model);
  const unused = findUnusedNodes(model);
  if (unused.length > 0)
    model.onWarning(
      `no element uses ${model.mesh.nodes.describe(unused)}; such a node never moves, and loads on it do nothing`,
    );
  const rescaled = model.data.conventions.trueTies ? [] : findRescaledNodes(model.constraints.data);
  if (rescaled.length > 0)
    model.onWarning(
      `as in WARP3D, the ties of ${model.mesh.nodes.describe(rescaled)} leave out the fixed nodes of their primary faces, which gives false stresses there; for true ones, give "exact on" in the tie`,
    );
  return [...findInvertedElements(model), ...findMaterialFaults(model)];
}

/** Throws unless the steps from `first` to `last` can be started. */
export function checkSteps(model: Model, dependencies: KeptDependencies, first: number, last: number): void {
  const { loads, parameters } = model;
  dependencies.update();
  if (loads.summary.hasRoutine) model.routine('nodalLoads');
  loads.requireSteps(first, last);
  if (Object.keys(parameters.convergence).length === 0) {
    throw new ModelError(
      'no convergence test is defined; give one such as "convergence test norm residual tolerance 0.01"',
    );
  }
}
