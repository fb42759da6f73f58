// The program of a report's page. The build bundles it with three.js and uPlot.

import type { ReportContent } from '../formats/report/content.js';
import { create } from './dom.js';
import { addCard, addPlots } from './plots.js';
import { View } from './view.js';

const content: ReportContent = JSON.parse(document.getElementById('content')?.textContent ?? '');
const { title, summary, hasFailed, messages, poleFigures } = content;
const [picture, cards] = [create('section', { className: 'card' }), create('div', { className: 'cards' })];
const failure = hasFailed ? [create('p', { id: 'failure' }, messages[0])] : [];
const page = create(
  'main',
  {},
  create('h1', {}, title),
  create('p', { id: 'summary' }, summary),
  ...failure,
  picture,
  cards,
);
document.body.append(page);

const follow = addPlots(cards, content);
for (const [k, svg] of poleFigures.entries())
  addCard(
    cards,
    `poles-${k}`,
    'Pole figure',
    create('img', { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: 'A pole figure' }),
  );
const list = create('ul', {}, ...messages.map((message) => create('li', {}, message)));
addCard(page, 'messages', 'Warnings', messages.length > 0 ? list : create('p', {}, 'None.'));
new View(content, follow).open(picture).then(() => document.body.classList.add('ready'));
