// How a report of 200,000 elements answers in Chromium, beside one of a thousand.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { PROGRAM } from './processes.js';

const deckOf = (divisions) => `structure box
material steel
  properties linear_elastic e 200000 nu 0.3
mesh box size ${divisions} divisions ${divisions}
elements
  all material steel
constraints
  "zmin" u 0 v 0 w 0
  "zmax" u 0.01 w 0.01
loading pull
  nonlinear
    steps 1-3 constraints 1
solution parameters
  convergence test norm residual tolerance 1
compute displacements for loading pull step 3
`;

async function milliseconds(page, action) {
  const start = performance.now();
  await action();
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  return Math.round(performance.now() - start);
}

async function measure(browser, file) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
  const opening = await milliseconds(page, async () => {
    await page.goto(pathToFileURL(file).href);
    await page.waitForSelector('body.ready');
  });
  const stepping = await milliseconds(page, async () => {
    await page.locator('#step').fill('1');
    await page.waitForFunction(() => document.getElementById('step-text').value.startsWith('step 1'));
  });
  const picking = await milliseconds(page, () => page.mouse.click(540, 400));
  // The time in the page's own code is what a graphics card would leave.
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  const scriptSeconds = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ScriptDuration').value;
  await page.mouse.down();
  const before = await scriptSeconds();
  let turning = 0;
  for (let k = 1; k <= 20; k++) turning += (await milliseconds(page, () => page.mouse.move(540 + 5 * k, 400))) / 20;
  const script = (1000 * ((await scriptSeconds()) - before)) / 20;
  await page.close();
  return [opening, stepping, picking, turning.toFixed(0), script.toFixed(1)];
}

export async function printReportTimes() {
  const executablePath = spawnSync('which', ['chromium'], { encoding: 'utf8' }).stdout?.trim();
  if (!executablePath) return console.log('Chromium is not installed, so the report is not timed.');
  const args = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-background-networking'];
  const browser = await chromium.launch({ executablePath, args });
  const cwd = mkdtempSync(join(tmpdir(), 'weft3d-bench-'));
  console.log(
    '\n| Bricks | MB | Opening, ms | Another step | Picking | Turning, a frame | Of which script |\n|---|--:|--:|--:|--:|--:|--:|',
  );
  for (const divisions of ['10 10 10', '60 60 56', '224 224 4']) {
    spawnSync(process.execPath, [PROGRAM, '--report', '--quiet'], { cwd, input: deckOf(divisions) });
    const file = join(cwd, 'box.html');
    const cells = [
      divisions.replaceAll(' ', ' × '),
      (statSync(file).size / 1e6).toFixed(1),
      ...(await measure(browser, file)),
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }
  rmSync(cwd, { recursive: true });
  await browser.close();
}
