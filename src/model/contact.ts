import { checkFinite, ModelError } from './checks.js';
import type { Point } from './selection.js';

/** A rigid body without friction, which pushes on every node that enters it. */
export type ContactShape = {
  /** The penalty stiffness: the force on a node per length of penetration. */
  readonly stiffness: number;
  readonly velocity?: Point;
} & (
  | {
      readonly kind: 'plane';
      /** A corner and the ends of two edges at right angles. (P₂ − P₁) × (P₃ − P₁) points out of the body. */
      readonly points: readonly [Point, Point, Point];
      /** How far the body reaches behind the plane. Default: 10¹⁰. */
      readonly depth?: number;
    }
  | {
      readonly kind: 'cylinder';
      readonly point: Point;
      readonly direction: Point;
      readonly radius: number;
      readonly length: number;
      readonly inside?: boolean;
    }
  | { readonly kind: 'sphere'; readonly centre: Point; readonly radius: number; readonly inside?: boolean }
);

export interface ContactData {
  /** A serial number tells a shape from the one that it replaced. */
  shapes: { readonly number: number; readonly serial: number; readonly shape: ContactShape }[];
  definedCount: number;
}

function checkShape(shape: ContactShape): void {
  for (const value of Object.values(shape).flat(2))
    if (typeof value === 'number') checkFinite(value, 'each value of a contact shape');
  const sizes =
    shape.kind === 'plane'
      ? { depth: shape.depth ?? 1 }
      : shape.kind === 'sphere'
        ? { radius: shape.radius }
        : { radius: shape.radius, length: shape.length, direction: Math.hypot(...shape.direction) };
  for (const [name, size] of Object.entries({ stiffness: shape.stiffness, ...sizes }))
    if (!(size > 0)) throw new ModelError(`a contact ${shape.kind} needs a ${name} greater than zero`);
  if (shape.kind !== 'plane') return;
  const [corner, ...ends] = shape.points;
  const [a, b] = ends.map((end) => end.map((value, i) => value - corner[i]));
  const cosine = (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) / (Math.hypot(...a) * Math.hypot(...b));
  if (!(Math.abs(cosine) < 1e-3)) throw new ModelError('the two edges of a contact plane must be at right angles');
}

/** Rigid contact shapes. They may be changed between steps. */
export class Contact {
  /** @internal */
  constructor(private readonly data: ContactData) {}

  /** Defines a shape at the position given, and replaces any shape of that number. */
  define(number: number, shape: ContactShape): void {
    checkShape(shape);
    const { data } = this;
    data.shapes = [
      ...data.shapes.filter((other) => other.number !== number),
      { number, serial: data.definedCount++, shape: structuredClone(shape) },
    ];
  }

  clear(): void {
    this.data.shapes = [];
  }
}
