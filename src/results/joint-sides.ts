import type { Mesh } from '../model/mesh.js';
import { typeOf } from '../model/sections.js';
import { isSolid } from '../space/element-type.js';
import type { Field } from './field.js';

const NO_MATERIAL = -1;

/**
 * The sides of the nodes: one for each material of the solids at a node. Stresses and strains jump where materials are
 * joined, so a viewer gets values for each side. The first side of a node has the node's own index, and the other sides
 * follow the last node.
 */
export class JointSides {
  /** The index of the node of each side. */
  readonly nodes: Int32Array;
  /** For each section, its material if it is a solid. */
  private readonly materials: readonly number[];
  private readonly firstMaterial: Int32Array;
  /** The later sides, by material × the count of nodes + node. */
  private readonly later = new Map<number, number>();

  constructor(private readonly mesh: Mesh) {
    const { nodeCount, data } = mesh;
    this.materials = data.sections.map((section) => (isSolid(typeOf(section)) ? section.material : NO_MATERIAL));
    this.firstMaterial = new Int32Array(nodeCount).fill(NO_MATERIAL);
    const mayHaveJoints = new Set(this.materials).size > 1;
    for (let element = 0; mayHaveJoints && element < mesh.elementCount; element++) {
      const material = this.materials[data.sectionNumbers[element] - 1];
      if (material === NO_MATERIAL) continue;
      for (const node of mesh.nodesAt(element)) {
        if (this.firstMaterial[node] === NO_MATERIAL) this.firstMaterial[node] = material;
        if (this.firstMaterial[node] !== material && !this.later.has(material * nodeCount + node))
          this.later.set(material * nodeCount + node, nodeCount + this.later.size);
      }
    }
    this.nodes = new Int32Array(nodeCount + this.later.size).map((_, side) => side);
    for (const [key, side] of this.later) this.nodes[side] = key % nodeCount;
  }

  /** Returns the side of each node of an element. An element that is no solid has the first sides. */
  of(element: number): Int32Array {
    const { mesh, later } = this;
    const [nodes, material] = [mesh.nodesAt(element), this.materials[mesh.data.sectionNumbers[element] - 1]];
    if (later.size === 0 || material === NO_MATERIAL) return nodes;
    return nodes.map((node) => later.get(material * mesh.nodeCount + node) ?? node);
  }

  /** Gives each side the row of its node. */
  spread({ width, values }: Field): Field {
    const { nodes } = this;
    if (this.later.size === 0) return { width, values };
    const spread = new Float64Array(width * nodes.length);
    return { width, values: spread.map((_, k) => values[width * nodes[Math.floor(k / width)] + (k % width)]) };
  }
}
