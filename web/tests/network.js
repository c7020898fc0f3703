// An administrator sends an inventory of 10,000 bridges, finds one, and sets a schedule.
import assert from 'node:assert/strict';
import { button, drawnShare, link, markup, request, scenario } from './browser.js';

const rows = Array.from(
  { length: 10_000 },
  (_, i) =>
    `N${i},"${i === 4321 ? markup.replaceAll('"', '""') : `Over stream ${i}`}",${8 + (i % 100) / 50},${50 + Math.floor(i / 100) / 80},${1 + (i % 5)},2020-05-01`,
);

await scenario('admin', async page => {
  await link(page, 'Surveys').click();
  const dataTransfer = await page.evaluateHandle(
    text => {
      const dropped = new globalThis.DataTransfer();
      dropped.items.add(new globalThis.File([text], 'bridges.csv'));
      return dropped;
    },
    ['asset,title,longitude,latitude,grade,date', ...rows].join('\n'),
  );
  await page.getByText('Drag files').dispatchEvent('drop', { dataTransfer });
  await page.getByLabel('These files are').selectOption('inventory');
  await button(page, 'Send 1 file').click();
  await page.getByText('10,000 new assets').waitFor();

  await link(page, 'See the network').click();
  await page.getByRole('button', { name: /^10,00\d Assets/ }).waitFor();
  const [table, map] = [page.getByRole('table', { name: 'Assets' }), page.locator('.map canvas')];
  await table.getByText('5 alarming').first().waitFor();
  assert.equal(await table.locator('tbody tr').count(), 100);
  await table.locator('tbody tr').last().scrollIntoViewIfNeeded();
  await table.locator('tbody tr').nth(199).waitFor();
  for (let tries = 0; (await drawnShare(page, map)) < 0.2; tries++) {
    assert(tries < 200, 'The map shows no assets.');
    await page.waitForTimeout(300);
  }

  await button(table, 'Condition').click();
  await button(table, 'Condition').click();
  await table.locator('tbody tr').first().getByText('1 good').waitFor();
  await page.getByLabel('Search').fill('onerror=alert(1)> & "50%"');
  await table.getByText(markup).last().waitFor();
  await link(table, 'N4321').click();
  await page.getByText('Override a grade').click();
  await page.getByRole('combobox', { name: 'Grade' }).selectOption('5');
  await page.getByLabel('Reason').fill('Scour');
  await button(page, 'Save the grade').click();
  await page.locator('.title').getByText('5 alarming').waitFor();

  await link(page, 'Schedules').click();
  await button(page, 'Add a schedule').click();
  await page.getByLabel('Name').fill('nightly');
  await page.getByLabel('Inbox').fill('folder:A52');
  await page.getByLabel('Asset').fill('A52');
  await button(page, 'Save the schedule').click();
  await page.getByRole('region', { name: 'nightly' }).getByText('Every night').waitFor();
  assert.equal((await (await request('reader', 'schedules/nightly')).json()).settings.cron, '0 2 * * *');
});
