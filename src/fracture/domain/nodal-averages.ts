// Values at the nodes that the integrals differentiate: means over the elements that meet there.

import { Properties } from '../../materials/core/declaration.js';
import { CURVES } from '../../materials/core/parameters.js';
import type { Topology } from '../../mesh/topology.js';
import { createMaterial, type MaterialDefinition } from '../../model/materials.js';
import type { Mesh } from '../../model/mesh.js';
import type { Section } from '../../model/sections.js';
import { extrapolationOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import type { Solution } from '../../problem/solution.js';
import { invert3 } from '../../tensor/dense.js';
import { PLASTIC_WORK, WORK } from '../../terms/elements/layout.js';
import { ElementFields } from './element-fields.js';

/** A node's smoothed values are the nine entries of the strain, or of F − I in finite strain, and the work density. */
export const SMOOTHED_SIZE = 10;

/** The values at the nodes for one committed state, in global axes. Each is found when it is first needed. */
export class NodalAverages {
  readonly hasTemperatures: boolean;
  private readonly fields = new Map<Section, ElementFields>();
  private readonly extrapolated = new Map<number, Float64Array>();
  private readonly smoothed = new Map<number, Float64Array>();
  private readonly expansions = new Map<number, Float64Array>();

  constructor(
    readonly solution: Solution,
    readonly topology: Topology<Mesh>,
    readonly initialWork: (element: number) => ArrayLike<number> | undefined,
  ) {
    const { nodal, element } = solution.temperatures;
    this.hasTemperatures =
      nodal.some(Boolean) || element.some(Boolean) || solution.model.initial.data.temperatures.some(Boolean);
  }

  definitionOf(element: number): MaterialDefinition {
    const { data, mesh } = this.solution.model;
    return data.materials.definitions[mesh.sectionAt(element).material];
  }

  dependsOnTemperature(element: number): boolean {
    return new Properties(this.definitionOf(element).properties).curves(CURVES)[0]?.kind === 'temperature';
  }

  /** Returns whether a point of an element has done noticeable plastic work since the initial state. */
  hasYielded(element: number): boolean {
    const initial = this.initialWork(element);
    return this.solution
      .pointsOf(element)
      .some((record, p) => record[PLASTIC_WORK] - (initial?.[p] ?? 0) > 1e-3 * Math.abs(record[WORK]));
  }

  /** Returns the rise of temperature at each node of an element. */
  heating(element: number): Float64Array {
    const { temperatures, model } = this.solution;
    const initial = model.initial.data.temperatures;
    return Float64Array.from(
      model.mesh.nodesAt(element),
      (node) => temperatures.nodal[node] + temperatures.element[element] - (initial[node] ?? 0),
    );
  }

  /** Returns the six secant expansion coefficients of an element, at its first point and at a temperature of 1. */
  expansionIn(element: number): Float64Array {
    const { model } = this.solution;
    const { cache } = this.solution.discretization;
    const own = model.mesh.data.expansion.slice(6 * element, 6 * element + 6);
    if (own.length > 0 && !Number.isNaN(own[0])) return own;
    const strain = new Float64Array(6);
    cache.material(model.mesh.sectionAt(element), element, 0).thermalStrain(1, strain);
    return strain;
  }

  /** Returns the mean expansion coefficients of the elements at a node, leaving out those that do not expand. */
  expansionAt(node: number): Float64Array {
    return cached(this.expansions, node, () => {
      const all = Array.from(this.topology.solidsAt(node), (element) => this.expansionIn(element)).filter((each) =>
        each.some(Boolean),
      );
      return new Float64Array(6).map((_, i) => all.reduce((sum, each) => sum + each[i] / all.length, 0));
    });
  }

  smoothedAt(node: number, finiteStrain: boolean): Float64Array {
    return cached(this.smoothed, finiteStrain ? ~node : node, () => {
      const { mesh } = this.solution.model;
      const sum = new Float64Array(SMOOTHED_SIZE);
      let count = 0;
      for (const element of this.topology.solidsAt(node)) {
        if (!this.solution.damage.isAlive(element) || mesh.sectionAt(element).finiteStrain !== finiteStrain) continue;
        const rows = cached(this.extrapolated, element, () => this.extrapolate(element));
        for (const [a, other] of mesh.nodesAt(element).entries()) {
          if (other !== node) continue;
          for (let i = 0; i < SMOOTHED_SIZE; i++) sum[i] += rows[SMOOTHED_SIZE * a + i];
          count++;
        }
      }
      for (let i = 0; i < SMOOTHED_SIZE; i++) sum[i] /= count;
      if (finiteStrain)
        sum[9] *= invert3(
          sum.map((value, k) => value + (k % 4 === 0 ? 1 : 0)),
          new Float64Array(9),
        );
      return sum;
    });
  }

  /**
   * Returns the material constants at a node. They are those of its first solid, with the node's own graded values and
   * temperature.
   */
  materialAt(node: number): {
    young: number;
    poisson: number;
    temperature: number;
    expansion: number[];
    isAnisotropic: boolean;
  } {
    const { solution, topology } = this;
    const element = topology.solidsAt(node)[0];
    const base = this.definitionOf(element);
    const graded = Object.entries(solution.model.data.grading).filter(([name]) => base.properties[name] === 'fgm');
    const properties = {
      ...base.properties,
      ...Object.fromEntries(graded.map(([name, values]) => [name, values[node]])),
    };
    const material = createMaterial({ ...base, properties });
    const temperature = solution.temperatures.nodal[node] + solution.temperatures.element[element];
    const [normal, lame] = material.elasticStiffness(temperature);
    const poisson = lame / (normal + lame);
    const strain = new Float64Array(6);
    material.thermalStrain(temperature || 1, strain);
    const isOwn = graded.length > 0 || this.dependsOnTemperature(element);
    const expansion = isOwn ? strain.map((value) => value / (temperature || 1)) : this.expansionAt(node);
    return {
      young: normal - 2 * lame * poisson,
      poisson,
      temperature,
      expansion: [...expansion],
      isAnisotropic: material.hasAnisotropicElasticity === true,
    };
  }

  private extrapolate(element: number): Float64Array {
    const section = this.solution.model.mesh.sectionAt(element);
    const { points } = cached(
      this.fields,
      section,
      () => new ElementFields(this.solution, section, this.initialWork),
    ).load(element);
    const extrapolation = extrapolationOf(section, this.solution.model.data.conventions);
    const rows = new Float64Array(SMOOTHED_SIZE * extrapolation.length);
    for (const [a, weights] of extrapolation.entries()) {
      for (const [p, { strain, deformation, work }] of points.entries()) {
        for (let k = 0; k < 9; k++)
          rows[SMOOTHED_SIZE * a + k] +=
            weights[p] * (section.finiteStrain ? deformation[k] - (k % 4 === 0 ? 1 : 0) : strain[k]);
        rows[SMOOTHED_SIZE * a + 9] += weights[p] * work;
      }
    }
    return rows;
  }
}
