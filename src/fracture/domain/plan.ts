// All that a domain needs before there is a solution, so that a deck's check can find its faults.

import { isDeepStrictEqual } from 'node:util';
import type { Topology } from '../../mesh/topology.js';
import { ModelError } from '../../model/checks.js';
import type { Domain, WholeFront } from '../../model/domain.js';
import type { Mesh } from '../../model/mesh.js';
import type { Model } from '../../model/model.js';
import { cached } from '../../parallel/cached.js';
import { axisAt, findFrames } from '../../space/constraint-map.js';
import { cross, dot, unit, type Vector3 } from '../../tensor/vector.js';
import type { Damage } from '../../terms/damage.js';
import {
  type Bonds,
  type BoundaryFace,
  crackFacesAt,
  findReachedBoundary,
  isHeld,
  Surface,
  smoothSurfaces,
} from './boundary.js';
import { checkDomain } from './check.js';
import { isSwept, ringsByDistance } from './distance-rings.js';
import { Front } from './front.js';
import type { FrontCurve } from './front-curve.js';
import { curveThrough, endsInside, traceFront } from './front-tracing.js';
import { buildRings, type Rings } from './rings.js';
import { findSymmetryFault } from './soundness.js';
import { planWholeFront } from './whole-front.js';

/** A face of a surface that the front runs into, with the directions in which supports hold it. */
export interface EndFace extends BoundaryFace {
  readonly held: readonly Vector3[];
}

export interface DomainPlan {
  readonly domain: Domain;
  readonly front: Front;
  /** The front as far as it is known, and the index of the domain's origin among its corners. */
  readonly curve: FrontCurve;
  readonly corner: number;
  readonly rings: Rings;
  /**
   * The area under q along the front, for each ring. J advances the front in one direction, so its area is that of the
   * front's projection. The interaction integrals advance each point along its own normal.
   */
  readonly areas: readonly { readonly j: number; readonly interaction: number }[];
  readonly distance: number;
  /** Whether the weights, axes or areas differ from WARP3D's. */
  readonly isCorrected: boolean;
  /** It is found on first use, since it holds no fault for which a deck's check would stop. */
  readonly boundary: DomainBoundary;
}

/** How a domain meets the surfaces of the body. */
interface DomainBoundary {
  /** The faces of each element that need a surface integral. */
  readonly endFaces: ReadonlyMap<number, readonly EndFace[]>;
  readonly crackFaces: readonly BoundaryFace[];
  readonly warnings: readonly string[];
}

/** Plans with this many elements in all are kept, since decks define the same domains again after each step. */
const MOST_KEPT_ELEMENTS = 500_000;

const hasAutomaticRings = (domain: Domain, front: Front): boolean =>
  front.positions.length > 1 && !domain.weights?.length;

function withSupports(face: BoundaryFace, front: Front, bonds: Bonds): EndFace {
  const across = unit(cross(face.normal, front.axes[Math.abs(dot(face.normal, front.axes[1])) < 0.9 ? 1 : 0]));
  const directions = [face.normal, across, cross(face.normal, across)];
  return { ...face, held: directions.filter((direction) => isHeld(face, direction, bonds)) };
}

export class DomainPlanner {
  private readonly plans = new Map<string, DomainPlan[]>();
  /** A copy of the supports and the damage for which the plans were made. */
  private planned: unknown;
  private keptElements = 0;
  private readonly surface: Surface;

  /** The mesh must be complete, and must not change any more. */
  constructor(
    private readonly model: Model,
    private readonly topology: Topology<Mesh>,
    private readonly damage?: Damage,
  ) {
    this.surface = new Surface(topology);
  }

  single(domain: Domain): DomainPlan {
    checkDomain(domain);
    return this.remember(`single ${JSON.stringify(domain)}`, (bonds) => {
      const own = structuredClone(domain);
      const front = this.frontOf(own);
      const listed = front.positions.map(([node]) => node);
      // Weights that are given node by node come with their elements, which need not reach beyond the listed front.
      const chain = own.weights?.length ? listed : traceFront(this.topology, listed, front, bonds);
      return [this.plan(own, front, curveThrough(this.topology, chain, front), 0, bonds)];
    })[0];
  }

  whole(whole: WholeFront): DomainPlan[] {
    checkDomain(whole);
    return this.remember(`whole ${JSON.stringify(whole)}`, (bonds) => {
      const { placed, chain, isOriented } = planWholeFront(this.topology, structuredClone(whole), bonds);
      const first = this.frontOf(placed[0].domain);
      const curve = curveThrough(this.topology, traceFront(this.topology, chain, first, bonds), first);
      const remark = 'no crack face meets the front, so the sign of J follows from the order of the nodes';
      return placed.map(({ domain, distance }) =>
        this.plan(domain, this.frontOf(domain), curve, distance, bonds, isOriented ? [] : [remark]),
      );
    });
  }

