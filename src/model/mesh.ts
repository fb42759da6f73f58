import { OuterFaces } from '../mesh/outer-faces.js';
import { cached } from '../parallel/cached.js';
import { type Box, boxMesh } from './box.js';
import { checkCoordinate, checkFinite, LIMITS, type ModelContext, ModelError, type Numbers } from './checks.js';
import type { MaterialDefinition, Materials } from './materials.js';
import type { MeshData, MeshSet, WholeMesh } from './mesh-data.js';
import { NameIndex } from './name-index.js';
import { Numeration } from './numeration.js';
import {
  checkPairing,
  type ElementProperties,
  type ElementType,
  findObstacleToModes,
  resolveSection,
  type Section,
  typeOf,
} from './sections.js';
import { elementsOfSet, facesOfSet, nodesOfSet } from './sets.js';
import { warnOfUnknownKeys } from './unknown-keys.js';

/**
 * Names the first few items whose flag is 0, and counts the rest. There may be millions, as in a mesh that has only
 * been counted.
 */
function describeZeros(flags: Uint8Array | Int32Array, what: Numeration): string {
  const first: number[] = [];
  let count = 0;
  for (let index = 0; index < flags.length; index++) {
    if (flags[index] !== 0) continue;
    if (count < 5) first.push(index);
    count++;
  }
  return what.describe(first, count);
}

/** Nodes and elements. They are numbered from 1 without gaps, unless the mesh comes from a file. */
export class Mesh {
  /** @internal */
  nodes!: Numeration;
  /** @internal */
  elements!: Numeration;
  /** @internal */
  sets!: NameIndex<MeshSet>;
  /** They are dropped whenever an element gets other nodes or another type. */
  private foundOuterFaces: OuterFaces | undefined;
  private readonly sectionNumberOf = new Map<string, number>();
  /** The rules that a mesh file asks for. They pass into the sections, so a restart file need not hold them. */
  private fileRules: WholeMesh['rules'];

  /** @internal */
  constructor(
    /** @internal */
    readonly data: MeshData,
    private readonly materials: Materials,
    private readonly definitions: readonly MaterialDefinition[],
    private readonly context: ModelContext,
  ) {
    this.numerate();
  }

  /** The numbers of all nodes in ascending order, which is the order of the rows of nodal results. */
  get nodeNumbers(): Int32Array {
    return this.nodes.all();
  }

  get elementNumbers(): Int32Array {
    return this.elements.all();
  }

  /** The row of a node in result arrays. */
  rowOfNode(node: number): number {
    return this.nodes.indexOf(node);
  }

  rowOfElement(element: number): number {
    return this.elements.indexOf(element);
  }

  /**
   * Returns the numbers in a node set or, if no node set has this name, the nodes of such a set of faces or elements.
   */
  nodeSet(name: string): number[] {
    return nodesOfSet(this, name);
  }

  elementSet(name: string): number[] {
    return elementsOfSet(this, name);
  }

  /**
   * Returns a set of faces, grouped by the number of the face. For a node set, these are the outer faces that lie
   * wholly in it.
   */
  faceSet(name: string): { elements: number[]; face: number }[] {
    return facesOfSet(this, name);
  }

  /** @internal */
  get outerFaces(): OuterFaces {
    this.foundOuterFaces ??= new OuterFaces(this);
    return this.foundOuterFaces;
  }

  /** Makes the mesh a box of bricks, with the sets `xmin`, `xmax` and so on. Its elements still need `setElements`. */
  generateBox(box: Box): void {
    this.load(boxMesh(box));
  }

  /** @internal */
  load({ coordinates, incidences, rules, ...source }: WholeMesh): void {
    if (this.nodeCount > 0 || this.elementCount > 0)
      throw new ModelError('the model already has nodes or elements, and takes only one mesh');
    coordinates.forEach(checkCoordinate);
    const { data } = this;
    const counts = source.typeNames.map((type) => typeOf({ type }).shape.nodes.length);
    data.source = source;
    this.fileRules = rules;
    this.setNodeCount(coordinates.length / 3);
    this.setElementCount(source.types.length);
    data.coordinates = coordinates;
    data.placed.fill(1);
    data.incidences = incidences;
    for (const [index, type] of source.types.entries()) {
      data.incidenceStart[index] = data.incidencesUsed;
      data.incidenceCount[index] = counts[type];
      data.incidencesUsed += counts[type];
    }
  }

  get nodeCount(): number {
    return this.data.placed.length;
  }

  get elementCount(): number {
    return this.data.sectionNumbers.length;
  }

  setNodeCount(count: number): void {
    if (!this.isNewCount(count, this.nodeCount, 'nodes')) return;
    this.data.coordinates = new Float64Array(3 * count);
    this.data.placed = new Uint8Array(count);
    this.numerate();
  }

  setElementCount(count: number): void {
    if (!this.isNewCount(count, this.elementCount, 'elements')) return;
    this.data.sectionNumbers = new Int32Array(count);
    this.data.incidenceStart = new Int32Array(count);
    this.data.incidenceCount = new Int32Array(count);
    this.numerate();
  }

