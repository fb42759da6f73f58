// All that a domain needs before there is a solution, so that a deck's check can find its faults.

import type { Topology } from '../../mesh/topology.js';
import { ModelError } from '../../model/checks.js';
import type { Domain, WholeFront } from '../../model/domain.js';
import type { Mesh } from '../../model/mesh.js';
import type { Model } from '../../model/model.js';
import { axisAt, findFrames } from '../../space/constraint-map.js';
import { dot } from '../../tensor/vector.js';
import type { Damage } from '../../terms/damage.js';
import { findReachedBoundary } from './boundary.js';
import { checkDomain } from './check.js';
import { Front } from './front.js';
import { buildRings, type Rings } from './rings.js';
import { type Bonds, planWholeFront } from './whole-front.js';

export interface DomainPlan {
  readonly domain: Domain;
  readonly front: Front;
  readonly rings: Rings;
  /** The area under q along the front. */
  readonly area: number;
  readonly distance: number;
  readonly warnings: readonly string[];
}

/** This many plans are kept, since decks define the same few domains again after each step. */
const MOST_KEPT = 64;

export class DomainPlanner {
  private readonly plans = new Map<string, DomainPlan>();

  /** The mesh must be complete, and must not change any more. */
  constructor(
    private readonly model: Model,
    private readonly topology: Topology<Mesh>,
    private readonly damage?: Damage,
  ) {}

  single(domain: Domain): DomainPlan {
    checkDomain(domain);
    const key = JSON.stringify(domain);
    const plan = this.plans.get(key) ?? this.plan(structuredClone(domain), 0, this.findBonds());
    if (this.plans.size < MOST_KEPT) this.plans.set(key, plan);
    return plan;
  }

  whole(front: WholeFront): DomainPlan[] {
    checkDomain(front);
    const bonds = this.findBonds();
    const { placed, isOriented } = planWholeFront(this.topology, front, bonds);
    const remark = 'no crack face meets the front, so the sign of J follows from the order of the nodes';
    return placed
      .map(({ domain, distance }) => this.plan(domain, distance, bonds))
      .map((plan) => (isOriented ? plan : { ...plan, warnings: [...plan.warnings, remark] }));
  }

  private plan(domain: Domain, distance: number, { isHeldAlong }: Bonds): DomainPlan {
    const { topology } = this;
    const front = new Front(topology, domain);
    const rings = buildRings(topology, front, domain);
    const area = front.areaUnder(rings.rings[0].q);
    if (!(area > 0)) throw new ModelError('the area under q along the front must be positive');
    const reached = findReachedBoundary(topology, front, rings, isHeldAlong);
    const subject = reached?.ring ? `from ring ${reached.ring} on, the domain` : 'the domain';
    const warnings = reached
      ? [
          `${subject} reaches a boundary at node ${topology.mesh.nodes.numberOf(reached.node)} that is neither a crack face nor a plane of symmetry, and misses its part of J`,
        ]
      : [];
    return { domain, front, rings, area, distance, warnings };
  }

  private findBonds(): Bonds {
    const { model, damage } = this;
    const { fixed } = model.constraints.data;
    const frames = findFrames(model.constraints.data, model.mesh.nodeCount);
    return {
      isAlive: (element) => !damage?.isKilled(element),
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