  private remember(key: string, make: (bonds: Bonds) => DomainPlan[]): DomainPlan[] {
    const { model, damage, plans } = this;
    const { fixed, transformations } = model.constraints.data;
    const state = [fixed, transformations, damage?.released, damage?.status, model.data.conventions];
    if (!isDeepStrictEqual(state, this.planned)) {
      plans.clear();
      this.keptElements = 0;
      this.planned = state.map((part) => (part instanceof Uint8Array ? part.slice() : structuredClone(part)));
    }
    const kept = plans.get(key);
    if (kept) return kept;
    const made = make(this.findBonds());
    if (this.keptElements < MOST_KEPT_ELEMENTS) plans.set(key, made);
    for (const { rings } of made) this.keptElements += rings.elements.length;
    return made;
  }

  private frontOf(domain: Domain): Front {
    return new Front(this.topology, domain, this.model.data.conventions.domainWeights);
  }

  private plan(
    domain: Domain,
    front: Front,
    curve: FrontCurve,
    distance: number,
    bonds: Bonds,
    remarks: readonly string[] = [],
  ): DomainPlan {
    const { topology } = this;
    const { domainWeights } = this.model.data.conventions;
    const corner = curve.corners.indexOf(front.positions[front.origin][0]);
    const stops = endsInside(topology, curve, bonds);
    const isPiece = front.positions.length > 1;
    let rings = buildRings(topology, front, domain);
    if (domainWeights && hasAutomaticRings(domain, front) && domain.type !== 'd') {
      const { q } = rings.rings[rings.rings.length - 1];
      const leaks = curve.corners.some((node) => node !== curve.corners[corner] && q(node) !== 0);
      if (leaks || !isSwept(topology, front, curve, stops))
        rings = ringsByDistance(topology, front, { curve, corner, stops }, domain.rings ?? []);
    }

    const listedArea = front.areaUnder(rings.rings[0].q);
    const areas = rings.rings.map(({ q }) => {
      if (!domainWeights || !isPiece) return { j: listedArea, interaction: listedArea };
      return { j: curve.areaUnder(q, front.axes[2]), interaction: curve.areaUnder(q) };
    });
    if (!areas.every(({ j }) => j > 0)) throw new ModelError('the area under q along the front must be positive');

    const isCorrected =
      domainWeights &&
      (rings.isByDistance === true || front.isSkewed || areas.some(({ j }) => Math.abs(j / listedArea - 1) > 1e-6));
    const plan = { domain, front, curve, corner, rings, areas, distance, isCorrected };
    const findBoundary = (): DomainBoundary => this.findBoundary(plan, stops, bonds, remarks);
    let boundary: DomainBoundary | undefined;
    return {
      ...plan,
      get boundary(): DomainBoundary {
        boundary ??= findBoundary();
        return boundary;
      },
    };
  }

  private findBoundary(
    { domain, front, curve, corner, rings }: Omit<DomainPlan, 'boundary'>,
    stops: readonly number[],
    bonds: Bonds,
    remarks: readonly string[],
  ): DomainBoundary {
    const { topology } = this;
    const { domainWeights, domainTerms } = this.model.data.conventions;
    const numberOf = (node: number): number => topology.mesh.nodes.numberOf(node);
    const isAutomatic = hasAutomaticRings(domain, front);
    const faces = this.surface.reachedBy(rings);
    const ends = smoothSurfaces(
      faces,
      ({ centre, normal }) => domainTerms && Math.abs(dot(normal, curve.locate(centre, corner).tangent)) > 0.7,
    );
    const endFaces = new Map<number, EndFace[]>();
    for (const face of ends) cached(endFaces, face.element, () => []).push(withSupports(face, front, bonds));

    const warnings = findSymmetryFault(topology, front, domain);
    const others = faces.filter((face) => !ends.has(face));
    const reached = findReachedBoundary(others, front, rings, bonds);
    if (reached)
      warnings.push(
        `${reached.ring ? `from ring ${reached.ring} on, the domain` : 'the domain'} reaches a boundary at node ${numberOf(reached.node)} that is neither a crack face nor a plane of symmetry, and misses its part of J`,
      );
    const loose = stops.map((stop) => curve.corners[stop]).find((node) => rings.rings[0].q(node) !== 0);
    if (isAutomatic && loose !== undefined)
      warnings.push(
        `the front ends inside the body at node ${numberOf(loose)}, where q is not zero, so the integrals are too large; list more of the front`,
      );
    if (!domainWeights && isAutomatic && domain.type !== 'd' && !isSwept(topology, front, curve, stops))
      warnings.push(
        `the mesh is not swept along the front, so WARP3D's rings give wrong integrals; use the conventions "exact"`,
      );
    return { endFaces, crackFaces: crackFacesAt(topology, front, bonds), warnings: [...warnings, ...remarks] };
  }

  private findBonds(): Bonds {
    const { model, damage } = this;
    const { fixed } = model.constraints.data;
    const frames = findFrames(model.constraints.data, model.mesh.nodeCount);
    return {
      isAlive: (element) => damage?.isAlive(element) ?? true,
      isHeldAlong(node, direction) {
        let share = 0;
        for (let axis = 0; axis < 3; axis++)
          if (fixed[3 * node + axis] && !damage?.isReleased(3 * node + axis))
            share += dot(direction, axisAt(frames, node, axis)) ** 2;
        return share > 0.99;
      },
    };
  }
}
