import { ModelError } from '../../model/checks.js';
import type { GradedProperty } from '../../model/grading.js';
import { checkDefinition, type MaterialDefinition } from '../../model/materials.js';
import type { Model } from '../../model/model.js';
import { ruleOf, type Section, typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import { ListBuilder, type Lists } from '../../parallel/lists.js';
import { nodalWeights } from '../../space/element-type.js';
import type { Quadrature } from '../../space/quadrature.js';
import { roundToDigits } from '../../tensor/decimal.js';

/** The graded materials, turned into plain ones: there is a definition for each distinct set of values. */
export interface GradedMaterials {
  readonly definitions: readonly MaterialDefinition[];
  /** For each element, the index of the definition at each of its points. The list is empty unless it is graded. */
  readonly ofElement: Lists;
}

/** Rounding to this many digits lets points that differ by round-off share a material. */
const SIGNIFICANT_DIGITS = 13;

function gradedNames({ properties }: MaterialDefinition): GradedProperty[] {
  return Object.keys(properties).filter((name) => properties[name] === 'fgm') as GradedProperty[];
}

/** Interpolates graded properties to the points of a quadrature. */
export class GradedValues {
  private readonly weights = new Map<Section, Float64Array[]>();

  constructor(
    private readonly model: Model,
    private readonly quadratureOf: (section: Section) => Quadrature,
  ) {}

  at(element: number, name: GradedProperty): number[] {
    const { mesh, data } = this.model;
    const field = data.grading[name];
    if (!field)
      throw new ModelError(
        `${name} is 'fgm' in ${mesh.elements.describe([element])}, but no functionally graded table gives it`,
        mesh.elements.numberOf(element),
      );
    const section = mesh.sectionAt(element);
    const weights = cached(this.weights, section, () => nodalWeights(typeOf(section), this.quadratureOf(section)));
    const { incidences, incidenceStart } = mesh.data;
    const first = incidenceStart[element];
    const values: number[] = [];
    for (const row of weights) {
      let sum = 0;
      for (let a = 0; a < row.length; a++) sum += row[a] * field[incidences[first + a]];
      values.push(roundToDigits(sum, SIGNIFICANT_DIGITS));
    }
    return values;
  }
}

/** The definitions of one material so far, as a tree that branches by the value of one graded property after another. */
interface Branch {
  definition?: number;
  next?: Map<number, Branch>;
}

const newBranch = (): Branch => ({ definition: undefined, next: undefined });

function leafOf(root: Branch, columns: readonly (readonly number[])[], point: number): Branch {
  let branch = root;
  for (const column of columns) {
    branch.next ??= new Map();
    branch = cached(branch.next, column[point], newBranch);
  }
  return branch;
}

/**
 * Interpolates the graded properties to all integration points. Returns undefined if no material is graded, and throws
 * if the values at some point are not valid.
 */
export function gradeMaterials(model: Model): GradedMaterials | undefined {
  const { mesh, data } = model;
  const namesOf = data.materials.definitions.map(gradedNames);
  if (namesOf.every((names) => names.length === 0)) return undefined;
  const interpolation = new GradedValues(model, ruleOf);
  const definitions: MaterialDefinition[] = [];
  const define = (material: number, values: readonly number[], element: number): number => {
    const base = data.materials.definitions[material];
    const properties = { ...base.properties };
    for (const [k, name] of namesOf[material].entries()) properties[name] = values[k];
    const definition = { ...base, properties };
    checkDefinition(definition, `material ${base.name} in ${mesh.elements.describe([element])}`);
    return definitions.push(definition) - 1;
  };
  const roots = namesOf.map(newBranch);
  const builder = new ListBuilder();
  for (let element = 0; element < mesh.elementCount; element++) {
    const { material } = mesh.sectionAt(element);
    const columns = namesOf[material].map((name) => interpolation.at(element, name));
    const pointCount = columns[0]?.length ?? 0;
    for (let point = 0; point < pointCount; point++) {
      const leaf = leafOf(roots[material], columns, point);
      leaf.definition ??= define(
        material,
        columns.map((column) => column[point]),
        element,
      );
      builder.add(leaf.definition);
    }
    builder.endList();
  }
  return { definitions, ofElement: builder.finish() };
}
