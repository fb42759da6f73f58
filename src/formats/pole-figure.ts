// Equal-area pole figures as SVG.

import type { PoleFigureRequest } from '../results/pole-request.js';
import type { Content } from './files.js';
import type { Snapshot } from './snapshot.js';

const RADIUS = 300;
/** The limit on plotted poles. More would only fill the disc, and the memory of a viewer. */
const MOST_POLES = 60000;

export function* poleFigure({ results, step }: Snapshot, request: PoleFigureRequest): Content {
  const { plane, normal = 'z' } = request;
  const poles = results.poles(request);
  const up = 'xyz'.indexOf(normal);
  const [right, top] = [(up + 1) % 3, (up + 2) % 3];
  const count = Math.min(poles.length, MOST_POLES);
  const caption = `{${plane.join(' ')}} poles after step ${step}, equal area; ${count < poles.length ? `${count} of ` : ''}${poles.length} poles`;
  const dot = Math.max(1.5, Math.min(7, 200 / Math.sqrt(count)));
  yield `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-340 -340 680 710" width="680" height="710" font-family="sans-serif" font-size="18" text-anchor="middle">
<title>${caption}</title>
<rect x="-340" y="-340" width="680" height="710" fill="white"/>
<circle r="${RADIUS}" fill="none" stroke="black"/>
<path d="M-${RADIUS} 0H${RADIUS}M0 -${RADIUS}V${RADIUS}" stroke="#bbb"/>
<text x="${RADIUS + 18}" y="6">${'xyz'[right]}</text>
<text y="-${RADIUS + 14}">${'xyz'[top]}</text>
<text y="${RADIUS + 45}">${caption}</text>
<path stroke="#14407a" stroke-width="${dot.toFixed(1)}" stroke-linecap="round" d="`;
  for (let k = 0; k < count; k++) {
    const pole = poles[Math.floor((k * poles.length) / count)];
    // Lambert's projection puts a pole at the angle θ from the normal at the radius √2 sin(θ/2).
    const scale = (pole[up] < 0 ? -RADIUS : RADIUS) / Math.sqrt(1 + Math.abs(pole[up]));
    yield `M${(scale * pole[right]).toFixed(1)} ${(-scale * pole[top]).toFixed(1)}h0`;
  }
  yield '"/>\n</svg>\n';
}
