import { ruleOf, typeOf } from '../../model/sections.js';
import type { Solution } from '../../problem/solution.js';
import { cross, dot, mix, type Vector3, vectorAt, weightedSum } from '../../tensor/vector.js';

/**
 * Returns the metric of Oddy and others (1988), 1 + C:C − (tr C)²/3, where C comes from the Jacobian scaled to unit
 * volume. It is 1 for a cube.
 */
function oddyMetric(spans: readonly Vector3[]): number {
  const scale = Math.abs(dot(spans[0], cross(spans[1], spans[2]))) ** (-2 / 3);
  const products = spans.flatMap((a) => spans.map((b) => scale * dot(a, b)));
  return 1 + products.reduce((sum, value) => sum + value ** 2, 0) - (products[0] + products[4] + products[8]) ** 2 / 3;
}

/** Returns the largest metric at the points of a deformed solid, divided by the smallest in its undeformed shape. */
export function distortionRatio({ model, fields, discretization: { coordinates } }: Solution, element: number): number {
  const section = model.mesh.sectionAt(element);
  const derivatives = ruleOf(section).points.map((point) => typeOf(section).shape.derivatives(point));
  const metrics = (moved: number): number[] => {
    const positions = Array.from(model.mesh.nodesAt(element), (node) =>
      mix(1, vectorAt(coordinates, node), moved, vectorAt(fields.displacement, node)),
    );
    return derivatives.map((slopes) =>
      oddyMetric(
        [0, 1, 2].map((j) =>
          weightedSum(
            slopes.map((slope) => slope[j]),
            positions,
          ),
        ),
      ),
    );
  };
  return Math.max(...metrics(1)) / Math.min(...metrics(0));
}
