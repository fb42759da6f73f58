// Slip systems and families of planes, in the Cartesian axes of a crystal.

import { cross, dot, unit, type Vector3 } from '../../tensor/vector.js';

interface SlipSystem {
  readonly normal: Vector3;
  readonly direction: Vector3;
}

function onPlane(normal: Vector3, ...directions: Vector3[]): SlipSystem[] {
  return directions.map((direction) => ({ normal: unit(normal), direction: unit(direction) }));
}

const FCC = [
  ...onPlane([1, 1, 1], [0, -1, 1], [1, 0, -1], [-1, 1, 0]),
  ...onPlane([-1, -1, 1], [0, 1, 1], [1, 0, 1], [1, -1, 0]),
  ...onPlane([-1, 1, 1], [0, -1, 1], [-1, 0, -1], [1, 1, 0]),
  ...onPlane([1, -1, 1], [0, 1, 1], [1, 0, -1], [-1, -1, 0]),
];

const negated = (vector: Vector3, axis: number): Vector3 => {
  const [x, y, z] = vector.map((value, i) => (i === axis ? -value : value));
  return [x, y, z];
};
const withEachNegated = (vector: Vector3): Vector3[] => [-1, 0, 1, 2].map((axis) => negated(vector, axis));

const DIAGONALS = withEachNegated([1, 1, 1]);
const [A, B, C, D] = DIAGONALS;
const BCC_12 = [
  ...onPlane([1, 1, 0], B, C),
  ...onPlane([1, -1, 0], A, D),
  ...onPlane([1, 0, 1], D, B),
  ...onPlane([1, 0, -1], A, C),
  ...onPlane([0, 1, 1], D, C),
  ...onPlane([0, 1, -1], A, B),
];
const BCC_HIGHER = ['112', '121', '211', '123', '132', '213', '231', '312', '321']
  .flatMap(([h, k, l]) => withEachNegated([Number(h), Number(k), Number(l)]))
  .flatMap((normal) => onPlane(normal, ...DIAGONALS.filter((diagonal) => dot(diagonal, normal) === 0)));

const H = Math.sqrt(3) / 2;
const HCP_6 = [
  ...onPlane([0, 0, 1], [0.5, -H, 0], [0.5, H, 0], [-1, 0, 0]),
  ...onPlane([0, 1, 0], [1, 0, 0]),
  ...onPlane([-H, 0.5, 0], [0.5, H, 0]),
  ...onPlane([-H, -0.5, 0], [-0.5, H, 0]),
];
/** The lattice constants a and c of titanium, in nm. */
const [BASE, HEIGHT] = [0.295, 0.468];
const SIXTH = Math.PI / 3;
const PYRAMIDAL = [1, 2].flatMap((lead) =>
  [0, 1, 2, 3, 4, 5].flatMap((j) =>
    onPlane(
      [2 * HEIGHT * Math.sin(SIXTH * j), -2 * HEIGHT * Math.cos(SIXTH * j), Math.sqrt(3) * BASE],
      [BASE * Math.cos(SIXTH * (j + lead)), BASE * Math.sin(SIXTH * (j + lead)), HEIGHT],
    ),
  ),
);

export const LATTICES: Readonly<Record<string, readonly SlipSystem[]>> = {
  fcc: FCC,
  bcc: FCC.map(({ normal, direction }) => ({ normal: direction, direction: normal })),
  single: onPlane([0, 1, 0], [1, 0, 0]),
  roters: FCC,
  bcc12: BCC_12,
  bcc48: [...BCC_12, ...BCC_HIGHER],
  hcp6: HCP_6,
  hcp18: [...HCP_6, ...PYRAMIDAL],
};

/** For each system, sym(b ⊗ n) as a strain and then ½ b × n. */
export function schmidTable(systems: readonly SlipSystem[]): Float64Array {
  return Float64Array.from(
    systems.flatMap(({ direction: b, normal: n }) => [
      ...[0, 1, 2].map((i) => b[i] * n[i]),
      ...[0, 1, 2].map((i) => b[i] * n[(i + 1) % 3] + n[i] * b[(i + 1) % 3]),
      ...cross(b, n).map((value) => value / 2),
    ]),
  );
}

/** The unit normals of the planes {h k l}, one of each opposite pair. In a hexagonal lattice, a₁ lies along x. */
export function planeFamily(lattice: string, [h, k, l]: Vector3): Vector3[] {
  const hexagonal = (a: number, b: number): Vector3 => [a / BASE, (a + 2 * b) / (2 * H * BASE), l / HEIGHT];
  const i = -h - k;
  const all = lattice.startsWith('hcp')
    ? [h, k, i].flatMap((first, n, three) => [1, 2].map((ahead) => hexagonal(first, three[(n + ahead) % 3])))
    : [h, k, l].flatMap((first, n, three): Vector3[] =>
        [1, 2].map((m) => [first, three[(n + m) % 3], three[(n + 3 - m) % 3]]),
      );
  const mirrored = all.flatMap(withEachNegated).map(unit);
  return mirrored.filter((normal, n) => mirrored.findIndex((other) => Math.abs(dot(normal, other)) > 1 - 1e-12) === n);
}
