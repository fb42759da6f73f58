import { extent } from 'd3-array';
import type { Model } from '../model/model.js';
import { typeOf } from '../model/sections.js';
import { sharedReals } from '../parallel/shared.js';
import { isSolid } from '../space/element-type.js';
import type { Dependencies, SpaceNodes } from '../space/nodal-space.js';
import { NodalSpace } from '../space/nodal-space.js';
import { ElementCache } from './elements/element-cache.js';
import type { GradedMaterials } from './elements/grading.js';
import { gradeMaterials } from './elements/grading.js';
import type { Layout } from './elements/layout.js';
import { layOutBlocks } from './elements/layout.js';
import { lumpMasses } from './inertia/masses.js';
import type { Skeleton } from './skeleton.js';
import { findSkeleton } from './skeleton.js';

/** The entry (xy, xy) of a 6×6 stiffness. */
const SHEAR_ENTRY = 21;

/** All that follows from the mesh and the materials of a model, and never changes during an analysis. */
export class Discretization {
  readonly layout: Layout;
  /** The coordinates x, y and z of each node, in shared memory. */
  readonly coordinates: Float64Array;
  /** The materials at the points of graded elements, or undefined if no material is graded. */
  readonly graded: GradedMaterials | undefined;
  /** The materials and working elements of the main thread. */
  readonly cache: ElementCache;
  /** The lumped mass of each node. */
  readonly masses: Float64Array;
  readonly hasMass: boolean;
  readonly hasFiniteStrain: boolean;
  /** The least shear modulus of a solid over the largest. The forces in a soft part may be smaller by that much. */
  readonly stiffnessContrast: number;

  private foundSkeleton: Skeleton | undefined;

  /** The model must be complete and valid. */
  constructor(readonly model: Model) {
    this.layout = layOutBlocks(model);
    this.coordinates = sharedReals(model.mesh.data.coordinates);
    this.graded = gradeMaterials(model);
    this.cache = new ElementCache(model.data.materials.definitions, model.data.conventions, this.graded);
    this.masses = lumpMasses(model, this.layout, this.cache);
    this.hasMass = this.masses.some(Boolean);
    const { blocks, elementInSlot } = this.layout;
    this.hasFiniteStrain = blocks.some(({ section }) => section.finiteStrain);
    const moduli = blocks
      .filter(({ section }) => isSolid(typeOf(section)))
      .map(({ first }) => this.shearModulusOf(elementInSlot[first]))
      .filter((modulus) => modulus > 0);
    const [least = 1, most = 1] = extent(moduli);
    this.stiffnessContrast = least / most;
  }

  get skeleton(): Skeleton {
    this.foundSkeleton ??= findSkeleton(this.model.mesh);
    return this.foundSkeleton;
  }

  /** Returns the elastic shear modulus of a solid, at its first point and at the temperature 0. */
  shearModulusOf(element: number): number {
    return this.cache.material(this.model.mesh.sectionAt(element), element, 0).elasticStiffness(0)[SHEAR_ENTRY];
  }

  /** Numbers the unknowns for the given multipoint equations. */
  createSpace(dependencies: Dependencies): NodalSpace {
    const { mesh, constraints } = this.model;
    const nodes: SpaceNodes = {
      coordinates: this.coordinates,
      order: this.layout.nodeOrder,
      numberOf: (node) => mesh.nodes.numberOf(node),
      hasLocalAxes: (node) => constraints.data.transformations.some(({ nodes: own }) => own.includes(node)),
    };
    return new NodalSpace(nodes, dependencies);
  }
}