  setCoordinates(node: number, x: number, y: number, z: number): void {
    this.context.requireUnlocked('coordinates');
    const index = this.nodes.indexOf(node);
    checkCoordinate(x);
    checkCoordinate(y);
    checkCoordinate(z);
    const { coordinates, placed } = this.data;
    coordinates[3 * index] = x;
    coordinates[3 * index + 1] = y;
    coordinates[3 * index + 2] = z;
    placed[index] = 1;
  }

  /** Gives an element its nodes. A node may be repeated, to collapse an edge or a face. */
  setIncidences(element: number, nodes: ArrayLike<number>): void {
    this.context.requireUnlocked('incidences');
    const { data } = this;
    const index = this.elements.indexOf(element);
    const start = data.incidencesUsed;
    this.foundOuterFaces = undefined;
    if (start + nodes.length > data.incidences.length) {
      const grown = new Int32Array(Math.max(2 * start, 8 * this.elementCount) + nodes.length);
      grown.set(data.incidences);
      data.incidences = grown;
    }
    for (let k = 0; k < nodes.length; k++) data.incidences[start + k] = this.nodes.indexOf(nodes[k]);
    data.incidenceStart[index] = start;
    data.incidenceCount[index] = nodes.length;
    data.incidencesUsed += nodes.length;
  }

  /**
   * Gives some elements their type, material and options. In a mesh that was read or generated, the type may be left
   * out. A wedge or a pyramid of a mesh file that is given the type of a brick becomes a collapsed brick.
   */
  setElements(elements: Numbers, properties: Omit<ElementProperties, 'type'> & { readonly type?: string }): void {
    this.context.requireUnlocked('element properties');
    type Group = { readonly type: string; readonly rule?: string; readonly indices: number[] };
    const groups = new Map<string, Group>();
    let group: Group | undefined;
    for (const index of this.elements.indicesOf(elements)) {
      const type = properties.type ?? this.typeAt(index)?.name;
      if (type === undefined) throw new ModelError('these elements need a type');
      const rule = properties.rule ?? (type === this.sourceTypeAt(index) ? this.fileRuleAt(index) : undefined);
      if (group?.type !== type || group.rule !== rule)
        group = cached(groups, `${type} ${rule}`, () => ({ type, rule, indices: [] }));
      group.indices.push(index);
    }
    for (const { type, rule, indices } of groups.values()) {
      const section = { ...properties, type, rule };
      this.setSection(indices, properties.type ? section : this.adaptTo(section));
      this.collapse(indices, typeOf({ type }));
    }
  }

  /**
   * Returns the integration rule that the mesh file asks for, if it does.
   * @internal
   */
  fileRuleAt(index: number): string | undefined {
    return this.fileRules?.get(index);
  }

  private sourceTypeAt(index: number): string | undefined {
    const { source } = this.data;
    return source?.typeNames[source.types[index]];
  }

  /**
   * Properties that name no type may be meant for WARP3D's bricks. Where the type that the mesh chose cannot take them,
   * this returns the nearest that can be had, with a warning.
   */
  private adaptTo(properties: ElementProperties): ElementProperties {
    const { type, rule, material } = properties;
    const { asBrick, rules } = typeOf(properties);
    if (!asBrick) return properties;
    const obstacle = findObstacleToModes(properties, this.definitions[this.materials.indexOf(material)]);
    if (obstacle) {
      this.context.warn(`${obstacle}, so these elements become ${asBrick.type}, which is too stiff in bending`);
      return { ...properties, type: asBrick.type };
    }
    const isIt = ({ name }: { readonly name: string }): boolean => name === rule;
    if (rules.some(isIt) || !typeOf(asBrick).rules.some(isIt)) return properties;
    this.context.warn(`${type} has no rule ${rule}; it uses ${rules[0].name}`);
    return { ...properties, rule: undefined };
  }

  /** Repeats nodes of the wedges and pyramids of a mesh file, if their new type takes the nodes of a brick. */
  private collapse(indices: readonly number[], { shape }: ElementType): void {
    for (const index of indices) {
      const given = this.sourceTypeAt(index);
      if (!given || this.data.incidenceCount[index] === shape.nodes.length) continue;
      // A flat wedge is read as an interface, whose nodes are in the same order.
      const [{ asBrick, shape: own }, nodes] = [
        typeOf({ type: given === 'trint6' ? 'wedge6' : given }),
        this.nodesAt(index),
      ];
      if (asBrick?.nodes.length !== shape.nodes.length || nodes.length !== own.nodes.length) continue;
      this.setIncidences(
        this.elements.numberOf(index),
        asBrick.nodes.map((place) => this.nodes.numberOf(nodes[place])),
      );
    }
  }

