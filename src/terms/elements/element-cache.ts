import type { Material } from '../../materials/core/material.js';
import { axialMaterial } from '../../materials/warp3d/link.js';
import type { Conventions } from '../../model/conventions.js';
import { createMaterial, type MaterialDefinition } from '../../model/materials.js';
import { ruleOf, type Section, typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import type { Quadrature } from '../../space/quadrature.js';
import { Bar, Link } from '../bar/line-elements.js';
import { InterfaceElement, onlyOpensInWarp3d } from '../interface/interface-element.js';
import { ContinuumElement } from '../solid/continuum.js';
import { IncompatibleBrick } from '../solid/incompatible-brick.js';
import type { GradedMaterials } from './grading.js';
import { VolumeIntegrals } from './volume-integrals.js';
import type { WorkingElement } from './working-element.js';

function createElement(section: Section, quadrature: Quadrature, conventions: Conventions): WorkingElement {
  const type = typeOf(section);
  if (type.interface) return new InterfaceElement(type.interface, quadrature, section.surface, conventions);
  if (type.hasIncompatibleModes) return new IncompatibleBrick(type.shape, quadrature);
  if (type.kind === 'bar') return new Bar(section.area);
  return type.kind === 'link' ? new Link() : new ContinuumElement(type.shape, quadrature);
}

/** The materials and the working elements of one thread. */
export class ElementCache {
  private readonly solids = new Map<MaterialDefinition, Material>();
  /** The materials as bars use them, and as interfaces that only open use them. */
  private readonly variants = new Map<MaterialDefinition, Material>();
  private readonly elements = new Map<string, WorkingElement>();
  private readonly integrals = new Map<string, VolumeIntegrals>();

  constructor(
    private readonly definitions: readonly MaterialDefinition[],
    private readonly conventions: Conventions,
    private readonly graded?: GradedMaterials,
  ) {}

  /** Returns whether the element with this index has a material of its own at each point. */
  isGraded(element: number): boolean {
    return this.graded !== undefined && this.graded.ofElement.start[element + 1] > this.graded.ofElement.start[element];
  }

  material(section: Section, element: number, point: number): Material {
    const { graded } = this;
    const definition =
      graded && this.isGraded(element)
        ? graded.definitions[graded.ofElement.entries[graded.ofElement.start[element] + point]]
        : this.definitions[section.material];
    const solid =
      this.solids.get(definition) ??
      cached(this.solids, definition, () => createMaterial(definition, this.conventions));
    if (solid.withoutShear && !this.conventions.interfaceShear && onlyOpensInWarp3d(section))
      return cached(this.variants, definition, () => solid.withoutShear?.() as Material);
    return typeOf(section).kind === 'bar' ? cached(this.variants, definition, () => axialMaterial(solid)) : solid;
  }

  element(section: Section): WorkingElement {
    return cached(this.elements, `${section.type} ${section.rule} ${section.area} ${section.surface}`, () =>
      createElement(section, ruleOf(section), this.conventions),
    );
  }

  volumeIntegrals(section: Section, purpose: 'massQuadrature' | 'bodyQuadrature'): VolumeIntegrals {
    const type = typeOf(section);
    return cached(
      this.integrals,
      `${section.type} ${purpose} ${section.area}`,
      () => new VolumeIntegrals(type.shape, type[purpose], createElement(section, type[purpose], this.conventions)),
    );
  }
}
