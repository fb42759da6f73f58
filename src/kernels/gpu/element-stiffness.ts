// K = ∫ B̄ᵀ D B̄ dv + ∫ (gₐ · σ g_b) I dv for many elements of one kind, as in simd/element/stiffness.ts. The element is
// the fastest index of every array, so neighbouring threads read neighbouring words.

import { INVERSE_JACOBIAN, MODULI, POINT_SIZE, STRESS, VOLUME } from '../point-layout.js';
import type { Device } from './device.js';
import type { DeviceArray } from './library.js';
import { dot, listOf, literal, type Scalar, sum, symmetric, X, Y, Z } from './source.js';

/** What the elements of one kind share. */
export interface ElementKind {
  readonly nodeCount: number;
  readonly pointCount: number;
  /** ∂N/∂ξ, as [point][node][3]. */
  readonly derivatives: Float64Array;
  readonly isBbar: boolean;
  /** Whether the geometric term takes the mean of ∂N/∂x. */
  readonly takesMeans: boolean;
}

/** ⌊a/b⌋ of whole numbers, which a division in single precision alone could miss. */
const quotient = (a: Scalar, b: number): Scalar => `Math.floor((${a} + 0.5) / ${b})`;

/**
 * Returns a function that forms the element matrices, as [row][column][element], from the data of the integration
 * points, as [point][entry][element]. See point-layout.ts for the entries.
 */
export async function elementStiffness(
  device: Device,
  { nodeCount, pointCount, derivatives, takesMeans }: ElementKind,
  count: number,
): Promise<(points: Float32Array, meanShare: number) => Promise<DeviceArray>> {
  const order = 3 * nodeCount;
  const table = await device.sender([3, nodeCount, pointCount])(Float32Array.from(derivatives));
  const sendPoints = device.sender([count, POINT_SIZE, pointCount]);
  const sendShare = device.sender([1]);

  // ∂N/∂x, as [point][3 × node + axis][element].
  const findGradients = device.kernel([count, order, pointCount], ['table', 'points'], (source) => {
    const node = source.value(quotient(Y, 3));
    const inverse = listOf(3, (j) => `points[${Z}][${INVERSE_JACOBIAN + 3 * j} + ${Y} - 3 * ${node}][${X}]`);
    return dot(
      listOf(3, (j) => `table[${Z}][${node}][${j}]`),
      inverse,
    );
  });
  const findMeans = device.kernel([count, order], ['gradients', 'points'], (source) => {
    const volume = (p: Scalar): Scalar => `points[${p}][${VOLUME}][${X}]`;
    const integral = source.total(pointCount, (p) => `gradients[${p}][${Y}][${X}] * ${volume(p)}`);
    return `${integral} / Math.max(${source.total(pointCount, volume)}, ${literal(1e-36)})`;
  });
  // B̄ and D B̄ dv, as [6 × point + component][column][element].
  const findStrains = device.kernel([count, order, 6 * pointCount], ['gradients', 'means', 'share'], (source) => {
    const [p, node] = source.values([quotient(Z, 6), quotient(Y, 3)]);
    const [k, i] = source.values([`${Z} - 6 * ${p}`, `${Y} - 3 * ${node}`]);
    const [first, second] = source.values([
      `(${k} < 3 ? ${k} : ${k} - 3)`,
      `(${k} < 3 ? ${k} : (${k} < 5 ? ${k} - 2 : 0))`,
    ]);
    const other = source.value(`(${i} === ${first} ? ${second} : ${first})`);
    const own = `(${i} === ${first} || ${i} === ${second} ? gradients[${p}][3 * ${node} + ${other}][${X}] : 0)`;
    const dilatation = `share[0] / 3 * (means[${Y}][${X}] - gradients[${p}][${Y}][${X}])`;
    return `${source.value(own)} + ${source.value(`(${k} < 3 ? ${dilatation} : 0)`)}`;
  });
  const findStresses = device.kernel([count, order, 6 * pointCount], ['strains', 'points'], (source) => {
    const p = source.value(quotient(Z, 6));
    const row = source.value(`${MODULI} + 6 * (${Z} - 6 * ${p})`);
    return source.total(6, (j) => `points[${p}][${row} + ${j}][${X}] * strains[6 * ${p} + ${j}][${Y}][${X}]`);
  });
  const findMatrices = device.kernel(
    [count, order, order],
    ['strains', 'stresses', 'gradients', 'means', 'points'],
    (source) => {
      const [a, b] = source.values([`3 * ${quotient(Z, 3)}`, `3 * ${quotient(Y, 3)}`]);
      const material = source.total(6 * pointCount, (k) => `strains[${k}][${Z}][${X}] * stresses[${k}][${Y}][${X}]`);
      const geometric = source.total(source.value(`(${Z} - ${a} === ${Y} - ${b} ? ${pointCount} : 0)`), (p) => {
        const gradient = (first: Scalar): Scalar[] =>
          source.values(listOf(3, (i) => `${takesMeans ? 'means' : `gradients[${p}]`}[${first} + ${i}][${X}]`));
        const stress = source.values(listOf(6, (k) => `points[${p}][${STRESS + k}][${X}]`));
        return dot(gradient(a), source.apply(symmetric(stress), gradient(b)));
      });
      return sum(material, geometric);
    },
  );

  return async (values, meanShare) => {
    const points = await sendPoints(values);
    const gradients = await findGradients(table, points);
    const means = await findMeans(gradients, points);
    const strains = await findStrains(gradients, means, await sendShare(Float32Array.of(meanShare)));
    return findMatrices(strains, await findStresses(strains, points), gradients, means, points);
  };
}
