// A surveyor sends a survey, looks at its model, and corrects an edge.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { button, clickView, drawnShare, given, link, markup, request, scenario, sendFiles, settled, tab, view } from './browser.js';

const poseIn = url => /camera=([^&]+)/.exec(url)[1].split('_').map(Number);
const rangeOf = ([x, y, z, ...target]) => Math.hypot(x - target[0], y - target[1], z - target[2]);

await scenario('surveyor', async page => {
  await sendFiles(
    page,
    [{ name: 'cut.las', mimeType: 'application/octet-stream', buffer: readFileSync(given.survey[0]).subarray(0, 9999) }],
    'Cut',
    'road',
  );
  assert.match(await page.getByRole('alert').innerText(), /^cut\.las: the file is truncated/);

  await sendFiles(page, given.survey, markup, 'road');
  await link(page, 'Open the model').click();
  await settled(page);
  assert.equal(await page.getByRole('heading', { level: 1 }).innerText(), markup);

  // The model and the points each draw, and without both there is only the station's line.
  const shares = [];
  for (const [model, points] of [
    ['hidden', 'intensity'],
    ['hidden', 'hidden'],
    ['solid', 'hidden'],
  ]) {
    await page.getByRole('combobox', { name: 'Model' }).selectOption(model);
    await page.getByRole('combobox', { name: 'Points' }).selectOption(points);
    await settled(page);
    shares.push(await drawnShare(page, view(page)));
  }

  assert(shares[0] > 0.1 && shares[1] < 0.02 && shares[2] > 0.1, `${shares}`);

  // A chart leads the 3D view and the cross-section to its station.
  const before = poseIn(page.url());
  await page.getByRole('group', { name: 'Profile' }).locator('.u-over').click();
  await page.getByText(/^Section at 0\+1[67]\d/).waitFor();
  await page.waitForURL(url => `${poseIn(url)}` !== `${before}`);
  await page.getByRole('img', { name: /^\d{3,} points in the cross-section/ }).waitFor();

  await button(page, 'Look from above').click();
  await settled(page);
  await button(page, 'Measure').click();
  await clickView(page, -30);
  await clickView(page, 30);
  const measured = Number(/Distance\s+([\d.]+) m/.exec(await page.locator('.flyout').innerText())[1]);
  const metresAPixel = (2 * rangeOf(poseIn(page.url())) * Math.tan(Math.PI / 8)) / (await view(page).boundingBox()).height;
  assert(Math.abs(measured - 60 * metresAPixel) < 0.15, `${measured} m for ${60 * metresAPixel} m`);
  await button(page, 'Measure').click();

  await tab(page, 'Review');
  await button(page, 'Redraw an edge').click();
  await clickView(page, 2.9 / metresAPixel, 8 / metresAPixel);
  await clickView(page, 2.9 / metresAPixel, -8 / metresAPixel);
  await page.getByLabel('Why').fill(markup);
  await button(page, 'Save the right edge').click();
  await page.locator('.timeline [aria-current]', { hasText: /^2\s*Correction/ }).waitFor();
  assert.equal(await page.locator('q').innerText(), markup);
  const { edges } = await (await request('reader', `assets/${encodeURIComponent(markup)}/revisions/2/files/result.json`)).json();
  const [edge, ...others] = edges.filter(each => each.type === 'drawn');
  assert.deepEqual([edge.side, others], ['right', []]);
  assert(edge.stations[0] < 165 && edge.stations[1] > 175 && edge.stations[1] - edge.stations[0] < 40, `${edge.stations}`);

  // A saved view, like a link, brings back the camera and the object, also after the page is loaded again.
  await tab(page, 'Objects');
  await page.getByLabel('Find an object').fill('sign');
  await page.locator('.leaf').first().click();
  await page.getByText('IfcElementAssembly').waitFor();
  await settled(page);
  const saved = page.url();
  await button(page, 'Saved views').click();
  await page.getByLabel('Name of this view').fill('The sign');
  await page.keyboard.press('Enter');
  await button(page, 'Show all').click();
  await tab(page, 'Overview');
  await page.reload();
  await button(page, 'Saved views').click();
  await link(page, 'The sign').click();
  await page.getByText('IfcElementAssembly').waitFor();
  await settled(page);
  assert.equal(page.url(), saved);
});
