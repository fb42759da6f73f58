import { type ElementFunctions, loadElementKernels } from '../kernels/element.js';
import { EXACT_TERMS, NO_TERMS, POINT_SIZE, WARP3D_TERMS } from '../kernels/point-layout.js';
import type { Quadrature, Shape } from './element-type.js';

/** How an element turns displacements into strains. */
export interface Formulation {
  finiteStrain: boolean;
  bbar: boolean;
  /** The share of the dilatation that a B-bar element still takes at the point. */
  stabilization: number;
  /** Whether a finite-strain tangent has the stress terms Q. */
  stressTerms: boolean;
  /** For a material that takes the stretch. Its tangent is exact, so the stiffness gets the exact stress terms. */
  withStretch?: boolean;
}

/** What the engine needs of any element. */
export type WorkingElement = Omit<
  Pick<ContinuumElement, keyof ContinuumElement>,
  'nodeCount' | 'pointCount' | 'stretches' | 'findSkewStiffness' | 'describePoints'
>;

/**
 * Works on one isoparametric solid element at a time. Fill the nodal arrays, find the strains, write the stresses
 * and tangents, and then find the force and the stiffness, in that order.
 */
export class ContinuumElement {
  readonly nodeCount: number;
  readonly pointCount: number;

  /** [node][3]: the initial position, the displacement at the start of the step, and its change over the step. */
  readonly coordinates: Float64Array;
  readonly displacement: Float64Array;
  readonly increment: Float64Array;

  /** An array per point, in the unrotated frame. */
  readonly strains: readonly Float64Array[];
  readonly stresses: readonly Float64Array[];
  readonly tangents: readonly Float64Array[];
  readonly stretches: readonly Float64Array[];
  /** The volume of each point: at the end of the step in finite strain, else the initial one. */
  readonly volumes: Float64Array;

  readonly force: Float64Array;
  /** [row node][column node][3][3]. The blocks above the diagonal are not filled. */
  readonly stiffness: Float64Array;

  private readonly kernels: ElementFunctions;
  private readonly descriptions: Float64Array;

  constructor(shape: Shape, { points, weights }: Quadrature) {
    const nodeCount = shape.nodes.length;
    const pairCount = Math.ceil(points.length / 2);
    const { functions, array } = loadElementKernels(nodeCount, pairCount);
    const perPoint = (all: Float64Array, size: number): Float64Array[] =>
      points.map((_, point) => all.subarray(size * point, size * (point + 1)));
    this.kernels = functions;
    this.nodeCount = nodeCount;
    this.pointCount = points.length;
    this.coordinates = array('coordinates', 3 * nodeCount);
    this.displacement = array('displacement', 3 * nodeCount);
    this.increment = array('increment', 3 * nodeCount);
    this.strains = perPoint(array('strains', 6 * points.length), 6);
    this.stresses = perPoint(array('stresses', 6 * points.length), 6);
    this.tangents = perPoint(array('tangents', 36 * points.length), 36);
    this.stretches = perPoint(array('stretches', 6 * points.length), 6);
    this.volumes = array('volumes', points.length);
    this.force = array('force', 3 * nodeCount);
    this.stiffness = array('stiffness', 9 * nodeCount * nodeCount);
    this.descriptions = array('descriptions', POINT_SIZE * points.length);

    array('weights', points.length).set(weights);
    const derivatives = array('derivatives', 6 * nodeCount * pairCount);
    for (let point = 0; point < 2 * pairCount; point++) {
      // A padding point repeats the last one, with no weight.
      const values = shape.derivatives(points[Math.min(point, points.length - 1)]).flat();
      for (const [k, value] of values.entries())
        derivatives[2 * ((point >> 1) * values.length + k) + (point & 1)] = value;
    }
  }

  /** Fills `strains` and `volumes`. Returns the first point at which the element is inside out, or −1. */
  findStrains(formulation: Formulation): number {
    return this.kernels.strainIncrements(
      +formulation.finiteStrain,
      meanShare(formulation),
      formulation.withStretch ? 1 : 0,
    );
  }

  findForce(formulation: Formulation): void {
    this.kernels.internalForce(+formulation.finiteStrain, meanShare(formulation), formulation.withStretch ? 1 : 0);
  }

  /** Uses the symmetric part of each tangent. */
  findStiffness(formulation: Formulation): void {
    const { finiteStrain, bbar } = formulation;
    this.kernels.tangentStiffness(+finiteStrain, +bbar, meanShare(formulation), termsOf(formulation), 1);
  }

  /** Puts in `stiffness` what the skew part of each tangent gives. */
  findSkewStiffness(formulation: Formulation): void {
    this.kernels.tangentStiffness(
      +formulation.finiteStrain,
      +formulation.bbar,
      meanShare(formulation),
      termsOf(formulation),
      -1,
    );
  }

  /** In place of the stiffness, gives what it is made of; see kernels/point-layout.ts. */
  describePoints(formulation: Formulation, withSkewPart: boolean): Float64Array {
    this.kernels.describePoints(+formulation.finiteStrain, termsOf(formulation), +withSkewPart);
    return this.descriptions;
  }

  /** Turns `stresses` from the unrotated frame to the global one, after finite strains were found. */
  rotateStresses(): void {
    this.kernels.rotateStresses();
  }
}

function meanShare({ bbar, stabilization }: Formulation): number {
  return bbar ? 1 - stabilization : 0;
}

function termsOf({ withStretch, stressTerms }: Formulation): number {
  return withStretch ? EXACT_TERMS : stressTerms ? WARP3D_TERMS : NO_TERMS;
}

/** Copies the three values of each of an element's nodes, which are `nodes[first …]`, from a nodal field. */
export function gatherNodal(field: Float64Array, nodes: Int32Array, first: number, local: Float64Array): void {
  for (let k = 0, node = first; k < local.length; k += 3, node++) {
    const source = 3 * nodes[node];
    local[k] = field[source];
    local[k + 1] = field[source + 1];
    local[k + 2] = field[source + 2];
  }
}
