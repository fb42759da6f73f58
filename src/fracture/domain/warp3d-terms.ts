// What one element adds to J and to the interaction integrals in WARP3D, beside the energy and the inertia in J.

import { dot, mix, type Vector3, vectorAt } from '../../tensor/vector.js';
import type { AuxiliaryField } from './auxiliary.js';
import type { Coefficients } from './coefficients.js';
import type { ElementFields } from './element-fields.js';
import { addFaceWork, CrackFace, loadedFaces } from './face-terms.js';
import { FrontDistance } from './front-distance.js';
import { addInteractionTerms } from './interaction-terms.js';
import { addInhomogeneityTerms, addThermalTerm } from './j-terms.js';
import type { DomainPlan } from './plan.js';
import type { ElementTerms, StepFields } from './step-fields.js';

export class Warp3dTerms implements ElementTerms {
  readonly imposedStrain = new Float64Array(9);
  readonly faceStress = 0;
  readonly isCorrected = false;
  readonly furtherCorrections = [];
  private readonly curved: FrontDistance;

  constructor(
    private readonly step: StepFields,
    private readonly plan: DomainPlan,
    private readonly auxiliaries: readonly AuxiliaryField[],
    private readonly remark: (text: string, element: number) => void,
  ) {
    this.curved = new FrontDistance(plan.front, plan.domain.circular ? 'circle' : 'polynomial');
  }

  add(fields: ElementFields, isAtFront: boolean, terms: readonly Coefficients[], hasQuarterPoints: boolean): void {
    const { step, auxiliaries } = this;
    const { nodal } = step;
    const { domain } = this.plan;
    const { element } = fields;
    const j = terms[0];
    if (step.isGeneral(element)) {
      if (!(isAtFront && domain.omitFrontElements)) addInhomogeneityTerms(fields, nodal, j);
    } else if (nodal.hasTemperatures) {
      if (Object.keys(nodal.solution.model.data.grading).length === 0) addThermalTerm(fields, nodal, j);
      else
        this.remark(
          'lacks the thermal term of J, as in WARP3D; remove the graded table that no material uses',
          element,
        );
    }
    if (auxiliaries.length > 0) addInteractionTerms(fields, nodal, this.curved, auxiliaries, terms.slice(1));
    const forces = domain.ignoreFaceLoads ? undefined : step.forcesOn(element);
    if (forces) this.addFaceTerms(fields, fields.intoFrame(forces), terms, isAtFront && !hasQuarterPoints);
  }

  private addFaceTerms(
    fields: ElementFields,
    forces: Float64Array,
    terms: readonly Coefficients[],
    isSingular: boolean,
  ): void {
    const { auxiliaries } = this;
    const { domain, front } = this.plan;
    const [face, second] = loadedFaces(fields, forces);
    const [j, ...others] = terms;
    if (second) this.remark('has loads on several faces, which the integrals leave out', fields.element);
    if (!face || second) return;
    addFaceWork(fields, face, forces, j);
    if (auxiliaries.length === 0) return;
    if (fields.type.faces.length < 6) {
      this.remark(`is a ${fields.type.name}, whose face loads K leaves out`, fields.element);
      return;
    }
    const crackFace = new CrackFace(fields, face, this.curved);
    const total = face.nodes.reduce<Vector3>((sum, a) => mix(1, sum, 1, vectorAt(forces, a)), [0, 0, 0]);
    const given =
      domain.faceTraction &&
      vectorAt(
        front.axes.map((axis) => crackFace.side * dot(axis, domain.faceTraction as Vector3)),
        0,
      );
    if (given || this.step.takesFaceLoads) {
      crackFace.addTraction(given ?? mix(1 / crackFace.area, total, 0, total), isSingular, auxiliaries, others);
      return;
    }
    crackFace.addForces(forces, auxiliaries, others);
    this.remark(
      'has a face load of which, as in WARP3D, K takes only the part along the growth; give "crack face tractions", or use "whole front"',
      fields.element,
    );
  }
}
