import type { ShapeFunctions } from '../../mesh/cell.js';
import { faceSlopes, weighNodes } from '../../mesh/face-geometry.js';
import type { Model } from '../../model/model.js';
import { placeOfLoad } from '../../model/pattern-summary.js';
import { faceOf } from '../../model/sections.js';
import type { Face } from '../../space/element-type.js';
import { cross, difference, dot, length, type Vector3, vectorAt } from '../../tensor/vector.js';
import { follows } from './following.js';

type Slopes = ReturnType<typeof faceSlopes>;

/** A collapsed corner has no normal, so it borrows the normal at this share of the way from the centre to it. */
const NEAR_CORNER = 0.9;

/** Nodal forces for uniform loads on one face of a type of element. */
export class FaceLoads {
  private readonly pointValues: number[][];
  private readonly pointSlopes: Slopes[];
  private readonly nodeSlopes: Slopes[];
  private readonly nearNodeSlopes: Slopes[];

  constructor(
    shape: ShapeFunctions,
    private readonly face: Face,
    /** Whether a pressure acts along the normals at the integration points. WARP3D interpolates those at the nodes. */
    private readonly takesTrueNormals: boolean,
  ) {
    const slopesAt = (point: Vector3): Slopes => faceSlopes(shape, face, point);
    const near = (point: Vector3, axis: number): number =>
      face.centre[axis] + NEAR_CORNER * (point[axis] - face.centre[axis]);
    const nodePoints = face.nodes.map((node) => shape.nodes[node]);
    this.pointValues = face.quadrature.points
      .map((point) => shape.values(point))
      .map((values) => face.nodes.map((node) => values[node]));
    this.pointSlopes = face.quadrature.points.map(slopesAt);
    this.nodeSlopes = nodePoints.map(slopesAt);
    this.nearNodeSlopes = nodePoints.map((point) => slopesAt([near(point, 0), near(point, 1), near(point, 2)]));
  }

  /** Adds the forces of a pressure and of a traction in global axes to `force`. */
  addForces(positions: Float64Array, pressure: number, traction: Vector3, force: Float64Array): void {
    const { nodes, quadrature } = this.face;
    const areaVectors = this.pointSlopes.map((slopes) => this.areaVector(positions, slopes));
    const areas = areaVectors.map((vector, point) => length(vector) * quadrature.weights[point]);
    const negligible = 1e-8 * areas.reduce((sum, area) => sum + area);
    const normals = this.takesTrueNormals ? [] : nodes.map((_, a) => this.unitNormal(positions, a, negligible));
    for (let point = 0; point < areas.length; point++) {
      const values = this.pointValues[point];
      const size = length(areaVectors[point]) || 1;
      for (let i = 0; i < 3; i++) {
        let normal = this.takesTrueNormals ? areaVectors[point][i] / size : 0;
        for (let a = 0; a < normals.length; a++) normal += values[a] * normals[a][i];
        const load = (pressure * normal + traction[i]) * areas[point];
        for (let a = 0; a < nodes.length; a++) force[3 * nodes[a] + i] += values[a] * load;
      }
    }
  }

  private unitNormal(positions: Float64Array, faceNode: number, negligible: number): Vector3 {
    let normal = this.areaVector(positions, this.nodeSlopes[faceNode]);
    if (length(normal) <= negligible) normal = this.areaVector(positions, this.nearNodeSlopes[faceNode]);
    const size = length(normal) || 1;
    return [normal[0] / size, normal[1] / size, normal[2] / size];
  }

  private areaVector(positions: Float64Array, slopes: Slopes): Vector3 {
    return cross(weighNodes(this.face, positions, slopes[0]), weighNodes(this.face, positions, slopes[1]));
  }
}

/** A face is flat if no node lies farther than this share of its size from the plane of its first three corners. */
const FLATNESS = 1e-4;

/** Returns whether a pressure acts on a face that is not flat, and is found once for a step. */
export function pressesCurvedFace(model: Model): boolean {
  const { mesh } = model;
  return model.loads.summary.keysOf('pressure').some((key) => {
    const { element, face } = placeOfLoad(key);
    if (follows(model, 'pressure', element)) return false;
    const own = mesh.nodesAt(element);
    const nodes = new Set(faceOf(mesh.sectionAt(element), face).nodes.map((a) => own[a]));
    const [origin, ...others] = [...nodes].map((node) => vectorAt(mesh.data.coordinates, node));
    const [first, second, ...rest] = others.map((position) => difference(position, origin));
    if (rest.length === 0) return false;
    const normal = cross(first, second);
    return rest.some((offset) => Math.abs(dot(offset, normal)) > FLATNESS * length(normal) * length(second));
  });
}
