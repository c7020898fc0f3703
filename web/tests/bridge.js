// An inspector sends a model, adds a defect with a photo, and finds it in the IFC.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { button, clickView, drawnShare, given, link, markup, scenario, sendFiles, settled, tab, view } from './browser.js';

async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  assert.equal(download.suggestedFilename(), name);
  return readFileSync(await download.path(), 'utf8');
}

await scenario('surveyor', async page => {
  await sendFiles(page, given.model, 'B7');
  await link(page, 'Open the model').click();
  await settled(page);
  assert((await drawnShare(page, view(page))) > 0.03);
  await button(page, 'Look from above').click();

  await tab(page, 'Defects');
  await button(page, 'Add a defect').click();
  assert(await button(page, 'Save the defect').isDisabled());
  await clickView(page);
  assert.match(await page.getByText(/^It is on|^Click on the/).innerText(), /^It is on element-1\./);
  const document = '<script>alert(1)</script>';
  await page.getByLabel('Type').selectOption('efflorescence');
  await page.getByLabel('Area').fill('5000');
  await page.getByLabel('Note').fill(markup);
  await page.getByLabel('Photos and documents').setInputFiles([
    { name: 'stain.png', mimeType: 'image/png', buffer: await page.screenshot() },
    { name: 'notes.html', mimeType: 'text/html', buffer: Buffer.from(document) },
  ]);
  await button(page, 'Save the defect').click();
  await page.getByRole('heading', { name: 'Efflorescence 1' }).waitFor();
  await page.getByRole('img', { name: 'Photo stain.png' }).waitFor();
  await page.getByRole('definition').getByText(markup).waitFor();
  assert.equal(await downloaded(page, 'notes.html'), document);

  // Its photo lies on the deck, which is plain when intact.
  await button(page, 'Zoom to it').click();
  await settled(page);
  const damaged = await drawnShare(page, view(page));

  await button(page, 'Intact').click();
  await settled(page);
  const intact = await drawnShare(page, view(page));
  assert(damaged > 0.02 && intact < 0.005, `${damaged} against ${intact}`);

  await tab(page, 'Export');
  const ifc = await downloaded(page, 'model.ifc');
  assert.match(ifc, /IFCSURFACEFEATURE\(.*'defect-1',\.DEFECT\.\)/);
  assert.match(ifc, /IFCDOCUMENTREFERENCE\(.*stain\.png/);
  assert.match(ifc, /'Area',\$,IFCAREAMEASURE\(0\.5\)/);

  await tab(page, 'Condition');
  await page.getByRole('region', { name: /^Forecast/ }).waitFor();
  await tab(page, 'Defects');
  await button(page, 'Reject Efflorescence 1').click();
  await page.locator('.tag', { hasText: 'Rejected' }).waitFor();
  await tab(page, 'Review');
  await button(page, 'Withdraw 1').click();
  await link(page.getByRole('list', { name: 'Revisions' }), /^2/).click();
  await page.getByRole('heading', { name: '1 change' }).waitFor();
});
