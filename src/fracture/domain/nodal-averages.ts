// Values at the nodes that the integrals differentiate: means over the elements that meet there.

import { Properties } from '../../materials/core/declaration.js';
import { CURVES } from '../../materials/core/parameters.js';
import type { Topology } from '../../mesh/topology.js';
import { createMaterial, type MaterialDefinition } from '../../model/materials.js';
import type { Mesh } from '../../model/mesh.js';
import { cached } from '../../parallel/cached.js';
import type { Solution } from '../../problem/solution.js';
import { PLASTIC_WORK, WORK } from '../../terms/elements/layout.js';
import type { PointStates } from './point-states.js';
import { SmoothedFields } from './smoothed-fields.js';

/** The values at the nodes for one committed state, in global axes. Each is found when it is first needed. */
export class NodalAverages {
  readonly hasTemperatures: boolean;
  readonly solution: Solution;
  readonly smoothed: SmoothedFields;
  private readonly dependence = new Map<MaterialDefinition, boolean>();
  private readonly ownExpansions = new Map<number, Float64Array>();
  private readonly expansions = new Map<number, Float64Array>();

  constructor(
    readonly states: PointStates,
    readonly topology: Topology<Mesh>,
  ) {
    const { solution } = states;
    this.solution = solution;
    this.smoothed = new SmoothedFields(states, topology);
    const { nodal, element } = solution.temperatures;
    this.hasTemperatures = [nodal, element, solution.model.initial.data.temperatures].some((field) =>
      field.some(Boolean),
    );
  }

  definitionOf(element: number): MaterialDefinition {
    const { data, mesh } = this.solution.model;
    return data.materials.definitions[mesh.sectionAt(element).material];
  }

  dependsOnTemperature(element: number): boolean {
    const definition = this.definitionOf(element);
    return cached(
      this.dependence,
      definition,
      () => new Properties(definition.properties).curves(CURVES)[0]?.kind === 'temperature',
    );
  }

  /** Returns whether a point of an element has done noticeable plastic work since the initial state. */
  hasYielded(element: number): boolean {
    const initial = this.states.initialWork(element);
    const { pointCount, recordSize } = this.solution.blockOf(element);
    const records = this.solution.recordsOf(element);
    for (let p = 0, at = 0; p < pointCount; p++, at += recordSize)
      if (records[at + PLASTIC_WORK] - (initial?.[p] ?? 0) > 1e-3 * Math.abs(records[at + WORK])) return true;
    return false;
  }

  /** Returns the rise of temperature at each node of an element. */
  heating(element: number): Float64Array {
    const { temperatures, model } = this.solution;
    const initial = model.initial.data.temperatures;
    const nodes = model.mesh.nodesAt(element);
    const rises = new Float64Array(nodes.length);
    for (let a = 0; a < nodes.length; a++)
      rises[a] = temperatures.nodal[nodes[a]] + temperatures.element[element] - (initial[nodes[a]] ?? 0);
    return rises;
  }

  /** Returns the six secant expansion coefficients of an element, at its first point and at a temperature of 1. */
  expansionIn(element: number): Float64Array {
    return cached(this.ownExpansions, element, () => this.findExpansion(element));
  }

  private findExpansion(element: number): Float64Array {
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
}
