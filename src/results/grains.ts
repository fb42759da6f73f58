// The committed grains of polycrystals.

import * as at from '../kernels/grain-layout.js';
import { Aggregate } from '../materials/crystal/aggregate.js';
import { curl } from '../materials/crystal/curl.js';
import { planeFamily } from '../materials/crystal/lattices.js';
import { type GrainReading, LATTICE, type Phase, ROTATION } from '../materials/crystal/phase.js';
import { gatherNodal } from '../mesh/gather.js';
import type { Solution } from '../problem/solution.js';
import { multiply3 } from '../tensor/dense.js';
import { IDENTITY } from '../tensor/matrix.js';
import { type Vector3, vectorAt, weightedSum } from '../tensor/vector.js';
import { MATERIAL_STATE } from '../terms/elements/layout.js';
import { StateGradient } from '../terms/polycrystal/state-gradient.js';

export interface Grain extends GrainReading {
  readonly phase: Phase;
  /** The present orientation matrix g, and its Euler angles in the convention and units of the input. */
  readonly orientation: Float64Array;
  readonly angles: readonly number[];
  /** The slips and the plastic strain increment of the last step. */
  readonly slips: readonly number[];
  readonly plasticIncrement: Float64Array;
}

interface GrainPoint {
  /** The part of the point's state that comes before its grains; see materials/crystal/phase.ts. */
  readonly header: Float64Array;
  grain(index: number): Grain;
}

export interface Polycrystal {
  readonly material: Aggregate;
  readonly points: readonly GrainPoint[];
  /** Returns Nye's tensor, row by row. */
  nye(): Float64Array;
}

function readGrain({ layout, phases, texture }: Aggregate, header: Float64Array, index: number): Grain {
  const record = header.subarray(layout.headerSize + index * layout.recordSize);
  const phase = phases[record[at.CRYSTAL]];
  const reading = phase.read(record, header, layout.slipCapacity);
  const [unrotated, orientation] = [new Float64Array(9), new Float64Array(9)];
  multiply3(record.subarray(at.ORIENTATION), reading.plasticRotation, unrotated);
  multiply3(unrotated, header.subarray(ROTATION), orientation, true);
  return {
    ...reading,
    phase,
    orientation,
    angles: texture.angles(orientation),
    slips: [...record.subarray(at.SLIPS, at.SLIPS + phase.lattice.length / 9)],
    plasticIncrement: record.slice(at.PLASTIC_INCREMENT, at.PLASTIC_INCREMENT + 6),
  };
}

/** Returns the grains of an element, or undefined if it has none or is killed. */
export function polycrystalOf(solution: Solution, element: number): Polycrystal | undefined {
  const { section, recordSize } = solution.blockOf(element);
  const material = solution.discretization.cache.material(section, element, 0);
  if (!(material instanceof Aggregate) || !solution.damage.isAlive(element)) return undefined;
  return {
    material,
    points: solution
      .pointsOf(element, MATERIAL_STATE)
      .map((header) => ({ header, grain: (index) => readGrain(material, header, index) })),
    nye() {
      if (material.phases[0].method !== at.RATE_FORM) return new Float64Array(9);
      const nodes = solution.model.mesh.nodesAt(element);
      const coordinates = new Float64Array(3 * nodes.length);
      gatherNodal(solution.discretization.coordinates, nodes, 0, coordinates);
      const records = solution.recordsOf(element);
      const { conventions } = solution.model.data;
      const gradient = new StateGradient(section, conventions);
      gradient.find(coordinates, records, MATERIAL_STATE + LATTICE, recordSize);
      // The Jacobian is that of the last point, and so is the rotation.
      const rotation = records.subarray(records.length - recordSize + MATERIAL_STATE + ROTATION);
      return curl(gradient.values, conventions.objectiveCrystal ? rotation : IDENTITY, new Float64Array(9)).map(
        (value) => 0 - value,
      );
    },
  };
}

/** Returns the present normals of a family of planes in all grains of a point, in global axes. */
export function polesOf({ material, points }: Polycrystal, point: number, plane: Vector3): Vector3[] {
  const families = new Map(material.phases.map((phase) => [phase, planeFamily(phase.slipType, plane)]));
  return Array.from({ length: material.layout.count }, (_, index) => points[point].grain(index)).flatMap(
    ({ phase, orientation }) => {
      const axes = [0, 1, 2].map((row) => vectorAt(orientation, row));
      return (families.get(phase) ?? []).map((normal) => weightedSum(normal, axes));
    },
  );
}
