// A reader, on a tablet, sees everything and can change nothing.
import assert from 'node:assert/strict';
import { button, drawnShare, given, link, request, scenario, settled, signIn, tab, view } from './browser.js';

await scenario(
  null,
  async page => {
    await signIn(page, 'itk_unknown');
    assert.match(await page.getByRole('alert').innerText(), /does not know that key/);
    await page.reload();
    await signIn(page, given.keys.reader);

    async function offersNoChange() {
      const changes = /^(Accept|Reject|Correct|Add|Redraw|Withdraw|Remove|Override|Change|Give|Send)\b/;
      assert.deepEqual(await page.locator('button, summary, a.button').filter({ hasText: changes }).allInnerTexts(), []);
      assert.equal(await page.locator('input[type=file]').count(), 0);
      assert.equal(await page.locator('main').evaluate(main => main.scrollWidth - main.clientWidth), 0);
    }

    await link(page, 'Review').click();
    await link(page.getByRole('region', { name: 'Read' }), /^Crack 1/).waitFor();
    await offersNoChange();
    await link(page.getByRole('region', { name: 'Read' }), /^Crack 1/).click();
    await page.getByText('Awaits review').waitFor();
    await settled(page);
    await button(page, 'Show all').click();
    await settled(page);
    assert((await drawnShare(page, view(page))) > 0.02);
    for (const name of ['Overview', 'Objects', 'Changes', 'Defects', 'Condition', 'Review', 'Export']) {
      await tab(page, name);
      await settled(page);
      await offersNoChange();
    }

    await link(page, 'Surveys').click();
    await page.getByText('Your role can only read').waitFor();
    await offersNoChange();
    await link(page, 'Schedules').click();
    await page.getByRole('heading', { name: 'Schedules' }).waitFor();
    await offersNoChange();

    // It is the server that refuses, and it takes the same from a surveyor.
    const confirm = role => request(role, 'assets/Read/corrections', 'POST', [{ type: 'confirm', id: 'defect-1' }]);
    assert.deepEqual([(await confirm('reader')).status, (await confirm('surveyor')).status], [403, 200]);

    await button(page, 'Sign out').click();
    await button(page, 'Sign in').waitFor();
  },
  { width: 768, height: 1024 },
);
