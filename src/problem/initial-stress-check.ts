import { PropertyError } from '../materials/core/declaration.js';
import { InitialYield } from '../materials/core/initial-yield.js';
import { materialAxes } from '../model/axes.js';
import { ModelError } from '../model/checks.js';
import { type MaterialDefinition, modelOf, outsideSurfaceWarning, stateOf, stateSizeOf } from '../model/materials.js';
import type { Model } from '../model/model.js';
import { ruleOf } from '../model/sections.js';
import { cached } from '../parallel/cached.js';
import type { ElementCache } from '../terms/elements/element-cache.js';

/** Tries the initial stress of each element on its material. */
class InitialStressCheck {
  /** For each material, the indices of the elements whose stress lies outside its yield surface. */
  readonly outside = new Map<MaterialDefinition, number[]>();
  private readonly probes = new Map<MaterialDefinition, { surface: InitialYield; state: Float64Array }>();

  constructor(
    private readonly model: Model,
    private readonly cache: ElementCache,
  ) {}

  /** Returns why an element cannot take its stress, as a clause, or undefined if it can. */
  take(element: number, stress: Float64Array): string | undefined {
    const { mesh, data } = this.model;
    const section = mesh.sectionAt(element);
    const definition = data.materials.definitions[section.material];
    const { name, isPathIndependent, startsUnstrained } = modelOf(definition);
    if (isPathIndependent || startsUnstrained) return `which the ${name} model cannot take`;
    const { grains, takesStretch } = this.cache.material(section, element, 0);
    if (grains || (definition.plugin && !takesStretch)) return undefined;
    const { surface, state } = cached(this.probes, definition, () => ({
      surface: new InitialYield(definition.plugin ? [] : stateOf(definition)),
      state: new Float64Array(stateSizeOf(definition)),
    }));
    const conditions = {
      element: mesh.elements.numberOf(element),
      stress,
      axes: section.axes && materialAxes(section.axes),
    };
    const nodes = Array.from(mesh.nodesAt(element));
    const temperature = nodes.reduce((sum, node) => sum + (data.initial.temperatures[node] ?? 0), 0) / nodes.length;
    const pointCount = this.cache.isGraded(element) ? ruleOf(section).points.length : 1;
    for (let point = 0; point < pointCount; point++) {
      const material = this.cache.material(section, element, point);
      try {
        material.initialize?.(state.fill(0), conditions);
      } catch (error) {
        if (!(error instanceof PropertyError)) throw error;
        return `which no elastic strain of material ${definition.name} gives`;
      }
      if (!surface.isOutside(material, state, stress, temperature)) continue;
      cached(this.outside, definition, () => []).push(element);
      break;
    }
    return undefined;
  }
}

/**
 * Returns a fault for each element that cannot take its initial stress, and warns once for each material whose yield
 * surface some stresses lie outside.
 */
export function checkInitialStresses(model: Model, cache: ElementCache): ModelError[] {
  const { stresses } = model.data.initial;
  const { elements } = model.mesh;
  const check = new InitialStressCheck(model, cache);
  const faults: ModelError[] = [];
  for (let element = 0; 6 * element < stresses.length; element++) {
    const stress = stresses.subarray(6 * element, 6 * element + 6);
    const fault = stress.some(Boolean) && check.take(element, stress);
    const number = elements.numberOf(element);
    if (fault) faults.push(new ModelError(`element ${number} has an initial stress, ${fault}`, number));
  }
  for (const [definition, outside] of check.outside)
    model.onWarning(outsideSurfaceWarning(definition, elements.describe(outside)));
  return faults;
}
