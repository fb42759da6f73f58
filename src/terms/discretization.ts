import type { Model } from '../model/model.js';
import { sharedReals } from '../parallel/shared.js';
import type { Dependencies, SpaceNodes } from '../space/nodal-space.js';
import { NodalSpace } from '../space/nodal-space.js';
import { ElementCache } from './elements/element-cache.js';
import type { GradedMaterials } from './elements/grading.js';
import { gradeMaterials } from './elements/grading.js';
import type { Layout } from './elements/layout.js';
import { layOutBlocks } from './elements/layout.js';
import { lumpMasses } from './inertia/masses.js';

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

  /** The model must be complete and valid. */
  constructor(readonly model: Model) {
    this.layout = layOutBlocks(model);
    this.coordinates = sharedReals(model.mesh.data.coordinates);
    this.graded = gradeMaterials(model);
    this.cache = new ElementCache(model.data.materials.definitions, this.graded);
    this.masses = lumpMasses(model, this.layout, this.cache);
    this.hasMass = this.masses.some(Boolean);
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
