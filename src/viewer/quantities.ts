import type { FrameEntry } from '../formats/report/content.js';
import type { FrameData } from './data.js';

/** A number at each vertex that contours can show. */
export interface Quantity {
  readonly name: string;
  readonly field: string;
  valueAt(values: Float32Array, vertex: number): number;
}

function mises(stresses: Float32Array, vertex: number): number {
  const at = 6 * vertex;
  let sum = 0;
  for (let i = 0; i < 3; i++)
    sum += 0.5 * (stresses[at + i] - stresses[at + ((i + 1) % 3)]) ** 2 + 3 * stresses[at + 3 + i] ** 2;
  return Math.sqrt(sum);
}

const components = (field: string, names: readonly string[]): Quantity[] =>
  names.map((name, k) => ({
    name: `${field} ${name}`,
    field,
    valueAt: (values, vertex) => values[names.length * vertex + k],
  }));

export function quantitiesOf(frames: readonly FrameEntry[]): Quantity[] {
  const scalars = new Set(
    frames.flatMap(({ fields }) => fields.filter(([, width]) => width === 1).map(([name]) => name)),
  );
  return [
    { name: 'Mises stress', field: 'stress', valueAt: mises },
    ...[...scalars].map(
      (field): Quantity => ({ name: field.replaceAll('_', ' '), field, valueAt: (values, vertex) => values[vertex] }),
    ),
    {
      name: 'displacement',
      field: 'displacement',
      valueAt: (u, vertex) => Math.sqrt(u[3 * vertex] ** 2 + u[3 * vertex + 1] ** 2 + u[3 * vertex + 2] ** 2),
    },
    ...components('displacement', ['x', 'y', 'z']),
    {
      name: 'mean stress',
      field: 'stress',
      valueAt: (s, vertex) => (s[6 * vertex] + s[6 * vertex + 1] + s[6 * vertex + 2]) / 3,
    },
    ...components('stress', ['xx', 'yy', 'zz', 'xy', 'yz', 'xz']),
  ];
}

/** Returns a quantity at each vertex, with its range. It is zero where a frame has left its field out. */
export function evaluate(
  quantity: Quantity,
  { fields, surface }: FrameData,
): { values: Float32Array; least: number; most: number } {
  const field = fields.get(quantity.field);
  const values = new Float32Array(surface.nodes.length);
  let [least, most] = values.length > 0 ? [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY] : [0, 0];
  for (let vertex = 0; vertex < values.length; vertex++) {
    values[vertex] = field ? quantity.valueAt(field, vertex) : 0;
    least = Math.min(least, values[vertex]);
    most = Math.max(most, values[vertex]);
  }
  return { values, least, most };
}
