import { type ElementFunctions, loadElementKernels } from '../../kernels/element.js';
import { EXACT_TERMS, NO_TERMS, POINT_SIZE, RADIAL_SIZE, WARP3D_TERMS } from '../../kernels/point-layout.js';
import type { ShapeFunctions } from '../../mesh/cell.js';
import { GAUSS, type Quadrature } from '../../space/quadrature.js';
import type { Formulation, WorkingElement } from '../elements/working-element.js';
import type { KernelTarget } from '../matrix-sink.js';
import { KernelAssembly } from './kernel-assembly.js';
import { RadialSteps } from './radial-steps.js';

/** An isoparametric solid of any shape, whose mechanics are those of the SIMD kernels. */
export class ContinuumElement implements WorkingElement {
  readonly nodeCount: number;
  readonly pointCount: number;
  readonly coordinates: Float64Array;
  readonly displacement: Float64Array;
  readonly increment: Float64Array;
  readonly strains: readonly Float64Array[];
  readonly stresses: readonly Float64Array[];
  readonly tangents: readonly Float64Array[];
  readonly radialModuli: readonly Float64Array[];
  readonly stretches: readonly Float64Array[];
  readonly volumes: Float64Array;
  readonly force: Float64Array;
  readonly stiffness: Float64Array;
  readonly radialSteps: RadialSteps;

  private readonly assembly: KernelAssembly;
  private readonly kernels: ElementFunctions;
  private readonly descriptions: Float64Array;
  private readonly derivatives: Float64Array;

  /** The `modeCount` nodes that follow those of the shape stand for further modes, whose slopes the caller sets. */
  constructor(shape: ShapeFunctions, { points, weights }: Quadrature, modeCount = 0) {
    const nodeCount = shape.nodes.length + modeCount;
    const pairCount = Math.ceil(points.length / 2);
    const loaded = loadElementKernels(nodeCount, pairCount, modeCount === 0 && isBrick(shape, points));
    const { functions, array } = loaded;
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
    this.radialModuli = perPoint(array('radialModuli', RADIAL_SIZE * points.length), RADIAL_SIZE);
    this.stretches = perPoint(array('stretches', 6 * points.length), 6);
    this.volumes = array('volumes', points.length);
    this.force = array('force', 3 * nodeCount);
    this.stiffness = array('stiffness', 9 * nodeCount * nodeCount);
    this.radialSteps = new RadialSteps(loaded, points.length);
    this.assembly = new KernelAssembly(loaded);
    this.descriptions = array('descriptions', POINT_SIZE * points.length);

    array('weights', points.length).set(weights);
    this.derivatives = array('derivatives', 6 * nodeCount * pairCount);
    for (let point = 0; point < 2 * pairCount; point++) {
      // A padding point repeats the last one, with no weight.
      const values = shape.derivatives(points[Math.min(point, points.length - 1)]).flat();
      for (const [k, value] of values.entries()) this.setSlope(point, Math.floor(k / 3), k % 3, value);
    }
  }

  /** Sets ∂N/∂ξ of a node at a point, along one parametric axis. */
  setSlope(point: number, node: number, axis: number, value: number): void {
    this.derivatives[2 * (3 * ((point >> 1) * this.nodeCount + node) + axis) + (point & 1)] = value;
  }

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

  findStiffness(formulation: Formulation): void {
    this.kernels.deliverToStiffness();
    this.integrate(formulation, 1);
  }

  findSkewStiffness(formulation: Formulation): void {
    this.kernels.deliverToStiffness();
    this.integrate(formulation, -1);
  }

  assemble(formulation: Formulation, { matrix, targets }: KernelTarget, cell: number): void {
    this.assembly.aim(matrix, targets, cell);
    this.integrate(formulation, 1);
  }

  describePoints(formulation: Formulation, withSkewPart: boolean): Float64Array {
    const { finiteStrain, isRadial } = formulation;
    this.kernels.describePoints(+finiteStrain, isRadial ? 1 : 0, termsOf(formulation), +withSkewPart);
    return this.descriptions;
  }

  rotateStresses(): void {
    this.kernels.rotateStresses();
  }

  lagRotations(): void {
    this.kernels.lagRotations();
  }

  private integrate(formulation: Formulation, mirror: number): void {
    const { finiteStrain, isRadial, bbar } = formulation;
    const share = meanShare(formulation);
    this.kernels.tangentStiffness(+finiteStrain, isRadial ? 1 : 0, +bbar, share, termsOf(formulation), mirror);
  }
}

/** The signs of the coordinates of the nodes and of the points, in the order that kernels/simd/element/brick.ts needs. */
const BRICK_NODES = '--+ --- -+- -++ +-+ +-- ++- +++';
const BRICK_POINTS = '--- -+- +-- ++- --+ -++ +-+ +++';

function isBrick({ nodes }: ShapeFunctions, points: Quadrature['points']): boolean {
  const signs = (places: Quadrature['points'], size: number): string =>
    places.map((place) => place.map((at) => (at === size ? '+' : at === -size ? '-' : '0')).join('')).join(' ');
  return signs(nodes, 1) === BRICK_NODES && signs(points, GAUSS) === BRICK_POINTS;
}

function meanShare({ bbar, stabilization }: Formulation): number {
  return bbar ? 1 - stabilization : 0;
}

function termsOf({ withStretch, stressTerms, exactTerms }: Formulation): number {
  if (withStretch || (stressTerms && exactTerms)) return EXACT_TERMS;
  return stressTerms ? WARP3D_TERMS : NO_TERMS;
}
