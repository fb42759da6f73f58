import { ContinuumElement, type WorkingElement } from '../elements/continuum.js';
import type { Quadrature } from '../elements/element-type.js';
import { VolumeIntegrals } from '../elements/volume-integrals.js';
import { axialMaterial } from '../materials/link.js';
import type { Material } from '../materials/material.js';
import { createMaterial, type MaterialDefinition } from '../model/materials.js';
import { ruleOf, type Section, typeOf } from '../model/sections.js';
import type { GradedMaterials } from './grading.js';

/** Makes each value the first time that its key is asked for. */
export function cached<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

function createElement(section: Section, quadrature: Quadrature): WorkingElement {
  const { line, interface: between, shape } = typeOf(section);
  if (between) return between.create(quadrature, section.surface);
  return line ? line.create(section.area) : new ContinuumElement(shape, quadrature);
}

/** One thread's materials and element work spaces. */
export class Toolbox {
  private readonly solids = new Map<MaterialDefinition, Material>();
  /** Of bars, and of interfaces that only open. */
  private readonly variants = new Map<MaterialDefinition, Material>();
  private readonly elements = new Map<string, WorkingElement>();
  private readonly integrals = new Map<string, VolumeIntegrals>();

  constructor(
    private readonly definitions: readonly MaterialDefinition[],
    private readonly graded?: GradedMaterials,
  ) {}

  /** Whether an element, by index, has a material of its own at each point. */
  isGraded(element: number): boolean {
    return this.graded !== undefined && this.graded.ofElement.start[element + 1] > this.graded.ofElement.start[element];
  }

  material(section: Section, element: number, point: number): Material {
    const { graded } = this;
    const definition =
      graded && this.isGraded(element)
        ? graded.definitions[graded.ofElement.entries[graded.ofElement.start[element] + point]]
        : this.definitions[section.material];
    const solid = this.solids.get(definition) ?? cached(this.solids, definition, () => createMaterial(definition));
    if (solid.withoutShear && section.surface !== 'middle' && typeOf(section).interface?.onlyOpensOnSymmetryPlane)
      return cached(this.variants, definition, () => solid.withoutShear?.() as Material);
    return section.area > 0 ? cached(this.variants, definition, () => axialMaterial(solid)) : solid;
  }

  element(section: Section): WorkingElement {
    return cached(this.elements, `${section.type} ${section.rule} ${section.area} ${section.surface}`, () =>
      createElement(section, ruleOf(section)),
    );
  }

  volumeIntegrals(section: Section, purpose: 'massQuadrature' | 'bodyQuadrature'): VolumeIntegrals {
    const type = typeOf(section);
    return cached(
      this.integrals,
      `${section.type} ${purpose} ${section.area}`,
      () => new VolumeIntegrals(type.shape, type[purpose], createElement(section, type[purpose])),
    );
  }
}
