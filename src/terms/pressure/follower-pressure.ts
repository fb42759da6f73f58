// Pressure on the faces of finite-strain elements, taken on their trial geometry in every iteration.

import { FACES_PER_ELEMENT } from '../../mesh/faces.js';
import type { StepLoad } from '../../model/loads.js';
import type { Model } from '../../model/model.js';
import { typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import type { Lists } from '../../parallel/lists.js';
import { packLists } from '../../parallel/lists.js';
import type { Face } from '../../space/element-type.js';
import type { ResolvedLoads } from '../loads/resolved-patterns.js';
import { ResolvedPatterns } from '../loads/resolved-patterns.js';
import { loadKey, SummedPatterns } from '../loads/summed-patterns.js';
import type { MatrixSink } from '../matrix-sink.js';
import type { SolvedStep, Step, Term, TermContext, TermKind, Trial } from '../term.js';
import { isPredictor } from '../term.js';
import { followsFace } from './lagged-pressure.js';
import { PressureFace } from './pressure-face.js';
import type { PressedFace } from './rims.js';
import { findRim, isRimHeld } from './rims.js';

/** The faces that any pattern presses on. Each is one cell, whether or not its pressure is zero at present. */
interface LoadedSurface {
  readonly faces: readonly {
    readonly element: number;
    readonly key: number;
    readonly face: Face;
    readonly integrals: PressureFace;
  }[];
  /** The cell of each face, under the key `FACES_PER_ELEMENT` × element + the face's index in its element. */
  readonly cells: ReadonlyMap<number, number>;
  readonly nodes: Lists;
  readonly rim: readonly number[][];
}

class FollowerPressure implements Term {
  readonly role = 'applied';
  private readonly resolved: ResolvedPatterns;
  private readonly sums: SummedPatterns;
  /** The count of changes to the patterns when the surface was found. */
  private changesSeen = -1;
  private readonly integrals = new Map<Face, PressureFace>();
  private surface: LoadedSurface;
  /** The pressure in each cell at the two ends of the step. */
  private atStart: Float64Array = new Float64Array(0);
  private atEnd: Float64Array = new Float64Array(0);

  constructor(private readonly context: TermContext) {
    this.resolved = new ResolvedPatterns(context.discretization.model);
    this.sums = new SummedPatterns(context.discretization.model);
    this.surface = this.findSurface([]);
  }

  couplings(): Lists {
    return this.surface.nodes;
  }

  isUnsymmetric(): boolean {
    return !isRimHeld(this.context, this.surface.rim);
  }

  beginStep({ loadAtStart, loadAtEnd }: Step): void {
    this.followPatterns();
    this.atStart = this.pressuresFor(loadAtStart);
    this.atEnd = this.pressuresFor(loadAtEnd);
  }

  evaluate(
    { increment: { from, to }, response, withTangent }: Trial,
    force: Float64Array,
    tangent: MatrixSink,
  ): undefined {
    const { atStart, atEnd } = this;
    const { faces, nodes } = this.surface;
    const { fields, increment } = this.context.state;
    const motions = response === 'linear' ? [] : [fields.displacement, increment];
    // A predictor has the stresses of the increment's start. Only the pressure that those balance gives a stable tangent.
    const stiffnessAt = isPredictor(response) ? from : to;
    for (let cell = 0; cell < faces.length; cell++) {
      if (atStart[cell] === 0 && atEnd[cell] === 0) continue;
      const { integrals } = faces[cell];
      const change = atEnd[cell] - atStart[cell];
      this.place(cell, motions);
      integrals.findForce(atStart[cell] + to * change);
      for (let k = 0; k < integrals.force.length; k++)
        force[3 * nodes.entries[nodes.start[cell] + Math.floor(k / 3)] + (k % 3)] += integrals.force[k];
      if (!withTangent) continue;
      integrals.findStiffness(atStart[cell] + stiffnessAt * change);
      tangent.addSymmetric(cell, integrals.symmetricStiffness);
      if (tangent.takesSkew) tangent.addSkew(cell, integrals.skewStiffness);
    }
  }

  elementForces({ loadAtEnd }: SolvedStep): (element: number) => Float64Array | undefined {
    this.followPatterns();
    const { mesh } = this.context.discretization.model;
    const pressures = this.pressuresFor(loadAtEnd);
    const { faces, cells } = this.surface;
    return (element) => {
      let forces: Float64Array | undefined;
      for (let place = FACES_PER_ELEMENT * element; place < FACES_PER_ELEMENT * (element + 1); place++) {
        const cell = cells.get(place);
        if (cell === undefined || pressures[cell] === 0) continue;
        const { face, integrals } = faces[cell];
        forces ??= new Float64Array(3 * mesh.nodesAt(element).length);
        this.place(cell, [this.context.state.fields.displacement]);
        integrals.findForce(pressures[cell]);
        for (const [k, value] of integrals.force.entries())
          forces[3 * face.nodes[Math.floor(k / 3)] + (k % 3)] += value;
      }
      return forces;
    };
  }

  /** Gives the integrals of a cell the initial positions of its nodes plus some displacements. */
  private place(cell: number, motions: readonly Float64Array[]): void {
    const { coordinates } = this.context.discretization;
    const { nodes, faces } = this.surface;
    const { positions } = faces[cell].integrals;
    for (let k = 0; k < positions.length; k++) {
      const entry = 3 * nodes.entries[nodes.start[cell] + Math.floor(k / 3)] + (k % 3);
      positions[k] = coordinates[entry];
      for (let m = 0; m < motions.length; m++) positions[k] += motions[m][entry];
    }
  }

  private pressuresFor({ multipliers }: StepLoad): Float64Array {
    const { distributed } = this.sums.of(multipliers);
    return Float64Array.from(this.surface.faces, ({ key }) => distributed.get(key)?.pressure ?? 0);
  }

  /** Finds the loaded surface again if a pattern has been added or changed since the last step. */
  private followPatterns(): void {
    const { data, summary } = this.context.discretization.model.loads;
    if (this.changesSeen === summary.changes.length) return;
    this.changesSeen = summary.changes.length;
    this.surface = this.findSurface(data.patterns.map((pattern) => this.resolved.loadsOf(pattern)));
  }

  private findSurface(sources: readonly ResolvedLoads[]): LoadedSurface {
    const { model } = this.context.discretization;
    const { mesh } = model;
    const faces: LoadedSurface['faces'][number][] = [];
    const cells = new Map<number, number>();
    const cellOf = ({ element, face: number }: PressedFace): number =>
      cached(cells, FACES_PER_ELEMENT * element + number - 1, () => {
        const { shape, faces: own } = typeOf(mesh.sectionAt(element));
        const face = own[number - 1];
        faces.push({
          element,
          key: loadKey(element, number),
          face,
          integrals: cached(this.integrals, face, () => new PressureFace(shape, face)),
        });
        return faces.length - 1;
      });
    const pressed = sources.map(({ distributed }) =>
      [...distributed.values()].flat().filter(({ element, pressure }) => pressure !== 0 && followsFace(model, element)),
    );
    for (const load of pressed.flat()) cellOf(load);
    const edges = new Map(pressed.flatMap((loads) => findRim(mesh, loads)).map((edge) => [edge.join(), edge]));
    const nodes = packLists(faces.map(({ element, face }) => face.nodes.map((a) => mesh.nodesAt(element)[a])));
    return { faces, cells, nodes, rim: [...edges.values()] };
  }
}

function hasFollowerPressure(model: Model): boolean {
  if (!model.data.conventions.followerPressure) return false;
  return [...model.loads.summary.pressedElements].some((element) => followsFace(model, element));
}

export const followerPressure: TermKind = {
  isNeeded: ({ model }) => hasFollowerPressure(model),
  corrections: (model) => (hasFollowerPressure(model) ? ['followerPressure'] : []),
  create: (context) => new FollowerPressure(context),
};
