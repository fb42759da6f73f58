// What the points of an element get from its nodes beside strain: temperatures, and for some materials the deformation
// gradient F.

import type { Material } from '../../materials/core/material.js';
import type { Deformation, MaterialPoint } from '../../materials/core/point.js';
import { ruleOf, type Section, typeOf } from '../../model/sections.js';
import { nodalWeights } from '../../space/element-type.js';
import { invert3 } from '../../tensor/dense.js';
import type { Temperatures } from '../state.js';
import type { Layout } from './layout.js';
import type { Formulation, WorkingElement } from './working-element.js';

export interface ThermalData {
  readonly layout: Layout;
  readonly startTemperatures: Temperatures;
  readonly endTemperatures: Temperatures;
  readonly expansion: Float64Array;
}

/** Returns whether any temperature differs from zero. */
export function isHeated({ nodal, element }: Temperatures): boolean {
  for (let i = 0; i < nodal.length; i++) if (nodal[i] !== 0) return true;
  for (let i = 0; i < element.length; i++) if (element[i] !== 0) return true;
  return false;
}

export class PointHeating {
  /** The thermal strain increment of the point that was heated last. */
  private readonly strainIncrement = new Float64Array(6);
  private readonly startStrain = new Float64Array(6);
  private readonly weights: readonly Float64Array[];
  private readonly isUniform: boolean;
  private start = 0;
  private end = 0;

  constructor(
    private readonly data: ThermalData,
    section: Section,
  ) {
    this.weights = nodalWeights(typeOf(section), ruleOf(section));
    this.isUniform = typeOf(section).isUniform;
  }

  /** Sets a point's temperatures and its thermal strain. The points of an element must come in order. */
  heat(point: MaterialPoint, slot: number, index: number, material: Material): void {
    if (index === 0 || !this.isUniform) this.find(slot, this.weights[index], material);
    point.previousTemperature = this.start;
    point.temperature = this.end;
    for (let i = 0; i < 6; i++) point.thermalIncrement[i] = this.strainIncrement[i];
  }

  private find(slot: number, weights: Float64Array, material: Material): void {
    const { layout, startTemperatures, endTemperatures, expansion } = this.data;
    const { strainIncrement, startStrain } = this;
    const element = layout.elementInSlot[slot];
    let start = startTemperatures.element[element];
    let end = endTemperatures.element[element];
    for (let a = 0, k = layout.nodes.start[slot]; a < weights.length; a++, k++) {
      start += weights[a] * startTemperatures.nodal[layout.nodes.entries[k]];
      end += weights[a] * endTemperatures.nodal[layout.nodes.entries[k]];
    }
    this.start = start;
    this.end = end;
    if (start === end) {
      for (let i = 0; i < 6; i++) strainIncrement[i] = 0;
    } else if (expansion.length > 0 && !Number.isNaN(expansion[6 * element])) {
      for (let i = 0; i < 6; i++) strainIncrement[i] = expansion[6 * element + i] * (end - start);
    } else {
      material.thermalStrain(start, startStrain);
      material.thermalStrain(end, strainIncrement);
      for (let i = 0; i < 6; i++) strainIncrement[i] -= startStrain[i];
    }
  }
}

/** Finds F at each point of an element. With B-bar, F is scaled to the element's mean change of volume. */
export class PointDeformations {
  readonly points: readonly Deformation[];
  private readonly derivatives: readonly Float64Array[];
  private readonly weights: readonly number[];
  private readonly determinants: Float64Array;
  private readonly jacobian = new Float64Array(9);
  private readonly inverse = new Float64Array(9);

  constructor(section: Section) {
    const { points, weights } = ruleOf(section);
    this.weights = weights;
    this.derivatives = points.map((point) => Float64Array.from(typeOf(section).shape.derivatives(point).flat()));
    this.determinants = new Float64Array(points.length);
    this.points = points.map(() => ({ previous: new Float64Array(9), current: new Float64Array(9), volumeRatio: 1 }));
  }

  find(element: WorkingElement, formulation: Formulation): void {
    // The first pass of an analysis is linear, and has not gathered the displacements.
    if (!formulation.finiteStrain) element.displacement.fill(0);
    this.findAt(element, formulation, 'previous');
    this.findAt(element, formulation, 'current');
  }

  private findAt(element: WorkingElement, { bbar, stabilization }: Formulation, time: 'previous' | 'current'): void {
    const { jacobian, inverse, determinants, points } = this;
    let [volume, initialVolume] = [0, 0];
    for (let p = 0; p < points.length; p++) {
      const gradient = points[p][time];
      this.findJacobian(element, p, 0, 0);
      const initial = this.weights[p] * invert3(jacobian, inverse);
      this.findJacobian(element, p, 1, time === 'current' ? 1 : 0);
      for (let k = 0; k < 9; k++) {
        const row = k - (k % 3);
        gradient[k] =
          jacobian[row] * inverse[k % 3] +
          jacobian[row + 1] * inverse[3 + (k % 3)] +
          jacobian[row + 2] * inverse[6 + (k % 3)];
      }
      determinants[p] = invert3(gradient, inverse);
      initialVolume += initial;
      volume += initial * determinants[p];
    }
    for (let p = 0; p < points.length; p++) {
      const scale = bbar ? (volume / initialVolume / determinants[p]) ** ((1 - stabilization) / 3) : 1;
      for (let k = 0; k < 9; k++) points[p][time][k] *= scale;
      points[p].volumeRatio = volume / initialVolume;
    }
  }

  private findJacobian(
    { coordinates, displacement, increment }: WorkingElement,
    point: number,
    moved: number,
    stepped: number,
  ): void {
    const derivatives = this.derivatives[point];
    this.jacobian.fill(0);
    for (let k = 0; k < coordinates.length; k++) {
      const position = coordinates[k] + moved * displacement[k] + stepped * increment[k];
      for (let j = 0; j < 3; j++) this.jacobian[3 * (k % 3) + j] += position * derivatives[k - (k % 3) + j];
    }
  }
}
