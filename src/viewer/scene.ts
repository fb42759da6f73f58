// The deformed mesh in WebGL. It is drawn only when something has changed.

import {
  AmbientLight,
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DirectionalLight,
  DoubleSide,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshLambertMaterial,
  OrthographicCamera,
  Raycaster,
  Scene,
  Sphere,
  SRGBColorSpace,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { FrameData, SurfaceData } from './data.js';

/** Twelve bands from blue to red, which grow lighter towards the middle. */
export const BANDS: readonly string[] = [
  '#313695',
  '#3f62ab',
  '#588cc0',
  '#7fb6d6',
  '#abd9e9',
  '#daf0e6',
  '#fcf3b0',
  '#fed283',
  '#fca55d',
  '#f46d43',
  '#d9352a',
  '#a50026',
];

interface Hit {
  readonly vertex: number;
  readonly element: number;
}

function bandTexture(): DataTexture {
  const bytes = BANDS.flatMap((colour) => [
    ...[1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16)),
    255,
  ]);
  const texture = new DataTexture(Uint8Array.from(bytes), BANDS.length, 1);
  texture.colorSpace = SRGBColorSpace;
  texture.needsUpdate = true;
  return texture;
}

export class MeshScene {
  /** Called after each drawing. */
  onDraw: () => void = () => undefined;
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly camera = new OrthographicCamera();
  private readonly controls: OrbitControls;
  private readonly faces = new Mesh(
    new BufferGeometry(),
    new MeshLambertMaterial({
      map: bandTexture(),
      flatShading: true,
      side: DoubleSide,
      polygonOffset: true,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 1,
    }),
  );
  private readonly edges = new LineSegments(
    new BufferGeometry(),
    new LineBasicMaterial({ color: 0x101820, transparent: true, opacity: 0.28 }),
  );
  private readonly bars = new LineSegments(new BufferGeometry(), new LineBasicMaterial({ color: 0x101820 }));
  private readonly size: number;
  private readonly direction: Vector3;
  private surface: SurfaceData | undefined;
  private isDue = false;

  /** Throws if the browser has no WebGL. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    extents: readonly number[],
  ) {
    const { camera } = this;
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.renderer.setPixelRatio(Math.min(2, devicePixelRatio));
    this.size = Math.hypot(...extents) || 1;
    // A plane model is seen from the front, and a solid one from above a corner.
    const isPlane = extents[2] < 0.2 * Math.min(extents[0], extents[1]);
    this.direction = (isPlane ? new Vector3(0, 0, 1) : new Vector3(0.75, -1, 0.7)).normalize();
    camera.up.set(0, isPlane ? 1 : 0, isPlane ? 0 : 1);
    const light = new DirectionalLight(0xffffff, 1.4);
    light.position.set(0.3 * this.size, 0.5 * this.size, 0);
    light.target.position.set(0, 0, -this.size);
    camera.add(light, light.target);
    this.scene.add(camera, new AmbientLight(0xffffff, 1.8), this.faces, this.edges, this.bars);
    this.controls = new OrbitControls(camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener('change', () => this.redraw());
    new ResizeObserver(() => this.resize()).observe(canvas);
  }

  /** Draws a frame. `shares` places each vertex in the colour bands, from 0 to 1. */
  show({ surface, fields }: FrameData, scale: number, shares: (vertex: number) => number, withEdges: boolean): void {
    if (surface !== this.surface) this.useSurface(surface);
    const { position, uv } = this.faces.geometry.attributes;
    const displacement = fields.get('displacement') as Float32Array;
    for (let k = 0; k < displacement.length; k++) position.array[k] = surface.positions[k] + scale * displacement[k];
    for (let vertex = 0; vertex < uv.count; vertex++) uv.array[2 * vertex] = shares(vertex);
    position.needsUpdate = uv.needsUpdate = true;
    this.edges.visible = withEdges;
    this.redraw();
  }

