// Unpacks the payloads of the page as they are needed.

import type { FrameEntry, ReportContent, SurfaceEntry } from '../formats/report/content.js';

export interface SurfaceData {
  readonly positions: Float32Array;
  readonly nodes: Uint32Array;
  readonly triangles: Uint32Array;
  readonly triangleElements: Uint32Array;
  readonly edges: Uint32Array;
  readonly bars: Uint32Array;
  readonly barElements: Uint32Array;
}

export interface FrameData {
  readonly surface: SurfaceData;
  readonly fields: ReadonlyMap<string, Float32Array>;
}

async function unpack(id: string): Promise<ArrayBuffer> {
  const text = atob(document.getElementById(id)?.textContent ?? '');
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}

async function readSurface({
  block,
  vertexCount,
  triangleCount,
  edgeCount,
  barCount,
}: SurfaceEntry): Promise<SurfaceData> {
  const buffer = await unpack(block);
  let end = 3 * vertexCount;
  const next = (count: number): Uint32Array => {
    end += count;
    return new Uint32Array(buffer, 4 * (end - count), count);
  };
  return {
    positions: new Float32Array(buffer, 0, 3 * vertexCount),
    nodes: next(vertexCount),
    triangles: next(3 * triangleCount),
    triangleElements: next(triangleCount),
    edges: next(2 * edgeCount),
    bars: next(2 * barCount),
    barElements: next(barCount),
  };
}

export class FrameStore {
  private readonly surfaces: Promise<SurfaceData>[] = [];
  private readonly frames = new Map<FrameEntry, Promise<FrameData>>();

  constructor(private readonly content: ReportContent) {}

  get(entry: FrameEntry): Promise<FrameData> {
    const frame = this.frames.get(entry) ?? this.read(entry);
    this.frames.set(entry, frame);
    return frame;
  }

  private async read(entry: FrameEntry): Promise<FrameData> {
    this.surfaces[entry.surface] ??= readSurface(this.content.surfaces[entry.surface]);
    const [surface, buffer] = await Promise.all([this.surfaces[entry.surface], unpack(entry.block)]);
    const fields = new Map<string, Float32Array>();
    let first = 0;
    for (const [name, width] of entry.fields) {
      fields.set(name, new Float32Array(buffer, 4 * first, width * surface.nodes.length));
      first += width * surface.nodes.length;
    }
    return { surface, fields };
  }
}
