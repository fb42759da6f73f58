// Crack growth by the release of supports, when the crack-tip opening angle is reached.

import type { Topology } from '../../mesh/topology.js';
import type { GrowthParameters } from '../../model/growth.js';
import type { Mesh } from '../../model/mesh.js';
import type { Solution } from '../../problem/solution.js';
import type { Listener } from '../../procedures/events.js';
import type { StatusTable } from '../../results/fracture-values.js';
import { axisAt, findFrames } from '../../space/constraint-map.js';
import { dot, mix, vectorAt } from '../../tensor/vector.js';
import { CrackPlane } from './crack-plane.js';
import type { GrowthState, NodeRelease } from './state.js';

/** A node is released at this share of the critical angle. */
const DUE = 0.99;
/** Traction–separation releases this share of a force at once. */
const SUDDEN_SHARE = 0.2;

/** Converts a full angle in degrees to the half angle in radians. */
const halfAngle = (degrees: number | null): number => ((degrees as number) * Math.PI) / 360;
const fullAngle = (radians: number): number => (360 * radians) / Math.PI;

/** A half angle that is watched, from a front node towards a free one. */
interface Opening {
  readonly key: string;
  readonly node: number;
  readonly behind: number;
  readonly angle: number;
  readonly critical: number;
  readonly distance: number;
  /** With a constant front, the number of the master node for which this opening stands. */
  readonly master?: number;
}

const isDue = ({ angle, critical }: Opening): boolean => angle >= DUE * critical;

/** Releases nodes and their forces, under one set of growth parameters. */
export class NodeReleases {
  private readonly plane: CrackPlane;
  private readonly parameters: GrowthParameters;

  constructor(
    private readonly solution: Solution,
    topology: Topology<Mesh>,
    private readonly state: GrowthState,
    private readonly listener: Listener,
  ) {
    this.parameters = solution.model.growth.parameters;
    this.plane = new CrackPlane(solution.model, topology, solution.damage.released);
    for (const node of this.plane.nodes) solution.damage.releasable[3 * node + this.plane.axis] = 1;
  }

  /** Halves the lasting factor on the loads if a node is due too soon after the one behind it. */
  controlLoad(factor: number, step: number): number {
    const { loadControl, minimumSteps } = this.parameters;
    const isRecent = ({ behind }: Opening): boolean =>
      this.state.nodeReleases.some((release) => release.node === behind && step - release.step < minimumSteps);
    return loadControl && this.openings().filter(isDue).some(isRecent) ? factor / 2 : factor;
  }

  /**
   * Returns the share of a step that would just reach the critical angle, if the angles change by `ratio` times their
   * last change.
   */
  limitOvershoot(ratio: number): number {
    const { overshootControl, overshootPercent } = this.parameters;
    if (!overshootControl) return 1;
    const { angles } = this.state;
    let share = 1;
    for (const { key, angle, critical } of this.openings().filter((opening) => !isDue(opening))) {
      const rise = (angle - (angles[key] ?? 0)) * ratio;
      angles[key] = angle;
      if (angle + rise > (1 + overshootPercent / 100) * critical) share = Math.min(share, (critical - angle) / rise);
    }
    return share;
  }

  /** Releases the nodes that are due before a step, and advances all releases by one step. */
  grow(step: number): void {
    const { state, solution, listener } = this;
    const isEnforced = state.enforced < solution.model.growth.data.enforced;
    state.enforced = solution.model.growth.data.enforced;
    // Two fronts may be about to meet, so all rows are found before any is released.
    const nodes = this.openings()
      .filter((opening) => isEnforced || isDue(opening))
      .flatMap((opening) => this.advance(opening).map((row) => ({ row, angle: fullAngle(opening.angle) })))
      .flatMap(({ row, angle }) =>
        this.release(row, step).map((node) => ({ node: this.solution.model.mesh.nodes.numberOf(node), angle })),
      );
    if (nodes.length > 0) listener({ kind: 'released', step, nodes });
    const active = state.nodeReleases.filter(({ removed }) => removed < 1);
    // A constant front has one share for each row, which is that of its leading node.
    const shares = active
      .map((release) => ({ release, share: this.removeForce(release, step) }))
      .filter(({ release }) => this.parameters.release !== 'traction-separation' || release.node === release.leader)
      .map(({ release, share }): [number, number] => [solution.model.mesh.nodes.numberOf(release.node), share]);
    if (shares.length > 0) listener({ kind: 'force release', step, of: 'node', shares });
  }

  status(): StatusTable {
    const rows = this.openings().map(({ node, angle, critical }) => ({
      number: this.solution.model.mesh.nodes.numberOf(node),
      damage: angle / critical,
      values: [fullAngle(angle), angle / critical],
    }));
    return { title: 'Crack Front Status', of: 'node', labels: ['CTOA', 'CTOA/critical'], rows };
  }

