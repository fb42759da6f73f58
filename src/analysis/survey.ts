// What can be said of an analysis from its mesh and its constraints, without any state or matrix.

import { type Layout, layOutBlocks } from '../engine/blocks.js';
import { ConstraintMap, findFrames } from '../engine/constraint-map.js';
import { Damage } from '../engine/damage.js';
import { gradeMaterials } from '../engine/grading.js';
import { lumpMasses } from '../engine/masses.js';
import { Numbering } from '../engine/numbering.js';
import { findRigidMotion } from '../engine/rigid-motion.js';
import { ElementCache } from '../engine/toolbox.js';
import { ModelError } from '../model/checks.js';
import type { Model } from '../model/model.js';
import { resolveDependencies } from '../model/multipoint.js';
import { notHeld } from './failures.js';

export class Survey {
  readonly masses: Float64Array;
  private readonly coordinates: Float64Array;
  private readonly layout: Layout;

  /** The mesh must be whole. */
  constructor(readonly model: Model) {
    this.layout = layOutBlocks(model);
    this.coordinates = model.mesh.data.coordinates;
    this.masses = lumpMasses(
      model,
      this.layout,
      new ElementCache(model.data.materials.definitions, gradeMaterials(model)),
    );
  }

  /** Throws a `ModelError` if the present constraints leave a rigid motion free. */
  requireSupport(): void {
    const { model, layout, coordinates, masses } = this;
    const { mesh, constraints } = model;
    const numbering = new Numbering(layout, coordinates, resolveDependencies(constraints.data, mesh.nodes));
    const map = new ConstraintMap(
      numbering,
      findFrames(constraints.data, mesh.nodeCount),
      constraints.data,
      new Damage(mesh),
    );
    const loose = findRigidMotion({ model, numbering, masses }, map);
    if (loose !== undefined) throw new ModelError(notHeld({ model, numbering, coordinates }, loose).reason);
  }
}