  private setSection(indices: readonly number[], properties: ElementProperties): void {
    const section = resolveSection(properties, this.materials.indexOf(properties.material));
    warnOfUnknownKeys(properties, [...new Set([...Object.keys(section), 'axes'])], 'an element', this.context);
    checkPairing(section, this.definitions[section.material]);
    const key = JSON.stringify(section);
    const number = this.sectionNumberOf.get(key) ?? this.data.sections.push(section);
    this.sectionNumberOf.set(key, number);
    this.foundOuterFaces = undefined;
    for (const index of indices) this.data.sectionNumbers[index] = number;
  }

  /** Replaces the material's expansion coefficients (xx, yy, zz, xy, yz, xz) in some elements. */
  setThermalExpansion(elements: Numbers, coefficients: readonly number[]): void {
    const indices = this.elements.indicesOf(elements);
    if (coefficients.length !== 6) throw new ModelError('thermal expansion takes six coefficients');
    for (const coefficient of coefficients) checkFinite(coefficient, 'an expansion coefficient');
    if (this.data.expansion.length === 0)
      this.data.expansion = new Float64Array(6 * this.elementCount).fill(Number.NaN);
    for (const index of indices) this.data.expansion.set(coefficients, 6 * index);
  }

  /** @internal */
  sectionAt(index: number): Section {
    const number = this.data.sectionNumbers[index];
    return (number > 0 ? this.data.sections[number - 1] : undefined) as Section;
  }

  /**
   * Returns the type of an element: the type of its section, or else the type that the mesh gave it.
   * @internal
   */
  typeAt(index: number): ElementType | undefined {
    const type = this.sectionAt(index)?.type ?? this.sourceTypeAt(index);
    return type === undefined ? undefined : typeOf({ type });
  }

  /** @internal */
  orientationAt(index: number): Float64Array | undefined {
    const matrix = this.data.source?.orientations.subarray(9 * index, 9 * index + 9);
    return Number.isFinite(matrix?.[0]) ? matrix : undefined;
  }

  /** @internal */
  nodesAt(index: number): Int32Array {
    const start = this.data.incidenceStart[index];
    return this.data.incidences.subarray(start, start + this.data.incidenceCount[index]);
  }

  /**
   * The size of the box around the nodes along each axis.
   * @internal
   */
  extents(): number[] {
    const missing = this.nodeCount === 0 ? 0 : this.data.placed.indexOf(0);
    if (missing >= 0)
      throw new ModelError(`this needs the coordinates of all nodes, and node ${missing + 1} has none yet`);
    const { coordinates } = this.data;
    return [0, 1, 2].map((axis) => {
      let [low, high] = [coordinates[axis], coordinates[axis]];
      for (let k = axis; k < coordinates.length; k += 3) {
        low = Math.min(low, coordinates[k]);
        high = Math.max(high, coordinates[k]);
      }
      return high - low;
    });
  }

  /**
   * Returns an error for each thing that keeps the mesh from being complete.
   * @internal
   */
  findGaps(): ModelError[] {
    if (this.nodeCount === 0 || this.elementCount === 0)
      return [new ModelError('the numbers of nodes and elements are not given')];
    const { placed, sectionNumbers, incidenceCount, sections } = this.data;
    const lacking = (flags: Uint8Array | Int32Array, what: Numeration, lack: string): ModelError[] =>
      flags.includes(0) ? [new ModelError(`no ${lack} for ${describeZeros(flags, what)}`)] : [];
    const gaps = [
      ...lacking(placed, this.nodes, 'coordinates are given'),
      ...lacking(sectionNumbers, this.elements, 'type and material are given'),
      ...lacking(incidenceCount, this.elements, 'incidences are given'),
    ];
    const nodeCounts = sections.map((section) => typeOf(section).shape.nodes.length);
    for (let index = 0; index < this.elementCount; index++) {
      const wanted = nodeCounts[sectionNumbers[index] - 1];
      if (wanted === undefined || incidenceCount[index] === 0 || incidenceCount[index] === wanted) continue;
      const message = `${this.elements.describe([index])} has ${incidenceCount[index]} nodes, but ${this.sectionAt(index).type} takes ${wanted}`;
      gaps.push(new ModelError(message, this.elements.numberOf(index)));
    }
    return gaps;
  }

  private numerate(): void {
    this.foundOuterFaces = undefined;
    this.sets = new NameIndex([...(this.data.source?.sets ?? [])]);
    this.nodes = new Numeration('node', this.nodeCount, this.data.source?.nodeNumbers);
    this.elements = new Numeration('element', this.elementCount, this.data.source?.elementNumbers);
  }

  private isNewCount(count: number, present: number, what: 'nodes' | 'elements'): boolean {
    if (!Number.isInteger(count) || count < 1 || count > LIMITS[what]) {
      throw new ModelError(`the number of ${what} must be a whole number from 1 to ${LIMITS[what]}, not ${count}`);
    }
    if (present > 0 && count !== present) throw new ModelError(`the number of ${what} is already ${present}`);
    return present === 0;
  }
}
