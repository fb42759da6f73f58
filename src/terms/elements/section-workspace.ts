import type { ElasticRange } from '../../materials/core/elastic-range.js';
import type { Material } from '../../materials/core/material.js';
import type { MaterialPoint } from '../../materials/core/point.js';
import { createPoint } from '../../materials/core/point.js';
import { gatherNodal } from '../../mesh/gather.js';
import type { Conventions } from '../../model/conventions.js';
import type { MaterialDefinition } from '../../model/materials.js';
import type { Section } from '../../model/sections.js';
import { typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import { isSolid } from '../../space/element-type.js';
import type { RadialSteps } from '../solid/radial-steps.js';
import { ElementCache } from './element-cache.js';
import type { GradedMaterials } from './grading.js';
import type { Block } from './layout.js';
import { isUnsymmetric, MATERIAL_STATE } from './layout.js';
import type { PassSettings } from './pass-settings.js';
import type { ThermalData } from './point-conditions.js';
import { PointDeformations, PointHeating } from './point-conditions.js';
import type { Formulation, WorkingElement } from './working-element.js';

/** What a pass over the blocks reads. It is plain data, so that every thread can have it. */
export interface ElementData extends ThermalData {
  readonly materials: readonly MaterialDefinition[];
  readonly conventions: Conventions;
  readonly graded: GradedMaterials | undefined;
  /** The status of each element; see terms/damage.ts. */
  readonly status: Uint8Array;
  readonly pointBuffers: readonly [Float64Array, Float64Array];
  readonly coordinates: Float64Array;
  readonly displacement: Float64Array;
  readonly increment: Float64Array;
}

/** An integration point at which an element cannot be evaluated. */
export interface ElementFailure {
  readonly element: number;
  readonly point: number;
  readonly reason: string;
}

/** What one thread keeps for the elements of one section. It holds one element at a time. */
export class SectionWorkspace {
  readonly element: WorkingElement;
  readonly formulation: Formulation;
  /** The material points. Their strains, stresses and tangents are the element's own arrays, so nothing is copied. */
  readonly points: readonly MaterialPoint[];
  readonly isUnsymmetric: boolean;
  /** Whether the elements are finite-strain solids whose material takes increments of strain, and not the stretch. */
  readonly isRateForm: boolean;
  /** Whether the work that the points only seem to gain by swelling must be summed. */
  readonly countsSwelling: boolean;
  /** The material at each point of the element whose strains were found last. */
  readonly materials: Material[];
  /** The update of the points in the kernel, if the element and its material are fit for that. */
  readonly radialSteps: RadialSteps | undefined;
  /** Whether the points need `heat` in this pass. If not, their temperatures are zero. */
  isHeated = false;
  /** If the section is graded, the materials that have been made for it, by the index of their definition. */
  private readonly gradedMaterials: (Material | undefined)[] | undefined;
  private readonly heating: PointHeating;
  private readonly deformations: PointDeformations | undefined;
  private readonly section: Section;
  private readonly recordSize: number;

  constructor(
    private readonly data: ElementData,
    private readonly cache: ElementCache,
    { section, first, recordSize }: Block,
  ) {
    const firstElement = data.layout.elementInSlot[first];
    const material = cache.material(section, firstElement, 0);
    const { takesDeformation, takesStretch, grains } = material;
    const element = cache.element(section);
    const radialModuli = material.hasRadialTangent ? element.radialModuli : undefined;
    const { radialSteps } = element;
    this.radialSteps = material.elasticRange && radialSteps?.batchSize(recordSize) ? radialSteps : undefined;
    this.recordSize = recordSize;
    this.section = section;
    this.element = element;
    this.isUnsymmetric = isUnsymmetric(section, data.materials);
    this.isRateForm = section.finiteStrain && !takesStretch && isSolid(typeOf(section));
    this.countsSwelling = this.isRateForm && data.conventions.workOverVolume;
    this.materials = element.strains.map(() => material);
    if (cache.isGraded(firstElement)) this.gradedMaterials = data.graded?.definitions.map(() => undefined);
    this.formulation = {
      finiteStrain: false,
      bbar: section.bbar,
      stabilization: 0,
      stressTerms: false,
      withStretch: takesStretch === true,
      exactTerms: data.conventions.exactTangent,
      isUnsymmetric: this.isUnsymmetric,
      isRadial: radialModuli !== undefined,
    };
    this.heating = new PointHeating(data, section);
    this.deformations = takesDeformation && section.finiteStrain ? new PointDeformations(section) : undefined;
    this.points = element.strains.map((strainIncrement, p) =>
      createPoint(grains?.layout.headerSize ?? recordSize - MATERIAL_STATE, {
        strainIncrement,
        ...(this.radialSteps && { thermalIncrement: this.radialSteps.thermalStrains[p] }),
        ...(takesStretch && element.stretches && { stretch: element.stretches[p] }),
        stress: element.stresses[p],
        tangent: element.tangents[p],
        radialModuli: radialModuli?.[p],
        deformation: this.deformations?.points[p],
      }),
    );
  }

  configure(settings: PassSettings): void {
    const { response, stabilization, stressTerms, timeStep, withTangent, wantsSymmetry } = settings;
    const { formulation } = this;
    formulation.finiteStrain = this.section.finiteStrain && response !== 'linear';
    formulation.stabilization = stabilization;
    formulation.stressTerms = stressTerms;
    // Inner modes are balanced by Newton's method, which needs the consistent tangent in every pass.
    const hasModes = this.element.modes !== undefined;
    this.isHeated = settings.isHeated;
    this.materials.fill(this.materials[0]);
    this.radialSteps?.begin(this.materials[0].elasticRange as ElasticRange, this.recordSize);
    for (const point of this.points) {
      point.previousTemperature = 0;
      point.temperature = 0;
      for (let i = 0; i < 6; i++) point.thermalIncrement[i] = 0;
      point.timeStep = timeStep;
      point.wantsTangent = withTangent || hasModes;
      point.isEarly = response === 'early' && !hasModes;
      point.wantsSymmetry = wantsSymmetry;
    }
  }

  /** Loads the element in a slot, and finds the strain increments of its points. An inverted element fails. */
  findStrains(slot: number): ElementFailure | undefined {
    const { data, element, formulation } = this;
    const { nodes } = data.layout;
    if (this.gradedMaterials) this.findMaterials(data.layout.elementInSlot[slot], this.gradedMaterials);
    gatherNodal(data.coordinates, nodes.entries, nodes.start[slot], element.coordinates);
    gatherNodal(data.increment, nodes.entries, nodes.start[slot], element.increment);
    if (formulation.finiteStrain)
      gatherNodal(data.displacement, nodes.entries, nodes.start[slot], element.displacement);
    const point = element.findStrains(formulation);
    return point < 0 ? undefined : this.failure(slot, point, 'the element turns inside out (det F is not positive)');
  }

  failure(slot: number, point: number, reason: string): ElementFailure {
    return { element: this.data.layout.elementInSlot[slot], point, reason };
  }

  /** Gives each point its deformation gradient, if the material takes one. */
  findDeformations(): void {
    this.deformations?.find(this.element, this.formulation);
  }

  /** Sets the temperatures and the thermal strains of the points, after `findStrains`. */
  heat(slot: number): void {
    const { points, materials } = this;
    for (let p = 0; p < points.length; p++) this.heating.heat(points[p], slot, p, materials[p]);
  }

  private findMaterials(element: number, known: (Material | undefined)[]): void {
    const { start, entries } = (this.data.graded as GradedMaterials).ofElement;
    for (let p = 0; p < this.materials.length; p++) {
      const definition = entries[start[element] + p];
      known[definition] ??= this.cache.material(this.section, element, p);
      if (this.materials[p] === known[definition]) continue;
      this.materials[p] = known[definition];
      this.radialSteps?.setRange(p, known[definition].elasticRange as ElasticRange);
    }
  }
}

/** The materials and the section workspaces of one thread. */
export class SectionWorkspaces {
  readonly cache: ElementCache;
  private readonly bySection = new Map<Section, SectionWorkspace>();

  constructor(private readonly data: ElementData) {
    this.cache = new ElementCache(data.materials, data.conventions, data.graded);
  }

  /** Returns the workspace of a block's section, configured for a pass. */
  open(block: Block, settings: PassSettings): SectionWorkspace {
    const workspace = cached(this.bySection, block.section, () => new SectionWorkspace(this.data, this.cache, block));
    workspace.configure(settings);
    return workspace;
  }
}
