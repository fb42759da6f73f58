// The 3D view with its controls, its legend and the value under the pointer.

import type { ReportContent } from '../formats/report/content.js';
import { type FrameData, FrameStore } from './data.js';
import { choice, create, formatted, labelled } from './dom.js';
import { evaluate, type Quantity, quantitiesOf } from './quantities.js';
import { BANDS, MeshScene } from './scene.js';

const HINT = 'Drag to turn, right-drag to move, scroll to zoom. Click for a value.';
/** A mesh with more edges than this opens without them, since the lines would hide its colours. */
const MOST_EDGES_AT_FIRST = 60000;

export class View {
  private readonly store: FrameStore;
  private readonly quantities: readonly Quantity[];
  private readonly canvas = create('canvas', { id: 'mesh' });
  private readonly field: HTMLSelectElement;
  private readonly slider: HTMLInputElement;
  private readonly scale = create('input', { id: 'scale', type: 'number', min: '0', step: 'any', value: '1' });
  private readonly edges = create('input', { id: 'edges', type: 'checkbox' });
  private readonly stepText = create('output', { id: 'step-text' });
  private readonly legend = create('div', { id: 'legend' });
  private readonly reading = create('p', { id: 'reading' }, HINT);
  private readonly marker = create('div', { className: 'marker', hidden: true });
  private readonly arrows = ['x', 'y', 'z'].map((name) => [create('i'), create('b', {}, name)] as const);
  private scene: MeshScene | undefined;
  private shown: { readonly frame: FrameData; readonly values: Float32Array } | undefined;
  private picked: { readonly node: number; readonly element: number } | undefined;
  private pickedVertex = -1;

  constructor(
    private readonly content: ReportContent,
    private readonly onStep: (step: number) => void,
  ) {
    const last = `${content.frames.length - 1}`;
    this.store = new FrameStore(content);
    this.quantities = quantitiesOf(content.frames);
    this.field = choice(
      'field',
      this.quantities.map(({ name }) => name),
      0,
    );
    this.slider = create('input', { id: 'step', type: 'range', min: '0', max: last, value: last, ariaLabel: 'Step' });
    this.edges.checked = content.surfaces[0].edgeCount <= MOST_EDGES_AT_FIRST;
  }

  async open(parent: HTMLElement): Promise<void> {
    const { canvas, field, slider, scale, edges } = this;
    const fit = create('button', { id: 'fit', onclick: () => this.scene?.fit() }, 'Fit');
    const controls = create(
      'div',
      { className: 'controls' },
      labelled('Field', field),
      labelled('Deformation ×', scale),
      labelled('Edges', edges),
      fit,
      slider,
      this.stepText,
    );
    const stage = create(
      'div',
      { className: 'stage' },
      canvas,
      this.marker,
      create('div', { className: 'axes' }, ...this.arrows.flat()),
    );
    parent.append(controls, create('div', { className: 'picture' }, stage, this.legend), this.reading);
    try {
      this.scene = new MeshScene(canvas, this.content.extents);
      this.scene.onDraw = () => this.placeOverlays();
    } catch {
      stage.replaceChildren(create('p', {}, 'This browser has no WebGL, so the mesh cannot be drawn.'));
    }
    for (const control of [field, slider, scale, edges]) control.addEventListener('input', () => this.update());
    let pressed = [0, 0];
    canvas.addEventListener('pointerdown', ({ offsetX, offsetY }) => {
      pressed = [offsetX, offsetY];
    });
    canvas.addEventListener('click', ({ offsetX, offsetY }) => {
      if (Math.hypot(offsetX - pressed[0], offsetY - pressed[1]) < 4) this.pick(offsetX, offsetY);
    });
    scale.value = `${await this.chooseScale()}`;
    await this.update();
    this.scene?.fit();
  }

  /** Returns the scale of the deformation, which is 1 unless the motion would then be too small to see. */
  private async chooseScale(): Promise<number> {
    const { fields } = await this.store.get(this.content.frames[this.content.frames.length - 1]);
    const largest = (fields.get('displacement') as Float32Array).reduce(
      (most, value) => Math.max(most, Math.abs(value)),
      0,
    );
    const share = largest / Math.hypot(...this.content.extents);
    return share > 0.005 || share === 0 ? 1 : Number((0.04 / share).toPrecision(1));
  }

  private async update(): Promise<void> {
    const index = this.slider.valueAsNumber;
    const entry = this.content.frames[index];
    const frame = await this.store.get(entry);
    if (index !== this.slider.valueAsNumber) return;
    const quantity = this.quantities[this.field.selectedIndex];
    const { values, least, most } = evaluate(quantity, frame);
    // Round-off in a uniform field must not look like a pattern.
    const span = most - least > 1e-5 * Math.max(most, -least) ? most - least : 0;
    this.shown = { frame, values };
    this.scene?.show(
      frame,
      this.scale.valueAsNumber || 0,
      (vertex) => (span > 0 ? (values[vertex] - least) / span : 0),
      this.edges.checked,
    );
    this.stepText.value = `step ${entry.step}, time ${formatted(entry.time)}`;
    const level = (share: number): HTMLElement => create('span', {}, formatted(least + share * span));
    const swatches = BANDS.map((colour) => Object.assign(create('span'), { style: `background: ${colour}` })).reverse();
    const levels = Array.from({ length: BANDS.length + 1 }, (_, k) => level(1 - k / BANDS.length));
    this.legend.replaceChildren(
      create('h3', {}, quantity.name),
      create('div', { className: 'bands' }, ...swatches),
      create('div', { className: 'levels' }, ...levels),
    );
    this.describePick();
    this.onStep(entry.step);
  }

  private pick(x: number, y: number): void {
    const hit = this.scene?.pick(x, y);
    this.picked = hit && this.shown && { node: this.shown.frame.surface.nodes[hit.vertex], element: hit.element };
    this.describePick();
    this.placeOverlays();
  }

  private describePick(): void {
    const { shown, picked } = this;
    const vertex = picked && shown ? shown.frame.surface.nodes.indexOf(picked.node) : -1;
    this.pickedVertex = vertex;
    this.reading.textContent = HINT;
    if (!shown || vertex < 0) return;
    const { positions } = shown.frame.surface;
    // The positions are in single precision about the centre.
    const unit = 10 ** Math.floor(Math.log10(Math.hypot(...this.content.extents)) - 5);
    const place = this.content.centre.map((centre, i) =>
      formatted(Math.round((centre + positions[3 * vertex + i]) / unit) * unit, 6),
    );
    this.reading.textContent = `node ${picked?.node} of element ${picked?.element}, undeformed at (${place.join(', ')}): ${this.quantities[this.field.selectedIndex].name} ${formatted(shown.values[vertex], 5)}`;
  }

  private placeOverlays(): void {
    const { scene, marker, pickedVertex } = this;
    marker.hidden = pickedVertex < 0;
    if (scene && pickedVertex >= 0)
      marker.style.translate = scene
        .place(pickedVertex)
        .map((value) => `${value}px`)
        .join(' ');
    for (const [k, { x, y }] of (scene?.axes() ?? []).entries()) {
      const [shaft, name] = this.arrows[k];
      shaft.style.transform = `rotate(${Math.atan2(-y, x)}rad) scaleX(${Math.hypot(x, y)})`;
      name.style.translate = `${40 * x - 4}px ${-40 * y - 10}px`;
      name.hidden = Math.hypot(x, y) < 0.1;
    }
  }
}
