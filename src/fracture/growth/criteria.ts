import { CohesiveLaw, NORMAL, type Softening, shearOf } from '../../materials/cohesive/law.js';
import type { Solution } from '../../problem/solution.js';
import { trace } from '../../tensor/voigt.js';
import { MATERIAL_STATE, STRESS } from '../../terms/elements/layout.js';
import type { ElementMeans } from './element-means.js';

/** Decides when a killable element dies. Elements are given by their indices. */
export interface Criterion {
  readonly title: string;
  readonly labels: readonly string[];
  /** Returns the reason why the element must die, or undefined if it may live. */
  judge(element: number): string | undefined;
  /** Returns the measure whose change in one step is limited by load control. */
  watch(element: number): number;
  /**
   * Returns the element's row in the status table, and the damage by which rows are ranked. An element that is hardly
   * damaged has no row.
   */
  status(element: number): { readonly damage: number; readonly values: readonly number[] } | undefined;
  afterStep?(elements: readonly number[]): void;
}

export function porosityCriterion({ model }: Solution, means: ElementMeans): Criterion {
  return {
    title: 'Killable element status',
    labels: ['initial f', 'current f', 'Ep', 'sigma bar', 'mean stress', 'mises stress'],
    judge: (element) =>
      means.read(element).porosity > model.growth.parameters.criticalPorosity
        ? `f: ${means.porosity.toFixed(3).padStart(6)}`
        : undefined,
    watch: (element) => means.read(element).porosity,
    status(element) {
      const { porosity, plasticStrain, flowStress, stress, mises } = means.read(element);
      const initial =
        Number(model.data.materials.definitions[model.mesh.sectionAt(element).material].properties.f_0) || 0;
      return porosity > initial + 1e-12
        ? { damage: porosity, values: [initial, porosity, plasticStrain, flowStress, trace(stress) / 3, mises] }
        : undefined;
    },
  };
}

export function cohesiveCriterion(solution: Solution): Criterion {
  const softeningOf = (element: number): Softening | undefined => {
    const law = solution.discretization.cache.material(solution.blockOf(element).section, element, 0);
    return law instanceof CohesiveLaw ? law.softening : undefined;
  };
  const watch = (element: number): number =>
    softeningOf(element)?.progress(solution.pointsOf(element, MATERIAL_STATE)) ?? 0;
  return {
    title: 'Cohesive element status',
    labels: ['Tn', 'Ts', 'Dn', 'Ds', 'Deff/Dpeak'],
    judge: (element) =>
      softeningOf(element)?.hasFailed(solution.pointsOf(element, MATERIAL_STATE), solution.model.growth.parameters)
        ? `Deff/Dpeak: ${watch(element).toFixed(2).padStart(5)}`
        : undefined,
    watch,
    status(element) {
      const damage = watch(element);
      const values = [STRESS, MATERIAL_STATE].flatMap((first) => {
        const points = solution.pointsOf(element, first);
        const mean = [0, 1, 2].map((i) => points.reduce((sum, point) => sum + point[i], 0) / points.length);
        return [mean[NORMAL], shearOf(mean)];
      });
      return damage > 0.5 ? { damage, values: [...values, damage] } : undefined;
    },
  };
}

/** The criterion for elements that die only on request. */
export const NO_CRITERION: Criterion = {
  title: 'Killable element status',
  labels: [],
  judge: () => undefined,
  watch: () => 0,
  status: () => undefined,
};
