// The steps that the 3D view of a report can show.

import { gzipSync } from 'node:zlib';
import type { Mesh } from '../../model/mesh.js';
import type { Field } from '../../results/field.js';
import type { JointSides } from '../../results/joint-sides.js';
import type { Results } from '../../results/results.js';
import type { FrameEntry, SurfaceEntry } from './content.js';
import { type Surface, SurfaceFinder } from './surface.js';

/** Beyond either limit, every other step is dropped. The last one always stays. */
const [MOST_FRAMES, MOST_BYTES] = [60, 60e6];
const SHOWN = ['displacement', 'stress', 'equivalent_plastic_strain', 'temperature'];

type Payload = readonly (Float32Array | Int32Array)[];

interface Frame {
  readonly step: number;
  readonly time: number;
  readonly surface: Surface;
  readonly fields: FrameEntry['fields'];
  readonly block: readonly Float32Array[];
}

/** The frames as a checkpoint saves them. */
export interface FramesMemory {
  readonly frames: readonly (Omit<Frame, 'surface'> & { readonly surface: number })[];
  readonly surfaces: readonly Surface[];
  readonly stride: number;
  readonly deathCount: number;
}

const sizeOf = (arrays: Payload): number => arrays.reduce((sum, { byteLength }) => sum + byteLength, 0);

/** The mean over the living elements at each side of a node. */
function atSides(sides: JointSides, { values }: Field, elements: Int32Array, deaths: Uint8Array): Field {
  const [sums, counts] = [new Float64Array(sides.nodes.length), new Int32Array(sides.nodes.length)];
  for (const element of elements) {
    if (deaths[element] || Number.isNaN(values[element])) continue;
    for (const side of sides.of(element)) {
      sums[side] += values[element];
      counts[side]++;
    }
  }
  return { width: 1, values: sums.map((sum, side) => sum / Math.max(1, counts[side])) };
}

export class Frames {
  private frames: Frame[] = [];
  private stride = 1;
  private finder: SurfaceFinder | undefined;
  private deathCount = -1;
  private surface: Surface | undefined;

  get memory(): FramesMemory {
    const { stride, deathCount } = this;
    const surfaces = [...new Set(this.frames.map(({ surface }) => surface))];
    const frames = this.frames.map((frame) => ({ ...frame, surface: surfaces.indexOf(frame.surface) }));
    return { frames, surfaces, stride, deathCount };
  }

  restore({ frames, surfaces, stride, deathCount }: FramesMemory): void {
    this.frames = frames.map((frame) => ({ ...frame, surface: surfaces[frame.surface] }));
    [this.stride, this.deathCount, this.surface] = [stride, deathCount, surfaces.at(-1)];
  }

  add(results: Results, step: number, time: number): void {
    const { mesh } = results.model;
    const { deaths } = results;
    const deathCount = deaths.reduce((count, status) => count + Math.min(1, status), 0);
    this.finder ??= new SurfaceFinder(mesh, results.named.sides);
    const surface = (deathCount === this.deathCount && this.surface) || this.finder.find(deaths);
    [this.surface, this.deathCount] = [surface, deathCount];
    const all = results.named.read(surface.touching).atNodes;
    const fields = [...all].filter(
      ([name, { values }]) => SHOWN.includes(name) && (SHOWN.indexOf(name) < 2 || values.some(Boolean)),
    );
    for (const [name, field] of results.named.states(['porosity']))
      fields.push([name, atSides(results.named.sides, field, surface.touching, deaths)]);
    const sideOfVertex = this.finder.sidesOf(surface);
    const block = fields.map(([, { width, values }]) =>
      new Float32Array(width * surface.nodes.length).map(
        (_, k) => values[width * sideOfVertex[Math.floor(k / width)] + (k % width)],
      ),
    );
    this.thin();
    this.frames.push({ step, time, surface, fields: fields.map(([name, { width }]) => [name, width]), block });
  }

  /** Returns the entries for the report, and the base64 of their payloads by id. */
  pack(
    mesh: Mesh,
    centre: readonly number[],
  ): { surfaces: SurfaceEntry[]; frames: FrameEntry[]; payloads: Map<string, string> } {
    const payloads = new Map<string, string>();
    const store = (arrays: Payload): string => {
      const id = `block-${payloads.size}`;
      payloads.set(
        id,
        gzipSync(Buffer.concat(arrays.map(({ buffer }) => new Uint8Array(buffer))), { level: 3 }).toString('base64'),
      );
      return id;
    };
    const { surfaces: distinct, frames: numbered } = this.memory;
    const surfaces = distinct.map(({ nodes, triangles, triangleElements, edges, bars, barElements }): SurfaceEntry => {
      const positions = new Float32Array(3 * nodes.length).map(
        (_, k) => mesh.data.coordinates[3 * nodes[Math.floor(k / 3)] + (k % 3)] - centre[k % 3],
      );
      const block = store([
        positions,
        nodes.map((node) => mesh.nodes.numberOf(node)),
        triangles,
        triangleElements,
        edges,
        bars,
        barElements,
      ]);
      return {
        vertexCount: nodes.length,
        triangleCount: triangleElements.length,
        edgeCount: edges.length / 2,
        barCount: barElements.length,
        block,
      };
    });
    const frames = numbered.map((frame) => ({ ...frame, block: store(frame.block) }));
    return { surfaces, frames, payloads };
  }

  /** Drops frames, by doubling the stride, until those that are left are within the limits. */
  private thin(): void {
    for (;;) {
      this.frames = this.frames.filter(({ step }) => step % this.stride === 0);
      const surfaces = [...new Set(this.frames.map(({ surface }) => surface))];
      const bytes = sizeOf([
        ...this.frames.flatMap(({ block }) => block),
        ...surfaces.flatMap(({ triangles, edges }) => [triangles, edges]),
      ]);
      if (this.frames.length <= 1 || (this.frames.length <= MOST_FRAMES && bytes < MOST_BYTES)) return;
      this.stride *= 2;
    }
  }
}
