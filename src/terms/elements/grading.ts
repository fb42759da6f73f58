import { ModelError } from '../../model/checks.js';
import type { GradedProperty } from '../../model/grading.js';
import { checkDefinition, type MaterialDefinition } from '../../model/materials.js';
import type { Model } from '../../model/model.js';
import { ruleOf, type Section, typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import { ListBuilder, type Lists } from '../../parallel/lists.js';
import { nodalWeights } from '../../space/element-type.js';
import type { Quadrature } from '../../space/quadrature.js';

/** The graded materials, turned into plain ones: there is a definition for each distinct set of values. */
export interface GradedMaterials {
  readonly definitions: readonly MaterialDefinition[];
  /** For each element, the index of the definition at each of its points. The list is empty unless it is graded. */
  readonly ofElement: Lists;
}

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
    const [section, nodes] = [mesh.sectionAt(element), mesh.nodesAt(element)];
    const weights = cached(this.weights, section, () => nodalWeights(typeOf(section), this.quadratureOf(section)));
    // Rounding lets points that differ by round-off share a material.
    return weights.map((row) =>
      Number(row.reduce((sum, weight, a) => sum + weight * field[nodes[a]], 0).toPrecision(13)),
    );
  }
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
  const indices = new Map<string, number>();
  const builder = new ListBuilder();
  for (let element = 0; element < mesh.elementCount; element++) {
    const { material } = mesh.sectionAt(element);
    const columns = namesOf[material].map((name) => interpolation.at(element, name));
    const pointCount = columns[0]?.length ?? 0;
    for (let point = 0; point < pointCount; point++) {
      const values = Object.fromEntries(namesOf[material].map((name, k) => [name, columns[k][point]]));
      const define = (): number => {
        const base = data.materials.definitions[material];
        const definition = { ...base, properties: { ...base.properties, ...values } };
        checkDefinition(definition, `material ${base.name} in ${mesh.elements.describe([element])}`);
        definitions.push(definition);
        return definitions.length - 1;
      };
      builder.add(cached(indices, `${material} ${Object.values(values)}`, define));
    }
    builder.endList();
  }
  return { definitions, ofElement: builder.finish() };
}