  private openings(): Opening[] {
    const { plane, parameters, state } = this;
    if (!parameters.constantFront)
      return plane
        .front()
        .flatMap((node) => plane.nodesBehind(node).map((behind) => this.measure(`${node} ${behind}`, node, behind)));
    return parameters.masters.flatMap((master) => {
      const node = state.masters[master] ?? this.solution.model.mesh.nodes.indexOf(master);
      return plane
        .nodesBehind(node)
        .slice(0, 1)
        .map((behind) => ({ ...this.measure(`${master}`, node, behind), master }));
    });
  }

  private measure(key: string, node: number, behind: number): Opening {
    const { plane, parameters } = this;
    const { fields, damage } = this.solution;
    const hasGrown = damage.isReleased(3 * behind + plane.axis);
    const critical = halfAngle(hasGrown ? parameters.releaseAngle : parameters.initiationAngle);
    const distance = (hasGrown ? parameters.releaseDistance : parameters.initiationDistance) as number;
    let [along, height] = [0, 0];
    for (
      let from = node, to: number | undefined = behind;
      to !== undefined;
      [from, to] = [to, plane.beyond(from, to)]
    ) {
      const span = plane.span(fields.displacement, from, to);
      const share = parameters.constantFront ? Math.min(1, (distance - along) / span.along) : 1;
      along += share * span.along;
      height += share * span.height;
      if (share < 1 || !parameters.constantFront) break;
    }
    return { key, node, behind, critical, distance, angle: Math.atan2(height, along) };
  }

  /**
   * Returns the rows of nodes to release. A constant front advances by as many rows as come nearest to the distance.
   */
  private advance({ node, master, distance }: Opening): number[][] {
    const { plane, parameters, state } = this;
    if (master === undefined) return [[node]];
    const rows: number[][] = [];
    let edges = plane
      .rowOf(node)
      .slice(0, parameters.frontNodeCount ?? undefined)
      .map((each) => [plane.nodesBehind(each)[0], each]);
    for (let advanced = 0; ; ) {
      rows.push(edges.map(([, each]) => each));
      const next = plane.beyond(edges[0][0], edges[0][1]);
      if (next === undefined || !plane.isHeld(next)) return rows;
      advanced += plane.span(this.solution.fields.displacement, edges[0][1], next).along;
      state.masters[master] = next;
      if (Math.abs(advanced - distance) < Math.abs(advanced + (parameters.characteristicLength as number) - distance))
        return rows;
      edges = edges.flatMap(([last, each]) => {
        const ahead = plane.beyond(last, each);
        return ahead === undefined ? [] : [[each, ahead]];
      });
    }
  }

  private release(row: readonly number[], step: number): number[] {
    const { model, fields, damage } = this.solution;
    const { axis } = this.plane;
    const frames = findFrames(model.constraints.data, model.mesh.nodeCount);
    const held = row.filter((node) => this.plane.isHeld(node));
    for (const node of held) {
      const direction = axisAt(frames, node, axis);
      const force = mix(dot(direction, vectorAt(fields.support, node)), direction, 0, direction);
      damage.released[3 * node + axis] = 1;
      this.state.nodeReleases.push({ node, force, step, leader: row[0], removed: 0, progress: 0 });
    }
    return held;
  }

  /** Advances a release, and returns the share that its rule now gives. The share that is applied never falls. */
  private removeForce(release: NodeRelease, step: number): number {
    const {
      release: rule,
      releaseSteps,
      releaseFraction,
      releaseAngle,
      constantFront,
      characteristicLength,
      initiationDistance,
      releaseDistance,
    } = this.parameters;
    if (rule === 'steps') release.removed = release.progress = Math.min(1, (step - release.step + 1) / releaseSteps);
    if (rule !== 'traction-separation') return release.progress;
    const reach = constantFront
      ? Math.max(initiationDistance as number, releaseDistance as number)
      : (characteristicLength as number);
    const opening = Math.abs(this.solution.fields.displacement[3 * release.leader + this.plane.axis]);
    const { conventions } = this.solution.model.data;
    const percent = (100 * opening) / (reach * Math.tan(releaseFraction * halfAngle(releaseAngle)));
    const share = Math.min(1, (conventions.smoothNodeRelease ? percent : Math.trunc(percent)) / 100);
    if (share < release.progress && release.node === release.leader)
      this.listener({
        kind: 'warning',
        message: `the released node ${this.solution.model.mesh.nodes.numberOf(release.node)} has closed again; the force that it has lost does not come back`,
      });
    release.progress = Math.max(release.progress, share);
    release.removed = SUDDEN_SHARE + (1 - SUDDEN_SHARE) * release.progress;
    return share;
  }
}
