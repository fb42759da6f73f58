import { ContinuumElement } from '../elements/continuum.js';
import { VolumeIntegrals } from '../elements/volume-integrals.js';
import type { Material } from '../materials/material.js';
import { createMaterial, type MaterialDefinition } from '../model/materials.js';
import { ruleOf, type Section, typeOf } from '../model/sections.js';

/** Makes each value the first time that its key is asked for. */
export function cached<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

/** One thread's materials and element work spaces. */
export class Toolbox {
  private readonly materials = new Map<number, Material>();
  private readonly elements = new Map<string, ContinuumElement>();
  private readonly integrals = new Map<object, VolumeIntegrals>();

  constructor(private readonly definitions: readonly MaterialDefinition[]) {}

  material(section: Section): Material {
    return cached(this.materials, section.material, () => createMaterial(this.definitions[section.material]));
  }

  element(section: Section): ContinuumElement {
    return cached(
      this.elements,
      `${section.type} ${section.rule}`,
      () => new ContinuumElement(typeOf(section).shape, ruleOf(section)),
    );
  }

  volumeIntegrals(section: Section, purpose: 'massQuadrature' | 'bodyQuadrature'): VolumeIntegrals {
    const type = typeOf(section);
    return cached(this.integrals, type[purpose], () => new VolumeIntegrals(type.shape, type[purpose]));
  }
}
