import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { attempt, cubeDeck, scratchFolder } from '../support/decks.js';
import { expectClose } from '../support/numbers.js';
import { CHROMIUM_OPTIONS, hasChromium } from '../support/programs.js';

describe.skipIf(!hasChromium())('a report in Chromium', { tags: ['slow'] }, () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch(CHROMIUM_OPTIONS);
  }, 60_000);
  afterAll(() => browser.close());

  /** The page must ask for nothing beyond itself, and raise no error. */
  async function open(deck: string) {
    const directory = scratchFolder();
    cpSync('input', directory, { recursive: true });
    const outcome = await attempt(deck, { report: true, directory });
    const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, offline: true });
    const troubles: string[] = [];
    page.on('pageerror', ({ message }) => troubles.push(message));
    page.on('dialog', (dialog) => troubles.push(dialog.message()));
    page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
    page.on('request', (request) => /^(file|data):/.test(request.url()) || troubles.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(troubles).toEqual([]);
    });
    await page.goto(pathToFileURL(outcome.files.find((file) => file.endsWith('.html')) as string).href);
    await page.waitForSelector('body.ready');
    return { page, ...outcome };
  }

  const input = (name: string, from = '', to = '') => readFileSync(join('input', name), 'utf8').replace(from, to);
  const levelsOf = async (page: Page) =>
    (await page.locator('#legend .levels span').allTextContents()).map((text) => Number(text.replace('−', '-')));
  const titlesOf = (page: Page) => page.locator('h2').allTextContents();

  /** How many of the legend's hues the picture of the mesh has. */
  async function huesOf(page: Page) {
    const picture = (await page.locator('#mesh').screenshot()).toString('base64');
    return page.evaluate(async (source) => {
      const image = Object.assign(new Image(), { src: `data:image/png;base64,${source}` });
      await image.decode();
      const context = new OffscreenCanvas(image.width, image.height).getContext(
        '2d',
      ) as OffscreenCanvasRenderingContext2D;
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      const counts = new Map<number, number>();
      for (let k = 0; k < data.length; k += 4) {
        const [x, y] = [2 * data[k] - data[k + 1] - data[k + 2], Math.sqrt(3) * (data[k + 1] - data[k + 2])];
        const hue = Math.round(3 * Math.atan2(y, x));
        if (Math.hypot(x, y) > 60) counts.set(hue, (counts.get(hue) ?? 0) + 1);
      }
      return [...counts.values()].filter((count) => count > 300).length;
    }, picture);
  }

  test('draws contours whose legend, slider and picking give the values of the run', async () => {
    const { page, simulation, lines } = await open(input('beam.inp'));
    expect(await titlesOf(page)).toEqual(['History', 'Energies', 'Convergence', 'Newton iterations', 'Warnings']);
    expect(await huesOf(page)).toBeGreaterThan(3);

    await page.selectOption('#field', 'displacement z');
    await page.locator('#mesh').click();
    await expect.poll(() => page.textContent('#reading')).toContain('displacement z');
    const [, node, value] = /^node (\d+) .* (\S+)$/.exec((await page.textContent('#reading')) as string) as string[];
    expectClose(Number(value.replace('−', '-')), simulation.atNodes('displacements').get(Number(node) - 1, 2), 1e-4);

    await page.locator('#step').fill('1');
    await expect.poll(() => page.textContent('#step-text')).toBe('step 1, time 1');
    expectClose((await levelsOf(page)).at(-1) as number, Number(lines('beam_history.csv')[2].split(',')[2]), 0.005);
  });

  test('shows a uniform field in one colour', async () => {
    const { page } = await open(cubeDeck());
    expect(new Set(await levelsOf(page))).toEqual(new Set([10]));
    // Light and shade can split a colour in two.
    expect([1, 2]).toContain(await huesOf(page));
  });

  test('plots J along the front and over the steps', async () => {
    const front =
      'domain tip\n symmetric\n normal plane ny 1\n whole front "front"\n q-values automatic rings 4-6\ncompute domain integral\n';
    const { page } = await open(input('tearing.inp', 'step 400\n', `step 2\n${front}`));
    expect(await titlesOf(page)).toEqual(expect.arrayContaining(['J along the front tip', 'Largest J']));
  });

  test('has pole figures of a polycrystal', async () => {
    const { page } = await open(input('copper-brick.inp', 'step 250', 'step 2'));
    expect(
      await page.locator('#poles-0 img').evaluate((image: HTMLImageElement) => image.naturalWidth),
    ).toBeGreaterThan(100);
  });

  test('of a failed run says why, and keeps all names as text', async () => {
    const name = '</script><img src=x onerror=alert(1)>&lt;';
    const { page, status } = await open(
      cubeDeck({
        material: `material "${name}"\n properties linear_elastic e 1000`,
        elements: `elements\n 1 type l3disop material "${name}"`,
        settings: `history "=${name}" energy internal`,
        output: `output displacements 1 "${name}"\nconstraints\n 1 u 0\ncompute displacements for loading history step 2`,
      }).replace('structure cube', 'structure "<i>a</i>"'),
    );
    expect([status, await page.textContent('h1'), await page.locator('main img, h1 i').count()]).toEqual([
      'failed',
      '<i>a</i>',
      0,
    ]);
    expect(await page.textContent('#failure')).toContain('not held');
    expect(await page.locator('#history-y option').allTextContents()).toEqual(['step', 'time', `=${name}`]);
    expect(await page.textContent('#summary')).toContain(name.slice(0, 24));
    expect(await page.textContent('#messages')).toContain(name);
  });
});