  /** Points the camera from its initial direction, so that all that is shown fits the canvas. */
  fit(): void {
    const { camera, controls, canvas } = this;
    const { position } = this.faces.geometry.attributes;
    camera.position.copy(this.direction);
    camera.lookAt(0, 0, 0);
    const inverse = camera.quaternion.clone().invert();
    const [least, most, point] = [
      new Vector3().setScalar(Number.POSITIVE_INFINITY),
      new Vector3().setScalar(Number.NEGATIVE_INFINITY),
      new Vector3(),
    ];
    for (let vertex = 0; vertex < position.count; vertex++) {
      point.fromBufferAttribute(position, vertex).applyQuaternion(inverse);
      least.min(point);
      most.max(point);
    }
    const span = most.clone().sub(least);
    const reach = Math.max(this.size, span.length());
    controls.target.copy(least.add(most).multiplyScalar(0.5).applyQuaternion(camera.quaternion));
    camera.position.copy(controls.target).addScaledVector(this.direction, 2 * reach);
    [camera.near, camera.far] = [0, 4 * reach];
    camera.zoom = (1.75 * this.size) / Math.max(span.y, (span.x * canvas.clientHeight) / canvas.clientWidth);
    controls.update();
    this.resize();
  }

  /** What lies under a point of the canvas, and the nearest of its vertices. */
  pick(x: number, y: number): Hit | undefined {
    const { canvas, surface, camera } = this;
    const raycaster = new Raycaster();
    raycaster.params.Line.threshold = this.size / (60 * camera.zoom);
    raycaster.setFromCamera(new Vector2((2 * x) / canvas.clientWidth - 1, 1 - (2 * y) / canvas.clientHeight), camera);
    const [hit] = raycaster.intersectObjects([this.faces, this.bars]);
    if (!hit || !surface) return undefined;
    const bar = (hit.index ?? 0) >> 1;
    const vertices = hit.face ? [hit.face.a, hit.face.b, hit.face.c] : [...surface.bars.subarray(2 * bar, 2 * bar + 2)];
    const [vertex] = vertices.sort(
      (a, b) => this.positionOf(a).distanceTo(hit.point) - this.positionOf(b).distanceTo(hit.point),
    );
    return { vertex, element: hit.face ? surface.triangleElements[hit.faceIndex ?? 0] : surface.barElements[bar] };
  }

  /** Where a vertex is on the canvas. */
  place(vertex: number): [x: number, y: number] {
    const { x, y } = this.positionOf(vertex).project(this.camera);
    return [((1 + x) * this.canvas.clientWidth) / 2, ((1 - y) * this.canvas.clientHeight) / 2];
  }

  /** The three axes as they point on the canvas, with y up. */
  axes(): Vector3[] {
    const inverse = this.camera.quaternion.clone().invert();
    return [0, 1, 2].map((axis) => new Vector3().setComponent(axis, 1).applyQuaternion(inverse));
  }

  private positionOf(vertex: number): Vector3 {
    return new Vector3().fromBufferAttribute(this.faces.geometry.attributes.position, vertex);
  }

  private useSurface(surface: SurfaceData): void {
    const position = new BufferAttribute(new Float32Array(surface.positions.length), 3);
    for (const [object, indices] of [
      [this.faces, surface.triangles],
      [this.edges, surface.edges],
      [this.bars, surface.bars],
    ] as const) {
      object.geometry.dispose();
      object.geometry = new BufferGeometry()
        .setAttribute('position', position)
        .setIndex(new BufferAttribute(indices, 1));
      // The vertices move, and nothing is gained by bounding one object.
      object.geometry.boundingSphere = new Sphere(new Vector3(), 1e6 * this.size);
    }
    this.faces.geometry.setAttribute('uv', new BufferAttribute(new Float32Array(2 * surface.nodes.length), 2));
    this.surface = surface;
  }

  private resize(): void {
    const { camera, size } = this;
    const { clientWidth, clientHeight } = this.canvas;
    Object.assign(camera, {
      top: size,
      bottom: -size,
      right: (size * clientWidth) / clientHeight,
      left: (-size * clientWidth) / clientHeight,
    });
    camera.updateProjectionMatrix();
    this.renderer.setSize(clientWidth, clientHeight, false);
    this.redraw();
  }

  private redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      this.renderer.render(this.scene, this.camera);
      this.onDraw();
    });
  }
}
